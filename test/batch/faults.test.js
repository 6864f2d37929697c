import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { PAGE_THREAD, probe, schedulerWith, scriptOf, until, upTo } from "./harness.js";
import { runTask } from "./tasks.js";

const UNRESPONSIVE = expect.stringContaining("stopped responding");
// Long enough for a thread to load on a busy machine.
const patience = 1500;

const speaking = (code) => scriptOf(`import { parentPort as port } from "node:worker_threads"; ${code}`);

/** Workers that live on this thread, so that a test can run the clock. `answer` returns no outputs to hang. */
const imitated =
  (answer) =>
  ({ onReply, onLost }) => {
    setImmediate(() => onReply("ready"));
    const reply = ({ inputs }) => {
      const outputs = answer(inputs);
      if (outputs === "crash") onLost();
      else if (outputs) onReply(outputs);
    };
    return { send: (request) => setImmediate(reply, request), stop() {} };
  };

const squared = (inputs) => inputs.map(({ value }) => ({ square: value * value }));

describe("a worker that crashes", () => {
  test.each(["exit", "throw"])("by %s is replaced, and its tasks run again", async (fault) => {
    const { call, threads } = schedulerWith({ workers: 1 });
    const tasks = [probe().task(1), probe().task(2, { fault, failures: 1 }), probe().task(3)];
    const outputs = await call(tasks).result;
    expect(outputs.map((output) => output.square)).toEqual([1, 4, 9]);
    expect(outputs.map((output) => output.thread)).not.toContain(PAGE_THREAD);
    expect(threads.started).toBe(2);
  });

  test("every time is done without", async () => {
    const { call } = schedulerWith({ workers: 1 });
    expect(await call([probe().task(2, { fault: "exit" })]).result).toEqual([{ square: 4, thread: PAGE_THREAD }]);
  });

  test("together with all the others is replaced all the same", async () => {
    const { call } = schedulerWith({ workers: 4, longestBlock: 0, startWorker: imitated(firstCrashing(4)) });
    const tasks = upTo(4).map((value) => probe().task(value, { cost: 1e6 }));
    expect(await call(tasks).result).toEqual(squared(tasks.map((task) => task.input)));

    function firstCrashing(count) {
      return (inputs) => (count-- > 0 ? "crash" : squared(inputs));
    }
  });

  test("or answers nonsense is not believed", async () => {
    const babbler = speaking(`port.postMessage("ready"); port.on("message", () => port.postMessage([1, 2, 3]));`);
    const { squares } = schedulerWith({ workers: 1, scriptFor: (index) => (index === 0 ? babbler : undefined) });
    expect(await squares([probe().task(5)])).toEqual([25]);
  });
});

describe("a worker that hangs", () => {
  test("is stopped and replaced", async () => {
    const { squares, threads } = schedulerWith({ workers: 1, patience });
    expect(await squares([probe().task(2, { fault: "hang", failures: 1 }), probe().task(3)])).toEqual([4, 9]);
    await until(() => threads.ended.has(0));
  });

  test("twice on one task fails that task alone, and the failure is not cached", async () => {
    const { squares } = schedulerWith({ workers: 1, patience });
    const hanging = probe().task(2, { fault: "hang", failures: 2 });
    expect(await squares([probe().task(1), hanging, probe().task(3)])).toEqual([1, UNRESPONSIVE, 9]);
    expect(await squares([hanging])).toEqual([4]);
  });

  test("never hands its task to the page, which it would freeze", async () => {
    const runHere = vi.fn(runTask);
    const { squares } = schedulerWith({ workers: 1, patience: 100, runTask: runHere, startWorker: imitated(() => {}) });
    const { task } = probe();
    expect(await squares(upTo(4).map((value) => task(value, { cost: 1 })))).toEqual(upTo(4).map(() => UNRESPONSIVE));
    expect(runHere).not.toHaveBeenCalled();
    expect(await squares([task(7)])).toEqual([49]);
  });

  test("is not mistaken for one whose reply waited on a blocked page", async () => {
    const { squares, threads } = schedulerWith({ workers: 1, patience });
    const { task, runs, release } = probe();
    const result = squares([task(3, { name: "long" })]);
    await until(() => runs() === 1);
    await new Promise(setImmediate);
    release();
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1.1 * patience);
    expect(await result).toEqual([9]);
    expect([threads.started, runs()]).toEqual([1, 1]);
  });
});

describe("a worker that cannot load", () => {
  const refused = () => {
    throw new Error("workers are not allowed");
  };

  test.each([
    ["its script is missing", { scriptFor: () => new URL("./no-such-worker.js", import.meta.url) }],
    ["its script does not parse", { scriptFor: () => scriptOf("<html>") }],
    ["its script never finishes", { scriptFor: () => scriptOf("for (;;);"), patience: 100 }],
    ["it may not be created", { startWorker: refused }],
  ])("because %s is done without", async (_, options) => {
    const { squares, threads } = schedulerWith({ workers: 2, ...options });
    const { task } = probe();
    expect(await squares([task(2), task(3)])).toEqual([4, 9]);
    const { started } = threads;
    expect(await squares([task(4)])).toEqual([16]);
    expect(threads.started).toBe(started);
  });

  test("leaves a task that would freeze the page with a message", async () => {
    const { squares } = schedulerWith({ workers: 2, startWorker: refused, longestBlock: 1000 });
    const { task } = probe();
    expect(await squares([task(2), task(3, { cost: 2000 })])).toEqual([4, expect.stringContaining("No worker")]);
  });

  test("is tried again a few minutes later", async ({ onTestFinished }) => {
    const { call } = schedulerWith({ workers: 1, scriptFor: (index) => (index < 3 ? scriptOf("<html>") : undefined) });
    const { task } = probe();
    expect((await call([task(1)]).result)[0].thread).toBe(PAGE_THREAD);
    vi.setSystemTime(Date.now() + 180_000);
    onTestFinished(() => void vi.useRealTimers());
    expect((await call([task(2)]).result)[0].thread).not.toBe(PAGE_THREAD);
  });
});

test("under any mix of crashes, hangs and cancellations every call settles, and none with another's value", async () => {
  const plan = fc.record({
    values: fc.array(fc.nat(12), { maxLength: 8 }),
    isBackground: fc.boolean(),
    cancelAfter: fc.option(fc.nat(6), { freq: 2 }),
  });
  const fates = fc.array(fc.constantFrom("answer", "answer", "crash", "hang"), { maxLength: 10 });
  const property = fc.asyncProperty(fc.nat(3), fc.array(plan), fates, async (workers, plans, fateList) => {
    const remaining = [...fateList];
    const answer = (inputs) => ({ answer: squared(inputs), crash: "crash" })[remaining.pop() ?? "answer"];
    const { call, scheduler } = schedulerWith({ workers, patience: 4, startWorker: imitated(answer) });
    const { task } = probe();
    const cost = (value) => (value === 12 ? 51_000 : 1 + 10 * value);
    const check = async ({ values, isBackground, cancelAfter }) => {
      const running = call(
        values.map((value) => task(value, { cost: cost(value) })),
        isBackground,
      );
      for (let turn = 0; turn < cancelAfter; turn++) await new Promise(setImmediate);
      if (cancelAfter !== null) running.cancel();
      const outputs = await running.result;
      if (outputs === "cancelled") return expect(cancelAfter).not.toBeNull();
      expect(outputs.map((output, index) => (output.isFault ? values[index] ** 2 : output.square))).toEqual(
        values.map((value) => value ** 2),
      );
    };
    await Promise.all(plans.map(check));
    scheduler.close();
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});
