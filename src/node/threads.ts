import { Worker } from "node:worker_threads";
import type { StartWorker } from "../batch/protocol";

/** Starts worker threads from a built script. They never keep the process alive. */
export const threadsFrom =
  (script: URL): StartWorker =>
  ({ onReply, onLost }) => {
    // The caller's flags, such as --input-type or a loader, are not meant for our script.
    const worker = new Worker(script, { execArgv: [] });
    worker.on("message", onReply).on("error", onLost).on("messageerror", onLost).on("exit", onLost);
    worker.unref();
    return { send: (request) => worker.postMessage(request), stop: () => void worker.terminate() };
  };
