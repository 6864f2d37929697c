import { parentPort } from "node:worker_threads";
import { serveTasks } from "../../src/batch/protocol";
import { runTask } from "./tasks.js";

parentPort.on(
  "message",
  serveTasks(runTask, (reply) => parentPort.postMessage(reply)),
);
