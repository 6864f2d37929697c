import { exp } from "../../../math/exp";
import type { Quadrature } from "../../../math/quadrature";

/**
 * A time over which a put's forward rates are level. As in `UnitPut` the strike and the life are 1, and time counts
 * back from expiry. The rate is above 0.
 */
export interface Leg {
  readonly start: number;
  readonly length: number;
  readonly rate: number;
  readonly dividendYield: number;
  /** The interest and the yield that accrue between expiry and its start. */
  readonly interest: number;
  readonly income: number;
  /** No spot with a log above this is exercised: it is out of the money, or its yield outweighs the interest. */
  readonly ceiling: number;
}

/** The log of a leg's critical spot is its ceiling less a depth, whose square is a Chebyshev series in √(share of the leg). */
export interface SolvedLeg extends Leg {
  readonly coefficients: readonly number[];
}

export function depthIn({ coefficients }: SolvedLeg, rootShare: number): number {
  const twiceX = 4 * rootShare - 2;
  let latest = 0;
  let before = 0;
  for (let degree = coefficients.length - 1; degree > 0; degree--) {
    const next = coefficients[degree] - before + twiceX * latest;
    before = latest;
    latest = next;
  }
  const square = coefficients[0] - before + 0.5 * twiceX * latest;
  return square > 0 ? Math.sqrt(square) : 0;
}

export const logBoundaryAt = (leg: SolvedLeg, share: number): number => leg.ceiling - depthIn(leg, Math.sqrt(share));

/** The rule for integrating over a leg with that many nodes, which takes up that span of a sinh scale. */
export type PointsFor = (nodes: number, span: number) => Quadrature;

/** A time before expiry, with the interest and the yield that accrue from then on, and the deviation of the whole life. */
export interface Viewer {
  readonly time: number;
  readonly interest: number;
  readonly income: number;
  readonly deviation: number;
}

export const viewerIn = (leg: Leg, share: number, deviation: number): Viewer => ({
  time: leg.start + share * leg.length,
  interest: leg.interest + share * leg.length * leg.rate,
  income: leg.income + share * leg.length * leg.dividendYield,
  deviation,
});

export const MOST_SOURCES = 32_768;

// The later times at which exercise adds to the value seen from one time, with all that does not depend on the spot.
export const SPREADS = new Float64Array(MOST_SOURCES);
export const PER_SPREADS = new Float64Array(MOST_SOURCES);
/** d1 for a spot of 1. */
export const OFFSETS = new Float64Array(MOST_SOURCES);
/** The yield and the interest on the strike per unit of the critical spot, weighted and discounted at the yield. */
export const INCOMES = new Float64Array(MOST_SOURCES);
export const INTERESTS = new Float64Array(MOST_SOURCES);

/**
 * Lists the sources that one leg holds for someone `time` before expiry, from `first` on, and returns where they end.
 * `interest` and `income` accrue from then to expiry. The wait is v²(2 - v²) of the wait to the leg's start, which makes
 * its root and the boundary both smooth in v. The points crowd towards no wait on a sinh scale of that `width`.
 */
export function listSources(
  leg: SolvedLeg,
  viewer: Viewer,
  width: number,
  pointsFor: PointsFor,
  first: number,
): number {
  const { deviation } = viewer;
  const longest = viewer.time - leg.start;
  const reach = Math.sqrt(longest / leg.length);
  // e^asinh of each end, which spares two calls of a slow function.
  const nearest = reach > 1 ? 1 - 1 / reach : 0;
  const firstStretch = (Math.sqrt(nearest) + Math.sqrt(nearest + width * width)) / width;
  const span = Math.log((1 + Math.sqrt(1 + width * width)) / (width * firstStretch));
  const { points, weights } = pointsFor(leg.coefficients.length - 1, span);
  const income = viewer.income - leg.income;
  const growth = viewer.interest - leg.interest - income - leg.ceiling;
  const rootLongest = Math.sqrt(longest);
  let at = first;
  for (let point = 0; point < points.length; point++, at++) {
    const stretch = firstStretch * exp(span * points[point]);
    const shrinkage = 1 / stretch;
    const v = 0.5 * width * (stretch - shrinkage);
    const rootLeft = 1 - v * v;
    const left = longest * rootLeft * rootLeft;
    const spread = deviation * rootLongest * v * Math.sqrt(1 + rootLeft);
    const depth = depthIn(leg, reach * rootLeft);
    const weight = 2 * longest * v * rootLeft * width * (stretch + shrinkage) * span * weights[point];
    const discounted = weight * exp(leg.dividendYield * left - income);
    SPREADS[at] = spread;
    PER_SPREADS[at] = 1 / spread;
    OFFSETS[at] = (growth + depth - (leg.rate - leg.dividendYield) * left) * PER_SPREADS[at] + spread / 2;
    INCOMES[at] = discounted * leg.dividendYield;
    INTERESTS[at] = discounted * leg.rate * exp(depth - leg.ceiling);
  }
  return at;
}
