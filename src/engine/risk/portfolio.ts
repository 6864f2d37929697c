import type { Highs } from "highs";
import { noAnswer, rounded } from "../../refusal";
import { type Allocation, CvarProgram, notSolved, type Optimum, outcomesOf } from "./cvar-program";
import { meanOf, sortedCopy, type Tail, tailOf } from "./tail";

/** With neither, the least CVaR of all is wanted. */
export interface Goal {
  /** The mean, at which the least CVaR is wanted. */
  readonly target?: number;
  /** The most CVaR, under which the highest mean is wanted. */
  readonly budget?: number;
}

export interface Portfolio extends Tail {
  readonly weights: Float64Array;
  readonly mean: number;
}

/** Relative to the size of a return. It lets through a limit that was copied from a message or an earlier result. */
const SLACK = 1e-7;
const CLOSE_ENOUGH = 1e-11;
const MOST_NEWTON_STEPS = 60;

/** The returns in units of their mean size. Loops, since `map` would allocate for each of millions. */
function scaledToOne(given: Float64Array): { size: number; returns: Float64Array } {
  let sum = 0;
  for (let at = 0; at < given.length; at++) sum += Math.abs(given[at]);
  const size = sum / given.length || 1;
  if (!Number.isFinite(size)) throw notSolved();
  const returns = new Float64Array(given.length);
  for (let at = 0; at < given.length; at++) returns[at] = given[at] / size;
  return { size, returns };
}

function columnMeans({ returns, assets }: Allocation): Float64Array {
  const sums = new Float64Array(assets);
  for (let at = 0; at < returns.length; at++) sums[at % assets] += returns[at];
  return sums.map((sum) => (sum * assets) / returns.length);
}

/** The highest mean within the limits: all that is free goes to the best asset, then the next. */
function highestMean(means: Float64Array, { leastWeight, mostWeight }: Allocation): number {
  let free = 1 - means.length * leastWeight;
  return sortedCopy(means).reduceRight((sum, mean) => {
    const extra = Math.min(free, mostWeight - leastWeight);
    free -= extra;
    return sum + (leastWeight + extra) * mean;
  }, 0);
}

/**
 * The highest mean whose least CVaR is within the budget. From the safest portfolio's mean up, that CVaR is convex and
 * piecewise linear, and each solve gives its slope. So after one step Newton's method closes in from above, and ends exactly.
 */
function withinBudget(program: CvarProgram, budget: number, safest: number, highest: number): Optimum {
  let target = (safest + highest) / 2;
  for (let step = 0; step < MOST_NEWTON_STEPS; step++) {
    const optimum = program.solve(target);
    const { slope } = optimum;
    const excess = optimum.conditionalValueAtRisk - budget;
    const isFlat = !(slope > CLOSE_ENOUGH);
    if (excess <= CLOSE_ENOUGH && (step > 0 || target === highest)) return optimum;
    const aim = isFlat ? (excess > CLOSE_ENOUGH ? safest : highest) : target - excess / slope;
    const next = Math.min(highest, Math.max(safest, aim));
    if (next === target) return optimum;
    target = next;
  }
  throw notSolved();
}

function bestWeights(highs: Highs, allocation: Allocation, { target, budget }: Goal): Float64Array {
  const { size, returns } = scaledToOne(allocation.returns);
  const scaled = { ...allocation, returns };
  // The weights sum to 1, so the means can be measured from their centre, in units of their spread.
  const means = columnMeans(scaled);
  const centre = meanOf(means);
  const spread = means.reduce((most, mean) => Math.max(most, Math.abs(mean - centre)), 0);
  const hasChoice = spread > CLOSE_ENOUGH;
  const spreadMeans = means.map((mean) => (hasChoice ? (mean - centre) / spread : 0));
  const highest = highestMean(spreadMeans, allocation);
  const lowest = -highestMean(
    spreadMeans.map((mean) => -mean),
    allocation,
  );

  const program = new CvarProgram(highs, scaled, spreadMeans);
  try {
    if (target !== undefined) {
      const [least, most] = [lowest, highest].map((mean) => size * (centre + spread * mean));
      if (target < least - SLACK * size || target > most + SLACK * size) {
        throw noAnswer(
          `target ${target} cannot be met: these weights allow a mean from ${rounded(least)} to ${rounded(most)}. Choose one in that range, for the same period as the returns.`,
        );
      }
      const wanted = Math.min(highest, Math.max(lowest, (target / size - centre) / spread));
      return program.solve(hasChoice ? wanted : undefined).weights;
    }
    const safest = program.solve();
    if (budget === undefined) return safest.weights;
    const leastCvar = safest.conditionalValueAtRisk;
    if (budget / size < leastCvar - SLACK * Math.max(1, Math.abs(leastCvar))) {
      throw noAnswer(
        `budget ${budget} cannot be met: these weights allow a CVaR from ${rounded(size * leastCvar)} up. Raise it to that or more.`,
      );
    }
    const safestMean = safest.weights.reduce((sum, weight, asset) => sum + weight * spreadMeans[asset], 0);
    return withinBudget(program, Math.max(leastCvar, budget / size), Math.min(safestMean, highest), highest).weights;
  } finally {
    program.dispose();
  }
}

/** The best portfolio by CVaR. Its figures are those of its own returns, as `tailOf` gives them. */
export function bestPortfolio(highs: Highs, allocation: Allocation, goal: Goal): Portfolio {
  const weights = bestWeights(highs, allocation, goal);
  const outcomes = outcomesOf(allocation, weights);
  return { weights, mean: meanOf(outcomes), ...tailOf(sortedCopy(outcomes), allocation.tailCount) };
}

/** Estimated microseconds. */
export const portfolioCost = ({ returns, assets, tailCount }: Allocation, { budget }: Goal): number =>
  1000 + (0.05 * returns.length + 0.1 * assets * assets * (tailCount + assets)) * (budget === undefined ? 1 : 3);
