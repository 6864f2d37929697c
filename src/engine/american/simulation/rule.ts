import { normalDensity } from "../../math/normal";
import { findRoot } from "../../math/roots";
import { evenMotion } from "../../montecarlo/bridge";
import type { Simulation } from "../../montecarlo/simulation";
import type { Game } from "./game";

/** Exercise on a date if the height is over its low and under its high. */
export interface ExerciseRule {
  readonly lows: Float64Array;
  readonly highs: Float64Array;
}

/** A rule that exercises at expiry and, so far, on no other date. */
export function ruleAtExpiry({ dates }: Game): ExerciseRule {
  const lows = new Float64Array(dates + 1).fill(-Infinity);
  const highs = lows.slice();
  highs[dates] = 0;
  return { lows, highs };
}

const SCAN_POINTS = 40;
/** In deviations of the height on a date. Hardly a path goes further. */
const REACH = 4.5;

/** The lowest and the highest height that matter on a date. */
export function rangeOn({ start, drift, deviation }: Game, date: number): [bottom: number, top: number] {
  const reach = REACH * deviation * Math.sqrt(date);
  return [start + drift * date - reach, start + drift * date + reach];
}

/**
 * The stretch of heights, from `bottom` to `top`, over which the paths on a date add up the most `advantage`. Weighing by
 * the paths keeps an estimate that is wild where they are few from deciding. With one boundary it has no lower end.
 */
export function bestStretch(
  game: Game,
  date: number,
  advantage: (height: number) => number,
  [bottom, top]: readonly [number, number],
): [low: number, high: number] {
  const step = (top - bottom) / SCAN_POINTS;
  const advantages: number[] = [];
  let best = { first: 0, last: -1, total: 0 };
  for (let point = 0, first = 0, total = 0; step > 0 && point <= SCAN_POINTS; point++) {
    if (game.hasTwoBoundaries && total <= 0) [first, total] = [point, 0];
    const height = bottom + point * step;
    advantages.push(advantage(height));
    total +=
      advantages[point] * normalDensity((height - game.start - game.drift * date) / (game.deviation * Math.sqrt(date)));
    if (total >= best.total && advantages[point] > 0) best = { first, last: point, total };
  }
  const crossingAfter = (point: number): number => {
    const [low, atLow, atHigh] = [bottom + point * step, advantages[point], advantages[point + 1]];
    return atLow * atHigh <= 0 ? findRoot(advantage, { low, atLow, high: low + step, atHigh }, 1e-3 * step) : low;
  };
  if (best.last < 0) return [-Infinity, -Infinity];
  return [best.first > 0 ? crossingAfter(best.first - 1) : -Infinity, crossingAfter(best.last)];
}

/** Paths that follow a rule. No rule beats the best one, so their mean is at most the option's value. */
export function followRule(game: Game, { lows, highs }: ExerciseRule): Simulation {
  const { start, drift, deviation, base, lastDate } = game;
  const dimensions = Math.max(1, lastDate);
  return {
    dimensions,
    motion: evenMotion(dimensions),
    outputs: 1,
    rarePayoff: game.rareGain,
    sample(normals, count, [values]) {
      for (let path = 0; path < count; path++) {
        values[path] = base;
        let height = start;
        for (let date = 1, at = path * dimensions; date <= lastDate; date++) {
          height += drift + deviation * normals[at++];
          if (height >= highs[date] || height <= lows[date]) continue;
          values[path] += game.gain(date, height);
          break;
        }
      }
    },
  };
}

/** The block of a seed's stream that rules are learnt on. Prices are drawn from the blocks from 0 up. */
export const LEARNING_BLOCK = -1;
