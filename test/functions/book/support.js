import { expect } from "vitest";
import { evaluate } from "../../support/evaluate.js";

/** Monday 4 January 2027, and the third Fridays of March and June. */
export const [TODAY, MARCH, JUNE] = [46391, 46465, 46556];

export const MARKET = [
  ["Underlying", "Spot", "Rate", "Yield", "Beta"],
  ["AAA", 100, 0.04, 0, 1.5],
  ["BBB", 50, 0.03, 0.02, 0.8],
];

/** A result's rows as objects, under their first cells. */
export const byLabel = ([header, ...rows]) =>
  Object.fromEntries(rows.map((row) => [row[0], Object.fromEntries(header.map((name, at) => [name, row[at]]))]));

export const greeksOf = async (positions, market = MARKET, options = "", dividends = null) => {
  const table = await evaluate("BOOK.GREEKS", [positions, market, TODAY, dividends, options]);
  if (table[0][0].error) throw new Error(table[0][0].message);
  return byLabel(table);
};

export const valueOf = async (name, args) => (await evaluate(name, args))[0][0];

export const refusal = (words, error = "#VALUE!") => ({ error, message: expect.stringMatching(words) });

/** Each number of a table to so many decimals. */
export const near = (table, decimals = 7) =>
  table.map((row) => row.map((cell) => (typeof cell === "number" ? expect.closeTo(cell, decimals) : cell)));

/** As Excel sends a table: blanks as 0. */
export const withZeros = (table) => table.map((row) => row.map((cell) => (cell === "" || cell === null ? 0 : cell)));
