// Tasks that behave and misbehave on demand. They report through shared memory, so tests watch them without a clock.
import { isMainThread, threadId } from "node:worker_threads";

export const RUNS = 0;
export const HEARTBEAT = 1;
export const RELEASE = 2;

function spinUntilReleased(counters) {
  while (Atomics.load(counters, RELEASE) === 0) Atomics.add(counters, HEARTBEAT, 1);
}

const FAULTS = {
  exit: () => process.exit(1),
  throw() {
    throw new Error("broken worker");
  },
  hang: spinUntilReleased,
};

/** Squares a value. Its first `failures` runs on a worker meet the named fault. */
export function runTask(name, { value, memory, fault, failures = Infinity }) {
  const counters = new Int32Array(memory);
  const earlierRuns = Atomics.add(counters, RUNS, 1);
  if (fault && !isMainThread && earlierRuns < failures) FAULTS[fault](counters);
  if (name === "long") spinUntilReleased(counters);
  return { square: value * value, thread: threadId };
}
