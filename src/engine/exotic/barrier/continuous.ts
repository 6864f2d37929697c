// The reflection principle (Merton 1973; Reiner and Rubinstein 1991), in the spot's clearance of the barrier. Each
// reflected term is a huge power times a tiny tail at a low vol, so the two are joined before either is formed.
import { exp } from "../../math/exp";
import { millsRatio, normalCdf, normalDensity } from "../../math/normal";
import { gaussLegendre } from "../../math/quadrature";
import { noAnswer } from "../../../refusal";
import { assetValue, discountOf, moveOver } from "../lognormal";
import { type Barrier, clearanceOf } from "./contract";

/** A Brownian motion's clearance today, and its drift until expiry, both in deviations. */
export interface Walk {
  readonly start: number;
  readonly drift: number;
}

/** The chance of a clearance at expiry between two levels. */
export function endsBetween({ start, drift }: Walk, low: number, high: number): number {
  if (low >= high) return 0;
  const mean = start + drift;
  return low > mean ? normalCdf(mean - low) - normalCdf(mean - high) : normalCdf(high - mean) - normalCdf(low - mean);
}

/** The chance of touching the barrier and then ending with a clearance above `level`, which is not negative. */
function returnsAbove({ start, drift }: Walk, level: number): number {
  if (level === Infinity) return 0;
  const reflected = level + start - drift;
  return reflected < 0
    ? exp(-2 * start * drift) * normalCdf(-reflected)
    : normalDensity(level - start - drift) * exp(-2 * start * level) * millsRatio(reflected);
}

const RULE = gaussLegendre(48);
const MOST_FREQUENCY = 5;

/** The mean discount factor to the hit, over paths that hit by expiry. `interest` is the rate times the years. */
export function discountedHit({ start, drift }: Walk, interest: number): number {
  const square = drift * drift + 2 * interest;
  const density = exp(-interest) * normalDensity(start + drift);
  if (square >= 0) {
    const root = Math.sqrt(square);
    const sum = drift < 0 ? (2 * interest) / (root - drift) : root + drift;
    const early = root > start ? exp(-start * sum) * normalCdf(root - start) : density * millsRatio(start - root);
    return early + density * millsRatio(start + root);
  }
  // A negative rate can make the root imaginary. The two Mills ratios are then conjugates, and their sum a real integral.
  const frequency = Math.sqrt(-square);
  if (frequency > MOST_FREQUENCY)
    throw noAnswer("rate is too far below 0 to value the rebate. Check it and the years.");
  const reach = Math.min(9, 36 / start);
  const integral = RULE.points.reduce((sum, point, index) => {
    const x = reach * point;
    return sum + RULE.weights[index] * Math.cos(frequency * x) * exp(-x * (start + 0.5 * x));
  }, 0);
  return 2 * density * reach * integral;
}

/** The clearances at expiry, in deviations, between which the option is in the money. */
export function moneyRange(option: Barrier, deviation: number): readonly [low: number, high: number] {
  const atStrike = clearanceOf(option, option.strike) / deviation;
  return option.side === option.direction ? [-Infinity, atStrike] : [atStrike, Infinity];
}

/** A barrier that is watched all the time, and has not knocked. */
export function continuousBarrierPrice(option: Barrier): number {
  const { side, spot, strike, years, rate, direction, knocksIn, rebate } = option;
  const { drift, deviation } = moveOver(option, years);
  const start = clearanceOf(option, spot) / deviation;
  const inCash = { start, drift: (-direction * drift) / deviation };
  const inAsset = { start, drift: inCash.drift - direction * deviation };
  const [low, high] = moneyRange(option, deviation);
  const chanceToPay = (walk: Walk): number => {
    const returned = returnsAbove(walk, Math.max(low, 0)) - returnsAbove(walk, Math.max(high, 0));
    return knocksIn
      ? endsBetween(walk, low, Math.min(high, 0)) + returned
      : endsBetween(walk, Math.max(low, 0), high) - returned;
  };
  const discount = discountOf(option);
  const value = side * (assetValue(option) * chanceToPay(inAsset) - strike * discount * chanceToPay(inCash));
  if (rebate === 0) return Math.max(0, value);
  const perRebate = knocksIn
    ? discount * (endsBetween(inCash, 0, Infinity) - returnsAbove(inCash, 0))
    : discountedHit(inCash, rate * years);
  return Math.max(0, value + rebate * perRebate);
}
