// What rowFormula, tableFormula and task give to any formula declared with them.
import { beforeEach, describe, expect, test, vi } from "vitest";
import { Scheduler } from "../../src/batch/scheduler";
import { toRange } from "../../src/cells/cell";
import { noAnswer } from "../../src/refusal";
import { numberArgument, type } from "../../src/functions/arguments/market";
import { ALL_GREEK_COLUMNS } from "../../src/functions/core/columns";
import { errorCell } from "../../src/functions/core/errors";
import { rowFormula } from "../../src/functions/core/row-formula";
import { tableFormula } from "../../src/functions/core/table-formula";
import { perform, runTask, task, Work } from "../../src/functions/core/work";
import { readSettings } from "../../src/settings/schema";

const size = numberArgument("size", "");
const run = vi.fn();
const scaled = task({ name: "test.scaled", cost: (input) => Math.abs(input.size), run });

let calculate;
beforeEach(() => {
  run.mockReset().mockImplementation(({ size, nodes }) => {
    if (size < 0) throw noAnswer("It did not converge.");
    return size * nodes;
  });
  const scheduler = new Scheduler({ workers: 0, runTask, failed: (thrown) => [[errorCell(thrown)]] });
  calculate = (formula, args, settings) =>
    scheduler.submit(() => formula.run(args.map(toRange), readSettings({ nodes: 10, ...settings }))).result;
});

const rows = (compute) =>
  rowFormula({ name: "ROWS", args: [size], columns: ALL_GREEK_COLUMNS, show: ["price"], compute });
const onWorkers = rows(({ size }, { nodes }) => scaled({ size, nodes }).map((price) => ({ price })));
const NOT_CONVERGED = { error: "#N/A", message: "It did not converge." };
const unavailable = (text) => ({ error: "#N/A", message: expect.stringContaining(text) });

describe("a row formula", () => {
  test("gives Greeks per point and per calendar day, or raw", async () => {
    const ones = rows(() => Object.fromEntries(Object.keys(ALL_GREEK_COLUMNS).map((name) => [name, 1])));
    const show = "show=delta,gamma,vega,rho,phi,theta,charm,vanna,volga";
    expect(await calculate(ones, [1, show])).toEqual([[1, 1, 0.01, 0.01, 0.01, 1 / 365, 1 / 365, 0.01, 0.0001]]);
    expect(await calculate(ones, [1, `${show}; units=raw`])).toEqual([Array(9).fill(1)]);
  });

  test("turns a number that is not finite, a refusal or a gap into #N/A in that column alone", async () => {
    const patchy = rows(() => ({ price: NaN, delta: -0, gamma: noAnswer("No gamma.") }));
    expect(await calculate(patchy, [1, "show=price,delta,gamma,vega"])).toEqual([
      [unavailable("no finite answer"), 0, unavailable("No gamma."), unavailable("gives no vega")],
    ]);
    expect(await calculate(patchy, [1, "show=note"])).toEqual([[expect.stringContaining("no finite answer")]]);
  });

  test("keeps rows in order when some are refused at once and some on a worker", async () => {
    expect(await calculate(onWorkers, [[[1, "x", -1, 2]]])).toEqual([
      [10, expect.objectContaining({ error: "#VALUE!" }), NOT_CONVERGED, 20],
    ]);
  });

  test("takes its options over the pane's settings, for that call only", async () => {
    expect(await calculate(onWorkers, [1, "nodes=30"], { nodes: 20 })).toEqual([[30]]);
    expect(await calculate(onWorkers, [1], { nodes: 20 })).toEqual([[20]]);
  });

  test("reads a first options cell that is undefined as blank", async () => {
    const fresh = rows(() => ({ price: 1 }));
    expect(await calculate(fresh, [1, [[undefined]]])).toEqual([[1]]);
  });

  test("refuses over two minutes of work before doing any", async () => {
    expect(await calculate(onWorkers, [[70e6, 71e6]])).toMatchObject([
      [{ error: "#VALUE!", message: expect.stringContaining("two minutes") }],
    ]);
    expect(run).not.toHaveBeenCalled();
  });
});

describe("a task's result", () => {
  test("is cached by the settings that it depends on, and no others", async () => {
    await calculate(onWorkers, [2]);
    expect(await calculate(onWorkers, ["2", "headers=yes"], { seed: 9 })).toEqual([["price"], [20]]);
    expect(run).toHaveBeenCalledTimes(1);
    expect(await calculate(onWorkers, [2], { nodes: 11 })).toEqual([[22]]);
  });

  test("is cached if it is a refusal, safe from what a caller does to its copy", async () => {
    (await calculate(onWorkers, [-1]))[0][0].message = "changed";
    expect(await calculate(onWorkers, [-1])).toEqual([[NOT_CONVERGED]]);
    expect(run).toHaveBeenCalledTimes(1);
  });

  test("is not cached if its code failed to load", async () => {
    run.mockRejectedValueOnce(new Error("offline"));
    expect(await calculate(onWorkers, [2])).toEqual([[unavailable("offline")]]);
    expect(await calculate(onWorkers, [2])).toEqual([[20]]);
  });
});

describe("a range of cheap tasks", () => {
  const sizes = Array.from({ length: 700 }, (_, row) => [row % 7 === 3 ? -1 : 1 + row / 1000]);
  const expected = sizes.map(([size]) => [size < 0 ? NOT_CONVERGED : size * 10]);

  test("gives each row its own value, with dear ones among them", async () => {
    const mixed = sizes.map(([size], row) => [row % 100 === 50 ? 5000 + row : size]);
    expect(await calculate(onWorkers, [mixed])).toEqual(mixed.map(([size]) => [size < 0 ? NOT_CONVERGED : size * 10]));
  });

  test("is cached, and a changed row recomputes only its neighbours", async () => {
    await calculate(onWorkers, [sizes]);
    run.mockClear();
    expect(await calculate(onWorkers, [sizes])).toEqual(expected);
    expect(run).not.toHaveBeenCalled();
    const moved = sizes[400][0] * (1 + Number.EPSILON);
    expect(await calculate(onWorkers, [sizes.with(400, [moved])])).toEqual(expected.with(400, [moved * 10]));
    expect(run.mock.calls.length).toBeLessThan(300);
    expect((await calculate(onWorkers, [sizes], { nodes: 11 }))[0]).toEqual([11]);
  });

  test("loses only the row whose task has a fault, and does not remember the fault", async () => {
    const working = run.getMockImplementation();
    run.mockImplementation(async (input) => (input.size === 2 ? Promise.reject(new Error("offline")) : working(input)));
    expect(await calculate(onWorkers, [[1, 2, 3]])).toEqual([[10], [unavailable("offline")], [30]]);
    run.mockImplementation(working);
    expect(await calculate(onWorkers, [[1, 2, 3]])).toEqual([[10], [20], [30]]);
  });

  test("keeps apart the outputs of rows with two kinds of task", async () => {
    const negated = task({ name: "test.negated", cost: () => 1, run: (size) => -size });
    const both = rows(({ size }) =>
      Work.all([scaled({ size, nodes: 10 }), negated(size)]).map(([price, delta]) => ({ price, delta })),
    );
    expect(await calculate(both, [sizes, "show=price,delta"])).toEqual(
      sizes.map(([size]) => (size < 0 ? [NOT_CONVERGED, NOT_CONVERGED] : [size * 10, -size])),
    );
  });
});

describe("a table formula", () => {
  const staged = tableFormula({
    name: "TABLE",
    args: [type, size],
    header: ["first", "second"],
    *compute({ size }, { nodes }) {
      const [first, known] = yield* perform(Work.all([scaled({ size, nodes }), Work.of(1)]));
      return [[first, known / (yield* perform(scaled({ size: first, nodes })))]];
    },
  });

  test("works in stages, and adds its header on request", async () => {
    expect(await calculate(staged, ["call", 1, "headers=yes"])).toEqual([
      ["first", "second"],
      [10, 0.01],
    ]);
  });

  test("checks each number, and fails whole when a stage does", async () => {
    expect(await calculate(staged, ["call", 0])).toEqual([[0, unavailable("no finite answer")]]);
    expect(await calculate(staged, ["call", -1])).toEqual([[NOT_CONVERGED]]);
  });

  test("is empty for a blank type, and refuses a range for one value", async () => {
    expect(await calculate(staged, ["", "x"])).toEqual([[""]]);
    expect((await calculate(staged, ["call", [1, 2]]))[0][0].message).toContain("size is a range of 2 rows");
  });
});
