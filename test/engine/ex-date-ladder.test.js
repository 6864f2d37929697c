import { expect, test } from "vitest";
import { exDateValuation, exDateValuer } from "../../src/engine/american/ex-dates/valuation.ts";

const paying = (...pairs) => pairs.map(([years, amount]) => ({ years, amount }));
const CALL = { side: 1, spot: 100, strike: 100, years: 1, rate: 0.05, dividendYield: 0, vol: 0.3 };
const FIRST = { ...CALL, dividends: paying([0.3, 2], [0.8, 2]), dividendModel: "spot" };

test.each([
  { spot: 60 },
  { spot: 170 },
  { strike: 90 },
  { years: 1.5 },
  { rate: 0.02 },
  { vol: 0.2 },
  { dividendModel: "escrowed" },
  { dividends: paying([0.3, 2], [0.8, 3]) },
  { dividends: paying([0.3, 2], [0.9, 2]) },
  { dividends: paying([0.3, 2], [0.8, 2], [0.9, 2]) },
])("a call with %j owes nothing to the one that was priced before it", (change) => {
  const next = { ...FIRST, ...change };
  exDateValuation(FIRST);
  expect(exDateValuation(next)).toEqual(exDateValuer(next)(next.spot));
});
