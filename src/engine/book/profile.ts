// The shape of one underlying's P&L at a horizon: its extremes, its break-evens and the chance of a profit.
import type { Accuracy } from "../greeks/valuation";
import { normalCdf } from "../math/normal";
import { findRoot } from "../math/roots";
import { type Leg, outlives, worthCost, worthOf } from "./leg";

export interface ProfileRequest {
  readonly legs: readonly Leg[];
  /** The spot that results are quoted in. A leg with another spot moves in proportion. */
  readonly spot: number;
  /** What the legs must be worth to break even. */
  readonly cost: number;
  readonly horizon: number;
  readonly accuracy: Accuracy;
}

export interface Profile {
  /** The most and the least P&L, which may be infinite. */
  readonly most: number;
  readonly least: number;
  readonly breakEvens: readonly number[];
  /** The stretches of the spot that make a profit. */
  readonly profitable: readonly (readonly [from: number, to: number])[];
}

type Pnl = (spot: number) => number;

/** Samples for each standard deviation that a later leg has left, and how many of those it bends over. */
const PER_DEVIATION = 6;
const REACH = 7;
const WIDEST_LOG_REACH = 5;

/**
 * Spots between which the P&L is straight, or as good as: 0, every strike, and points around the strike of each leg that
 * lives on. Those lie on lattices that halve, so legs of like width share them.
 */
function samplesOf({ legs, spot, horizon }: ProfileRequest): number[] {
  const samples = new Set([0, spot]);
  for (const leg of legs) {
    if (leg.kind !== "option") continue;
    const { strike, years, vol, rate, dividendYield, dividends } = leg.contract;
    const kink = (strike * spot) / leg.spot;
    samples.add(kink);
    if (!outlives(leg.contract, horizon)) continue;
    const left = years - horizon;
    const shift =
      Math.abs(rate - dividendYield) * left + dividends.reduce((sum, { amount }) => sum + amount, 0) / strike;
    const deviation = vol * Math.sqrt(left);
    const reach = Math.min(WIDEST_LOG_REACH, REACH * deviation + shift + 1e-6);
    const step = 2 ** Math.floor(Math.log2(reach / (REACH * PER_DEVIATION)));
    const centre = Math.log(kink / spot);
    for (let node = Math.floor((centre - reach) / step); (node - 1) * step < centre + reach; node++)
      samples.add(spot * Math.exp(node * step));
  }
  return [...samples].sort((lower, higher) => lower - higher);
}

const SEARCH_POINTS = 400;

export function profileCost(request: ProfileRequest): number {
  const spots = samplesOf(request).length + SEARCH_POINTS;
  const costOf = (leg: Leg): number =>
    leg.kind === "option" && outlives(leg.contract, request.horizon)
      ? worthCost(leg, request.accuracy, spots)
      : 0.01 * spots;
  return request.legs.reduce((sum, leg) => sum + costOf(leg), 0);
}

const GOLDEN = (Math.sqrt(5) - 1) / 2;
const GOLDEN_STEPS = 30;

/** The highest value between two spots, where there is one hump at most. */
function peakBetween(pnl: Pnl, from: number, to: number): number {
  let [low, high] = [from, to];
  for (let step = 0; step < GOLDEN_STEPS; step++) {
    const [left, right] = [high - GOLDEN * (high - low), low + GOLDEN * (high - low)];
    if (pnl(left) < pnl(right)) low = left;
    else high = right;
  }
  return pnl((low + high) / 2);
}

/** The best sample, or a smooth peak on either side of it. */
function highest(pnl: Pnl, spots: readonly number[], values: readonly number[], rounding: number): number {
  const best = values.reduce((found, value, index) => (value > values[found] ? index : found), 0);
  const sides = [best - 1, best].filter((index) => index >= 0 && index + 1 < spots.length);
  const peak = Math.max(...sides.map((index) => peakBetween(pnl, spots[index], spots[index + 1])));
  return peak > values[best] + rounding ? peak : values[best];
}

export function profileOf(request: ProfileRequest): Profile {
  const { legs, spot, cost, horizon, accuracy } = request;
  const parts = legs.map((leg) => ({
    ...worthOf(leg, horizon, 0, accuracy),
    quantity: leg.quantity,
    scale: leg.spot / spot,
  }));
  const pnl: Pnl = (level) => parts.reduce((sum, { at, quantity, scale }) => sum + quantity * at(scale * level), -cost);
  const size = legs.reduce((sum, { quantity }) => sum + Math.abs(quantity), 0);
  const rounding = 1e-13 * size * spot;
  const slope = parts.reduce((sum, { farSlope, quantity, scale }) => sum + quantity * scale * farSlope, 0);
  const farSign = Math.abs(slope) > 1e-12 * size ? Math.sign(slope) : 0;

  const spots = samplesOf(request);
  // Past the last sample the P&L is straight, so one more spot takes in its last crossing.
  const last = spots[spots.length - 1];
  spots.push(2 * last + (farSign === 0 ? 0 : 2 * Math.max(0, -pnl(last) / slope)));
  const values = spots
    .map(pnl)
    .map((value, index) => (Math.abs(value) > rounding * (1 + spots[index] / spot) ? value : 0));

  const breakEvens: number[] = [];
  const profitable: [number, number][] = [];
  for (let index = 1; index < spots.length; index++) {
    const [low, atLow, high, atHigh] = [spots[index - 1], values[index - 1], spots[index], values[index]];
    const crossing = atLow * atHigh < 0 ? findRoot(pnl, { low, atLow, high, atHigh }, 1e-13 * spot) : undefined;
    if (crossing !== undefined) breakEvens.push(crossing);
    // Where the P&L rests on 0, as a collar's may, it breaks even at each end of that stretch.
    else if (atHigh === 0 && index + 1 < spots.length && (atLow !== 0 || values[index + 1] !== 0))
      breakEvens.push(high);
    const end = index + 1 === spots.length ? Infinity : high;
    if (atLow > 0 || atHigh > 0) profitable.push([atLow < 0 ? crossing! : low, atHigh < 0 ? crossing! : end]);
  }
  const losses = values.map((value) => -value);
  return {
    most: farSign > 0 ? Infinity : highest(pnl, spots, values, rounding),
    least: farSign < 0 ? -Infinity : -highest((level) => -pnl(level), spots, losses, rounding),
    breakEvens,
    profitable,
  };
}

/** The chance that a lognormal spot with this mean, and this deviation of its log, makes a profit. */
export function chanceOfProfit(
  { profitable }: Pick<Profile, "profitable">,
  forward: number,
  deviation: number,
): number {
  const under = (level: number): number =>
    deviation === 0 || level === 0 || level === Infinity
      ? Number(level > forward)
      : normalCdf(Math.log(level / forward) / deviation + deviation / 2);
  return Math.min(
    1,
    profitable.reduce((sum, [from, to]) => sum + under(to) - under(from), 0),
  );
}
