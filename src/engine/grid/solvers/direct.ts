import { eliminate, FLOOR, reduce, substitute, substituteToBoundary, VALUES } from "../system";
import type { ExerciseRegion, GridSettings } from "../problem";
import type { SolverFactory } from "./solver";

type Substitution = (size: number, edge: "low" | "high") => void;

const floored: Substitution = (size, edge) => substitute(size, edge, true);

/** A step that one elimination solves: the edge that it works towards, and the substitution back from there. */
export interface SingleSweep {
  readonly edge: "low" | "high";
  readonly substitute: Substitution;
}

const UNCONSTRAINED: SingleSweep = { edge: "high", substitute: (size, edge) => substitute(size, edge, false) };

export function singleSweep(solver: GridSettings["solver"], region?: ExerciseRegion): SingleSweep | undefined {
  if (!region) return UNCONSTRAINED;
  if (region === "between") return undefined;
  if (solver === "free-boundary") return { edge: region, substitute: substituteToBoundary };
  return solver === "auto" || solver === "brennan-schwartz" ? { edge: region, substitute: floored } : undefined;
}

/**
 * Brennan and Schwartz's direct solver. One sweep is exact when the exercise region touches an edge. For a region
 * between two boundaries each direction is exact on one side of it and too low on the other, so the greater is taken.
 */
const bothWays =
  (back: Substitution): SolverFactory =>
  ({ size }) => {
    const solution = VALUES.subarray(0, size);
    const fromBelow = new Float64Array(size);
    return () => {
      reduce(size, "low");
      back(size, "low");
      fromBelow.set(solution);
      reduce(size, "high");
      back(size, "high");
      for (let row = 0; row < size; row++) VALUES[row] = Math.max(VALUES[row], fromBelow[row]);
      return 2;
    };
  };

export const brennanSchwartz = bothWays(floored);

/** Its error changes smoothly with the inputs, since the boundary does not snap to a node. */
export const freeBoundary = bothWays(substituteToBoundary);

/** Solves the step as if there were no early exercise, and applies the floor afterwards. It is first order in time. */
export const projection: SolverFactory =
  ({ size }) =>
  () => {
    eliminate(size, "high", false);
    for (let row = 0; row < size; row++) VALUES[row] = Math.max(VALUES[row], FLOOR[row]);
    return 1;
  };
