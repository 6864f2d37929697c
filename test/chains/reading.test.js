import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { LAYOUTS, QUOTES, SPOT } from "./layouts.js";
import { AS_OF, contracts, refusal, rowsOf, tableOf } from "./market.js";

function asText(lines) {
  const delimiter = ["\t", ";"].find((mark) => lines.join("").includes(mark)) ?? ",";
  return Papa.parse(lines.join("\n"), { delimiter }).data;
}

/** What Excel in the United States makes of a cell, in a year other than the chain's. */
function pastedCell(raw) {
  const text = raw.trim();
  if (text === "") return 0;
  if (/^(true|false)$/i.test(text)) return /^t/i.test(text);
  if (text === "N/A") return { error: "#N/A" };
  if (/^[+-]?\$?(\d+|\d{1,3}(,\d{3})+)(\.\d\d|\.\d|\.\d{4,})?%?$/.test(text))
    return parseFloat(text.replace(/[$,]/g, "")) / (text.endsWith("%") ? 100 : 1);
  const dated = /^[A-Z][a-z]{2} \d+$/.test(text) ? `${text} 2025` : text;
  const isDate = /^(\d{4}-\d\d-\d\d|\d+\/\d+\/\d+|\d+ \w{3} \d+|\w{3,5} \d+,? \d{4})( \d+:\d\d)?$/.test(dated);
  return isDate ? Date.parse(`${dated} UTC`) / 864e5 + 25569 : raw;
}

const DELIVERIES = {
  "a file": asText,
  "pasted cells": (lines) => {
    const rows = [[], ...asText(lines), [], []];
    return rows.map((row) => Array.from({ length: 22 }, (_, column) => pastedCell(row[column - 1] ?? "")));
  },
  "unsplit lines": (lines) => lines.map((line) => [line || 0, 0]),
  "one cell": (lines) => lines.join("\r\n"),
};

describe.each(Object.entries(LAYOUTS))(
  "the layout of %s",
  (_, { lines, asOf = null, options = "", hasSpot = true, count = 16 }) => {
    test.each(Object.keys(DELIVERIES))("gives every contract its vol from %s", async (delivery) => {
      const given = { spot: null, asOf, options: `${options}; show=expiry,type,strike,years,vol,spot,note` };
      const rows = await rowsOf("CHAIN.VOLS", DELIVERIES[delivery](lines), given);
      expect(rows).toHaveLength(count);
      for (const { expiry, type, strike, years, vol } of QUOTES.slice(0, count)) {
        const row = rows.find((one) => one.expiry === expiry && one.type === type && one.strike === strike);
        // Prices are rounded to a cent. With one expiry and no spot, its dividends cannot be known.
        const spot = expect.closeTo(SPOT, hasSpot ? 3 : -1);
        expect(row).toMatchObject({ years: expect.closeTo(years, 9), vol: expect.closeTo(vol, 3), spot, note: "" });
      }
    });
  },
);

const few = contracts({ expiries: [46178, 46205], strikes: [95, 100, 105] });
const withCell = (column, cell) => tableOf(few.map((one, index) => (index === 2 ? { ...one, [column]: cell } : one)));
const withExpiries = (...cells) => tableOf(few.map((one, index) => ({ ...one, expiry: cells[index < 6 ? 0 : 1] })));

test("prices in the coin are turned into cash", async () => {
  const asOf = 46083 + 8 / 24;
  const quotes = contracts({ spot: 70_000, expiries: [46101], strikes: [65_000, 70_000, 75_000], asOf: asOf + 8 / 24 });
  const coins = quotes.map(({ type, strike, bid, ask, forward, years }) => {
    const coin = forward * Math.exp(-0.04 * years);
    return [`BTC-20MAR26-${strike}-${type[0].toUpperCase()}`, bid / coin, ask / coin, (asOf - 25569) * 864e5];
  });
  const table = [["instrument_name", "bid_price", "ask_price", "timestamp"], ...coins];
  const rows = await rowsOf("CHAIN.VOLS", table, { spot: null, asOf: null });
  expect(rows.map(({ vol }) => vol)).toEqual(quotes.map(({ vol }) => expect.closeTo(vol, 7)));
});

test.each([
  ".XYZ260605C97.5",
  "-XYZ260605C97.5",
  "XYZ   260605C00097500",
  "O:XYZ260605C00097500",
  "XYZ_060526C97.5",
  "XYZ-260605-97.5-C",
  "C-XYZ-97.5-050626",
  "XYZ 05JUN26 97.5 C",
  "XYZ|20260605|97.50C",
  "XYZ US 2026-06-05 C97.5 Equity",
])("the symbol %s gives its type, strike and expiry", async (symbol) => {
  const rows = await rowsOf("CHAIN.VOLS", [
    ["Symbol", "Price"],
    [symbol, 6],
  ]);
  expect(rows).toMatchObject([{ expiry: 46178, type: "call", strike: 97.5, price: 6 }]);
});

test("days to expiry stand in for the expiry, or for the day of the quotes", async () => {
  const counted = few.map((one) => ({ ...one, dte: one.expiry - 46083 }));
  const [noExpiry] = await rowsOf("CHAIN.VOLS", tableOf(counted, ["dte", "type", "strike", "price"]));
  const [noTime] = await rowsOf("CHAIN.VOLS", tableOf(counted, ["expiry", "dte", "type", "strike", "price"]), {
    asOf: null,
  });
  expect([noExpiry.expiry, noTime.years]).toEqual([46178, 95 / 365]);
});

describe("a row that cannot be priced keeps its place, with a note", () => {
  test.each([
    ...["-", "--", "N/A", "", null, 0, "0.00", "NaN", -1, { error: "#N/A" }].map((cell) => [
      "bid",
      cell,
      "#N/A",
      /^no quote/,
    ]),
    ["bid", 99, "#N/A", /^crossed/],
    ["bid", "5.1O", "#VALUE!", /row 4.*bid "5.1O"/],
    ["ask", { error: "#REF!" }, "#REF!", /row 4.*ask/],
    ["strike", "ten", "#VALUE!", /row 4.*strike "ten"/],
    ["strike", 0, "#VALUE!", /row 4.*strike/],
    ["type", "straddle", "#VALUE!", /row 4.*type "straddle"/],
    ["expiry", "2026-02-30", "#VALUE!", /row 4.*expiry "2026-02-30"/],
    ["expiry", "Jun 5", "#VALUE!", /no year/],
    ["expiry", 46082, "#N/A", /^expired/],
  ])("%s %j", async (column, cell, error, note) => {
    const rows = await rowsOf("CHAIN.VOLS", withCell(column, cell));
    expect(rows[2]).toMatchObject({ vol: { error }, note: expect.stringMatching(note) });
    expect(rows.toSpliced(2, 1).map(({ vol }) => vol)).toEqual(
      few.toSpliced(2, 1).map(({ vol }) => expect.closeTo(vol, 7)),
    );
  });
});

describe("a doubt is an error that names it", () => {
  const dated = (dates) =>
    tableOf(
      few.map((one, index) => ({ ...one, date: dates[index % 2] })),
      ["expiry", "type", "strike", "bid", "ask", "date"],
    );
  test.each([
    ["day or month first", withExpiries("05/06/2026", "02/07/2026"), {}, /two readings.*dateOrder/],
    ["dates that Excel half converted", withExpiries("06/19/2026", 46060), {}, /swapped/],
    [
      "thousands or decimals",
      [
        ["expiry", "type", "strike", "price"],
        [46178, "call", "1,250", 40],
      ],
      {},
      /"1,250".*two readings/,
    ],
    ["no time of quotes", tableOf(few), { asOf: null }, /asOf/],
    ["several days of quotes", dated(["2026-03-02", "2026-03-03"]), { asOf: null }, /2026-03-02 to 2026-03-03/],
    [
      "several times of quotes",
      [...dated([AS_OF, AS_OF]), ...dated([AS_OF + 0.1, AS_OF + 0.1])],
      { asOf: null },
      /10:30 to .*12:54/,
    ],
    ["no expiry", tableOf(few, ["type", "strike", "bid", "ask"]), {}, /expiry=/],
    ["no type", tableOf(few, ["expiry", "strike", "bid", "ask"]), {}, /calls.*puts/],
    ["no header", tableOf(few).slice(1), {}, /header/],
    ["no contracts", tableOf([]), {}, /no contracts/],
    ["no last prices", tableOf(few), { options: "quote=last" }, /quote "last"/],
    ["another underlying's spot", tableOf(few), { spot: 6600 }, /spot 6600 is far/],
    ["a rate where the time belongs", tableOf(few), { asOf: 2 }, /asOf 2/],
    ["an unknown root", tableOf(few), { options: "root=ABC" }, /root "ABC"/],
  ])("%s", async (_, table, given, message) => {
    expect(await rowsOf("CHAIN.VOLS", table, given)).toEqual(refusal(message));
  });

  test.each([
    [["05/06/2026", "02/07/2026"], "dateOrder=dmy", 46178],
    [["05/06/2026", "17/07/2026"], "", 46178],
    [["05/06/2026", "07/17/2026"], "", 46148],
  ])("but %j with %j is settled", async (expiries, options, first) => {
    expect((await rowsOf("CHAIN.VOLS", withExpiries(...expiries), { options }))[0].expiry).toBe(first);
  });
});

test("a chain past the cell limit is refused", async () => {
  const table = tableOf(Array.from({ length: 22_223 }, (_, index) => ({ ...few[0], strike: index + 1 })));
  expect(await rowsOf("CHAIN.VOLS", table)).toEqual(refusal(/limit is 200,000.*show=/));
});
