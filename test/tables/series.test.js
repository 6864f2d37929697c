// Tables of outcomes and returns, with the rows and columns that people keep around them.
import { describe, expect, test } from "vitest";
import { evaluate } from "../support/evaluate.js";

const refusal = (pattern) => [[{ error: "#VALUE!", message: expect.stringMatching(pattern) }]];
const rowsOf = (count, rowAt) => Array.from({ length: count }, (_, at) => rowAt(at));
const isoDate = (serial) => new Date((serial - 25_569) * 864e5).toISOString().slice(0, 10);

describe("outcomes", () => {
  // -2,000 to 1,900 in steps of 100, shuffled. The fourth worst is a loss of 1,700.
  const pnl = (at) => 100 * ((17 * at) % 40) - 2000;
  const atRisk = (table, options) => evaluate("RISK.VAR", [table, 0.9, options]);

  test.each([
    ["serial dates", ["Date", "P&L"], (at) => [46_000 + at, pnl(at)]],
    ["dates on the right, with no header", null, (at) => [pnl(at), 46_000 + 7 * at]],
    ["dates as text", ["P&L", "COB"], (at) => [pnl(at), isoDate(46_000 + at)]],
    ["dates as figures", ["Date", "P&L"], (at) => [Number(isoDate(46_000 + at).replaceAll("-", "")), pnl(at)]],
    ["row numbers", ["Scenario", "P&L"], (at) => [at + 1, pnl(at)]],
    ["a bare block", null, (at) => [pnl(at), pnl(at)]],
  ])("with %s give their own VaR", async (_, header, rowAt) => {
    expect(await atRisk([...(header ? [header] : []), ...rowsOf(40, rowAt)])).toEqual([[expect.closeTo(1700, 9)]]);
  });

  test("as text take their decimal mark from each other, and are refused where it is in doubt", async () => {
    const german = (decimals) => rowsOf(40, (at) => [pnl(at).toLocaleString("de") + (at === 5 ? decimals : "")]);
    expect(await atRisk(german(",50"))).toEqual([[1700]]);
    expect(await atRisk(german(""))).toEqual(refusal(/"-2.000".*thousands or decimals/));
    expect(await atRisk(rowsOf(40, (at) => [pnl(at) < 0 ? `${-pnl(at)}-` : pnl(at)]))).toEqual([[1700]]);
  });

  test("under different headers need by=", async () => {
    const table = [["Rates", "Equity", "Total"], ...rowsOf(40, (at) => [pnl(at), pnl(at) / 2, 1.5 * pnl(at)])];
    expect(await atRisk(table)).toEqual(refusal(/by=column.*by=sum/));
    expect((await atRisk(table, "by=column"))[0].slice(0, 2)).toEqual([1700, 850]);
    expect(await atRisk(table, "by=sum")).toEqual([[2550]]);
  });

  test("in one unit give a VaR in that unit, and in two are brought to plain money", async () => {
    const table = [["Rates ($k)", "Equity"], ...rowsOf(40, (at) => [pnl(at) / 1000, pnl(at)])];
    expect(await atRisk(table.map(([first]) => [first]))).toEqual([[1.7]]);
    expect(await atRisk(table, "by=sum")).toEqual([[expect.closeTo(3400, 9)]]);
  });

  test("take a confidence of 0 for the blank that it is", async () => {
    expect(await evaluate("RISK.VAR", [rowsOf(40, (at) => [pnl(at)]), 0])).toEqual([[1900]]);
  });
});

describe("returns", () => {
  const returns = rowsOf(40, (at) => [Math.sin(7 * at + 1) / 50, Math.cos(11 * at) / 30, Math.sin(at * at + 2) / 40]);
  const prices = returns.reduce(
    (all, row) => [...all, row.map((one, at) => all.at(-1)[at] * (1 + one))],
    [[50, 80, 20]],
  );
  const names = ["AAA", "BBB", "CCC"];
  const dated = (rows) => rows.map((row, at) => [46_000 + at, ...row]);
  const optimize = (table, options) => evaluate("RISK.OPTIMIZE", [table, 0.9, options]);

  test.each([
    ["row numbers", [["", ...names], ...returns.map((row, at) => [at, ...row])]],
    ["dates on the right", [[...names, "Date"], ...returns.map((row, at) => [...row, 46_000 + at])]],
    ["a first row with no return", [["Date", ...names], ...dated([["", "", ""], ...returns])]],
    ["the same sent as zeros", [["Date", ...names], ...dated([[0, 0, 0], ...returns])]],
    ["an average under them", [["Date", ...names], ...dated(returns), ["Average", 0.5, 0.5, 0.5]]],
    ["one asset in percent", [names.with(0, "AAA (%)"), ...returns.map((row) => row.with(0, 100 * row[0]))]],
    ["prices", [["Date", ...names], ...dated(prices)], "values=prices"],
    ["prices from the newest down", [["Date", ...names], ...dated(prices).reverse()], "values=prices"],
  ])("with %s give the weights of the plain table", async (_, table, options) => {
    const values = async (...call) => (await optimize(...call)).map(([, value]) => value);
    expect(await values(table, options)).toEqual((await values(returns)).map((value) => expect.closeTo(value, 8)));
  });

  test("that are prices are refused, unless they are insisted on", async () => {
    expect(await optimize([names, ...prices])).toEqual(refusal(/"AAA".*values=prices/));
    expect((await optimize([names, ...prices], "values=returns")).map(([name]) => name)).toContain("cvar");
  });
});
