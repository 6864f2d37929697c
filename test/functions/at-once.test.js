import fc from "fast-check";
import { expect, test } from "vitest";
import { findFormula } from "../../src/functions/catalogue";
import { DEFAULT_SETTINGS } from "../../src/settings/schema";
import { evaluate } from "../support/evaluate.js";

const atOnce = (name, cells) => findFormula(name).atOnce(cells, DEFAULT_SETTINGS);

test.each(["BS.PRICE", "BS.GREEKS", "IMPVOL", "BLACK.PRICE", "BS.BOUNDS"])(
  "%s answered at once is what the queue gives",
  async (name) => {
    const { example, parameters } = findFormula(name);
    expect(atOnce(name, example)).toEqual(await evaluate(name, example));
    const change = fc.constantFrom(
      null,
      0,
      -1,
      20,
      "",
      "put",
      "5%",
      "1,234",
      true,
      "headers=yes",
      "units=raw",
      "show=note",
    );
    const property = fc.asyncProperty(fc.nat(parameters.length - 1), change, async (place, cell) => {
      const cells = parameters.map((_, index) => (index === place ? cell : (example[index] ?? null)));
      const table = atOnce(name, cells);
      fc.pre(table !== undefined);
      expect(table).toEqual(await evaluate(name, cells));
    });
    await fc.assert(property, { seed: 7, numRuns: 100 });
  },
);

test("work for the workers is never answered at once", () => {
  for (const name of ["AMER.PSOR", "AMER.PRICE", "MC.PRICE"])
    expect(atOnce(name, findFormula(name).example)).toBeUndefined();
});
