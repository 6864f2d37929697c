import type { Terms } from "../market/contract";
import { normalDensity } from "../math/normal";
import { noAnswer } from "../../refusal";
import { forwardValue, logMoneyness, mostTimeValue, timeValueShare } from "./black";
import { europeanBounds, noVolAtExpiry, outsideBounds } from "./bounds";
import { impliedDeviation } from "./implied-deviation";

/** Finds the deviation σ√T at which the time value is that share of the most it can be. */
export type DeviationSolver = (moneyness: number, share: number) => number;

/** The vol at which a European option is worth `price`. */
export function europeanImpliedVol(terms: Terms, price: number, solve: DeviationSolver = impliedDeviation): number {
  if (terms.years === 0) throw noVolAtExpiry();
  const moneyness = logMoneyness(terms);
  const intrinsic = terms.side * moneyness > 0 ? Math.abs(forwardValue(terms)) : 0;
  const share = (price - intrinsic) / mostTimeValue(terms, moneyness);
  // A time value within the rounding of the bound is that rounding, and its vol would be noise.
  const rounding = 2 * Number.EPSILON;
  const isInside = share > 0 && share < 1 - rounding && price - intrinsic > rounding * intrinsic;
  if (!isInside) throw outsideBounds(terms.side, price, europeanBounds(terms));
  return solve(moneyness, share) / Math.sqrt(terms.years);
}

const MOST_NEWTON_STEPS = 50;
// Enough to halve down to the smallest double.
const MOST_BISECTIONS = 1200;
const RELATIVE_TOLERANCE = 1e-14;

/** Newton's method inside a bracket, and bisection once it leaves the bracket or stalls (Leal 2025, Algorithms 1 and 2). */
export const newtonWithBisection: DeviationSolver = (moneyness, share) => {
  const excessAt = (deviation: number): number => timeValueShare(moneyness, deviation) - share;
  let low = 0;
  let high = 1;
  while (excessAt(high) < 0) high *= 2;

  // From the point of inflection Newton's steps approach the root from one side.
  let deviation = Math.min(Math.sqrt(2 * Math.abs(moneyness)) || share, high);
  for (let step = 0; step < MOST_NEWTON_STEPS; step++) {
    const excess = excessAt(deviation);
    if (excess > 0) high = deviation;
    else low = deviation;
    const next = deviation - excess / normalDensity(Math.abs(moneyness) / deviation - deviation / 2);
    if (Math.abs(next - deviation) <= RELATIVE_TOLERANCE * deviation) return next;
    if (!(next > low && next < high)) break;
    deviation = next;
  }
  for (let step = 0; step < MOST_BISECTIONS; step++) {
    deviation = 0.5 * (low + high);
    if (high - low <= RELATIVE_TOLERANCE * deviation) return deviation;
    if (excessAt(deviation) > 0) high = deviation;
    else low = deviation;
  }
  throw noAnswer("method=newton did not converge. Leave the method out to use the default one.");
};
