import { exp } from "../math/exp";
import { LOG_SQRT_TWO_PI, millsRatio, millsSlope, normalQuantile, SQRT_TWO_PI } from "../math/normal";
import { noAnswer } from "../../refusal";
import { valueOverVega } from "./black";

const PIECES_PER_UNIT = 16;
// √(ln(1 + x / value)) for the smallest value that a double holds.
const TABLE_END = 28;

/**
 * For small deviations Black's value over |log moneyness| depends on their ratio h alone: it is φ(h)·millsSlope(h) / h.
 * This tabulates the inverse as h / z, where z = ln(1 + moneyness / value), against √z, in which it is smooth.
 */
function inverseTable(): Float64Array {
  const table = new Float64Array(TABLE_END * PIECES_PER_UNIT + 2);
  table[0] = 1 / SQRT_TWO_PI;
  for (let piece = 1; piece < table.length; piece++) {
    const z = (piece / PIECES_PER_UNIT) ** 2;
    const target = z + Math.log(-Math.expm1(-z));
    let distance = z * table[piece - 1];
    for (let step = 0; step < 3; step++) {
      const slope = millsSlope(distance);
      distance *= 1 - slope * (Math.log(distance / slope) + 0.5 * distance * distance + LOG_SQRT_TWO_PI - target);
    }
    table[piece] = distance / z;
  }
  return table;
}

const INVERSE = inverseTable();

/** The table's h at that z. It is also the normal model's inverse, at any deviation. */
export function tabulatedDistance(z: number): number {
  const place = Math.min(Math.sqrt(z), TABLE_END) * PIECES_PER_UNIT;
  const piece = Math.max(1, (place + 0.5) | 0);
  const offset = place - piece;
  const before = INVERSE[piece - 1];
  const after = INVERSE[piece + 1];
  return z * (INVERSE[piece] + 0.5 * offset * (after - before + offset * (after + before - 2 * INVERSE[piece])));
}

/** Within 1e-4 for a deviation up to about 0.5, so that one step usually finishes the search. */
function guessFromValue(moneyness: number, share: number): number {
  const value = share * exp(-0.5 * moneyness);
  const ratio = moneyness / value;
  if (ratio < 1e-8) return SQRT_TWO_PI * value * (1 + (Math.PI / 12) * value * value);
  const z = ratio < 1e300 ? Math.log(1 + ratio) : Math.log(moneyness) + 0.5 * moneyness - Math.log(share);
  const distance = tabulatedDistance(z);
  const deviation = moneyness / distance;
  // The next term of the expansion in the deviation.
  const correction = (1 - distance * distance * (1 - distance * millsRatio(distance))) / 24;
  return deviation * (1 + deviation * deviation * correction);
}

/** Near the upper bound, what is missing from it is about two normal tails. */
function guessFromShortfall(moneyness: number, share: number): number {
  const tail = -normalQuantile((1 - share) / 2);
  return tail + Math.sqrt(tail * tail + 2 * moneyness);
}

// A step's error is of the order of its fourth power.
const LAST_STEP = 2e-4;
const MOST_STEPS = 60;

/**
 * The deviation σ√T at which `timeValueShare` is `share`, for a share strictly between 0 and 1. Householder steps of
 * the third order on the log of the value, or of its shortfall from 1 (Jäckel 2015), kept inside a bracket.
 */
export function impliedDeviation(signedMoneyness: number, share: number): number {
  const moneyness = Math.abs(signedMoneyness);
  const isHigh = share > 0.5;
  const target = isHigh ? 1 - share : share;
  let deviation = isHigh ? guessFromShortfall(moneyness, share) : guessFromValue(moneyness, share);
  let low = isHigh ? Math.sqrt(2 * moneyness) : 0;
  let high = Infinity;
  for (let iteration = 0; iteration < MOST_STEPS; iteration++) {
    const distance = moneyness / deviation;
    const half = 0.5 * deviation;
    const gap = half - distance;
    // The objective's reciprocal slope.
    const run = isHigh ? -millsRatio(Math.max(gap, 0)) - millsRatio(half + distance) : valueOverVega(distance, half);
    const logRatio = target > 1e-290 ? Math.log(Math.abs(run) / target) : Math.log(run) - Math.log(target);
    const excess = logRatio - 0.5 * gap * gap - LOG_SQRT_TWO_PI;
    // The step and the derivatives are relative to the deviation, so that none overflows.
    const newton = (-excess * run) / deviation;
    if (newton > 0) low = deviation;
    else high = deviation;
    const vegaSlope = distance * distance - half * half;
    const slope = deviation / run;
    const second = vegaSlope - slope;
    const third = second * (second - slope) - 3 * distance * distance - half * half;
    const step = (newton * (1 + 0.5 * second * newton)) / (1 + newton * (second + (third * newton) / 6));
    const next = deviation + deviation * step;
    if (Math.abs(newton) < LAST_STEP) return next;
    if (next > low && next < high) deviation = next;
    else deviation = high === Infinity ? 2 * deviation : 0.5 * (low + high);
  }
  throw noAnswer("The implied vol did not converge. Check the price, spot and strike.");
}
