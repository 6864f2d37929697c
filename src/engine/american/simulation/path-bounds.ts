// The bounds that need only plain paths. Each makes its choices on paths other than those that it is priced on.
import { PUT } from "../../market/contract";
import { europeanPrice } from "../../european/black";
import { europeanGreeks } from "../../european/greeks";
import { exp } from "../../math/exp";
import { RandomStream } from "../../math/random";
import { evenMotion } from "../../montecarlo/bridge";
import type { Simulation } from "../../montecarlo/simulation";
import type { Game } from "./game";
import { followRule, LEARNING_BLOCK, ruleAtExpiry } from "./rule";

const PILOT_PATHS = 1024;

/** Makes a simulation from what one path gains, given its normals from `at` on. */
function byPath(game: Game, gainOf: (normals: Float64Array, at: number) => number): Simulation {
  return {
    dimensions: game.dates,
    motion: evenMotion(game.dates),
    outputs: 1,
    rarePayoff: game.rareGain,
    sample(normals, count, [values]) {
      for (let path = 0; path < count; path++) values[path] = game.base + gainOf(normals, path * game.dates);
    },
  };
}

/** Perfect foresight: the mean of each path's best gain, which no holder can beat. */
export const foresight = (game: Game): Simulation =>
  byPath(game, (normals, at) => {
    let best = 0;
    for (let date = 1, height = game.start; date <= game.dates; date++) {
      height += game.drift + game.deviation * normals[at++];
      if (height < 0) best = Math.max(best, game.gain(date, height));
    }
    return best;
  });

/** Cooney's maximal calculation (2005, algorithm 6-2): exercise on the one date with the best mean, which any holder can do. */
export function bestDate(game: Game, seed: number): Simulation {
  const normals = new Float64Array(PILOT_PATHS);
  new RandomStream(seed, LEARNING_BLOCK).fillNormals(normals);
  let best = { date: game.dates, total: 0 };
  for (let date = 1; date <= game.dates; date++) {
    const centre = game.start + game.drift * date;
    const spread = game.deviation * Math.sqrt(date);
    let total = 0;
    for (const normal of normals)
      total += game.gain(date, centre + spread * normal) + game.gain(date, centre - spread * normal);
    if (total > best.total) best = { date, total };
  }
  const rule = ruleAtExpiry(game);
  rule.highs[best.date] = 0;
  return followRule(game, rule);
}

const MOST_ITERATIONS = 8;
const TOLERANCE = 1e-3;

/** Paths that carry the option's value from a guess by Itô's lemma, and exercise once it has fallen to the payoff. */
function itoPaths(game: Game, guess: number): (normals: Float64Array, at: number) => number {
  const { strike, years, rate, dividendYield, vol } = game.put;
  const length = years / game.dates;
  return (normals, at) => {
    let value = guess;
    let height = game.start;
    let { spot } = game.put;
    for (let date = 1; date <= game.lastDate; date++) {
      const left = length * (game.dates - date + 1);
      const { delta, gamma, theta } = europeanGreeks({
        side: PUT,
        spot,
        strike,
        years: left,
        rate,
        dividendYield,
        vol,
      });
      height += game.drift + game.deviation * normals[at++];
      const next = strike * exp(height);
      value += (theta + 0.5 * (vol * spot) ** 2 * gamma) * length + delta * (next - spot);
      spot = next;
      if (spot < strike && (value <= strike - spot || date === game.dates)) return game.gain(date, height);
    }
    return 0;
  };
}

/**
 * The iterated Itô rule (Cooney 2005, algorithm 6-10): the price that the rule earns becomes its next guess. The Greeks
 * are the European ones, since the paper shows that its own iteration for them cannot find theta. Whether or not the
 * guess settles, the rule is one that a holder could follow, so its mean is low.
 */
export function iteratedIto(game: Game, seed: number): Simulation {
  const normals = new Float64Array(game.dates);
  let guess = europeanPrice(game.put);
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const stream = new RandomStream(seed, LEARNING_BLOCK);
    const gainOf = itoPaths(game, guess);
    let earned = game.base;
    for (let path = 0; path < PILOT_PATHS; path++) {
      stream.fillNormals(normals);
      earned += gainOf(normals, 0) / PILOT_PATHS;
    }
    const isSettled = Math.abs(earned - guess) <= TOLERANCE * guess;
    guess = earned;
    if (isSettled) break;
  }
  return byPath(game, itoPaths(game, guess));
}
