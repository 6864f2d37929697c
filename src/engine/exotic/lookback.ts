import { CALL, payoff, type Side } from "../market/contract";
import { europeanPrice, logRatio } from "../european/black";
import { exp } from "../math/exp";
import { millsRatio, millsSlope, normalCdf, normalDensity } from "../math/normal";
import { gaussLegendre } from "../math/quadrature";
import type { Simulation } from "../montecarlo/simulation";
import { assetValue, deviationOf, type Diffusion, discountOf, forwardAt, moveOver } from "./lognormal";

/** With a fixed strike it pays on the best spot of its life; with a floating one, the final spot against the worst. */
export interface Lookback extends Diffusion {
  readonly side: Side;
  readonly strike: number | "floating";
  /** The high or the low so far, whichever it pays on. */
  readonly extreme: number;
}

/** 1 where the option pays on the high, and -1 where it pays on the low. */
export const directionOf = ({ side, strike }: Pick<Lookback, "side" | "strike">): Side =>
  (strike === "floating" ? -side : side) as Side;

const further = (direction: Side, first: number, second: number): number =>
  direction === CALL ? Math.max(first, second) : Math.min(first, second);

/** The payoff of a path that ends at `last` and goes as far as `furthest`. */
function lookbackPayoff(option: Lookback, furthest: number, last: number): number {
  const extreme = further(directionOf(option), option.extreme, furthest);
  return option.strike === "floating"
    ? payoff(option.side, last, extreme)
    : payoff(option.side, extreme, option.strike);
}

export function certainLookback(option: Lookback): number {
  const last = forwardAt(option, option.years);
  return discountOf(option) * lookbackPayoff(option, further(directionOf(option), option.spot, last), last);
}

const SMALL_CARRY = 0.05;
const RULE = gaussLegendre(4);

/**
 * (Φ(carry - distance) - exp(2·carry·distance)·Φ(-carry - distance)) / (2·carry), both in deviations. That is a density
 * times the Mills ratio's mean slope between distance ± carry, which stays exact as the rate nears the yield.
 */
function overshoot(distance: number, carry: number): number {
  const [near, far] = [distance - carry, distance + carry];
  const density = normalDensity(near);
  const tailAt = (x: number): number =>
    x >= 0 ? density * millsRatio(x) : exp(0.5 * (x - near) * (x + near)) * normalCdf(-x);
  if (Math.abs(carry) >= SMALL_CARRY) return (tailAt(near) - tailAt(far)) / (2 * carry);
  return RULE.points.reduce((sum, point, index) => {
    const x = near + 2 * carry * point;
    return sum + RULE.weights[index] * (x >= 0 ? density * millsSlope(x) : density - x * tailAt(x));
  }, 0);
}

/**
 * A European option struck at the level to beat, and a premium for the chance to move that level (Goldman, Sosin and
 * Gatto 1979; Conze and Viswanathan 1991).
 */
export function lookbackPrice(option: Lookback): number {
  const { side, spot, strike, extreme, years, rate, dividendYield, vol } = option;
  const direction = directionOf(option);
  const level = strike === "floating" ? extreme : further(direction, extreme, strike);
  const lockedIn = strike === "floating" ? 0 : discountOf(option) * payoff(side, extreme, strike);
  const deviation = deviationOf(option);
  const distance = direction * (logRatio(level, spot) / deviation - deviation / 2);
  const carry = (direction * (rate - dividendYield) * years) / deviation;
  const premium = assetValue(option) * deviation * overshoot(distance, carry);
  return lockedIn + europeanPrice({ side, spot, strike: level, years, rate, dividendYield, vol }) + premium;
}

/** Draws the final spot, then the extreme of the Brownian bridge to it. That is exact, so the path needs no steps. */
export function lookbackSimulation(option: Lookback): Simulation {
  const { spot, years } = option;
  const direction = directionOf(option);
  const { drift, deviation } = moveOver(option, years);
  const discount = discountOf(option);
  const forward = forwardAt(option, years);
  return {
    dimensions: 2,
    outputs: 1,
    rarePayoff: discount * spot * Math.min(1, deviation),
    sample(normals, count, [prices], control) {
      for (let path = 0; path < count; path++) {
        const end = drift + deviation * normals[2 * path];
        const exponential = -Math.log(normalCdf(normals[2 * path + 1]));
        const furthest = 0.5 * (end + direction * Math.sqrt(end * end + 2 * deviation * deviation * exponential));
        const last = spot * exp(end);
        prices[path] = discount * lookbackPayoff(option, spot * exp(furthest), last);
        control[path] = last / forward - 1;
      }
    },
  };
}
