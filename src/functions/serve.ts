import { serveTasks, type WorkerReply, type WorkerRequest } from "../batch/protocol";
import { Fault, type RunTask } from "../batch/task";
import { BUNDLE, type Bundle } from "./core/bundles";
import { errorCell } from "./core/errors";
import { isDeclared, runTask } from "./core/work";

const loadingFirst =
  (load: () => Promise<unknown>): RunTask =>
  (name, input) =>
    isDeclared(name === BUNDLE ? (input as Bundle).name : name)
      ? runTask(name, input)
      : load().then(
          () => runTask(name, input),
          (thrown) => new Fault(errorCell(thrown).message),
        );

/**
 * Turns the calling thread into a worker for the formulas' tasks, and returns the handler for its messages. `loadRest`
 * is for a thread that starts with only some of the formulas.
 */
export const serveFormulas = (
  reply: (reply: WorkerReply) => void,
  loadRest?: () => Promise<unknown>,
): ((request: WorkerRequest) => Promise<void>) => serveTasks(loadRest ? loadingFirst(loadRest) : runTask, reply);
