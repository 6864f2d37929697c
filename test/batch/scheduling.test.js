import { describe, expect, test } from "vitest";
import { Fifo } from "../../src/batch/fifo";
import { Fault } from "../../src/batch/task";
import { LONG, PAGE_THREAD, probe, schedulerWith, until, upTo } from "./harness.js";

describe("batches", () => {
  test("calls that arrive together share a few messages, and each gets its own result", async () => {
    const { squares, threads } = schedulerWith({ workers: 1 });
    const { task } = probe();
    const results = await Promise.all(upTo(2000).map((value) => squares([task(value, { cost: 10 })])));
    expect(results).toEqual(upTo(2000).map((value) => [value * value]));
    expect(threads.messages).toBeLessThan(100);
  });

  test("one call's tasks run on all the workers at once", async () => {
    const { call } = schedulerWith({ workers: 3 });
    const { task, runs, release } = probe();
    const { result } = call(upTo(6).map((value) => task(value, LONG)));
    await until(() => runs() === 3);
    release();
    const outputs = await result;
    expect(outputs.map((output) => output.square)).toEqual([0, 1, 4, 9, 16, 25]);
    expect(new Set(outputs.map((output) => output.thread)).size).toBe(3);
  });

  test("one task starts one worker", async () => {
    const { squares, threads } = schedulerWith({ workers: 8 });
    await squares([probe().task(1, { cost: 1e6 })]);
    expect(threads.started).toBe(1);
  });

  test("with no workers, tasks run on the calling thread", async () => {
    const { call, threads } = schedulerWith({ workers: 0 });
    expect(await call([probe().task(3)]).result).toEqual([{ square: 9, thread: PAGE_THREAD }]);
    expect(threads.started).toBe(0);
  });

  test("a job that keeps yielding lets the event loop turn", async () => {
    const { scheduler } = schedulerWith({ workers: 0 });
    let hasTurned = false;
    setImmediate(() => (hasTurned = true));
    const { result } = scheduler.submit(function* () {
      for (let steps = 0; !hasTurned && steps < 1e7; steps++) yield;
      return hasTurned;
    });
    expect(await result).toBe(true);
  });

  test("a job that throws settles, and spoils no other", async () => {
    const { scheduler, squares } = schedulerWith({ workers: 0 });
    const broken = scheduler.submit(function* () {
      yield [probe().task(1)];
      throw new Error("broken job");
    });
    expect(await Promise.all([broken.result, squares([probe().task(2)])])).toEqual(["failed: broken job", [4]]);
  });

  test("progress counts cells and not background calls, and ends at 1", async () => {
    const { scheduler, call } = schedulerWith({ workers: 1 });
    const { task } = probe();
    const reports = [];
    scheduler.onProgress((progress) => reports.push(progress));
    await Promise.all([call([task(1)]).result, call([task(2)]).result, call([task(3)], true).result]);
    await until(() => reports.at(-1).pending === 0);
    expect(reports[0].fraction).toBe(0);
    expect(reports.at(-1)).toEqual({ pending: 0, finished: 2, fraction: 1 });
  });

  test("the queue keeps its order as it compacts", () => {
    const queue = new Fifo();
    const taken = [];
    for (const value of upTo(9000)) {
      queue.push(value);
      if (value % 3 > 0) taken.push(queue.shift());
    }
    while (queue.size > 0) taken.push(queue.shift());
    expect(taken).toEqual(upTo(9000));
  });
});

describe("the cache", () => {
  test("equal calls are computed once, together or later", async () => {
    const { squares } = schedulerWith({ workers: 2 });
    const { task, runs } = probe();
    expect(await Promise.all(upTo(500).map(() => squares([task(7)])))).toEqual(upTo(500).map(() => [49]));
    expect(await squares([task(7), task(8)])).toEqual([49, 64]);
    expect(runs()).toBe(2);
  });

  test("it is bounded, and drops what was used longest ago", async () => {
    const { squares } = schedulerWith({ workers: 0, cacheBytes: 10_000 });
    const { task, runs } = probe();
    for (const value of upTo(200)) await squares([task(value), task(-1)]);
    await squares([task(199), task(-1)]);
    expect(runs()).toBe(201);
    await squares([task(0)]);
    expect(runs()).toBe(202);
  });

  test.each([
    ["an output larger than the cache", () => new Float64Array(2000), true],
    ["a fault", () => structuredClone(new Fault("not loaded")), true],
    ["a task that asks not to be", () => 1, false],
  ])("%s is not kept", async (_, output, isCached) => {
    let runs = 0;
    const { call } = schedulerWith({ workers: 0, cacheBytes: 10_000, runTask: () => (runs++, output()) });
    const task = probe().task(1, { isCached });
    await call([task]).result;
    await call([task]).result;
    expect(runs).toBe(2);
  });
});

describe("a cheap call never waits behind a long one", () => {
  test.each([1, 2])("even while all %i workers are taken", async (workers) => {
    const { squares } = schedulerWith({ workers });
    const long = probe();
    const longResult = squares(upTo(4).map((value) => long.task(value, LONG)));
    await until(() => long.runs() === workers);
    expect(await squares([probe().task(5)])).toEqual([25]);
    expect(long.runs()).toBe(workers);
    long.release();
    expect(await longResult).toEqual([0, 1, 4, 9]);
  });

  test.each([
    ["a task of its own", -1],
    ["a task at the end of the long call", 99],
  ])("even if it arrives second, with %s", async (_, value) => {
    const order = [];
    const { call } = schedulerWith({ workers: 0, runTask: (_, input) => order.push(input.value) });
    const { task } = probe();
    const [long, cheap] = [upTo(100).map((row) => task(row)), [task(value)]].map((tasks) => call(tasks).result);
    await Promise.all([long, cheap]);
    expect(order.indexOf(value)).toBeLessThan(50);
    expect(new Set(order).size).toBe(order.length);
  });

  test("a cell overtakes background work that is no longer than it", async () => {
    const { call, squares } = schedulerWith({ workers: 1 });
    const chart = probe();
    call([chart.task(1, LONG)], true);
    await until(() => chart.runs() === 1);
    expect(await squares([probe().task(2, { cost: LONG.cost })])).toEqual([4]);
  });
});

describe("cancelling", () => {
  test("stops the thread that is computing, and drops the tasks that wait", async () => {
    const { call, squares, threads } = schedulerWith({ workers: 1 });
    const { task, runs, heartbeat } = probe();
    const long = call(upTo(5).map((value) => task(value, LONG)));
    await until(() => heartbeat() !== 0);
    long.cancel();
    expect(await long.result).toBe("cancelled");
    await until(() => threads.ended.has(0));
    const lastBeat = heartbeat();
    expect(await squares([probe().task(9, { cost: 1e8 })])).toEqual([81]);
    expect([runs(), heartbeat()]).toEqual([1, lastBeat]);
  });

  test("before the call starts computes nothing", async () => {
    const { call, squares } = schedulerWith({ workers: 1 });
    const { task, runs } = probe();
    call([task(1)]).cancel();
    await squares([task(2)]);
    expect(runs()).toBe(1);
  });

  test.each(["before", "after"])("%s an equal call arrives leaves that one its value", async (order) => {
    const { call, squares } = schedulerWith({ workers: 1 });
    const { task, runs, release } = probe();
    const first = call([task(6, LONG)]);
    await until(() => runs() === 1);
    if (order === "before") first.cancel();
    const second = squares([task(6, LONG)]);
    if (order === "after") first.cancel();
    await first.result;
    release();
    expect(await second).toEqual([36]);
  });

  test("every cell leaves background calls running", async () => {
    const { scheduler, call } = schedulerWith({ workers: 2 });
    const { task, release } = probe();
    const cells = upTo(50).map((value) => call([task(value, LONG)]).result);
    const chart = call([task(100, LONG)], true).result;
    scheduler.cancelAll();
    expect(await Promise.all(cells)).toEqual(upTo(50).map(() => "cancelled"));
    release();
    expect(await chart).toMatchObject([{ square: 10_000 }]);
  });

  test("by closing settles every call, and an equal call afterwards starts afresh", async () => {
    const { scheduler, call, squares, threads } = schedulerWith({ workers: 1 });
    const { task, runs, release } = probe();
    const { result } = call([task(4, LONG)]);
    await until(() => runs() === 1);
    scheduler.close();
    expect(await result).toBe("cancelled");
    await until(() => threads.ended.size === threads.started);
    release();
    expect(await squares([task(4, LONG)])).toEqual([16]);
  });
});
