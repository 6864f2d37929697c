import type { GridProblem, GridSettings } from "../problem";
import { brennanSchwartz, freeBoundary, projection } from "./direct";
import { generalisedShiYangHuang, shiYangHuang } from "./fixed-point";
import { modulus } from "./modulus";
import { penalty } from "./penalty";
import { psor } from "./psor";
import type { ComplementaritySolver, SolverFactory } from "./solver";

const SOLVERS: Record<GridSettings["solver"], SolverFactory> = {
  auto: brennanSchwartz,
  "free-boundary": freeBoundary,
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

const LEAST_TOLERANCE = 1e-15;
/** A step's tolerance grows with the value, which deep in the money is a few strikes. */
const SAFETY = 4;

/** Keeps the solver's error, added up over the steps, well under the grid's own, which falls with the square of its size. */
function autoTolerance(nodes: number, steps: number): number {
  return Math.max(1e-14, Math.min(1e-6, 1 / (nodes * nodes * steps)));
}

/** Each step's error is handed on to the next, so a tolerance for the price is shared among them all. */
function shareOfStep(tolerance: number, { events }: GridProblem, settings: GridSettings): number {
  const stretches = events.length + 1;
  const steps = settings.steps * Math.sqrt(stretches) + stretches * (3 + Math.min(settings.rannacher, settings.steps));
  return Math.max(LEAST_TOLERANCE, tolerance / (SAFETY * steps * settings.refinement));
}

/** The solver that the settings name, set up for a problem. */
export function solverFor(problem: GridProblem, settings: GridSettings): ComplementaritySolver {
  const size = problem.mesh.length;
  const { omega, tolerance, iterations } = settings;
  const steps = settings.steps * settings.refinement;
  return SOLVERS[settings.solver]({
    size,
    omega,
    tolerance: tolerance === "auto" ? autoTolerance(size, steps) : shareOfStep(tolerance, problem, settings),
    scale: problem.scale,
    mostIterations: iterations === "auto" ? 10_000 + 10 * size : iterations,
  });
}
