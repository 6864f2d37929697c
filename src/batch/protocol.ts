import type { RunTask } from "./task";

/** What the pool sends a worker: tasks' names and inputs, in step. */
export interface WorkerRequest {
  readonly names: readonly string[];
  readonly inputs: readonly unknown[];
}

/** "ready" once the worker has loaded, then the outputs of each request. */
export type WorkerReply = "ready" | unknown[];

export interface WorkerEvents {
  onReply(reply: WorkerReply): void;
  /** It failed to load, threw, or exited. */
  onLost(): void;
}

/** A Web Worker or a worker thread, as the pool sees it. */
export interface WorkerHandle {
  send(request: WorkerRequest): void;
  stop(): void;
}

export type StartWorker = (events: WorkerEvents) => WorkerHandle;

/** The worker's side: announces itself, and returns the handler for its requests. */
export function serveTasks(
  runTask: RunTask,
  reply: (reply: WorkerReply) => void,
): (request: WorkerRequest) => Promise<void> {
  reply("ready");
  return async ({ names, inputs }) => {
    const outputs: unknown[] = [];
    for (let index = 0; index < names.length; index++) {
      const output = runTask(names[index], inputs[index]);
      // A task returns a promise only when it has code to load first.
      outputs.push(output instanceof Promise ? await output : output);
    }
    reply(outputs);
  };
}
