import { intervalOf } from "../../math/interpolation";
import { solveTridiagonal, vectors } from "../../math/tridiagonal";

/** A function's value and first two derivatives at one point. Readers write into one, so hot loops allocate nothing. */
export interface Reading {
  value: number;
  slope: number;
  curvature: number;
}

export const emptyReading = (): Reading => ({ value: NaN, slope: NaN, curvature: NaN });

/** A cubic spline that is straight beyond its first and last knots, where its curvature is 0. */
export interface Spline {
  readonly knots: Float64Array;
  readonly values: Float64Array;
  readonly curvatures: Float64Array;
}

/** The natural spline through values at increasing knots. Through one knot it is level. */
export function naturalSpline(knots: Float64Array, values: Float64Array): Spline {
  const [lower, diagonal, upper, bends, scratch, curvatures] = vectors(6, knots.length);
  diagonal.fill(1);
  for (let knot = 1; knot < knots.length - 1; knot++) {
    lower[knot] = knots[knot] - knots[knot - 1];
    upper[knot] = knots[knot + 1] - knots[knot];
    diagonal[knot] = 2 * (lower[knot] + upper[knot]);
    bends[knot] =
      6 * ((values[knot + 1] - values[knot]) / upper[knot] - (values[knot] - values[knot - 1]) / lower[knot]);
  }
  solveTridiagonal({ lower, diagonal, upper }, bends, curvatures, scratch);
  return { knots, values, curvatures };
}

export function readSpline(
  { knots, values, curvatures }: Spline,
  x: number,
  into: Reading,
  interval: number = intervalOf(knots, x),
): Reading {
  if (knots.length === 1) {
    into.value = values[0];
    into.slope = into.curvature = 0;
    return into;
  }
  const width = knots[interval + 1] - knots[interval];
  const left = curvatures[interval];
  const right = curvatures[interval + 1];
  const distance = x - knots[interval];
  const inside = distance < 0 ? 0 : distance > width ? width : distance;
  const firstSlope = (values[interval + 1] - values[interval]) / width - (width * (2 * left + right)) / 6;
  const gained = (inside * (right - left)) / width;
  into.curvature = left + gained;
  into.slope = firstSlope + inside * (left + gained / 2);
  into.value =
    values[interval] + inside * (firstSlope + inside * (left / 2 + gained / 6)) + (distance - inside) * into.slope;
  return into;
}

/** The reading that share of the way from one to another. `into` may be either. */
export function blend(from: Reading, to: Reading, share: number, into: Reading): Reading {
  const rest = 1 - share;
  into.value = rest * from.value + share * to.value;
  into.slope = rest * from.slope + share * to.slope;
  into.curvature = rest * from.curvature + share * to.curvature;
  return into;
}
