import { mayExerciseEarly } from "../grid/valuation";
import { type Detail, exercisedNow, type Valuation } from "../../greeks/valuation";
import { thetaOfHeld } from "../theta";
import { bumpShare, centralSlope } from "../../greeks/bumps";
import { type Contract, type Exercise, payoff } from "../../market/contract";
import { escrowSlopes, hasSpotDrops } from "../../market/dividends";
import { MOST_STEPS } from "../../grid/problem";
import { badInput, noAnswer } from "../../../refusal";
import { rollBetweenDates } from "./between-dates";
import { type LatticeName, leastDepth } from "./moves";
import { rollBack } from "./roll-back";

export interface Lattice {
  readonly name: LatticeName;
  readonly depth: number;
}

const datesOf = (exercise: Exercise): number => (typeof exercise === "number" ? exercise : 1);

/** The depth, raised so that every exercise date falls on a step. */
const depthFor = (exercise: Exercise, depth: number): number =>
  datesOf(exercise) * Math.ceil(depth / datesOf(exercise));

function checkDepth(contract: Contract, { name, depth }: Lattice): void {
  const needed = leastDepth(contract);
  if (depth >= needed) return;
  const reason = `at this vol, rate and yield the spot drifts too far in one step`;
  if (needed <= MOST_STEPS)
    throw badInput(
      `depth ${depth} is too small for method=${name}: ${reason}. Use depth=${needed} or more, or method=grid.`,
    );
  throw noAnswer(`method=${name} cannot price this option at any depth allowed: ${reason}. Use method=grid.`);
}

const VOL_BUMP = 0.01;
const RATE_BUMP = 2e-4;
const LEAST_CLOSENESS = 0.05;
const ROUNDING = 1e-13;

/** An option's value on a lattice. Its deviation σ√T is above `LEAST_DEVIATION`. */
export function latticeValuation(contract: Contract, exercise: Exercise, lattice: Lattice, detail: Detail): Valuation {
  const { side, spot, strike, rate, vol } = contract;
  const depth = depthFor(exercise, lattice.depth);
  checkDepth(contract, { ...lattice, depth });
  const roll = contract.dividends.length > 0 ? rollBetweenDates : rollBack;
  const solve = (change: Partial<Contract>, steps: number) =>
    roll({ ...contract, ...change }, exercise, lattice.name, steps);
  const { spots, values } = solve({}, depth);
  const price = Math.max(0, values[1]);
  const intrinsic = exercise === "american" ? payoff(side, spot, strike) : 0;
  if (intrinsic > 0 && price <= intrinsic + ROUNDING * (spot + strike) && mayExerciseEarly(contract, exercise))
    return exercisedNow(contract);
  if (detail === "price") return { price, exercise: false };

  const [lowSlope, highSlope] = [0, 2].map((at) => (values[at] - values[1]) / (spots[at] - spots[1]));
  const gamma = (2 * (highSlope - lowSlope)) / (spots[2] - spots[0]);
  const delta = lowSlope + 0.5 * gamma * (spots[1] - spots[0]);
  const theta =
    thetaOfHeld({ ...contract, spot: spots[1] }, { price, delta, gamma }) + delta * escrowSlopes(contract).perYear;
  const valuation = { price, exercise: false, delta, gamma, theta };
  if (detail === "spot-greeks") return valuation;

  const closeness = Math.max(LEAST_CLOSENESS, bumpShare(contract));
  // The error swings with where the strike falls between levels. Moving the depth with the variance keeps them in place.
  const period = 2 * datesOf(exercise);
  const extra = period * Math.ceil((2 * VOL_BUMP * depth) / period);
  const keepsLevels = roll === rollBack && extra <= depth / 8;
  const [low, high] = [-1, 1].map((sign) => {
    const steps = keepsLevels ? depth + sign * extra : depth;
    const moved = vol * (keepsLevels ? Math.sqrt(steps / depth) : 1 + sign * closeness * VOL_BUMP);
    return { vol: moved, price: solve({ vol: moved }, steps).values[1] };
  });
  const rho = centralSlope(
    (shift) => solve({ rate: rate + shift }, depth).values[1],
    closeness * RATE_BUMP * Math.min(1, 10 * vol),
  );
  return { ...valuation, vega: (high.price - low.price) / (high.vol - low.vol), rho };
}

/** Microseconds for a level in a step, times the levels in a step's deviation. */
const LEVEL_COST: Record<LatticeName, number> = { crr: 0.002, trinomial: 0.005, ckl: 0.05 };

/** Estimated microseconds for one price. */
export function latticeCost(contract: Contract, exercise: Exercise, { name, depth }: Lattice): number {
  const { spot, years, vol, dividends } = contract;
  const steps = depthFor(exercise, depth);
  const deviation = vol * Math.sqrt(years);
  const paid = dividends.reduce((sum, { amount }) => sum + amount, 0);
  const dropped = hasSpotDrops(contract) ? Math.min(3, (2 * paid) / spot) / Math.max(deviation, 1e-9) : 0;
  const stretches = paid > 0 ? dividends.length + datesOf(exercise) : 1;
  const levels = Math.min(40_000, 40 + Math.sqrt(steps) * (14 + Math.min(deviation, 20) + dropped));
  return 20 + levels * (steps * (LEVEL_COST[name] + (paid > 0 ? 0.002 : 0)) + 0.1 * stretches);
}
