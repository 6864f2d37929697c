// A surface inside the bids and asks with no arbitrage: a spline of variance for each expiry, fitted under constraints.
// After Deschâtres's convex volatility interpolation.
import { median } from "../../../math/median";
import { emptyReading, readSpline, type Spline } from "../spline";
import { hasMiddle } from "./bands";
import type { FittedExpiry, Omission, QuotedExpiry } from "./quoted";
import { type Smile, smileOf } from "./smile";
import { type LoneSmile, screenQuotes, staleExpiry } from "./stale";
import { fitTogether } from "./together";

interface Candidate extends LoneSmile {
  /** Its place among the expiries that were given. */
  readonly place: number;
  readonly coefficients: Float64Array;
}

/** A smile that is this share of the variance outside most of its quotes, which is 5% of the vol, is not their fit. */
const MOST_MISS = 0.1;
const MOST_ATTEMPTS = 6;

function usualMiss({ bands }: Smile, variance: Spline): number {
  const misses = bands.filter(hasMiddle).map(({ moneyness, low, high, middle }) => {
    const { value } = readSpline(variance, moneyness, emptyReading());
    return Math.max(low - value, value - high, 0) / middle;
  });
  return median(misses);
}

/** The knots of each expiry, or why it is left out. The expiries are in order, and no two share a time. */
export function fitSurface(expiries: readonly QuotedExpiry[], knots: number): FittedExpiry[] {
  const results: FittedExpiry[] = expiries.map(() => "few strikes");
  let candidates = expiries.flatMap((expiry, place): Candidate[] => {
    const smile = smileOf(expiry, knots);
    if (!smile) return [];
    const coefficients = screenQuotes(smile);
    return [{ place, smile, coefficients, variance: smile.basis.splineOf(coefficients, 0) }];
  });
  const leaveOut = (some: readonly Candidate[], why: Omission): void => {
    for (const { place } of some) results[place] = why;
    candidates = candidates.filter((candidate) => !some.includes(candidate));
  };
  for (let stale; (stale = staleExpiry(candidates));) leaveOut([stale], "calendar");

  for (let attempt = 0; attempt < MOST_ATTEMPTS && candidates.length > 0; attempt++) {
    const guess = Float64Array.from(candidates.flatMap(({ coefficients }) => [...coefficients]));
    const { variances, breaches } = fitTogether(
      candidates.map(({ smile }) => smile),
      guess,
    );
    const missed = candidates.filter(({ smile }, index) => !(usualMiss(smile, variances[index]) <= MOST_MISS));
    // An expiry's arbitrage shows on the way to it and on the way from it, so the first of a run is blamed first.
    const blamed = missed[0]
      ? missed
      : candidates.filter((_, index) => breaches[index] && (attempt > 1 || !breaches[index - 1]));
    leaveOut(blamed, "arbitrage");
    if (blamed.length > 0) continue;
    candidates.forEach(({ place, smile: { strikes, years } }, index) => {
      results[place] = { strikes, vols: Array.from(variances[index].values, (value) => Math.sqrt(value / years)) };
    });
    return results;
  }
  leaveOut(candidates, "arbitrage");
  return results;
}
