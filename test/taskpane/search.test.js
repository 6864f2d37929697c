import { expect, test } from "vitest";
import { FORMULAS } from "../../src/functions/catalogue.ts";
import { searchFor } from "../../src/taskpane/formulas/search.ts";

const found = (query) =>
  searchFor(query)
    .among(FORMULAS)
    .flatMap(([, formulas]) => formulas.map(({ name }) => name));

test.each([
  ["dividend", ["AMER.PRICE", "BS.PRICE"]],
  ["Dividends", ["AMER.PRICE", "BS.PRICE"]],
  ["implied volatility", ["IMPVOL", "AMER.IMPVOL", "CHAIN.VOLS"]],
  ["implied volat", ["IMPVOL"]],
  ["IV", ["IMPVOL"]],
  ["smile", ["CHAIN.VOLS", "HESTON.FIT"]],
  ["P&L", ["BOOK.PNL", "RISK.PNL"]],
  ["iron condor", ["BOOK.PROFILE"]],
  ["profit and loss", ["RISK.PNL"]],
  ["=bs.greeks(", ["BS.GREEKS"]],
])("a search for %s leads with %s", (query, names) => {
  expect(found(query).slice(0, 8)).toEqual(expect.arrayContaining(names));
});

test("a search lists a formula once, and finds one by an argument", () => {
  expect(found("").toSorted()).toEqual(FORMULAS.map(({ name }) => name).toSorted());
  expect(found("dividend")).toEqual([...new Set(found("dividend"))]);
  expect(found("rebate")).toContain("BARRIER.PRICE");
  expect(found("smile")).not.toContain("BS.PRICE");
});
