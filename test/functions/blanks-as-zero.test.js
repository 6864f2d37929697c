// Excel sends a blank cell as 0, and a program sends null. Every formula is run both ways.
import { describe, expect, test } from "vitest";
import { FORMULAS } from "../../src/functions/catalogue";
import { evaluate } from "../support/evaluate.js";

/** Lists in which 0 is a value like any other, so that nothing can tell it from a blank. */
const ZERO_COUNTS = new Set(["pnl", "returns"]);

/** The range with room to spare, as when it is selected past its end. */
const padded = (range, blank) =>
  range.length === 1
    ? [[...range[0], blank, blank]]
    : [...range, ...Array.from({ length: 2 }, () => range[0].map(() => blank))];

const withoutMessages = (table) => table.map((row) => row.map((cell) => cell?.error ?? cell));

describe.each(FORMULAS)("$name", ({ name, example, parameters }) => {
  const args = parameters.map((_, index) => example[index] ?? null);
  const result = async (given) => withoutMessages(await evaluate(name, given));

  test("takes a blank cell for an optional argument as if it were omitted", async () => {
    const omitted = await result(args);
    for (const [index, parameter] of parameters.entries()) {
      if (args[index] !== null) continue;
      for (const blank of [null, 0])
        expect(await result(args.with(index, [[blank]])), `${parameter.name} ${blank}`).toEqual(omitted);
    }
  });

  const isList = (index) => Array.isArray(args[index]) && !ZERO_COUNTS.has(parameters[index].name);
  test.runIf(args.some((_, index) => isList(index)))("gives the same for spare cells of either kind", async () => {
    const withSpare = (blank) => args.map((value, index) => (isList(index) ? padded(value, blank) : value));
    expect(await result(withSpare(0))).toEqual(await result(withSpare(null)));
  });
});
