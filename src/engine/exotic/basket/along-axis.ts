// A basket's mean payoff along one normal, exactly. Leg k is ±exp(logs[k] + slopes[k]·x - slopes[k]²/2).
import type { Side } from "../../market/contract";
import { exp } from "../../math/exp";
import { normalCdf } from "../../math/normal";
import { findRoot } from "../../math/roots";

/** The mean payoff, from the log of each leg's mean along the axis. */
export type AlongAxis = (logs: Float64Array) => number;

/** Deviations after which a normal tail is dropped: it holds 4e-11. */
const REACH = 6.5;
const STRIDE = 0.8;
const TOLERANCE = 1e-7;

/** A sum of legs may cross the strike more than once, so the axis is scanned for crossings and for turns that hide two. */
export function sumAlong(side: Side, strike: number, signs: readonly number[], slopes: Float64Array): AlongAxis {
  const size = slopes.length;
  const lowest = Math.min(0, ...slopes) - REACH;
  const stops = Math.ceil((Math.max(0, ...slopes) + REACH - lowest) / STRIDE) + 1;
  const growthAt = (leg: number, x: number): number => exp(slopes[leg] * (x - 0.5 * slopes[leg]));
  const growths = new Float64Array(stops * size).map((_, at) =>
    growthAt(at % size, lowest + STRIDE * Math.floor(at / size)),
  );
  const means = new Float64Array(size);

  function gainAt(x: number): number {
    let gain = -strike;
    for (let leg = 0; leg < size; leg++) gain += means[leg] * growthAt(leg, x);
    return gain;
  }
  function riseAt(x: number): number {
    let rise = 0;
    for (let leg = 0; leg < size; leg++) rise += means[leg] * slopes[leg] * growthAt(leg, x);
    return rise;
  }
  /** What a crossing between two places adds: the mean gain beyond it, which is won or lost. */
  function crossing(low: number, atLow: number, high: number, atHigh: number): number {
    if (atLow > 0 === atHigh > 0) return 0;
    const root = findRoot(gainAt, { low, atLow, high, atHigh }, TOLERANCE);
    let beyond = -strike * normalCdf(-root);
    for (let leg = 0; leg < size; leg++) beyond += means[leg] * normalCdf(slopes[leg] - root);
    return atHigh > 0 ? beyond : -beyond;
  }

  return (logs) => {
    let total = -strike;
    for (let leg = 0; leg < size; leg++) total += means[leg] = signs[leg] * exp(logs[leg]);
    let value = 0;
    let lastGain = 0;
    let lastRise = 0;
    for (let stop = 0, at = 0; stop < stops; stop++) {
      let gain = -strike;
      let rise = 0;
      for (let leg = 0; leg < size; leg++) {
        const level = means[leg] * growths[at++];
        gain += level;
        rise += level * slopes[leg];
      }
      const high = lowest + STRIDE * stop;
      const low = high - STRIDE;
      if (stop === 0) value = gain > 0 === side > 0 ? side * total : 0;
      else if (rise * lastRise < 0 && gain * lastGain > 0 && gain * rise > 0) {
        const turn = findRoot(riseAt, { low, atLow: lastRise, high, atHigh: rise }, TOLERANCE);
        const atTurn = gainAt(turn);
        value += crossing(low, lastGain, turn, atTurn) + crossing(turn, atTurn, high, gain);
      } else value += crossing(low, lastGain, high, gain);
      lastGain = gain;
      lastRise = rise;
    }
    return value;
  };
}

const FAR = 40;

/** In logs the legs and the strike are straight lines, so the best (`direction` 1) or worst is each in turn for a stretch. */
export function extremeAlong(side: Side, strike: number, direction: Side, legSlopes: Float64Array): AlongAxis {
  const size = legSlopes.length;
  const slopes = Float64Array.of(...legSlopes, 0);
  const logMeans = new Float64Array(size + 1).fill(Math.log(strike));
  const heights = logMeans.slice();

  /** The mean of the extreme of the first `count` lines. */
  function meanExtreme(count: number): number {
    let line = 0;
    for (let other = 1; other < count; other++)
      if (direction * (heights[other] - heights[line] - FAR * (slopes[other] - slopes[line])) > 0) line = other;
    let mean = 0;
    for (let from = -FAR; line >= 0;) {
      let next = -1;
      let to = FAR;
      for (let other = 0; other < count; other++) {
        const gaining = direction * (slopes[other] - slopes[line]);
        const behind = direction * (heights[line] - heights[other]);
        if (!(gaining > 0 && behind < to * gaining)) continue;
        to = behind / gaining;
        next = other;
      }
      mean += exp(logMeans[line]) * (normalCdf(to - slopes[line]) - normalCdf(from - slopes[line]));
      from = to;
      line = next;
    }
    return mean;
  }

  return (logs) => {
    for (let leg = 0; leg < size; leg++) {
      logMeans[leg] = logs[leg];
      heights[leg] = logs[leg] - 0.5 * slopes[leg] * slopes[leg];
    }
    return direction * (meanExtreme(size + 1) - (side === direction ? strike : meanExtreme(size)));
  };
}
