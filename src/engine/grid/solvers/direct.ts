import { eliminate, FLOOR, VALUES } from "../system";
import type { SolverFactory } from "./solver";

/**
 * Brennan and Schwartz's direct solver. One sweep is exact when the exercise region touches an edge. For a region
 * between two boundaries each direction is exact on one side of it and too low on the other, so the greater is taken.
 */
export const brennanSchwartz: SolverFactory = ({ size, region }) => {
  if (region !== "between") {
    return () => {
      eliminate(size, region, true);
      return 1;
    };
  }
  const solution = VALUES.subarray(0, size);
  const fromBelow = new Float64Array(size);
  return () => {
    eliminate(size, "low", true);
    fromBelow.set(solution);
    eliminate(size, "high", true);
    for (let row = 0; row < size; row++) VALUES[row] = Math.max(VALUES[row], fromBelow[row]);
    return 2;
  };
};

/** Solves the step as if there were no early exercise, and applies the floor afterwards. It is first order in time. */
export const projection: SolverFactory =
  ({ size }) =>
  () => {
    eliminate(size, "high", false);
    for (let row = 0; row < size; row++) VALUES[row] = Math.max(VALUES[row], FLOOR[row]);
    return 1;
  };
