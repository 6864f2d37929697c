// Keeps the mids of very wide quotes, which may lie anywhere between bid and ask, from setting an expiry's forward.
import { CALL, PUT } from "./contract";
import {
  bandOf,
  DECIDING_PAIRS,
  forwardOf,
  nearTheMoney,
  type Pair,
  pairsOf,
  type Parity,
  parityForward,
  widthOf,
} from "./forward";
import { type Band, median, type Quote, scatterOf } from "./quotes";

export interface ForwardReading {
  /** The pairs that decide it, nearest the money first. */
  readonly pairs: readonly Pair[];
  /** From their mids, with no early exercise. */
  readonly forward?: number;
  /** Set where even these are very wide: where the forward can lie, and how far their mids disagree. */
  readonly doubt?: Band & { readonly scatter: number };
}

const decidingWidth = (pairs: readonly Pair[], parity: Parity): number =>
  median(pairs.slice(0, DECIDING_PAIRS).map((pair) => widthOf(pair, parity)));

/** A pair is tight beside one this many times as wide. */
const TIGHTER = 4;
/** As a share of the forward: a difference that moves no vol that matters. */
const TRIFLE = 1e-3;

/** The pairs near the money, unless much tighter ones put the forward elsewhere within their spreads. */
function decidingPairs(all: readonly Pair[], parity: Parity): Pair[] {
  const near = nearTheMoney(all, parity);
  const forward = parityForward(near, parity);
  if (!forward) return near;
  const width = decidingWidth(near, parity);
  // A tight quote outside the wide ones' spreads is stale.
  const isBetter = (pair: Pair): boolean =>
    TIGHTER * widthOf(pair, parity) < width &&
    2 * Math.abs(forwardOf(pair, parity) - forward) <= width + widthOf(pair, parity);
  const tight = nearTheMoney(all.filter(isBetter), parity);
  const sharp = parityForward(tight, parity);
  return sharp && Math.abs(sharp - forward) > decidingWidth(tight, parity) / 2 + TRIFLE * forward ? tight : near;
}

/** A band, narrowed by every call against a put that can be traded, even one with no bid. */
function narrowed(band: Band, quotes: readonly Quote[], parity: Parity): Band {
  const sound = quotes.filter(({ bid, ask }) => ask === 0 || bid <= ask);
  const puts = new Map(sound.filter(({ side }) => side === PUT).map((put) => [put.strike, put]));
  let { low, high } = band;
  for (const call of sound.filter(({ side }) => side === CALL)) {
    const put = puts.get(call.strike);
    const least = put?.ask ? parity(call.strike, call.bid - put.ask) : 0;
    const most = call.ask ? parity(call.strike, call.ask - (put?.bid ?? 0)) : Infinity;
    if (least <= band.high && most >= band.low) [low, high] = [Math.max(low, least), Math.min(high, most)];
  }
  return low <= high ? { low, high } : band;
}

/** From bid to ask, as a share of the forward. */
const VERY_WIDE = 0.02;

export function readForward(quotes: readonly Quote[], parity: Parity): ForwardReading {
  const pairs = decidingPairs(pairsOf(quotes), parity);
  const forward = parityForward(pairs, parity);
  const width = forward ? decidingWidth(pairs, parity) : 0;
  if (!forward || width < VERY_WIDE * forward) return { pairs, forward };
  const bands = pairs.slice(0, DECIDING_PAIRS).map((pair) => bandOf(pair, parity));
  const [low, high] = [median(bands.map(({ low }) => low)), median(bands.map(({ high }) => high))];
  const band = narrowed({ low: Math.max(low, 0), high }, quotes, parity);
  const scatter = pairs.length > DECIDING_PAIRS ? scatterOf(pairs.map((pair) => forwardOf(pair, parity))) : Infinity;
  return { pairs, forward, doubt: { ...band, scatter } };
}

/** How far a forward carried from the spot may be out, as a share: a stale spot, and then dividends for each year. */
const SPOT_SLACK = 0.002;
const YIELD_SLACK = 0.02;

/**
 * A better forward than very wide mids give, or `undefined` if they stand. `carried` is what the spot or the other
 * expiries imply.
 */
export function betterForward({ forward, doubt }: ForwardReading, years: number, carried?: number): number | undefined {
  if (!forward || !doubt) return undefined;
  const isInside = (value: number): boolean => value >= doubt.low && value <= doubt.high;
  const slack = forward * (SPOT_SLACK + YIELD_SLACK * years);
  if (!isInside(forward)) {
    const isNear = carried && carried >= doubt.low - slack && carried <= doubt.high + slack;
    const held = isNear ? Math.min(Math.max(carried, doubt.low), doubt.high) : (doubt.low + doubt.high) / 2;
    // Early exercise and stale quotes move the band this much.
    return Math.abs(held - forward) > slack / 2 ? held : undefined;
  }
  // Many mids that agree with each other do show a dividend, however wide their quotes.
  const isUnproven = carried && Math.abs(carried - forward) > slack && Math.abs(carried - forward) < 4 * doubt.scatter;
  return isUnproven && isInside(carried) && doubt.high - doubt.low > 3 * slack ? carried : undefined;
}
