// An expiry's quotes as bands of variance for the fit to pass through.
import { timeValueShare } from "../../../european/black";
import { impliedDeviation } from "../../../european/implied-deviation";
import { normalDensity } from "../../../math/normal";
import { median } from "../../../math/median";
import type { QuotedExpiry, QuotedVol } from "./quoted";

export interface Band {
  readonly moneyness: number;
  /** 0 and Infinity where there is no such side. */
  readonly low: number;
  readonly high: number;
  /** The variance of the mid price; NaN for a quote with one side. */
  readonly middle: number;
  /** What a miss is measured in: half the spread, as a rule. */
  readonly scale: number;
  trust: number;
}

export const hasMiddle = (band: Band): boolean => band.middle > 0;

/** How far a variance is outside a band, in its scale. */
export const missOf = ({ low, high, scale }: Band, variance: number): number =>
  Math.max(low - variance, variance - high, 0) / scale;

/** Shares of the variance. No quote is taken to be surer than the first, and the second stands in for a missing spread. */
const LEAST_SCALE = 5e-4;
const ONE_SIDED_SCALE = 0.05;
const NEIGHBOURS = 3;
/** A quote much tighter than its neighbours is more often stale than better, so it may not outvote two of them. */
const TIGHTEST = 0.6;

/** The spread of prices that have none, as a share of the variance: how far they lie off the cubic through four others. */
function scatterOf(bands: readonly Band[]): number {
  const misses = bands.slice(2, -2).map(({ moneyness, middle }, index) => {
    const around = [0, 1, 3, 4].map((step) => bands[index + step]);
    const share = (band: Band): number =>
      around.reduce(
        (product, other) =>
          other === band ? product : (product * (moneyness - other.moneyness)) / (band.moneyness - other.moneyness),
        1,
      );
    return Math.abs(around.reduce((sum, band) => sum + share(band) * band.middle, 0) / middle - 1);
  });
  const known = misses.filter(Number.isFinite);
  return known.length > 0 ? 2 * median(known) : 0;
}

function bandOf({ strike, low, high, trust }: QuotedVol, { years, forward }: QuotedExpiry): Band {
  const moneyness = Math.log(strike / forward);
  const [bid, ask] = [low * low * years, high > 0 ? high * high * years : Infinity];
  if (bid === 0 || ask === Infinity)
    return { moneyness, low: bid, high: ask, middle: NaN, scale: ONE_SIDED_SCALE * (bid || ask), trust };
  const price = (timeValueShare(moneyness, Math.sqrt(bid)) + timeValueShare(moneyness, Math.sqrt(ask))) / 2;
  const middle = bid < ask && price > 0 && price < 1 ? impliedDeviation(moneyness, price) ** 2 : bid;
  return { moneyness, low: bid, high: ask, middle, scale: (ask - bid) / 2, trust };
}

/** A lone price, widened by its rounding and by the scatter of the others. */
function widened(band: Band, { forward, tick }: QuotedExpiry, scatter: number): Band {
  const { moneyness, middle } = band;
  const deviation = Math.sqrt(middle);
  const vega = forward * normalDensity(moneyness / deviation - deviation / 2);
  const scale = Math.min(middle / 2, Math.max((tick * deviation) / vega || 0, Math.max(scatter, LEAST_SCALE) * middle));
  return { ...band, low: middle - scale, high: middle + scale, scale };
}

/** In order of strike. */
export function bandsOf(expiry: QuotedExpiry): Band[] {
  const all = expiry.quotes.map((quote) => bandOf(quote, expiry)).sort((a, b) => a.moneyness - b.moneyness);
  const priced = all.filter(hasMiddle);
  const lone = priced.filter(({ scale }) => scale === 0);
  const scatter = 2 * lone.length > priced.length ? scatterOf(lone) : 0;
  const spread = priced.map((band) => (band.scale === 0 ? widened(band, expiry, scatter) : band));
  const shares = spread.map(({ scale, middle }) => scale / middle);
  const evened = spread.map((band, index) => {
    const usual = median(shares.slice(Math.max(0, index - NEIGHBOURS), index + NEIGHBOURS + 1));
    return { ...band, scale: band.middle * Math.max(shares[index], TIGHTEST * usual, LEAST_SCALE) };
  });
  return [...evened, ...all.filter((band) => !hasMiddle(band))].sort((a, b) => a.moneyness - b.moneyness);
}
