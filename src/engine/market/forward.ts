// An expiry's forward from put-call parity.
import { CALL, PUT } from "./contract";
import { Refusal } from "../../refusal";
import { type Band, isTwoSided, type Market, median, midOf, type Quote, scatterOf, valueIn, volIn } from "./quotes";

/** A call and a put of one strike, each with a bid and an ask. */
export interface Pair {
  readonly strike: number;
  readonly call: Quote;
  readonly put: Quote;
}

export function pairsOf(quotes: readonly Quote[]): Pair[] {
  const puts = new Map(quotes.filter((put) => put.side === PUT && isTwoSided(put)).map((put) => [put.strike, put]));
  return quotes
    .filter((call) => call.side === CALL && isTwoSided(call) && puts.has(call.strike))
    .map((call) => ({ strike: call.strike, call, put: puts.get(call.strike)! }))
    .sort((first, second) => first.strike - second.strike);
}

export const spreadOf = ({ call, put }: Pair): number => call.ask - call.bid + put.ask - put.bid;

/** The forward that a call less a put implies at their strike, if there is no early exercise. */
export type Parity = (strike: number, callLessPut: number) => number;

/** `growth` is what 1 grows to by expiry. */
export const cashParity =
  (growth: number): Parity =>
  (strike, callLessPut) =>
    strike + growth * callLessPut;

/** Prices in the coin are shares of the forward, so that call - put = 1 - strike / forward. */
export const coinParity: Parity = (strike, callLessPut) => strike / Math.max(1 - callLessPut, 1e-9);

export const forwardOf = ({ strike, call, put }: Pair, parity: Parity): number =>
  parity(strike, midOf(call) - midOf(put));

/** The forwards that a pair's bids and asks allow. */
export const bandOf = ({ strike, call, put }: Pair, parity: Parity): Band => ({
  low: parity(strike, call.bid - put.ask),
  high: parity(strike, call.ask - put.bid),
});

export function widthOf(pair: Pair, parity: Parity): number {
  const { low, high } = bandOf(pair, parity);
  return high - low;
}

const NEAREST_PAIRS = 9;

/** The pairs near the money, nearest first. The quotes say where that is, since the spot may be stale or missing. */
export function nearTheMoney(pairs: readonly Pair[], parity: Parity): Pair[] {
  const sound = pairs.filter((pair) => forwardOf(pair, parity) > 0);
  if (sound.length === 0) return [];
  const nearest = (candidates: readonly Pair[]): Pair[] => {
    const centre = median(candidates.map((pair) => forwardOf(pair, parity)));
    return [...sound].sort((a, b) => Math.abs(a.strike - centre) - Math.abs(b.strike - centre)).slice(0, NEAREST_PAIRS);
  };
  // Far strikes, stale or best exercised, can pull the first centre aside.
  return nearest(nearest(sound));
}

/** In median deviations: about three standard ones. */
const OUTLIER = 4.5;
export const DECIDING_PAIRS = 3;

/**
 * The forward from those of the pairs, nearest the money first. All of them vote out the stale ones. The nearest that
 * are left then decide, so that the smile has no step where it passes from puts to calls.
 */
function consensus(forwards: readonly number[]): number | undefined {
  if (forwards.length === 0) return undefined;
  const centre = median(forwards);
  const reach = OUTLIER * scatterOf(forwards);
  return median(forwards.filter((forward) => Math.abs(forward - centre) <= reach).slice(0, DECIDING_PAIRS));
}

/** The forward if there is no early exercise. */
export const parityForward = (pairs: readonly Pair[], parity: Parity): number | undefined =>
  consensus(pairs.map((pair) => forwardOf(pair, parity)));

const MOST_STEPS = 12;
const TOLERANCE = 1e-6;
/** Where a price moves less than this with the forward, as one that is best exercised does, it says nothing of it. */
const LEAST_SLOPE = 0.05;

/** The forward at which an American call and put have the same vol, by secant steps from the market's own. */
function equalVolForward({ strike, call, put }: Pair, market: Market): number | undefined {
  const growth = Math.exp(market.rate * market.years);
  const [outside, inside] = strike > market.spot ? [call, put] : [put, call];
  let { forward } = market;
  let slope = 1;
  let last: { forward: number; miss: number } | undefined;
  for (let step = 0; step < MOST_STEPS && forward > 0; step++) {
    const trial = { ...market, forward };
    const vol = volIn(trial, outside.side, strike, midOf(outside));
    const miss = inside.side * growth * (valueIn(trial, inside.side, strike, vol, "price").price - midOf(inside));
    if (last) slope = (miss - last.miss) / (forward - last.forward);
    if (!(slope > LEAST_SLOPE)) return undefined;
    last = { forward, miss };
    forward -= miss / slope;
    if (Math.abs(forward - last.forward) < TOLERANCE * forward) return forward;
  }
  return undefined;
}

/** The forward with early exercise allowed for. The market's own is the first guess. */
export function americanForward(pairs: readonly Pair[], market: Market): number | undefined {
  const forwards = pairs.flatMap((pair) => {
    try {
      return equalVolForward(pair, market) ?? [];
    } catch (thrown) {
      if (thrown instanceof Refusal) return [];
      throw thrown;
    }
  });
  return consensus(forwards);
}
