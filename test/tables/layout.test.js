// Seeded properties: how a table is laid out never changes what it gives.
import fc from "fast-check";
import { expect, test } from "vitest";
import { AS_OF, contracts, RATE, tableOf } from "../chains/market.js";
import { evaluate } from "../support/evaluate.js";
import { forAll } from "../support/options.js";

const quotes = contracts({ expiries: [46_178, 46_283], strikes: [90, 100, 110] });
const wave = (at, pace) => Math.round(1e4 * Math.sin(pace * at + 1)) / 1e6;

/** For each kind: a plain table, with `null` for its blanks, and the call that reads it. */
const KINDS = {
  chain: [
    tableOf(
      quotes.map((one, at) => ({ ...one, bid: at === 9 ? null : one.bid, volume: at % 3 ? 7 * at : null })),
      ["expiry", "type", "strike", "bid", "ask", "volume"],
    ),
    (table) => ["CHAIN.VOLS", [table, "european", RATE, 100, AS_OF]],
  ],
  positions: [
    [
      ["Underlying", "Side", "Qty", "Multiplier", "Type", "Strike", "Days", "Spot", "Rate", "IV (%)", "Yield"],
      ["AAA", "Buy", 3, 100, "Call", 105, 73, 100, 0.04, 25, null],
      ["AAA", "Sell", 150, null, "Stock", null, null, 100, 0.04, null, null],
      ["BBB", "Sell", 5, 100, "Put", 48, 146, 50, 0.04, 40, 0.02],
    ],
    (table) => ["RISK.PNL", [table, 0.04, 0.5, "paths=10"]],
  ],
  dividends: [
    [
      ["Ex-date", "Amount", "Payment date"],
      [46_450, 0.6, 46_460],
      [46_541, 0.7, null],
      [46_632, 0.8, 46_640],
    ],
    (table) => ["BS.PRICE", ["call", 100, 100, 1, 0.04, 0.25, 0, table, "asOf=2026-12-21; dividendModel=escrowed"]],
  ],
  outcomes: [
    [["Date", "P&L"], ...Array.from({ length: 40 }, (_, at) => [46_000 + at, 1e5 * wave(at, 7)])],
    (table) => ["RISK.CVAR", [table, 0.9]],
  ],
  returns: [
    [["Date", "AAA", "BBB"], ...Array.from({ length: 40 }, (_, at) => [46_000 + at, wave(at, 7), wave(at, 11)])],
    (table) => ["RISK.OPTIMIZE", [table, 0.9]],
  ],
};

const TITLES = ["Equity desk", "Prepared for the morning meeting", "Source: the prime broker", "Sheet 2 of 3"];
const NOTES = [null, null, "checked", "rolled from June", "ask the desk", "see 2nd tab"];

const layouts = (width, height) =>
  fc.record({
    order: fc.shuffledSubarray([...Array(width + 2).keys()], { minLength: width + 2 }),
    titles: fc.subarray(TITLES),
    hasNotes: fc.boolean(),
    notes: fc.array(fc.constantFrom(...NOTES), { minLength: height, maxLength: height }),
    hasRowNumbers: fc.boolean(),
    total: fc.constantFrom(null, "Total", "Grand Total", "TOTALS:"),
    hasFooter: fc.boolean(),
    spareRows: fc.nat(3),
    blank: fc.constantFrom(null, "", 0),
    spelling: fc.constantFrom("toUpperCase", "toLowerCase", "toString"),
  });

function laidOut([header, ...rows], layout) {
  const width = header.length;
  const isSummed = (at) => /bid|ask|volume|qty|amount|p&l|aaa|bbb/i.test(header[at]);
  const sums = header.map((_, at) => (isSummed(at) ? rows.reduce((sum, row) => sum + row[at], 0) : null));
  const order = layout.order.filter((at) => at < width || (at === width ? layout.hasNotes : layout.hasRowNumbers));
  const picked = (row) => order.map((at) => row[at] ?? null);
  const line = (text) => order.map((_, at) => (at === 0 ? text : null));
  const total = picked(sums);
  return [
    ...layout.titles.map(line),
    picked([...header.map((name) => name[layout.spelling]()), "Notes", "#"]),
    ...rows.map((row, at) => picked([...row, layout.notes[at], at + 1])),
    ...(layout.total ? [total.with(total.indexOf(null), layout.total)] : []),
    ...Array.from({ length: layout.spareRows }, () => line(null)),
    ...(layout.hasFooter ? [line("Figures are indicative only")] : []),
  ].map((row) => row.map((cell) => cell ?? layout.blank));
}

/** Weights come in the order of their columns, under their headers. */
const comparable = (kind, result) =>
  kind === "returns" && !result[0][0].error
    ? result.map(([name, value]) => [name.toLowerCase(), Number(value.toFixed(9))]).sort()
    : result;

test.each(Object.keys(KINDS))(
  "the order of columns, titles, totals, notes and blanks as 0 change no result of %s",
  async (kind) => {
    const [table, call] = KINDS[kind];
    const plain = await evaluate(...call(table));
    expect(plain.flat().filter(Number.isFinite).length).toBeGreaterThan(0);
    await forAll(layouts(table[0].length, table.length), 150, async (layout) => {
      expect(comparable(kind, await evaluate(...call(laidOut(table, layout))))).toEqual(comparable(kind, plain));
    });
  },
);
