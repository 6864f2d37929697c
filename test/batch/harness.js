import { buildSync } from "esbuild";
import { expect, onTestFinished } from "vitest";
import { Scheduler } from "../../src/batch/scheduler";
import { threadsFrom } from "../../src/node/threads";
import { projectFile } from "../support/command.js";
import { HEARTBEAT, RELEASE, RUNS, runTask } from "./tasks.js";

export const PAGE_THREAD = 0;
export const LONG = { name: "long", cost: 5e6 };

export const scriptOf = (source) => new URL(`data:text/javascript,${encodeURIComponent(source)}`);

const WORKER = scriptOf(
  buildSync({
    entryPoints: [projectFile("test/batch/worker.js")],
    bundle: true,
    write: false,
    format: "esm",
    platform: "node",
  }).outputFiles[0].text,
);

export const until = (isTrue) => expect.poll(isTrue, { timeout: 60_000, interval: 5 }).toBe(true);

/** Makes tasks, and watches and steers them from outside. */
export function probe() {
  const memory = new SharedArrayBuffer(12);
  const counters = new Int32Array(memory);
  return {
    task: (value, { name = "square", cost = 100, isCached = true, ...input } = {}) => ({
      name,
      cost,
      isCached,
      input: { value, memory, ...input },
    }),
    runs: () => Atomics.load(counters, RUNS),
    heartbeat: () => Atomics.load(counters, HEARTBEAT),
    release: () => Atomics.store(counters, RELEASE, 1),
  };
}

/** A scheduler on real worker threads. `scriptFor` may give the nth worker another script. */
export function schedulerWith({ scriptFor, ...options }) {
  const threads = { started: 0, ended: new Set(), messages: 0 };
  function startWorker({ onReply, onLost }) {
    const index = threads.started++;
    const handle = threadsFrom(scriptFor?.(index) ?? WORKER)({
      onReply,
      onLost() {
        threads.ended.add(index);
        onLost();
      },
    });
    const send = (request) => {
      threads.messages++;
      handle.send(request);
    };
    return { ...handle, send };
  }
  const scheduler = new Scheduler({
    startWorker,
    runTask,
    cancelled: () => "cancelled",
    failed: (thrown) => `failed: ${thrown.message}`,
    ...options,
  });
  onTestFinished(() => scheduler.close());
  const call = (tasks, isBackground) =>
    scheduler.submit(function* () {
      return yield tasks;
    }, isBackground);
  const squares = async (tasks) => (await call(tasks).result).map((output) => output.square ?? output.message);
  return { scheduler, threads, call, squares };
}

export const upTo = (count) => Array.from({ length: count }, (_, index) => index);
