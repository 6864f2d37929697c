import type { GridProblem, GridSettings } from "../problem";
import { brennanSchwartz, projection } from "./direct";
import { generalisedShiYangHuang, shiYangHuang } from "./fixed-point";
import { modulus } from "./modulus";
import { penalty } from "./penalty";
import { psor } from "./psor";
import type { ComplementaritySolver, SolverFactory } from "./solver";

const SOLVERS: Record<GridSettings["solver"], SolverFactory> = {
  auto: brennanSchwartz,
  psor,
  "brennan-schwartz": brennanSchwartz,
  penalty,
  projection,
  syh: shiYangHuang,
  gsyh: generalisedShiYangHuang,
  modulus,
};

/** True for the solvers that improve a guess sweep by sweep. */
export const startsFromGuess = (solver: GridSettings["solver"]): boolean =>
  ["psor", "syh", "gsyh", "modulus"].includes(solver);

/** Keeps the solver's error, added up over the steps, well under the grid's own, which falls with the square of its size. */
function autoTolerance(nodes: number, steps: number): number {
  return Math.max(1e-14, Math.min(1e-6, 1 / (nodes * nodes * steps)));
}

/** The solver that the settings name, set up for a problem. */
export function solverFor(problem: GridProblem, settings: GridSettings): ComplementaritySolver {
  const size = problem.mesh.length;
  const { omega, tolerance, iterations } = settings;
  return SOLVERS[settings.solver]({
    size,
    region: problem.exercise?.region ?? "low",
    omega,
    tolerance: tolerance === "auto" ? autoTolerance(size, settings.steps * settings.refinement) : tolerance,
    scale: problem.scale,
    mostIterations: iterations === "auto" ? 10_000 + 10 * size : iterations,
  });
}
