// Tables of positions as desks keep them. Each gives the P&L of the plain table that says the same, or names its fault.
import { expect, test } from "vitest";
import { evaluate } from "../support/evaluate.js";

const MARKET = { spot: 100, rate: 0.04, vol: 0.25 };
const PLAIN = [
  { quantity: 300, type: "call", strike: 105, years: 0.2, ...MARKET },
  { quantity: -500, type: "put", strike: 95, years: 0.4, ...MARKET },
];

const tableOf = (list) => [Object.keys(list[0]), ...list.map(Object.values)];
/** The plain table, with some of its columns replaced by others. */
const recast = (dropped, added) =>
  tableOf(
    PLAIN.map((one, at) => ({
      ...Object.fromEntries(Object.entries(one).filter(([name]) => !dropped.split(" ").includes(name))),
      ...Object.fromEntries(Object.entries(added).map(([name, cells]) => [name, cells[at]])),
    })),
  );
const pnl = (table, options = "") =>
  evaluate("RISK.PNL", [table, "10d", null, `paths=20; asOf=2026-12-21; ${options}`]);
const closeTo = (table) => table.map((row) => row.map((cell) => expect.closeTo(cell, 7)));

test.each([
  ["a multiplier", "quantity", { Qty: [3, -5], Multiplier: [100, 100] }],
  ["lots that show the quantity to be in units", "", { Lots: [3, -5], "Lot Size": [100, 100] }],
  ["lots and multiplier=", "quantity", { Contracts: [3, -5] }, "multiplier=100"],
  ["buy or sell", "quantity", { Quantity: [300, 500], "B/S": ["B", "S"] }],
  ["a sale that has its sign too", "", { Side: ["Long", "Short"] }],
  ["buy or sell under an unknown header", "quantity", { Quantity: [300, 500], Richtung: ["Buy", "Sell"] }],
  ["days", "years", { Days: [73, 146] }],
  ["months", "years", { "Expiry (months)": [2.4, 4.8] }],
  ["dates", "years", { Expiration: ["4 Mar 2027", 46_523] }],
  ["vol and rate in points", "vol rate", { "IV (%)": [25, 25], "Rate %": [4, 4] }],
  ["a volume headed Vol", "vol", { Vol: [1520, 8800], IV: [0.25, 0.25] }],
  ["one ticker spelt two ways", "", { Ticker: ["XYZ", "xyz US Equity"] }],
  ["symbols that are contracts", "", { Symbol: ["XYZ270304C00105000", "XYZ270516P00095000"] }],
  [
    "headers given by columns=",
    "quantity strike",
    { Stück: [300, -500], Basis: [105, 95] },
    "columns=quantity:Stück, strike:7",
  ],
])("a table with %s is read", async (_, dropped, added, options) => {
  expect(await pnl(recast(dropped, added), options)).toEqual(closeTo(await pnl(tableOf(PLAIN))));
});

test.each([
  ["Div Yield", [0.03, 0.03], { yield: [0.03, 0.03] }],
  ["Dividend", ["3%", "3%"], { yield: [0.03, 0.03] }],
  ["Style", ["A", "A"], { exercise: ["american", "american"] }],
])("a column headed %s changes the answer as it should", async (header, cells, plain) => {
  const result = await pnl(recast("", { [header]: cells }));
  expect(result).toEqual(closeTo(await pnl(recast("", plain))));
  expect(result).not.toEqual(closeTo(await pnl(tableOf(PLAIN))));
});

test.each([
  ["lots with no multiplier", "quantity", { Contracts: [3, -5] }, /multiplier=100/],
  ["a purchase of a negative quantity", "", { Side: ["Buy", "Buy"] }, /row 3: it is bought/],
  ["a dividend that may be cash", "", { Dividend: [1.2, 1.2] }, /"Dividend".*cash or a yield/],
  ["a Vol that may be the volume", "vol", { Vol: [150, 88] }, /"Vol".*volume/],
  ["a term with no unit", "years", { Term: [2, 5] }, /"Term".*no unit/],
  ["two strikes that differ", "", { "Strike Price": [105, 90] }, /two columns for strike.*columns=/],
  ["a barrier", "", { Barrier: [120, 80] }, /"Barrier".*change the answer/],
  ["several headers missing", "quantity rate vol", {}, /no header "quantity", "rate" or "vol".*columns=/],
])("a table with %s is refused by name", async (_, dropped, added, message) => {
  expect(await pnl(recast(dropped, added))).toEqual([[{ error: "#VALUE!", message: expect.stringMatching(message) }]]);
});

test("OPT.COLUMNS gives each column's role and its first value as read", async () => {
  const table = [
    ["Book of 21 December", "", "", "", ""],
    ["Qty", "P/C", "Days", "IV (%)", "Trader"],
    [-5, "P", 73, 24, "desk 2"],
  ];
  expect(await evaluate("OPT.COLUMNS", [table, "positions"])).toEqual([
    ["header", "role", "value"],
    ["Qty", "quantity", -5],
    ["P/C", "type", "put"],
    ["Days", "years", 0.2],
    ["IV (%)", "vol", 0.24],
    ["Trader", "ignored", "desk 2"],
  ]);
});
