// Tables of returns and outcomes whose cells show that they are not what they seem.
import { describe, expect, test } from "vitest";
import { evaluate } from "../support/evaluate.js";

const refusal = (pattern) => [[{ error: "#VALUE!", message: expect.stringMatching(pattern) }]];
const rowsOf = (count, rowAt) => Array.from({ length: count }, (_, at) => rowAt(at));
const sum = (values) => values.reduce((all, value) => all + value, 0);
const day = (at) => 46_000 + at;
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const year = (at, perYear) => 2015 + Math.floor(at / perYear);
const yearMonth = (at) => 100 * year(at, 12) + (at % 12) + 1;

describe("outcomes", () => {
  // -2,000 to 1,900 in steps of 100, shuffled. The fourth worst is a loss of 1,700.
  const pnl = rowsOf(40, (at) => 100 * ((17 * at) % 40) - 2000);
  const atRisk = (table, options) => evaluate("RISK.VAR", [table, 0.9, options]);
  const dated = (headers, cellsOf) => [
    ["Date", ...headers],
    ...pnl.map((one, at) => [day(at), cellsOf(one, at)].flat()),
  ];
  const ledger = (sign) => (one) =>
    one < 0 ? `(${sign}${(-one).toLocaleString("en")})` : sign + one.toLocaleString("en");
  const weekly = (label) =>
    dated(["P&L"], (one) => one).flatMap((row, at) =>
      at > 0 && at % 5 === 0 ? [row, [label, sum(pnl.slice(at - 5, at))]] : [row],
    );

  test.each([
    ["dollars in brackets", dated(["P&L"], ledger("$"))],
    ["thousands that the hundreds prove", dated(["P&L"], ledger(""))],
    ["subtotals under any label", weekly("Semaine")],
    ["subtotals with no label", weekly(0)],
    ["a named stress among the dates", dated(["P&L"], (one) => one).with(12, ["Lehman", pnl[11]])],
    ["equal probabilities", dated(["P&L", "Prob"], (one) => [one, 0.025])],
    ["a header of profit and loss", dated(["Profit/Loss"], (one) => one)],
    ["a desk called Equity", dated(["Equity"], (one) => one)],
    ["a list of trades", [["Date", "Trade", "P&L"], ...pnl.map((one, at) => [day(at >> 1), `Deal ${at}`, one])]],
    ["years and months", [["Year", "", "P&L"], ...pnl.map((one, at) => [year(at, 12), MONTHS[at % 12], one])]],
    ["shocks as labels", pnl.map((one, at) => [`+${at + 1}bp`, one])],
  ])("with %s give their own VaR", async (_, table) => expect(await atRisk(table)).toEqual([[1700]]));

  test.each([
    [/"-2k"/, dated(["P&L"], (one) => (one < -1500 ? `${one / 1000}k` : one))],
    [/"△2000"/, pnl.map((one) => [String(one).replace("-", "△")])],
    [/"2000 DR"/, dated(["P&L"], (one) => `${Math.abs(one)} ${one < 0 ? "DR" : "CR"}`)],
    [/"Daily losses".*minus sign/, dated(["Daily losses"], (one) => -one)],
    [/"Fund".*level/, dated(["Fund"], (_, at) => 1e6 + 900 * at + sum(pnl.slice(0, at)))],
    [/running total/, dated(["YTD P&L"], (_, at) => sum(pnl.slice(0, at + 1)))],
    [/"Limit".*statistic/, dated(["P&L", "Limit"], (one) => [one, -5000]), "by=sum"],
    [/"Group".*twice/, dated(["Group", "A", "B"], (one, at) => [one, one - at * at, at * at]), "by=sum"],
    [/EUR and in GBP/, dated(["A (€)", "B in GBP"], (one, at) => [one, pnl[39 - at]]), "by=sum"],
    [/"Rates" and "FX".*by=all/, pnl.map((one, at) => [day(at % 20), at < 20 ? "Rates" : "FX", one])],
    [/probabilities that differ/, dated(["P&L", "Likelihood"], (one, at) => [one, at < 20 ? 0.04 : 0.01])],
    [/row 10 has "Jan avg"/, dated(["P&L"], (one) => one).with(9, ["Jan avg", 55])],
  ])("are refused with %s", async (pattern, table, options) => {
    expect(await atRisk(table, options)).toEqual(refusal(pattern));
  });
});

describe("returns", () => {
  const returns = rowsOf(40, (at) => [Math.sin(2 * at + 1) / 50, Math.cos(11 * at) / 30, Math.sin(at * at + 2) / 40]);
  const pricesFrom = (first) =>
    returns.reduce((all, row) => [...all, row.map((one, at) => all.at(-1)[at] * (1 + one))], [first]);
  const names = ["AAA", "BBB", "CCC"];
  const keyed = (header, keyAt, rows = returns) => [[header, ...names], ...rows.map((row, at) => [keyAt(at), ...row])];
  const beside = (header, cellOf) => [[...names, header], ...returns.map((row, at) => [...row, cellOf(row, at)])];
  const changed = (cellOf) =>
    keyed(
      "Date",
      day,
      returns.map((row, at) => row.map((one, asset) => cellOf(one, at, asset))),
    );
  const backwards = (header, keyAt) => {
    const [top, ...rows] = keyed(header, keyAt, pricesFrom([50, 80, 20]));
    return [top, ...rows.reverse()];
  };
  const optimize = (table, options) => evaluate("RISK.OPTIMIZE", [table, 0.9, options]);
  const expectPlain = async (table, options) => {
    const values = async (...call) => (await optimize(...call)).map((row) => row.at(-1));
    expect(await values(table, options)).toEqual((await values(returns)).map((value) => expect.closeTo(value, 8)));
  };

  test.each([
    ["years", "", (at) => 1980 + at],
    ["months in figures", "", yearMonth],
    ["months by name", "Mois", (at) => `${MONTHS[at % 12]}-${year(at, 12) - 2000}`],
    ["months with no year", "Month", (at) => MONTHS[at % 12]],
    ["quarters", "", (at) => `${(at % 4) + 1}Q${year(at, 4) - 2000}`],
    ["weeks", "", (at) => `2024-W${at + 1}`],
    ["a count of days", "Day", (at) => at],
  ])("from prices run forwards, though %s run backwards", (_, header, keyAt) =>
    expectPlain(backwards(header, keyAt), "values=prices"),
  );

  test.each([
    ["a time in years", keyed("Time (years)", (at) => at / 252)],
    ["a block of years under the months", [...keyed("", yearMonth), ["", ...names], [2015, 0.3, -0.2, 0.1]]],
    ["a row of weights", keyed("Date", day).toSpliced(1, 0, ["Weights", 0.5, 0.3, 0.2])],
    ["a column of means", beside("Mean", (row) => sum(row) / 3)],
    ["equal probabilities", beside("p", () => 0.025)],
    ["a data frame's header", keyed(0, (at) => at).with(0, [0, 0, 1, 2])],
    ["the same with no index", [[0, 1, 2], ...returns]],
    ["names that look like amounts", [["USD 3M", "EUR 6M", "#3"], ...returns]],
  ])("with %s give the weights of the plain table", (_, table) => expectPlain(table));

  test.each([
    [/gross.*Subtract 1/, changed((one) => 1 + one)],
    [/gross.*leave out "values=prices"/, changed((one) => 1 + one), "values=prices"],
    [
      /prices in "AAA"/,
      keyed(
        "Date",
        day,
        rowsOf(40, (at) => [0.004 + at / 1e5, 0.01 - at / 1e5, 0.002]),
      ),
    ],
    [/row 7, column 3 is -99.99/, changed((one, at, asset) => (at === 5 && asset === 1 ? -99.99 : 100 * one))],
    [/starts with 6 zeros in "CCC"/, changed((one, at, asset) => (at < 6 && asset === 2 ? 0 : one))],
    [/ends in 9 zeros in "AAA"/, changed((one, at, asset) => (at > 30 && asset === 0 ? 0 : one))],
    [
      /"AAA" and "BBB".*column of its own/,
      returns.flatMap((row, at) => row.map((one, asset) => [day(at), names[asset], one])),
    ],
    [/second table from row 43/, [...keyed("", yearMonth), ...keyed("", yearMonth)]],
    [/row 2 has "Beta"/, keyed("Date", day).toSpliced(1, 0, ["Beta", 1.1, 0.9, 0.4])],
    [/probabilities under "q"/, beside("q", (_, at) => (at < 20 ? 0.04 : 0.01))],
    [/which row is the oldest/, backwards("#", (at) => at + 1), "values=prices"],
    [/high and low/, [["High", "Low", "Close"], ...pricesFrom([51, 49, 50])], "values=prices"],
  ])("are refused with %s", async (pattern, table, options) => {
    expect(await optimize(table, options)).toEqual(refusal(pattern));
  });
});
