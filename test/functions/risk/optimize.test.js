import { expect, test } from "vitest";
import { evaluate } from "../../support/evaluate.js";
import { solvePrimal } from "./primal.js";
import { columnsOf, mean, refusal, sampleReturns } from "./support.js";

const RETURNS = sampleReturns(410, 6);
const TAIL = 20;
const MEANS = columnsOf(RETURNS).map(mean);

const optionsOf = (goal) =>
  Object.entries(goal)
    .map((pair) => pair.join("="))
    .join("; ");

async function optimise(goal = {}, returns = RETURNS, confidence = null) {
  const table = await evaluate("RISK.OPTIMIZE", [returns, confidence, optionsOf(goal)]);
  return { ...Object.fromEntries(table.slice(-3)), weights: table.slice(0, -3).map(([, weight]) => weight) };
}

test.each([{}, { min: 0.1 }, { max: 0.25 }, { min: -0.5 }])(
  "with limits %j, both forms reach the optimum of the program as Rockafellar and Uryasev state it",
  async (limits) => {
    const safest = await optimise(limits);
    const boldest = await optimise({ ...limits, budget: 10 });
    const between = (name, share) => safest[name] + share * (boldest[name] - safest[name]);
    const goals = [
      {},
      { budget: 10 },
      ...[0, 0.02, 0.5, 1].flatMap((share) => [{ target: between("mean", share) }, { budget: between("cvar", share) }]),
    ];
    for (const goal of [...goals, { target: between("mean", -0.02) }]) {
      const best = await optimise({ ...limits, ...goal });
      expect(best["budget" in goal ? "mean" : "cvar"]).toBeWithin(
        1e-9,
        solvePrimal(RETURNS, TAIL, { ...limits, ...goal }),
      );
      expect(best.mean).toBeWithin(1e-12, goal.target ?? best.mean);
      expect(best.cvar).toBeLessThan((goal.budget ?? Infinity) + 1e-12);
      expect(mean(best.weights)).toBeWithin(1e-12, 1 / 6);
      expect(Math.min(...best.weights)).toBeGreaterThanOrEqual(limits.min ?? 0);
      expect(Math.max(...best.weights)).toBeLessThanOrEqual(limits.max ?? Infinity);
    }
  },
);

test("with a tail long enough to be guessed from a sample, it reaches the same optimum", async () => {
  const returns = sampleReturns(1300, 3);
  expect((await optimise({}, returns, 0.8)).cvar).toBeWithin(1e-9, solvePrimal(returns, 260));
});

test("its figures are those that RISK.VAR and RISK.CVAR give for its weights", async () => {
  const best = await optimise({}, RETURNS, 0.9);
  const pnl = RETURNS.map((row) => row.reduce((sum, value, asset) => sum + value * best.weights[asset], 0));
  expect(await evaluate("RISK.CVAR", [pnl, 0.9])).toEqual([[best.cvar]]);
  expect(await evaluate("RISK.VAR", [pnl, 0.9])).toEqual([[best.var]]);
  expect(best.mean).toBeWithin(1e-15, mean(pnl));
});

test("an asset and its opposite at twice the size are held two to one, at no risk", async () => {
  const best = await optimise(
    {},
    RETURNS.map(([value]) => [value, -2 * value]),
  );
  expect(best.weights).toEqual([expect.closeTo(2 / 3, 10), expect.closeTo(1 / 3, 10)]);
  expect(best.cvar).toBeWithin(1e-12, 0);
});

test.each([1e-9, 1e9])("returns in units of %f give the same weights", async (unit) => {
  const { weights } = await optimise({ budget: 0.03 });
  const rescaled = await optimise(
    { budget: 0.03 * unit },
    RETURNS.map((row) => row.map((value) => value * unit)),
  );
  expect(rescaled.weights).toEqual(weights.map((weight) => expect.closeTo(weight, 8)));
});

test("at the highest mean of a hundred assets, all is in the best one", async () => {
  const returns = sampleReturns(2000, 100);
  const means = columnsOf(returns).map(mean);
  const { weights } = await optimise({ budget: 10 }, returns);
  expect(weights).toEqual(means.map((value) => expect.closeTo(Number(value === Math.max(...means)), 7)));
});

test("a target or a budget out of reach is #N/A, with a range that can be typed back", async () => {
  const [[tooHigh]] = await evaluate("RISK.OPTIMIZE", [RETURNS, null, "target=8%"]);
  const [, lowest, highest] = /from (\S+) to (\S+)\. /.exec(tooHigh.message).map(Number);
  expect([tooHigh.error, lowest, highest]).toEqual([
    "#N/A",
    expect.closeTo(Math.min(...MEANS), 9),
    expect.closeTo(Math.max(...MEANS), 9),
  ]);
  for (const target of [lowest, highest]) expect((await optimise({ target })).mean).toBeWithin(1e-9, target);

  const [[tooLow]] = await evaluate("RISK.OPTIMIZE", [RETURNS, null, "budget=0.001"]);
  const budget = Number(/from (\S+) up/.exec(tooLow.message)[1]);
  expect([tooLow.error, budget]).toEqual(["#N/A", expect.closeTo(solvePrimal(RETURNS, TAIL), 8)]);
  expect((await optimise({ budget })).cvar).toBeWithin(1e-9, budget);
});

test.each([
  ["Date", (row) => 45_000 + row],
  [0, (row) => 45_000 + row],
  [null, (row) => `day ${row}`],
])("headers name the assets; dates under %j, and spare rows and columns, are left out", async (heading, dateOf) => {
  const names = ["A", "B", 7203, "D", "E", "=F"];
  const table = [
    [heading, ...names, 0],
    ...RETURNS.map((cells, row) => [dateOf(row), ...cells, 0]),
    ...new Array(90).fill(new Array(8).fill(0)),
  ];
  const plain = await evaluate("RISK.OPTIMIZE", [RETURNS]);
  expect(plain.map(([name]) => name).slice(5)).toEqual(["asset 6", "cvar", "var", "mean"]);
  expect(await evaluate("RISK.OPTIMIZE", [table])).toEqual(
    plain.map(([name, value], row) => [String(names[row] ?? name), value]),
  );
});

const withCell = (row, cell) => RETURNS.with(row, RETURNS[row].with(2, cell));

test.each([
  ["both goals", [RETURNS, null, "target=0.001; budget=0.1"], "#VALUE!", /both/],
  ["limits that cross", [RETURNS, null, "min=0.1; max=0.05"], "#VALUE!", /below min/],
  ["too low a max", [RETURNS, null, "max=0.1"], "#N/A", /0.16666667 or more/],
  ["too high a min", [RETURNS, null, "min=0.2"], "#N/A", /0.16666667 or less/],
  ["too few scenarios", [RETURNS.slice(0, 19)], "#N/A", /at least 20/],
  ["text in the first row", [withCell(0, "n/a")], "#VALUE!", /row 1, column 3 "n\/a"/],
  ["a gap", [withCell(7, null)], "#VALUE!", /row 8, column 3 is blank/],
  ["an error", [withCell(7, { error: "#DIV/0!" })], "#DIV/0!", /row 8, column 3/],
])("refuses %s", async (_, args, error, words) => {
  expect(await evaluate("RISK.OPTIMIZE", args)).toEqual(refusal(error, words));
});
