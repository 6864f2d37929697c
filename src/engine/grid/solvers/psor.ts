import { FLOOR, LOWER, RHS, UPPER, VALUES } from "../system";
import { bestOmega, jacobiRadius, roundingMiss, sweepUntilSettled } from "./relaxation";
import type { SolverFactory } from "./solver";

/** By how much a sweep shrinks the error (Young 1950). */
function contraction(omega: number, radius: number): number {
  const discriminant = (omega * radius) ** 2 - 4 * (omega - 1);
  return discriminant <= 0 ? omega - 1 : (omega * radius + Math.sqrt(discriminant)) ** 2 / 4;
}

/** Relaxes the odd rows, then the even ones. One pass does both, since an even row needs only the two beside it. */
function relax(last: number, omega: number): void {
  const kept = 1 - omega;
  const taken = 1 - kept;
  let even = VALUES[2];
  let odd = kept * VALUES[1] + taken * (RHS[1] - LOWER[1] * VALUES[0] - UPPER[1] * even);
  VALUES[1] = odd = odd > FLOOR[1] ? odd : FLOOR[1];
  let row = 2;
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
  return sweepUntilSettled("PSOR", controls, allowed, () => relax(last, omega));
};
