import { FLOOR, LOWER, RHS, UPPER, VALUES } from "../system";
import { bestOmega, jacobiRadius, roundingMiss, sweepUntilSettled } from "./relaxation";
import type { SolverFactory } from "./solver";

/** By how much a sweep shrinks the error (Young 1950). */
function contraction(omega: number, radius: number): number {
  const discriminant = (omega * radius) ** 2 - 4 * (omega - 1);
  return discriminant <= 0 ? omega - 1 : (omega * radius + Math.sqrt(discriminant)) ** 2 / 4;
}

/** Going in from an edge, the last row that stays at the floor for as long as its neighbours do. */
function exercisedFrom(edge: number, end: number, stride: 1 | -1): number {
  let row = edge + stride;
  for (; row !== end && VALUES[row] <= FLOOR[row]; row += stride) {
    if (RHS[row] - LOWER[row] * FLOOR[row - 1] - UPPER[row] * FLOOR[row + 1] > FLOOR[row]) break;
    VALUES[row] = FLOOR[row];
  }
  return row - stride;
}

/**
 * Relaxes the odd rows between two, then the even ones. One pass does both, since an even row needs only the two beside
 * it. `first` is even.
 */
function relax(first: number, last: number, omega: number): void {
  const kept = 1 - omega;
  const taken = 1 - kept;
  const second = first + 1;
  let row = first + 2;
  let even = VALUES[row];
  let odd = kept * VALUES[second] + taken * (RHS[second] - LOWER[second] * VALUES[first] - UPPER[second] * even);
  VALUES[second] = odd = odd > FLOOR[second] ? odd : FLOOR[second];
  for (; row < last - 1; row += 2) {
    const next = row + 1;
    const nextEven = VALUES[row + 2];
    let nextOdd = kept * VALUES[next] + taken * (RHS[next] - LOWER[next] * even - UPPER[next] * nextEven);
    if (nextOdd < FLOOR[next]) nextOdd = FLOOR[next];
    VALUES[next] = nextOdd;
    const relaxed = kept * even + taken * (RHS[row] - LOWER[row] * odd - UPPER[row] * nextOdd);
    VALUES[row] = relaxed > FLOOR[row] ? relaxed : FLOOR[row];
    odd = nextOdd;
    even = nextEven;
  }
  if (row < last)
    VALUES[row] = Math.max(FLOOR[row], kept * even + taken * (RHS[row] - LOWER[row] * odd - UPPER[row] * VALUES[last]));
}

/** Projected successive over-relaxation, in red-black order so that no row waits for the one before it. */
export const psor: SolverFactory = (controls) => () => {
  const last = controls.size - 1;
  const radius = jacobiRadius(controls.size);
  const omega = controls.omega === "auto" ? bestOmega(radius) : controls.omega;
  // A slow iteration makes small changes while still far off: the error left is about change / (1 - contraction).
  const allowed = Math.max((controls.tolerance * (1 - contraction(omega, radius))) / omega, roundingMiss(omega));
  // Sweeps leave out the rows that are exercised, and take them in again as their neighbours leave the floor.
  let low = VALUES[0] > FLOOR[0] ? 0 : exercisedFrom(0, last - 1, 1) & ~1;
  let high = VALUES[last] > FLOOR[last] ? last : exercisedFrom(last, low + 1, -1);
  return sweepUntilSettled("PSOR", controls, allowed, () => {
    if (low > 0 && VALUES[low + 1] > FLOOR[low + 1]) low -= 2;
    if (high < last && VALUES[high - 1] > FLOOR[high - 1]) high++;
    relax(low, high, omega);
  });
};
