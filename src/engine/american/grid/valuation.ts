import { LRUCache } from "lru-cache";
import { centralSlope } from "../../greeks/bumps";
import { CALL, type Contract, type Exercise, payoff } from "../../market/contract";
import { escrowSlopes, hasSpotDrops, lessEscrow } from "../../market/dividends";
import type { GridSettings } from "../../grid/problem";
import { greeksReader, type SpotGreeks, valueAt } from "../../grid/readout";
import { solveGrid, stepsFor } from "../../grid/solve";
import { startsFromGuess } from "../../grid/solvers/by-name";
import { boundaryCount } from "../region";
import { type Detail, exercisedNow, type Valuation } from "../../greeks/valuation";
import { type VanillaMesh, vanillaMesh } from "./mesh";
import { vanillaProblem } from "./problem";

export interface GridValuation extends Valuation {
  /** The solver's mean iterations a time step. */
  readonly iterations: number;
}

/** A solved grid for a strike of 1. */
interface Solution {
  readonly iterations: number;
  valueAt(spot: number): number;
  greeksAt(spot: number): SpotGreeks;
}

// One solve serves every spot on its mesh, and with no cash dividends every strike. Bounded in nodes, about 5 MB.
const solutions = new LRUCache<string, Solution>({ maxSize: 30_000 });

function solution(unit: Contract, exercise: Exercise, mesh: VanillaMesh, settings: GridSettings): Solution {
  const key = JSON.stringify([{ ...unit, spot: 0 }, exercise, mesh, settings]);
  const known = solutions.get(key);
  if (known) return known;
  const stepper = solveGrid(vanillaProblem(unit, exercise, mesh, settings), settings);
  const today = { yearsLeft: unit.years, spots: stepper.spots, values: stepper.values };
  let reader: ((spot: number) => SpotGreeks) | undefined;
  const solved: Solution = {
    iterations: stepper.iterations / stepper.stepsTaken,
    valueAt: (spot) => valueAt(today, spot),
    greeksAt(spot) {
      if (!reader && exercise === "american" && settings.rannacher > 0) {
        // Prices keep the undamped values, so that asking for a Greek does not move them.
        today.values = today.values.slice();
        stepper.dampLastStep();
      }
      reader ??= greeksReader(stepper, mesh.drift);
      return reader(spot);
    },
  };
  solutions.set(key, solved, { size: today.spots.length });
  return solved;
}

/** The same contract in units of its strike. */
export const perStrike = (contract: Contract): Contract => ({
  ...contract,
  spot: contract.spot / contract.strike,
  strike: 1,
  dividends: contract.dividends.map(({ years, amount }) => ({ years, amount: amount / contract.strike })),
});

/** False where early exercise can never pay, so that the option is worth what a European one is. */
export const mayExerciseEarly = (contract: Contract, exercise: Exercise): boolean =>
  exercise !== "european" &&
  exercise !== 1 &&
  (boundaryCount(contract) > 0 || (contract.side === CALL && contract.dividends.length > 0));

const ROUNDING = 1e-13;

/**
 * An exercise boundary snaps to a node, so a small bump would see it stand still. These move it by about a node each
 * way, which averages the snapping out, and they shrink with the mesh.
 */
function bumpSizes(contract: Contract, exercise: Exercise, settings: GridSettings): { vol: number; rate: number } {
  const share = exercise === "american" ? Math.min(0.03, 7 / (settings.nodes * settings.refinement)) : 0.003;
  return {
    vol: share * contract.vol,
    rate: Math.min(1, 10 * contract.vol) * Math.max(2e-4, 1.5 * share * Math.abs(contract.rate)),
  };
}

/** An option's value straight from one grid. Its deviation σ√T is above `LEAST_DEVIATION`. */
export function gridValuation(
  contract: Contract,
  exercise: Exercise,
  settings: GridSettings,
  detail: Detail,
): GridValuation {
  const { side, strike, rate, vol } = contract;
  const unit = perStrike(contract);
  const mesh = vanillaMesh(unit, exercise, settings);
  const solved = solution(unit, exercise, mesh, settings);
  const { iterations } = solved;
  const { spot } = lessEscrow(unit);
  const value = solved.valueAt(spot);
  const intrinsic = exercise === "american" ? payoff(side, unit.spot, 1) : 0;
  const isExercised =
    intrinsic > 0 && value <= intrinsic + ROUNDING * (1 + spot) && mayExerciseEarly(contract, exercise);
  if (isExercised) return { ...exercisedNow(contract), iterations };
  const price = Math.max(strike * value, exercise === "american" ? payoff(side, contract.spot, strike) : 0);
  if (detail === "price") return { price, exercise: false, iterations };

  const { delta, gamma, theta } = solution(unit, exercise, mesh, exactly(settings)).greeksAt(spot);
  const decay = strike * (theta + delta * escrowSlopes(unit).perYear);
  // Signs that theory fixes are kept against rounding. A European grid is left raw, so that its oscillations can be studied.
  const isConvex = exercise !== "european" && (side === CALL || !hasSpotDrops(contract));
  const spotGreeks = {
    delta: exercise === "european" ? delta : side * Math.max(0, side * delta),
    gamma: (isConvex && settings.rannacher > 0 ? Math.max(0, gamma) : gamma) / strike,
    theta: exercise === "american" && contract.dividends.length === 0 ? Math.min(0, decay) : decay,
  };
  if (detail === "spot-greeks") return { price, exercise: false, iterations, ...spotGreeks };

  const bumped = (change: Partial<Contract>): number => {
    const moved = { ...unit, ...change };
    return (
      strike * Math.max(intrinsic, solution(moved, exercise, mesh, exactly(settings)).valueAt(lessEscrow(moved).spot))
    );
  };
  const bumps = bumpSizes(contract, exercise, settings);
  const vega = centralSlope((shift) => bumped({ vol: vol + shift }), bumps.vol);
  const rho = centralSlope((shift) => bumped({ rate: rate + shift }), bumps.rate);
  return { price, exercise: false, iterations, ...spotGreeks, vega: isConvex ? Math.max(0, vega) : vega, rho };
}

/** The same grid with no iteration, for differences that a tolerance would swamp. Projection's answer is its own. */
export const exactly = (settings: GridSettings): GridSettings =>
  settings.solver === "projection" ? settings : { ...settings, solver: "auto" };

/** Estimated microseconds that the solver spends on a node in one step. */
function solverCost({ solver, omega, iterations }: GridSettings, stiffness: number): number {
  if (solver === "penalty") return 0.02 * (3 + Math.sqrt(stiffness) / 5);
  if (!startsFromGuess(solver)) return 0.004;
  // At the best omega the sweeps grow like the root of the step's stiffness, and away from it like the stiffness.
  const best = 3 + 1.6 * Math.sqrt(stiffness);
  const sweeps = omega === "auto" ? best : Math.max(best, (1.5 * stiffness * (2 - omega)) / omega, 6 / (2 - omega));
  return (solver === "psor" ? 0.002 : 0.015) * Math.min(sweeps, iterations === "auto" ? Infinity : iterations);
}

/** Estimated microseconds for one solve. */
export function gridCost(contract: Contract, exercise: Exercise, settings: GridSettings): number {
  const stretches = contract.dividends.length + (typeof exercise === "number" ? exercise : 1);
  const stepsEach = stepsFor(settings, 1 / stretches);
  const steps = stretches * (stepsEach + Math.min(settings.rannacher, stepsEach));
  const nodes = settings.nodes * settings.refinement;
  const solving = exercise === "american" ? solverCost(settings, nodes ** 2 / (40 * stepsEach * stretches)) : 0.004;
  const assembling = settings.scheme === "van-leer" ? 0.05 : 0.008;
  return 20 + nodes * steps * (assembling + solving) * (settings.stepping === "adaptive" ? 3 : 1);
}
