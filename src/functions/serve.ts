import { serveTasks, type WorkerReply, type WorkerRequest } from "../batch/protocol";
import "./catalogue";
import { runTask } from "./core/work";

/** Turns the calling thread into a worker for every formula's tasks, and returns the handler for its messages. */
export const serveFormulas = (reply: (reply: WorkerReply) => void): ((request: WorkerRequest) => Promise<void>) =>
  serveTasks(runTask, reply);
