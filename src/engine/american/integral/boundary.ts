import type { Rule } from "./rule";

/** A put on a strike of 1 with a life of 1: the rate and yield times the years, and the deviation σ√T. The rate is above 0. */
export interface UnitPut {
  readonly rate: number;
  readonly dividendYield: number;
  readonly deviation: number;
}

/** The critical spot is `start` · exp(-depth), where depth² is a Chebyshev series in √τ. */
export interface Boundary {
  readonly put: UnitPut;
  readonly rule: Rule;
  /** The critical spot at expiry. */
  readonly start: number;
  readonly coefficients: readonly number[];
  /** The depth today. */
  readonly depth: number;
}

export function depthAt({ coefficients }: Boundary, rootTime: number): number {
  const twiceX = 4 * rootTime - 2;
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
