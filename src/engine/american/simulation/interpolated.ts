import { cubicAt } from "../../math/interpolation";
import { normalQuantile } from "../../math/normal";
import { RandomStream } from "../../math/random";
import type { Game } from "./game";
import { bestStretch, type ExerciseRule, LEARNING_BLOCK, rangeOn, ruleAtExpiry } from "./rule";

const POINTS = 160;
const DRAWS = 64;

/** Moves from one date to the next: one in each of equally likely strata, in mirrored pairs, scaled to the right variance. */
function drawMoves({ drift, deviation }: Game, stream: RandomStream): Float64Array {
  const half = Array.from({ length: DRAWS / 2 }, (_, stratum) => normalQuantile((stratum + stream.uniform()) / DRAWS));
  const scale = deviation / Math.sqrt(half.reduce((sum, normal) => sum + normal * normal, 0) / half.length);
  return Float64Array.from(half.flatMap((normal) => [drift + scale * normal, drift - scale * normal]));
}

/** Evenly spaced heights that cover the paths on a date, and what exercising and holding gain there. */
interface Mesh {
  readonly heights: Float64Array;
  readonly gains: Float64Array;
  readonly held: Float64Array;
}

function meshOn(game: Game, date: number): Mesh {
  const [bottom, top] = rangeOn(game, date);
  const heights = new Float64Array(POINTS).map((_, point) => bottom + ((top - bottom) * point) / (POINTS - 1));
  return { heights, gains: heights.map((height) => game.gain(date, height)), held: new Float64Array(POINTS) };
}

/** The mean, over the moves from a height, of the better of exercising and holding on the next date. */
function meanGain({ heights, gains, held }: Mesh, from: number, moves: Float64Array): number {
  const perHeight = (POINTS - 1) / (heights[POINTS - 1] - heights[0]);
  let sum = 0;
  for (let draw = 0; draw < DRAWS; draw++) {
    const height = from + moves[draw];
    const interval = Math.max(0, Math.min(POINTS - 2, Math.floor((height - heights[0]) * perHeight)));
    sum += Math.max(cubicAt(heights, gains, height, interval), cubicAt(heights, held, height, interval));
  }
  return sum / DRAWS;
}

/**
 * Cooney's interpolated expectation (2005, algorithm 6-5): what holding gains is simulated from a mesh of spots on each
 * date, and interpolated between them. His draws run on to expiry. These stop at the next date's mesh, which estimates
 * the same thing at a cost that grows with the dates and not with their square.
 */
export function interpolatedRule(game: Game, seed: number): ExerciseRule {
  const rule = ruleAtExpiry(game);
  const stream = new RandomStream(seed, LEARNING_BLOCK);
  let next = meshOn(game, game.dates);
  for (let date = game.dates - 1; date > 0; date--) {
    const mesh = meshOn(game, date);
    const { heights, held } = mesh;
    const moves = drawMoves(game, stream);
    for (let point = 0; point < POINTS; point++) held[point] = meanGain(next, heights[point], moves);
    const advantage = (height: number): number => game.gain(date, height) - Math.max(0, cubicAt(heights, held, height));
    [rule.lows[date], rule.highs[date]] = bestStretch(game, date, advantage, [
      heights[0],
      Math.min(0, heights[POINTS - 1]),
    ]);
    next = mesh;
  }
  return rule;
}
