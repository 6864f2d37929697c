import { expect, test } from "vitest";
import { evaluate } from "../../support/evaluate.js";
import { refusal } from "./support.js";

/** Losses of 1 to `count`, shuffled, so that the k-th worst is count + 1 - k. */
const losses = (count) => Array.from({ length: count }, (_, index) => [-1 - ((index * 7919) % count)]);

test.each([100, 1000, 1230, 100_000])(
  "of %i outcomes, the tail holds what whole-number arithmetic says",
  async (count) => {
    const thousandths = Array.from({ length: 990 }, (_, index) => index + 1);
    const levels = [thousandths.map((level) => level / 1000)];
    const tails = thousandths.map((level) => Math.floor(((1000 - level) * count) / 1000));
    expect(await evaluate("RISK.VAR", [losses(count), levels])).toEqual([tails.map((tail) => count + 1 - tail)]);
    const [cvars] = await evaluate("RISK.CVAR", [losses(count), levels]);
    tails.forEach((tail, index) => expect(cvars[index]).toBeWithin(1e-9, count - (tail - 1) / 2));
  },
);

test("the confidence is 95% unless given, and a tail of gains is a loss below 0", async () => {
  expect(await evaluate("RISK.VAR", [losses(100)])).toEqual([[96]]);
  expect(await evaluate("RISK.CVAR", [[[3, 1, 2, 4]], "50%"])).toEqual([[-1.5]]);
});

test("text and blanks are skipped, and numbers stored as text are read", async () => {
  const pnl = ["P&L", -10, "", null, "n/a", true, " -$20.00 ", "5", 0];
  expect(await evaluate("RISK.CVAR", [pnl, 0.5])).toEqual([[15]]);
  // "$20.00" shows that a comma marks thousands, and without it nothing does.
  expect(await evaluate("RISK.CVAR", [[...pnl, "-1,230"], 0.5])).toEqual([[625]]);
  const unsettled = [...pnl.with(6, -20), "1,234"];
  expect(await evaluate("RISK.VAR", [unsettled, 0.5])).toEqual(refusal("#VALUE!", /row 10.*two readings/));
});

test("an error among the outcomes passes through", async () => {
  expect(await evaluate("RISK.VAR", [[1, { error: "#REF!" }, 2], 0.5])).toEqual(refusal("#REF!", /pnl row 2/));
});

test("too few outcomes are refused, with how many it takes", async () => {
  expect(await evaluate("RISK.VAR", [losses(9), 0.9])).toEqual(refusal("#N/A", /too few outcomes, 9.*at least 10\./));
  expect(await evaluate("RISK.VAR", [losses(10), 0.9])).toEqual([[10]]);
  expect(await evaluate("RISK.CVAR", [["only text"]])).toEqual(refusal("#N/A", /too few/));
});

test("a confidence that is wrong spoils only its own cell", async () => {
  const [cells] = await evaluate("RISK.VAR", [losses(100), [[95, -0.5, 1, 0.99]]]);
  expect(cells.map((cell) => cell.error ?? cell)).toEqual(["#VALUE!", "#VALUE!", "#VALUE!", 100]);
});

test("blank cells under the outcomes, which Excel sends as zeros, are noticed, while real zeros count", async () => {
  const outcomes = losses(100).map(([loss]) => loss + 50.5);
  const zeros = new Array(100).fill(0);
  expect(await evaluate("RISK.VAR", [[...outcomes, ...zeros]])).toEqual(
    refusal("#VALUE!", /100 zeros.*its 100 outcomes/),
  );
  expect(await evaluate("RISK.VAR", [[...zeros, ...outcomes]])).toEqual([[40.5]]);
  // A loan that either defaults or does not.
  expect(await evaluate("RISK.CVAR", [[...new Array(25).fill(-8), ...zeros], 0.6])).toEqual([[4]]);
});
