import { eliminate, eliminateToBoundary, FLOOR, VALUES } from "../system";
import type { SolverFactory } from "./solver";

/**
 * Brennan and Schwartz's direct solver. One sweep is exact when the exercise region touches an edge. For a region
 * between two boundaries each direction is exact on one side of it and too low on the other, so the greater is taken.
 */
const sweeping =
  (sweep: (size: number, edge: "low" | "high") => void): SolverFactory =>
  ({ size, region }) => {
    if (region !== "between") {
      return () => {
        sweep(size, region);
        return 1;
      };
    }
    const solution = VALUES.subarray(0, size);
    const fromBelow = new Float64Array(size);
    return () => {
      sweep(size, "low");
      fromBelow.set(solution);
      sweep(size, "high");
      for (let row = 0; row < size; row++) VALUES[row] = Math.max(VALUES[row], fromBelow[row]);
      return 2;
    };
  };

export const brennanSchwartz = sweeping((size, edge) => eliminate(size, edge, true));

/** Its error changes smoothly with the inputs, since the boundary does not snap to a node. */
export const freeBoundary = sweeping(eliminateToBoundary);

/** Solves the step as if there were no early exercise, and applies the floor afterwards. It is first order in time. */
export const projection: SolverFactory =
  ({ size }) =>
  () => {
    eliminate(size, "high", false);
    for (let row = 0; row < size; row++) VALUES[row] = Math.max(VALUES[row], FLOOR[row]);
    return 1;
  };
