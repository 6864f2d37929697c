import { LRUCache } from "lru-cache";
import { bumpShare, centralSlope } from "../../greeks/bumps";
import { withCurveDecay } from "../../greeks/curve-decay";
import { forwardPeriods } from "../../market/curves";
import { CALL, type Contract, type Exercise, payoff } from "../../market/contract";
import { escrowSlopes, hasEscrow, hasSpotDrops, lessEscrow } from "../../market/dividends";
import type { GridSettings } from "../../grid/problem";
import { type SpotGreeks, valueAt } from "../../grid/readout";
import { type Solution, solutionOf } from "../../grid/solution";
import { stepsFor } from "../../grid/solve";
import { startsFromGuess } from "../../grid/solvers/by-name";
import { boundaryCount } from "../region";
import { type Detail, exercisedNow, type Valuation } from "../../greeks/valuation";
import { meshForSpot, type VanillaMesh } from "./mesh";
import { vanillaProblem } from "./problem";

export interface GridValuation extends Valuation {
  /** The solver's mean iterations a time step. */
  readonly iterations: number;
}

// One solve serves every spot on its mesh, and with no cash dividends every strike. Bounded in nodes, about 5 MB.
const solutions = new LRUCache<string, Solution>({ maxSize: 30_000 });

export const solutionKey = (unit: Contract, exercise: Exercise, mesh: VanillaMesh, settings: GridSettings): string =>
  JSON.stringify([{ ...unit, spot: 0 }, exercise, mesh, settings]);

/** The solved grid of a contract in units of its strike. `key` must tell it from every other. */
export function solution(
  unit: Contract,
  exercise: Exercise,
  mesh: VanillaMesh,
  settings: GridSettings,
  key = solutionKey(unit, exercise, mesh, settings),
): Solution {
  const known = solutions.get(key);
  if (known) return known;
  const solved = solutionOf(vanillaProblem(unit, exercise, mesh, settings), settings);
  solutions.set(key, solved, { size: solved.spots.length });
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

/** The price that a solved grid gives, and whether that is the value of exercising now. */
export function priceOn(
  solved: Solution,
  contract: Contract,
  exercise: Exercise,
): { price: number; exercise: boolean } {
  const { side, spot, strike } = contract;
  const value = strike * valueAt(solved, lessEscrow(contract).spot / strike);
  const intrinsic = exercise === "american" ? payoff(side, spot, strike) : 0;
  const isExercised =
    intrinsic > 0 && value <= intrinsic + ROUNDING * (strike + spot) && mayExerciseEarly(contract, exercise);
  return { price: isExercised ? intrinsic : Math.max(value, intrinsic), exercise: isExercised };
}

/** Delta, gamma and theta of holding on. */
export function spotGreeksOn(solved: Solution, contract: Contract): SpotGreeks {
  const { strike } = contract;
  const spot = lessEscrow(contract).spot / strike;
  const { delta, gamma, theta } = solved.greeksAt(spot);
  const flat = { delta, gamma: gamma / strike, theta: strike * theta + delta * escrowSlopes(contract).perYear };
  if (!contract.curves) return flat;
  return { ...flat, theta: withCurveDecay(contract, { ...flat, price: strike * valueAt(solved, spot) }).theta };
}

const LEAST_RATE_BUMP = 1e-6;

/** How far the rate is from one at which a put's interest over a stretch equals the dividend that ends it. Rho jumps there. */
function roomInRate({ side, strike, rate, dividends }: Contract): number {
  const rooms = dividends.map(({ years, amount }, index) =>
    Math.abs(Math.log1p(amount / strike) / (years - (dividends[index - 1]?.years ?? 0)) - rate),
  );
  return side === CALL ? Infinity : Math.min(...rooms);
}

/**
 * An exercise boundary snaps to a node, so a small bump would see it stand still. These move it by about a node each
 * way, which averages the snapping out, and they shrink with the mesh. A call's nodes are closer before a near ex-date.
 */
function bumpSizes(contract: Contract, exercise: Exercise, settings: GridSettings): { vol: number; rate: number } {
  const { rate, vol } = contract;
  const closeness = Math.max(0.01, bumpShare(contract));
  const share = exercise === "american" ? Math.min(0.08, 7 / settings.nodes) / settings.refinement : 0.003;
  return {
    vol: closeness * share * vol,
    rate: Math.min(
      closeness * Math.min(1, 10 * vol) * share * Math.max(0.01, Math.abs(rate)),
      exercise === "american" ? Math.max(LEAST_RATE_BUMP, Math.min(0.5, 20 * share) * roomInRate(contract)) : Infinity,
    ),
  };
}

/** The slope of holding on in the vol or the rate, from bumped contracts on the same mesh. */
export function bumpedSlope(
  input: "vol" | "rate",
  contract: Contract,
  exercise: Exercise,
  mesh: VanillaMesh,
  settings: GridSettings,
): number {
  const unit = perStrike(contract);
  const bumped = (shift: number): number => {
    const moved = { ...unit, [input]: unit[input] + shift };
    return contract.strike * solution(moved, exercise, mesh, settings).heldValueAt(lessEscrow(moved).spot);
  };
  return centralSlope(bumped, bumpSizes(contract, exercise, settings)[input]);
}

/** Keeps the signs that theory fixes against rounding. A European grid is left raw, so that its oscillations can be studied. */
export function withSoundSigns<Given extends Valuation & SpotGreeks>(
  valuation: Given,
  contract: Contract,
  exercise: Exercise,
  { rannacher }: GridSettings,
): Given {
  if (exercise === "european") return valuation;
  const { side, dividends, curves } = contract;
  const mayGrow = forwardPeriods(contract).some(({ dividendYield }) => dividendYield < 0);
  const { delta, gamma, theta, vega, rho } = valuation;
  const isConvex = side === CALL || !hasSpotDrops(contract);
  return {
    ...valuation,
    delta: side * Math.max(0, Math.min(mayGrow ? Infinity : 1, side * delta)),
    gamma: isConvex && rannacher > 0 ? Math.max(0, gamma) : gamma,
    theta: exercise === "american" && dividends.length === 0 && !curves ? Math.min(0, theta) : theta,
    ...(isConvex && vega !== undefined && { vega: Math.max(0, vega) }),
    ...(!hasEscrow(contract) && rho !== undefined && { rho: side * Math.max(0, side * rho) }),
  };
}

/** An option's value straight from one grid. Its deviation σ√T is above `LEAST_DEVIATION`. */
export function gridValuation(
  contract: Contract,
  exercise: Exercise,
  settings: GridSettings,
  detail: Detail,
): GridValuation {
  const unit = perStrike(contract);
  const mesh = meshForSpot(unit, exercise, settings);
  const solved = solution(unit, exercise, mesh, settings);
  const valuation = { ...priceOn(solved, contract, exercise), iterations: solved.iterations };
  if (valuation.exercise) return { ...valuation, ...exercisedNow(contract) };
  if (detail === "price") return valuation;
  const slopeIn = (input: "vol" | "rate"): number => bumpedSlope(input, contract, exercise, mesh, exactly(settings));
  const greeks = {
    ...spotGreeksOn(solution(unit, exercise, mesh, exactly(settings)), contract),
    ...(detail === "all-greeks" && { vega: slopeIn("vol"), rho: slopeIn("rate") }),
  };
  return withSoundSigns({ ...valuation, ...greeks }, contract, exercise, settings);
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
  const stretches =
    contract.dividends.length + (typeof exercise === "number" ? exercise : (contract.curves?.length ?? 1));
  const stepsEach = stepsFor(settings, 1 / stretches);
  const steps = stretches * (stepsEach + Math.min(settings.rannacher, stepsEach));
  const nodes = settings.nodes * settings.refinement;
  const solving = exercise === "american" ? solverCost(settings, nodes ** 2 / (40 * stepsEach * stretches)) : 0.004;
  const assembling = settings.scheme === "van-leer" ? 0.05 : 0.008;
  return 20 + nodes * steps * (assembling + solving) * (settings.stepping === "adaptive" ? 3 : 1);
}
