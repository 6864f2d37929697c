import { intervalOf } from "../../../math/interpolation";
import { vectors } from "../../../math/tridiagonal";
import { emptyReading, readSpline, type Spline } from "../spline";
import type { Rows } from "./rows";

const READING = emptyReading();

/**
 * The natural splines on an expiry's knots, as sums of B-splines. A value depends on four coefficients, where it
 * depends on the values at all the knots, and that keeps the fit's matrix banded.
 */
export class Basis {
  private readonly parts: Spline[];

  /** Coefficients are in `unit`s of variance. */
  constructor(
    readonly knots: Float64Array,
    unit: number,
  ) {
    const last = knots.length - 1;
    const memory = vectors(2 * knots.length, knots.length);
    // A coefficient is the height of the control polygon over the mean of three knots.
    const centre = (knot: number): number =>
      knot === 0 || knot === last ? knots[knot] : (knots[knot - 1] + knots[knot] + knots[knot + 1]) / 3;
    this.parts = Array.from(knots, (_, part) => {
      const [values, curvatures] = [memory[2 * part], memory[2 * part + 1]];
      const height = (knot: number): number => (knot === part ? unit : 0);
      const slopeAfter = (knot: number): number =>
        (height(knot + 1) - height(knot)) / (centre(knot + 1) - centre(knot));
      values[part] = unit;
      for (let knot = Math.max(1, part - 1); knot <= Math.min(last - 1, part + 1); knot++) {
        const [left, right] = [knots[knot] - knots[knot - 1], knots[knot + 1] - knots[knot]];
        const slope = (right * slopeAfter(knot - 1) + left * slopeAfter(knot)) / (left + right);
        curvatures[knot] = (2 * (slopeAfter(knot) - slopeAfter(knot - 1))) / (left + right);
        values[knot] += (curvatures[knot] * left * right) / 6 - (slope * (right - left)) / 3;
      }
      return { knots, values, curvatures };
    });
  }

  /** Puts a mix of the spline's value, slope and curvature at a point into a row. Its columns start at `offset`. */
  put(rows: Rows, offset: number, x: number, ofValue: number, ofSlope = 0, ofCurvature = 0): void {
    const interval = intervalOf(this.knots, x);
    const last = Math.min(this.parts.length - 1, interval + 2);
    for (let part = Math.max(0, interval - 1); part <= last; part++) {
      const { value, slope, curvature } = readSpline(this.parts[part], x, READING, interval);
      rows.put(offset + part, ofValue * value + ofSlope * slope + ofCurvature * curvature);
    }
  }

  /** Puts a mix of the curvatures at the knots from `first` on into a row. */
  putCurvatures(rows: Rows, offset: number, first: number, mix: readonly number[]): void {
    const last = Math.min(this.parts.length - 1, first + mix.length);
    for (let part = Math.max(0, first - 1); part <= last; part++) {
      const { curvatures } = this.parts[part];
      rows.put(
        offset + part,
        mix.reduce((sum, share, index) => sum + share * curvatures[first + index], 0),
      );
    }
  }

  splineOf(coefficients: Float64Array, offset: number): Spline {
    const { knots, parts } = this;
    const [values, curvatures] = vectors(2, knots.length);
    for (let knot = 0; knot < knots.length; knot++) {
      for (let part = Math.max(0, knot - 1); part <= Math.min(knots.length - 1, knot + 1); part++) {
        values[knot] += coefficients[offset + part] * parts[part].values[knot];
        curvatures[knot] += coefficients[offset + part] * parts[part].curvatures[knot];
      }
    }
    return { knots, values, curvatures };
  }
}
