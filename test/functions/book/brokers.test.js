import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { evaluate } from "../../support/evaluate.js";
import { EXPORTS } from "./brokers.js";
import { greeksOf, JUNE, MARCH, MARKET, near, refusal, TODAY } from "./support.js";

const SHOW = "exercise=american; show=value,pnl,cashDelta,vega,theta,note";

const PLAIN = [
  ["underlying", "quantity", "type", "strike", "expiry", "price", "cost"],
  ["AAA", 200, "stock", "", "", "", 90],
  ["AAA", -300, "call", 105, MARCH, 2.6, 3.1],
  ["BBB", 500, "put", 47.5, JUNE, 3.4, 2.25],
];

/** What Excel makes of a file's cell: a number where it can, and 0 for a blank. */
function opened(text) {
  const plain = text.replace(/^\((.*)\)$/, "-$1").replace(/[$,]/g, "");
  return /^[+-]?[\d.]*%?$/.test(plain) && /\d|^$/.test(plain)
    ? parseFloat(plain || 0) / (plain.endsWith("%") ? 100 : 1)
    : text;
}

function inExcel(file) {
  const rows = Papa.parse(file, { delimiter: "," }).data;
  const width = Math.max(...rows.map((row) => row.length));
  return rows.map((row) => Array.from({ length: width }, (_, at) => opened(row[at] ?? "")));
}

const riskOf = (positions) => evaluate("BOOK.GREEKS", [positions, MARKET, TODAY, null, SHOW]);

test("the plain table is worth its prices", async () => {
  expect((await riskOf(PLAIN)).at(-1).slice(0, 2)).toEqual(near([[20_920, 2725]], 2)[0]);
});

describe.each(Object.entries(EXPORTS))("%s", (_, file) => {
  test.each([
    ["as text", () => Papa.parse(file, { delimiter: "," }).data],
    ["opened in Excel", () => inExcel(file)],
    ["pasted into one column", () => file.split("\n").map((line) => [line])],
  ])("%s is the same book as the plain table", async (_, read) => {
    expect(await riskOf(read())).toEqual(near(await riskOf(PLAIN), 5));
  });
});

test("a stock's price is the spot of its options, where the market gives none", async () => {
  const { AAA, BBB } = await greeksOf(inExcel(EXPORTS.Schwab), [["Rate"], [0.04]]);
  expect(AAA.vega).toBe((await greeksOf(PLAIN)).AAA.vega);
  expect(AAA.note).toContain("exercise=american");
  expect(BBB.value).toEqual(refusal(/row 6.*no spot/));
});

test("symbols need a multiplier, unless market values show it; and it must agree with them", async () => {
  const bare = [
    ["Symbol", "Qty", "Mark"],
    ["AAA270319C00105000", -3, 2.6],
  ];
  expect((await greeksOf(bare)).AAA.value).toEqual(refusal(/multiplier=100/));
  expect((await greeksOf(bare, MARKET, "multiplier=100")).AAA.value).toBeCloseTo(-780, 6);
  const listed = MARKET.map((row, at) => [...row, at === 0 ? "Multiplier" : 10]);
  expect((await greeksOf(bare, listed)).AAA.value).toBeCloseTo(-78, 6);
  expect((await greeksOf(inExcel(EXPORTS.Fidelity), MARKET, "multiplier=1")).BBB.value).toEqual(refusal(/500/));
});

test("a future's symbol is not taken for stock, nor a bond for either", async () => {
  const positions = [
    ["Symbol", "Qty", "Price", "Asset Class"],
    ["/ESH7", 2, 6000, ""],
    ["AAA", 1, 100, "Stocks"],
    ["T", 9, 99, "Bonds"],
  ];
  expect((await greeksOf(positions))["/ESH7"].value).toEqual(refusal(/multiplier/));
  const sized = await greeksOf(positions, MARKET, "multiplier=50");
  expect(sized["/ESH7"]).toMatchObject({ value: 0, delta: 100, cashDelta: 600_000 });
  expect(sized.T.value).toEqual(refusal(/"Bonds"/));
});

test("OPT.COLUMNS shows how a market is read", async () => {
  expect(
    await evaluate("OPT.COLUMNS", [
      [
        ["Ticker", "Last", "Rate (%)", "Sector"],
        ["AAA", 100, 4, "Tech"],
      ],
      "market",
    ]),
  ).toEqual([
    ["header", "role", "value"],
    ["Ticker", "underlying", "AAA"],
    ["Last", "spot", 100],
    ["Rate (%)", "rate", 0.04],
    ["Sector", "ignored", "Tech"],
  ]);
});
