// Seeded options, each with a price and plain Greeks that owe nothing to the product.
import { bestFixedDate, criticalSpot, differenced, oneDividendCall } from "./closed-forms.js";
import { casesOf, KINDS } from "./greeks.js";
import { seeded } from "./seeded.js";

export const draws = (count, seed, draw) => {
  const between = seeded(seed);
  return Array.from({ length: count }, (_, row) => draw(between, row));
};

/** A call near its critical spot, that many days before its one dividend. */
export function callBeforeExDate(between, days) {
  const terms = { years: between(0.1, 2), rate: between(0, 0.02), vol: between(0.1, 0.45) };
  const call = { ...terms, strike: 100, type: "call", dividends: [[days / 365, between(4.1, 6)]] };
  return { ...call, spot: criticalSpot(call) * Math.exp(between(-2.5, 2.5) * call.vol * Math.sqrt(days / 365)) };
}

/** The spot's path passes strike · rate / yield before expiry, which is when to exercise. */
export function turning(between, row) {
  const [type, years, rate] = [row % 2 ? "call" : "put", between(1, 10), between(0.01, 0.1)];
  const dividendYield = rate * (type === "put" ? between(1.1, 2.5) : between(0.3, 0.9));
  const spot = ((100 * rate) / dividendYield) * Math.exp((dividendYield - rate) * years * between(0.1, 0.9));
  return { type, spot, strike: 100, years, rate, dividendYield };
}

const callsBefore = (days) => () =>
  draws(20, 1, (between) => callBeforeExDate(between, days)).map((option) => ({
    option,
    reference: differenced(oneDividendCall, option, { bump: 0.01, horizon: days / 365 }),
  }));

const onFlatSurface = ({ option, reference }) => ({
  option: { ...option, surface: [option.vol, 0, 0, 0, 0, 0] },
  reference,
});

// The price bends with the best date, which takes a far larger move of the spot than the vol gives it.
const withTinyVol = (plain, row) => {
  const option = { ...plain, vol: row % 4 < 2 ? 1e-5 : 1e-6 };
  return { option, reference: differenced(bestFixedDate, option, { spotStep: 1e-3 * option.spot }) };
};

export const SWEEPS = {
  ...Object.fromEntries(KINDS.map((kind) => [kind.replaceAll("-", " "), () => casesOf(kind)])),
  ...Object.fromEntries([0.01, 0.3, 2].map((days) => [`calls ${days} days before an ex date`, callsBefore(days)])),
  "flat local vol": () => ["american", "near-boundary"].flatMap((kind) => casesOf(kind).slice(0, 8)).map(onFlatSurface),
  "tiny vol": () => draws(20, 6, turning).map(withTinyVol),
};
