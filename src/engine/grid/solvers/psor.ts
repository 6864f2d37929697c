import { MOST_MESH_NODES } from "../mesh";
import { notConverged, type SolverFactory } from "./solver";

// The system is copied here for the sweeps. An array that is a constant of the module has its address and length
// compiled into the loop, where any other is looked up on each access: the sweeps run two and a half times as fast.
const LOWER = new Float64Array(MOST_MESH_NODES);
const UPPER = new Float64Array(MOST_MESH_NODES);
const RHS = new Float64Array(MOST_MESH_NODES);
const FLOOR = new Float64Array(MOST_MESH_NODES);
const VALUES = new Float64Array(MOST_MESH_NODES);

/** An estimate of the Jacobi iteration's spectral radius, from the row that is coupled most tightly. */
function jacobiRadius(size: number): number {
  let coupling = 0;
  for (let row = 1; row < size - 1; row += 2) {
    const product = LOWER[row] * UPPER[row];
    if (product > coupling) coupling = product;
  }
  // The slowest error spans only the packed part of the mesh, about a third of it.
  return Math.min(1, 2 * Math.sqrt(coupling)) * Math.cos((3 * Math.PI) / (size + 8));
}

/** By how much a sweep shrinks the error (Young 1950). */
function contraction(omega: number, radius: number): number {
  const discriminant = (omega * radius) ** 2 - 4 * (omega - 1);
  return discriminant <= 0 ? omega - 1 : (omega * radius + Math.sqrt(discriminant)) ** 2 / 4;
}

/** Relaxes every second row from `first` up to `last`. */
function relax(first: number, last: number, omega: number): void {
  const kept = 1 - omega;
  const taken = 1 - kept;
  let before = VALUES[first - 1];
  for (let row = first; row < last; row += 2) {
    const after = VALUES[row + 1];
    const relaxed = kept * VALUES[row] + taken * (RHS[row] - LOWER[row] * before - UPPER[row] * after);
    const floor = FLOOR[row];
    VALUES[row] = relaxed > floor ? relaxed : floor;
    before = after;
  }
}

/** The first row, searching from `start` round to it again, that is further than allowed from its solution; 0 if none is. */
function unsettledRow(start: number, last: number, allowed: number, scale: number): number {
  for (let count = 1, row = start; count < last; count++, row = row + 1 < last ? row + 1 : 1) {
    const solved = RHS[row] - LOWER[row] * VALUES[row - 1] - UPPER[row] * VALUES[row + 1];
    const miss = (solved > FLOOR[row] ? solved : FLOOR[row]) - VALUES[row];
    if (!(Math.abs(miss) <= allowed * (scale + VALUES[row]))) return row;
  }
  return 0;
}

/** Projected successive over-relaxation, in red-black order so that no row waits for the one before it. */
export const psor: SolverFactory = (controls) => {
  const last = controls.size - 1;
  const solution = VALUES.subarray(0, controls.size);
  return (matrix, rhs, floor, values) => {
    LOWER.set(matrix.lower);
    UPPER.set(matrix.upper);
    RHS.set(rhs);
    FLOOR.set(floor);
    VALUES.set(values);
    const radius = jacobiRadius(controls.size);
    const omega = controls.omega === "auto" ? 2 / (1 + Math.sqrt(1 - radius * radius)) : controls.omega;
    // A slow iteration makes small changes while still far off: the error left is about change / (1 - contraction).
    const allowed = Math.max(
      (controls.tolerance * (1 - contraction(omega, radius))) / omega,
      (16 * Number.EPSILON) / (2 - omega),
    );
    // The row that failed the last check usually fails the next, which then costs one row and not a sweep.
    let suspect = 1;
    for (let iteration = 1; iteration <= controls.mostIterations; iteration++) {
      relax(1, last, omega);
      relax(2, last, omega);
      suspect = unsettledRow(suspect, last, allowed, controls.scale);
      if (suspect > 0) continue;
      values.set(solution);
      return iteration;
    }
    throw notConverged("PSOR", controls.mostIterations);
  };
};
