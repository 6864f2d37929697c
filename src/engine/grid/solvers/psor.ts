import { FLOOR, LOWER, RHS, UPPER, VALUES } from "../system";
import { bestOmega, jacobiRadius, roundingMiss, sweepUntilSettled } from "./relaxation";
import type { SolverFactory } from "./solver";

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

/** Projected successive over-relaxation, in red-black order so that no row waits for the one before it. */
export const psor: SolverFactory = (controls) => () => {
  const last = controls.size - 1;
  const radius = jacobiRadius(controls.size);
  const omega = controls.omega === "auto" ? bestOmega(radius) : controls.omega;
  // A slow iteration makes small changes while still far off: the error left is about change / (1 - contraction).
  const allowed = Math.max((controls.tolerance * (1 - contraction(omega, radius))) / omega, roundingMiss(omega));
  return sweepUntilSettled("PSOR", controls, allowed, () => {
    relax(1, last, omega);
    relax(2, last, omega);
  });
};
