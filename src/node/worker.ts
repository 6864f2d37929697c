import { parentPort } from "node:worker_threads";
import "../functions/catalogue";
import { serveFormulas } from "../functions/serve";

parentPort?.on(
  "message",
  serveFormulas((reply) => parentPort?.postMessage(reply)),
);
