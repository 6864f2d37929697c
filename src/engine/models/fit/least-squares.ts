import { eliminate, MATRIX, UNKNOWNS } from "../../math/elimination";

export type Point = readonly number[];

export interface LeastSquares {
  readonly lower: Point;
  readonly upper: Point;
  /** `near` is the point that this one is a small step from, or itself. A point with no residuals gives `undefined`. */
  residualsAt(point: Point, near: Point): Float64Array | undefined;
}

/** Where a descent has got to. It is plain data, so that a long one can be run in stages. */
export interface Descent {
  readonly point: Point;
  readonly damping: number;
  /** The root of the mean squared residual. */
  readonly rmse: number;
  /** True once steps no longer lower it. */
  readonly isSettled: boolean;
}

export const FIRST_DAMPING = 1e-4;
const LEAST_DAMPING = 1e-18;
const MOST_DAMPING = 1e4;
const DIFFERENCE = 1e-6;
/** No coordinate moves further in one step. */
const LONGEST_STEP = 1.5;

function meanProduct(first: Float64Array, second: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < first.length; index++) sum += first[index] * second[index];
  return sum / first.length;
}

/** The x that makes |residuals + columns · x|² + damping · |x|² least, by elimination on the normal equations. */
export function dampedSolution(columns: readonly Float64Array[], residuals: Float64Array, damping: number): number[] {
  const size = columns.length;
  for (const [row, column] of columns.entries()) {
    for (const [place, other] of columns.entries())
      MATRIX[row * size + place] = meanProduct(column, other) + (place === row ? damping : 0);
    UNKNOWNS[row] = -meanProduct(column, residuals);
  }
  return Array.from(UNKNOWNS.subarray(0, eliminate(size)));
}

/** The residuals' slope in each coordinate. One that presses on its bound gets no slope, and so stays there. */
function slopesAt(problem: LeastSquares, point: Point, residuals: Float64Array): Float64Array[] {
  return point.map((value, axis) => {
    if (problem.lower[axis] === problem.upper[axis]) return new Float64Array(residuals.length);
    const step = value + DIFFERENCE > problem.upper[axis] ? -DIFFERENCE : DIFFERENCE;
    const stepped = point.map((each, index) => (index === axis ? value + step : each));
    const moved = problem.residualsAt(stepped, point) ?? residuals;
    const slopes = moved.map((residual, index) => (residual - residuals[index]) / step);
    const bound = meanProduct(slopes, residuals) > 0 ? problem.lower[axis] : problem.upper[axis];
    return value === bound ? slopes.fill(0) : slopes;
  });
}

const withinBounds = ({ lower, upper }: LeastSquares, point: Point): Point =>
  point.map((value, axis) => Math.min(upper[axis], Math.max(lower[axis], value)));

export interface Patience {
  readonly iterations: number;
  /** A step that lowers the rmse by less than this share of it, plus `floor`, is the last. */
  readonly share: number;
  readonly floor: number;
}

/** A point with its residuals. */
interface Place {
  readonly point: Point;
  readonly residuals: Float64Array;
  readonly rmse: number;
}

export const rootMeanSquare = (values: Float64Array): number => Math.sqrt(meanProduct(values, values));

function placeAt(problem: LeastSquares, point: Point): Place | undefined {
  const residuals = problem.residualsAt(point, point);
  return residuals && { point, residuals, rmse: rootMeanSquare(residuals) };
}

function stepFrom(problem: LeastSquares, { point }: Place, step: Point): Place | undefined {
  if (!step.every((length) => Math.abs(length) <= LONGEST_STEP)) return undefined;
  return placeAt(
    problem,
    withinBounds(
      problem,
      point.map((value, axis) => value + step[axis]),
    ),
  );
}

/** The residuals after a step, if they were linear. */
function predicted(slopes: readonly Float64Array[], { residuals }: Place, step: Point): Float64Array {
  const after = residuals.slice();
  for (const [axis, column] of slopes.entries())
    for (let index = 0; index < column.length; index++) after[index] += column[index] * step[axis];
  return after;
}

/** One damped step, and its gain as a share of the gain that the slopes predict. */
function tryStep(
  problem: LeastSquares,
  here: Place,
  slopes: readonly Float64Array[],
  damping: number,
): [Place | undefined, number] {
  const step = dampedSolution(slopes, here.residuals, damping);
  const expected = predicted(slopes, here, step);
  const gainAt = (place?: Place): number =>
    place ? (here.rmse - place.rmse) / (here.rmse - rootMeanSquare(expected)) : -Infinity;
  const straight = stepFrom(problem, here, step);
  if (!straight || gainAt(straight) > 0.9) return [straight, gainAt(straight)];
  // A straight step leaves a curved valley. Taking out what the slopes did not predict brings it back to the floor.
  const surprise = straight.residuals.map((residual, index) => residual - expected[index]);
  const bent = stepFrom(problem, straight, dampedSolution(slopes, surprise, damping));
  const better = bent && bent.rmse < straight.rmse ? bent : straight;
  return [better, gainAt(better)];
}

/** Levenberg-Marquardt inside a box. A step is taken only if it lowers the error. */
export function descend(problem: LeastSquares, from: Pick<Descent, "point" | "damping">, patience: Patience): Descent {
  let { damping } = from;
  const start = placeAt(problem, withinBounds(problem, from.point));
  if (!start) return { point: from.point, damping, rmse: Number.MAX_VALUE, isSettled: false };
  let here = start;
  let isSettled = false;
  for (let iteration = 0; iteration < patience.iterations && !isSettled; iteration++) {
    const before = here;
    const slopes = slopesAt(problem, here.point, here.residuals);
    // What a far bolder step would gain. It tells a minimum from a step that is only timid.
    const promise =
      here.rmse - rootMeanSquare(predicted(slopes, here, dampedSolution(slopes, here.residuals, damping / 1000)));
    const enough = patience.share * here.rmse + patience.floor;
    for (let rise = 3; here === before && !isSettled; rise *= 2) {
      const [tried, gain] = tryStep(problem, here, slopes, damping);
      if (tried && tried.rmse < here.rmse) {
        here = tried;
        damping = Math.max(LEAST_DAMPING, damping * (gain > 0.9 ? 0.1 : gain > 0.5 ? 0.4 : gain > 0.25 ? 1 : 2));
        isSettled = before.rmse - here.rmse < enough && promise < 100 * enough;
      } else {
        damping *= rise;
        isSettled = promise < enough || damping > MOST_DAMPING;
      }
    }
  }
  return { point: here.point, damping: Math.min(damping, FIRST_DAMPING), rmse: here.rmse, isSettled };
}
