import { eliminate, MATRIX, UNKNOWNS } from "../../math/elimination";
import { exp } from "../../math/exp";
import { RandomStream } from "../../math/random";
import { vectors } from "../../math/tridiagonal";
import type { Game } from "./game";
import { bestStretch, type ExerciseRule, LEARNING_BLOCK, rangeOn, ruleAtExpiry } from "./rule";

const TERMS = 5;
const FEWEST_PATHS_A_TERM = 4;

/** A polynomial fitted by least squares to points with x from -1 to 1, through its normal equations. */
class PolynomialFit {
  private readonly powerSums = new Float64Array(2 * TERMS - 1);
  private readonly productSums = new Float64Array(TERMS);

  add(x: number, y: number): void {
    const { powerSums, productSums } = this;
    for (let degree = 0, power = 1; degree < powerSums.length; degree++, power *= x) {
      powerSums[degree] += power;
      if (degree < TERMS) productSums[degree] += power * y;
    }
  }

  /** Elimination stops at the first term that the points cannot tell from the ones before. */
  solve(): (x: number) => number {
    const { powerSums, productSums } = this;
    const most = Math.min(TERMS, Math.ceil(powerSums[0] / FEWEST_PATHS_A_TERM));
    for (let row = 0; row < most; row++) MATRIX.set(powerSums.subarray(row, row + most), row * most);
    UNKNOWNS.set(productSums);
    const leastPivots = Array.from({ length: most }, (_, term) => 1e-10 * powerSums[2 * term]);
    const coefficients = Array.from(UNKNOWNS.subarray(0, eliminate(most, leastPivots)));
    return (x) => coefficients.reduceRight((sum, coefficient) => sum * x + coefficient, 0);
  }
}

/**
 * Longstaff and Schwartz's rule: exercise where that gains more than a regression, on the spot, of what each path goes on
 * to gain. The paths are drawn backwards by the Brownian bridge, so only one date of them is ever in memory.
 */
export function leastSquaresRule(game: Game, paths: number, seed: number): ExerciseRule {
  const { dates, start, drift, deviation } = game;
  const rule = ruleAtExpiry(game);
  const stream = new RandomStream(seed, LEARNING_BLOCK);
  const [heights, gains, normals] = vectors(3, paths);
  stream.fillNormals(normals);
  for (let path = 0; path < paths; path++) {
    heights[path] = start + drift * dates + deviation * Math.sqrt(dates) * normals[path];
    gains[path] = game.gain(dates, heights[path]);
  }
  for (let date = dates - 1; date > 0; date--) {
    bridgeBack(game, date, heights, normals, stream);
    const [lowest, highest] = rangeOn(game, date);
    // Only paths where exercising gains something take part, so that the fit is spent where the choice lies.
    const [low, top] = bestStretch(game, date, (height) => game.gain(date, height), [lowest, Math.min(0, highest)]);
    const bottom = Math.max(low, lowest);
    if (!(top > bottom)) continue;
    const held = fitHeld(heights, gains, bottom, top);
    const advantage = (height: number): number => game.gain(date, height) - Math.max(0, held(height));
    const [from, to] = bestStretch(game, date, advantage, [bottom, top]);
    rule.lows[date] = Math.max(from, low);
    rule.highs[date] = to;
    exercisePaths(game, rule, date, heights, gains);
  }
  return rule;
}

/** Moves every path back to a date, given where it is on the next. */
function bridgeBack(
  game: Game,
  date: number,
  heights: Float64Array,
  normals: Float64Array,
  stream: RandomStream,
): void {
  const { start } = game;
  const share = date / (date + 1);
  const spread = game.deviation * Math.sqrt(share);
  stream.fillNormals(normals);
  for (let path = 0; path < heights.length; path++)
    heights[path] = start + share * (heights[path] - start) + spread * normals[path];
}

/** What holding gains, as a function of the height, from the paths between two heights. */
function fitHeld(heights: Float64Array, gains: Float64Array, bottom: number, top: number): (height: number) => number {
  const least = exp(bottom);
  const stretch = 2 / (exp(top) - least);
  const fit = new PolynomialFit();
  for (let path = 0; path < heights.length; path++) {
    const height = heights[path];
    if (height >= bottom && height < top) fit.add((exp(height) - least) * stretch - 1, gains[path]);
  }
  const polynomial = fit.solve();
  return (height) => polynomial((exp(height) - least) * stretch - 1);
}

function exercisePaths(game: Game, rule: ExerciseRule, date: number, heights: Float64Array, gains: Float64Array): void {
  const low = rule.lows[date];
  const high = rule.highs[date];
  for (let path = 0; path < heights.length; path++)
    if (heights[path] > low && heights[path] < high) gains[path] = game.gain(date, heights[path]);
}
