import type { Highs, Model } from "highs";
import { noAnswer } from "../../refusal";
import { sortedCopy, type Tail, tailOf } from "./tail";

/** Returns by scenario and asset, and the limits on each asset's weight. The weights sum to 1. */
export interface Allocation {
  /** A row of `assets` returns for each scenario. */
  readonly returns: Float64Array;
  readonly assets: number;
  /** How many of the worst scenarios CVaR is the mean of. */
  readonly tailCount: number;
  readonly leastWeight: number;
  readonly mostWeight: number;
}

/** An optimum, with how fast its CVaR rises with the mean that was asked for. */
export interface Optimum extends Tail {
  readonly weights: Float64Array;
  readonly slope: number;
}

/** The portfolio's return in each scenario. */
export function outcomesOf({ returns, assets }: Allocation, weights: Float64Array): Float64Array {
  const outcomes = new Float64Array(returns.length / assets);
  for (let scenario = 0, at = 0; scenario < outcomes.length; scenario++) {
    let sum = 0;
    for (let asset = 0; asset < assets; asset++, at++) sum += returns[at] * weights[asset];
    outcomes[scenario] = sum;
  }
  return outcomes;
}

const TOLERANCE = 1e-9;
const LARGEST_GAP = 1e-6;
const MEAN_COLUMN = 0;

export const notSolved = (): Error =>
  noAnswer("The linear program was not solved to full accuracy. Check returns for a column in other units.");

/**
 * Rockafellar and Uryasev's (2000) linear program for the least CVaR, given to HiGHS as its dual. That has a row for
 * each asset, whose prices are the weights, where the primal has one for each scenario:
 *
 *   maximise   target · ν + λ + leastWeight · Σa - mostWeight · Σb
 *   such that  Σ q · returns + ν · mean + λ + a - b = 0 for each asset,  Σq = tailCount,  0 ≤ q ≤ 1,  a, b ≥ 0.
 *
 * Only scenarios in the tail have q above 0, so one becomes a column only once it is in some solution's tail.
 * The solver's tolerances are absolute, so the returns must be scaled to about 1, and the means too, around 0.
 */
export class CvarProgram {
  private readonly model: Model;
  private readonly isColumn: Uint8Array;

  constructor(
    private readonly highs: Highs,
    private readonly allocation: Allocation,
    means: Float64Array,
  ) {
    const { returns, assets, tailCount, leastWeight, mostWeight } = allocation;
    const { infinity } = highs;
    const model = (this.model = highs.createModel());
    this.isColumn = new Uint8Array(returns.length / assets);
    model.options.set({
      output_flag: false,
      presolve: "off",
      solver: "simplex",
      dual_feasibility_tolerance: TOLERANCE,
      // At the highest mean most weights are at a limit, and HiGHS can fail to take its perturbation back out.
      dual_simplex_cost_perturbation_multiplier: 0,
    });
    const indices = Array.from(means, (_, asset) => asset);
    for (const sum of [...means.map(() => 0), tailCount]) model.addRow(sum, sum, { indices: [], values: [] });
    // HiGHS minimises, so each cost has the other sign.
    model.addCol(0, 0, 0, { indices, values: means });
    model.addCol(-1, -infinity, infinity, { indices, values: means.map(() => 1) });
    for (const asset of indices) {
      model.addCol(-leastWeight, 0, infinity, { indices: [asset], values: [1] });
      model.addCol(mostWeight, 0, infinity, { indices: [asset], values: [-1] });
    }
    const guess = guessedWeights(highs, allocation, means);
    const outcomes = outcomesOf(allocation, guess ?? new Float64Array(assets).fill(1 / assets));
    this.addWorst(outcomes, Infinity, Math.ceil((guess ? 1.2 : 2) * tailCount) + assets);
  }

  /** The least CVaR, at that mean if one is given. The mean must be one that some weights have. */
  solve(target?: number): Optimum {
    const { model, allocation } = this;
    const { assets, tailCount, leastWeight, mostWeight } = allocation;
    const reach = target === undefined ? 0 : this.highs.infinity;
    model.changeColBounds(MEAN_COLUMN, -reach, reach);
    model.changeColCost(MEAN_COLUMN, -(target ?? 0));
    for (;;) {
      if (!this.run()) {
        // Rounding can put the highest or lowest mean just out of reach. Equal weights have a mean of 0.
        model.changeColCost(MEAN_COLUMN, -(target ?? 0) * (1 - 10 * TOLERANCE));
        model.clearSolver();
        if (!this.run()) throw notSolved();
      }
      const { rowDual, colValue } = model.getSolution();
      const weights = rowDual.slice(0, assets).map((price) => onLimit(-price, leastWeight, mostWeight));
      const outcomes = outcomesOf(allocation, weights);
      if (this.addWorst(outcomes, rowDual[assets], tailCount + assets) > 0) continue;
      const tail = tailOf(sortedCopy(outcomes), tailCount);
      // The dual's value is a lower bound on every portfolio's CVaR, so one that meets it is proved to be the best.
      const gap = tail.conditionalValueAtRisk + model.getObjectiveValue() / tailCount;
      if (!(Math.abs(gap) < LARGEST_GAP)) throw notSolved();
      return { ...tail, weights, slope: colValue[MEAN_COLUMN] / tailCount };
    }
  }

  dispose(): void {
    this.model.dispose();
  }

  private run(): boolean {
    return this.model.run().modelStatus === this.highs.constants.modelStatus.optimal;
  }

  /** Adds up to `most` of the worst scenarios under `ceiling` that are not yet columns, and says how many. */
  private addWorst(outcomes: Float64Array, ceiling: number, most: number): number {
    const { returns, assets } = this.allocation;
    const missing: number[] = [];
    for (let scenario = 0; scenario < outcomes.length; scenario++)
      if (!this.isColumn[scenario] && outcomes[scenario] < ceiling - TOLERANCE) missing.push(scenario);
    const added = worstOf(missing, outcomes, most);
    if (added.length === 0) return 0;
    const rows = assets + 1;
    const values = new Float64Array(added.length * rows).fill(1);
    const indices = new Int32Array(values.length).map((_, at) => at % rows);
    const starts = new Int32Array(added.length + 1).map((_, column) => column * rows);
    for (const [column, scenario] of added.entries()) {
      this.isColumn[scenario] = 1;
      values.set(returns.subarray(scenario * assets, (scenario + 1) * assets), column * rows);
    }
    const zeros = new Float64Array(added.length);
    this.model.addCols({
      cost: zeros,
      lower: zeros,
      upper: zeros.map(() => 1),
      matrix: { format: "csc", numRows: rows, numCols: added.length, starts, indices, values },
    });
    return added.length;
  }
}

/** The `most` scenarios with the lowest outcomes. Only plain numbers are sorted, which is several times as fast. */
function worstOf(scenarios: number[], outcomes: Float64Array, most: number): number[] {
  if (scenarios.length <= most) return scenarios;
  const sorted = new Float64Array(scenarios.length);
  for (let index = 0; index < sorted.length; index++) sorted[index] = outcomes[scenarios[index]];
  const edge = sorted.sort()[most - 1];
  const below = scenarios.filter((scenario) => outcomes[scenario] < edge);
  return below.concat(scenarios.filter((scenario) => outcomes[scenario] === edge)).slice(0, most);
}

const SAMPLE_STRIDE = 16;
const TAIL_PER_ASSET = 5;

/** The least-CVaR weights for a sample of the scenarios, if that has a tail long enough to tell which will matter. */
function guessedWeights(highs: Highs, allocation: Allocation, means: Float64Array): Float64Array | undefined {
  const { returns, assets } = allocation;
  const tailCount = Math.floor(allocation.tailCount / SAMPLE_STRIDE);
  if (tailCount < TAIL_PER_ASSET * assets) return undefined;
  const sample = new Float64Array(assets * Math.floor(returns.length / assets / SAMPLE_STRIDE));
  for (let at = 0; at < sample.length; at += assets)
    sample.set(returns.subarray(at * SAMPLE_STRIDE, at * SAMPLE_STRIDE + assets), at);
  const program = new CvarProgram(highs, { ...allocation, returns: sample, tailCount }, means);
  try {
    return program.solve().weights;
  } finally {
    program.dispose();
  }
}

const ROUNDING = 1e-12;

/** A weight that is at a limit but for rounding is put on it, so that an asset left out shows as 0. */
const onLimit = (weight: number, least: number, most: number): number =>
  weight < least + ROUNDING ? least : weight > most - ROUNDING ? most : weight;
