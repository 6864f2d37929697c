import type { Side } from "../../market/contract";
import { blackValue } from "../../european/black";
import { exp } from "../../math/exp";
import { normalDensity } from "../../math/normal";
import { gaussLegendre } from "../../math/quadrature";
import { findRoot } from "../../math/roots";
import { noAnswer } from "../../../refusal";
import { discountOf } from "../lognormal";
import { type Basket, correlationOf, deviationApart, largestDeviation, type Leg, legsOf } from "./contract";

const RULE = gaussLegendre(10);
/** Deviations after which a normal tail is dropped. */
const REACH = 8.5;
const MOST_DEVIATION = 12;
/** Panels shrink threefold towards a kink, this many times. */
const LEVELS = 13;

/** The mean of max(side · (leg - strike), 0), where the leg and the strike may each have either sign. */
function legValue(side: Side, forward: number, strike: number, deviation: number): number {
  if (!(forward * strike > 0)) return Math.max(side * (forward - strike), 0);
  const ownSide = forward > 0 ? side : (-side as Side);
  return blackValue(ownSide, Math.abs(forward), Math.abs(strike), Math.abs(deviation));
}

/** A leg's mean where one of the normals behind it, on which its log has that slope, is `normal`. */
const meanGiven = (forward: number, slope: number, normal: number): number =>
  forward * exp(slope * (normal - 0.5 * slope));

/** The edges of panels over -reach to reach that close in on each of the kinks. */
function panelEdges(reach: number, kinks: readonly number[]): Float64Array {
  const count = Math.ceil(reach);
  const edges = Array.from({ length: 2 * count + 1 }, (_, edge) => edge - count);
  for (const kink of kinks.filter((place) => Math.abs(place) < reach)) {
    edges.push(kink);
    for (let level = 1; level <= LEVELS; level++) edges.push(kink - 3 ** -level, kink + 3 ** -level);
  }
  return Float64Array.from(edges).sort();
}

/** Given the first asset, the option is a vanilla on the second. This integrates that over the first. */
function conditioned({ side, strike }: Basket, first: Leg, second: Leg, correlation: number): number {
  const slope = correlation * second.deviation;
  const deviationLeft = second.deviation * Math.sqrt(1 - correlation * correlation);
  const strikeLeft = (normal: number): number => strike - meanGiven(first.forward, first.deviation, normal);
  const gain = (normal: number): number => meanGiven(second.forward, slope, normal) - strikeLeft(normal);

  // The vanilla is all but kinked where it is at the money. The gain turns once at most, so it is 0 twice at most.
  const reach = REACH + Math.max(Math.abs(first.deviation), Math.abs(slope));
  const middle = (first.deviation + slope) / 2;
  const turn =
    Math.log(-(second.forward * slope) / (first.forward * first.deviation)) / (first.deviation - slope) + middle;
  const ends = Math.abs(turn) < reach ? [-reach, turn, reach] : [-reach, reach];
  const kinks = [turn, Math.log(strike / first.forward) / first.deviation + first.deviation / 2];
  for (let piece = 1; piece < ends.length; piece++) {
    const [low, high] = [ends[piece - 1], ends[piece]];
    if (gain(low) * gain(high) < 0)
      kinks.push(findRoot(gain, { low, atLow: gain(low), high, atHigh: gain(high) }, 1e-12));
  }

  const edges = panelEdges(reach, kinks);
  let sum = 0;
  for (let panel = 1; panel < edges.length; panel++) {
    const width = edges[panel] - edges[panel - 1];
    for (let node = 0; node < RULE.points.length; node++) {
      const normal = edges[panel - 1] + width * RULE.points[node];
      const value = legValue(side, meanGiven(second.forward, slope, normal), strikeLeft(normal), deviationLeft);
      sum += width * RULE.weights[node] * normalDensity(normal) * value;
    }
  }
  return sum;
}

/** A basket of one asset, or a sum of two. */
export function smallBasketPrice(basket: Basket): number {
  const { side, strike } = basket;
  const [first, second] = legsOf(basket);
  const discount = discountOf(basket);
  if (!second) return discount * legValue(side, first.forward, strike, first.deviation);
  const correlation = correlationOf(basket, 0, 1);
  if (strike === 0 && first.forward * second.forward < 0) {
    // One asset in exchange for another (Margrabe 1978).
    return discount * legValue(side, first.forward, -second.forward, deviationApart(first, second, correlation));
  }
  if (largestDeviation(basket) > MOST_DEVIATION)
    throw noAnswer(`vols are too high to price over ${basket.years} years. Check them and the years.`);
  return discount * conditioned(basket, first, second, correlation);
}
