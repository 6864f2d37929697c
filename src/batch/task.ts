/** A unit of work for a worker. Equal names and inputs must give equal outputs. */
export interface Task {
  readonly name: string;
  /** Plain data, which identifies it unless `isCached` is false. */
  readonly input: unknown;
  /** Estimated microseconds of one core. It orders the queue, sizes messages and times out a hung worker. */
  readonly cost: number;
  /** False where the input or output is too large to be worth remembering. */
  readonly isCached: boolean;
  /** Identifies the input, where that is quicker than its JSON. */
  readonly key?: string;
}

/** Computes a task, on whichever thread. It must not throw. */
export type RunTask = (name: string, input: unknown) => unknown;

/** Stands in for a task's output when it could not be computed at all. Never cached. */
export class Fault {
  /** Marks it across a worker's message, which keeps an object's fields and drops its class. */
  readonly isFault = true;

  constructor(readonly message: string) {}
}

export const isFault = (output: unknown): output is Fault => (output as Fault | null | undefined)?.isFault === true;

/**
 * A computation that shares the page. It yields tasks and is resumed with their outputs, or yields nothing to let
 * other work through. To cancel one is to never resume it.
 */
export type Job<Result> = Generator<readonly Task[] | undefined, Result, unknown[]>;
