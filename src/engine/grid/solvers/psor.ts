import type { Tridiagonal } from "../../math/tridiagonal";
import { notConverged, type SolverFactory } from "./solver";

/** An estimate of the Jacobi iteration's spectral radius, from the row that is coupled most tightly. */
function jacobiRadius({ lower, upper }: Tridiagonal): number {
  let coupling = 0;
  for (let row = 1; row < lower.length - 1; row++) {
    const product = lower[row] * upper[row];
    if (product > coupling) coupling = product;
  }
  // The slowest error spans only the packed part of the mesh, about a third of it.
  return Math.min(1, 2 * Math.sqrt(coupling)) * Math.cos((3 * Math.PI) / (lower.length + 8));
}

/** By how much a sweep shrinks the error (Young 1950). */
function contraction(omega: number, radius: number): number {
  const discriminant = (omega * radius) ** 2 - 4 * (omega - 1);
  return discriminant <= 0 ? omega - 1 : (omega * radius + Math.sqrt(discriminant)) ** 2 / 4;
}

/** Relaxes every second row. Returns the most by which a change exceeded `allowed` times its value. */
function sweep(
  matrix: Tridiagonal,
  rhs: Float64Array,
  floor: Float64Array,
  values: Float64Array,
  first: number,
  omega: number,
  allowed: number,
): number {
  const { lower, upper } = matrix;
  const last = values.length - 1;
  let worst = 0;
  let before = values[first - 1];
  for (let row = first; row < last; row += 2) {
    const after = values[row + 1];
    const old = values[row];
    const relaxed = old + omega * (rhs[row] - lower[row] * before - upper[row] * after - old);
    const value = relaxed > floor[row] ? relaxed : floor[row];
    values[row] = value;
    const excess = Math.abs(value - old) - allowed * value;
    if (excess > worst) worst = excess;
    before = after;
  }
  return worst;
}

/** Projected successive over-relaxation, in red-black order so that no row waits for the one before it. */
export const psor: SolverFactory = (controls) => (matrix, rhs, floor, values) => {
  const radius = jacobiRadius(matrix);
  const omega = controls.omega === "auto" ? 2 / (1 + Math.sqrt(1 - radius * radius)) : controls.omega;
  // A slow iteration makes small changes while still far off: the error left is about change / (1 - contraction).
  const allowed = Math.max(
    controls.tolerance * (1 - contraction(omega, radius)),
    (16 * Number.EPSILON * omega) / (2 - omega),
  );
  for (let iteration = 1; iteration <= controls.mostIterations; iteration++) {
    const odd = sweep(matrix, rhs, floor, values, 1, omega, allowed);
    const even = sweep(matrix, rhs, floor, values, 2, omega, allowed);
    if (Math.max(odd, even) <= allowed * controls.scale) return iteration;
  }
  throw notConverged("PSOR", controls.mostIterations);
};
