// Excel sends a blank cell as 0, and a program sends null. Every formula is run both ways.
import { describe, expect, test } from "vitest";
import { FORMULAS } from "../../src/functions/catalogue";
import { evaluate } from "../support/evaluate.js";

const BLANKS = [null, 0];
/** Lists in which 0 is a value like any other, so that nothing can tell it from a blank. */
const ZERO_COUNTS = new Set(["pnl", "returns"]);
// Both ways need the same answer, not an accurate one.
const COARSE = { paths: 2000, nodes: 60, steps: 30, depth: 50 };

const resultOf = async (name, args) =>
  (await evaluate(name, args, COARSE)).map((row) => row.map((cell) => cell?.error ?? cell));
const argumentsOf = ({ parameters, example }) => parameters.map((_, index) => example[index] ?? null);

describe.each(FORMULAS)("$name", (formula) => {
  const { name, parameters } = formula;
  const args = argumentsOf(formula);

  test("takes a blank cell for an optional argument as if it were omitted", async () => {
    for (const [index, parameter] of parameters.entries()) {
      if (!parameter.isOptional) continue;
      const omitted = await resultOf(name, args.with(index, null));
      for (const blank of BLANKS)
        expect(await resultOf(name, args.with(index, [[blank]])), `${parameter.name} ${blank}`).toEqual(omitted);
    }
  });
});

const listsOf = ({ parameters, example }) =>
  example.flatMap((value, index) => (Array.isArray(value) && !ZERO_COUNTS.has(parameters[index].name) ? index : []));

/** The range as it is selected past its end, and with its own empty cells blank. */
function withSpare(range, blank) {
  const rows = range.map((row) => row.map((cell) => (cell === "" || cell === null ? blank : cell)));
  if (rows.length === 1) return [[...rows[0], blank, blank]];
  return [...rows, ...Array.from({ length: 2 }, () => rows[0].map(() => blank))];
}

test.each(FORMULAS.filter((formula) => listsOf(formula).length > 0))(
  "$name gives the same for spare cells of either kind",
  async (formula) => {
    const padded = (blank) =>
      argumentsOf(formula).map((value, index) => (listsOf(formula).includes(index) ? withSpare(value, blank) : value));
    expect(await resultOf(formula.name, padded(0))).toEqual(await resultOf(formula.name, padded(null)));
  },
);

describe.each(BLANKS)("a blank of %j", (blank) => {
  const call = (vol, options) => evaluate("BS.PRICE", ["call", 100, 100, 1, 0.05, vol, null, null, options]);

  test("beside checks leaves them on", async () => {
    expect(await call(20, [["checks", blank]])).toMatchObject([[{ message: expect.stringContaining("vol 20") }]]);
  });

  test("beside any other name that takes no 0 leaves its default", async () => {
    const options = ["show", "units", "asOf", "dividendModel", "nodes", "scheme"].map((name) => [name, blank]);
    expect(await call(0.2, options)).toEqual([[expect.closeTo(10.4506, 4)]]);
  });

  test("after a basket's lists is no asset", async () => {
    const lists = (...spare) => [[[100, 90, ...spare]], 10, 1, 0.05, [[0.2, 0.3, ...spare]], [[1, -1, ...spare]]];
    const spread = (given) => evaluate("BASKET.PRICE", ["call", ...given, 0.5]);
    expect(await spread(lists(blank, blank))).toEqual(await spread(lists()));
  });
});

test('"checks=0", typed as text, is no blank', async () => {
  expect(await evaluate("BS.PRICE", ["call", 100, 100, 1, 0.05, 20, null, null, "checks=0"])).toEqual([[100]]);
});
