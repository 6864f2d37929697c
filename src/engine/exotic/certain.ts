import { LEAST_DEVIATION } from "../european/certain-path";
import type { Valuation } from "../greeks/valuation";
import type { Bump, GreekName } from "../greeks/differences";
import { deviationOf, type Diffusion } from "./lognormal";

/** True at expiry and with no vol, where the spot's path is known. */
export const isCertain = (deviation: number): boolean => deviation < LEAST_DEVIATION;

const SPOT_STEP = 1e-6;
const STEP = 1e-6;

/**
 * The value of a payoff on a certain path. It is made of straight pieces in the spot, so small differences give its
 * slopes. On a kink or a jump gamma is infinite, and so is any Greek that has no limit there.
 */
export function certainValuation(
  priceAt: (bump: Bump) => number,
  spot: number,
  wanted: readonly GreekName[],
): Valuation {
  const price = priceAt({});
  if (wanted.length === 0) return { price };
  const step = SPOT_STEP * spot;
  const slopeOver = (shift: number): number => (priceAt({ spot: shift }) - price) / shift;
  const [above, below] = [slopeOver(step), slopeOver(-step)];
  const delta = (above + below) / 2;
  if (Math.abs(above - below) > 1e-4) {
    // Across a jump, half the step gives twice the slope.
    const isJump = Math.abs(slopeOver(step / 2) - slopeOver(-step / 2)) > 1.5 * Math.abs(above - below);
    return {
      price,
      delta: isJump ? Infinity : delta,
      gamma: Infinity,
      vega: Infinity,
      theta: -Infinity,
      rho: Infinity,
    };
  }
  // Time is wound back, since at expiry it can go no further.
  const theta = (3 * price - 4 * priceAt({ years: -STEP }) + priceAt({ years: -2 * STEP })) / (2 * STEP);
  const rho = (priceAt({ rate: STEP }) - priceAt({ rate: -STEP })) / (2 * STEP);
  return { price, delta, gamma: 0, vega: 0, theta, rho };
}

/** Values a payoff on one asset where its path is certain. Elsewhere it gives `undefined`. */
export const whenCertain =
  <Option extends Diffusion>(price: (option: Option) => number, moved: (option: Option, bump: Bump) => Option) =>
  (option: Option, wanted: readonly GreekName[]): Valuation | undefined =>
    isCertain(deviationOf(option))
      ? certainValuation((bump) => price(moved(option, bump)), option.spot, wanted)
      : undefined;
