import { serialOf } from "../../cells/calendar";
import { CALL, PUT, type Side } from "../../engine/market/contract";
import { europeanPrice } from "../../engine/european/black";
import { example, formula, inputs, STYLE } from "./layout";

export const MARKET = { spot: 100, rate: 0.04, dividendYield: 0.015 };
export const AS_OF = serialOf(2026, 12, 21)!;
const DAYS = [60, 116, 179, 361];
const STRIKES = [85, 88, 91, 94, 97, 100, 103, 106, 109, 112];
/** One put is quoted too high, so that CHAIN.CHECK has something to find. */
const STALE = { days: 116, strike: 91, excess: 0.6 };

/** A bid and an ask around a skewed smile that flattens with time. */
function quote(side: Side, strike: number, days: number): number[] {
  const years = days / 365;
  const distance = Math.log(strike / MARKET.spot) / Math.sqrt(years);
  const vol = 0.23 - 0.04 * Math.exp(-3 * years) - 0.12 * distance + 0.25 * distance ** 2;
  const isStale = side === PUT && days === STALE.days && strike === STALE.strike;
  const cents = Math.round(
    100 * (europeanPrice({ ...MARKET, side, strike, years, vol }) + (isStale ? STALE.excess : 0)),
  );
  return [(cents - 3) / 100, (cents + 3) / 100];
}

export const generatedQuotes = (expiries: readonly number[], strikes: readonly number[]): number[][] =>
  expiries.flatMap((days) =>
    strikes.map((strike) => [AS_OF + days, ...quote(CALL, strike, days), strike, ...quote(PUT, strike, days)]),
  );

const QUOTES = generatedQuotes(DAYS, STRIKES);
const LAST_ROW = 8 + QUOTES.length;
const LAST_VOL_ROW = 23 + 2 * QUOTES.length;
const ARGUMENTS = `$A$8:$F$${LAST_ROW}, $A$5, $B$5, $C$5, $D$5`;
export const DATE = { numberFormat: "yyyy-mm-dd" };

export const optionChain = example(
  {
    name: "Option chain",
    summary: "Vols, forwards and tradeable breaches of a chain of generated quotes.",
    note: "These quotes are generated, not market data, and the April 91 put is too dear on purpose. Select H8 and open the pane's Explore tab.",
    columnWidths: [88, 68, 68, 88, 68, 68, 24, 88, 68, 68, 92, 72, 68, 68, 68, 120],
    blocks: {
      A7: [["Generated quotes"], ["Expiry", "Call bid", "Call ask", "Strike", "Put bid", "Put ask"], ...QUOTES],
      H7: [["Forwards"], [formula(`CHAIN.FORWARDS(${ARGUMENTS})`)]],
      H14: [["Tradeable breaches"], [formula(`CHAIN.CHECK(${ARGUMENTS})`)]],
      H22: [["Vols"], [formula(`CHAIN.VOLS(${ARGUMENTS})`)]],
    },
    styles: [
      [`A9:F${LAST_ROW}`, { ...STYLE.input, ...STYLE.money }],
      [`H9:O${LAST_VOL_ROW}`, STYLE.right],
      ...["A7", "H7", "H14", "H22"].map((cell) => [cell, { ...STYLE.section, align: "left" }] as const),
      ...["A8:F8", "H8:L8", "H15:L15", "H23:P23"].map((range) => [range, STYLE.heading] as const),
      ...[`A9:A${LAST_ROW}`, `H9:H${LAST_VOL_ROW}`].map((range) => [range, DATE] as const),
      ...["J9:J12", "J16:J20", "L16:L20", `J24:M${LAST_VOL_ROW}`].map((range) => [range, STYLE.money] as const),
      ...["I9:I12", `K24:K${LAST_VOL_ROW}`, `O24:O${LAST_VOL_ROW}`].map((range) => [range, STYLE.price] as const),
      ...["K9:L12", `N24:N${LAST_VOL_ROW}`].map((range) => [range, STYLE.percent] as const),
    ],
  },
  inputs([
    ["Exercise", "european"],
    ["Rate", MARKET.rate, STYLE.percent],
    ["Spot", MARKET.spot, STYLE.money],
    ["As of", AS_OF, DATE],
  ]),
);
