// What the solvers that sweep over the rows have in common: how far to over-relax, and when to stop.
import { FLOOR, LOWER, RHS, UPPER, VALUES } from "../system";
import { notConverged, type SolverControls } from "./solver";

/** The Jacobi iteration's spectral radius, if every row's two weights had this product. */
export const radiusAt = (coupling: number, size: number): number =>
  // The slowest error spans only the packed part of the mesh, about a third of it.
  Math.min(1, 2 * Math.sqrt(coupling)) * Math.cos((3 * Math.PI) / (size + 8));

/** An estimate of the Jacobi iteration's spectral radius, from the row that is coupled most tightly. */
export function jacobiRadius(size: number): number {
  let coupling = 0;
  for (let row = 1; row < size - 1; row += 2) {
    const product = LOWER[row] * UPPER[row];
    if (product > coupling) coupling = product;
  }
  return radiusAt(coupling, size);
}

/** The relaxation that converges fastest (Young 1950). */
export const bestOmega = (radius: number): number => 2 / (1 + Math.sqrt(1 - radius * radius));

/** A row's miss that rounding alone can keep up. */
export const roundingMiss = (omega: number): number => (16 * Number.EPSILON) / (2 - omega);

/** The miss to allow in each row, whatever the iteration: the error is at most about miss / (1 - radius). */
export const safeMiss = (tolerance: number, radius: number, omega: number): number =>
  Math.max(tolerance * (1 - radius), roundingMiss(omega));

/** The first row, searching from `start` round to it again, that is further than allowed from its solution; 0 if none is. */
function unsettledRow(start: number, last: number, allowed: number, scale: number): number {
  for (let count = 1, row = start; count < last; count++, row = row + 1 < last ? row + 1 : 1) {
    const solved = RHS[row] - LOWER[row] * VALUES[row - 1] - UPPER[row] * VALUES[row + 1];
    const miss = (solved > FLOOR[row] ? solved : FLOOR[row]) - VALUES[row];
    if (!(Math.abs(miss) <= allowed * (scale + VALUES[row]))) return row;
  }
  return 0;
}

/** Sweeps until no row misses its solution by more than `allowed`, and returns how many sweeps that took. */
export function sweepUntilSettled(name: string, controls: SolverControls, allowed: number, sweep: () => void): number {
  // The row that failed the last check usually fails the next, which then costs one row and not a sweep.
  let suspect = 1;
  for (let iteration = 1; iteration <= controls.mostIterations; iteration++) {
    sweep();
    suspect = unsettledRow(suspect, controls.size - 1, allowed, controls.scale);
    if (suspect === 0) return iteration;
  }
  throw notConverged(name, controls.mostIterations);
}
