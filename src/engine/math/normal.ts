import { exp } from "./exp";

export const SQRT_TWO_PI = 2.5066282746310002;
export const LOG_SQRT_TWO_PI = 0.9189385332046728;
const INVERSE_SQRT_TWO_PI = 0.3989422804014327;

const PIECES_PER_UNIT = 16;
const TERMS = 9;
// The density underflows before this.
const TABLE_END = 40;

/**
 * Taylor coefficients of the Mills ratio around every sixteenth. Its n-th derivative is ±I(n), the n-th moment of
 * exp(-xt - t²/2) over t > 0, and I(n) / I(n-1) = n / (x + I(n+1) / I(n)) is a continued fraction, stable from its tail.
 */
function millsCoefficients(): Float64Array {
  const table = new Float64Array((TABLE_END * PIECES_PER_UNIT + 1) * TERMS);
  table[0] = SQRT_TWO_PI / 2;
  table[1] = -1;
  for (let order = 2; order < TERMS; order++) table[order] = table[order - 2] / order;
  for (let piece = 1; piece <= TABLE_END * PIECES_PER_UNIT; piece++) {
    const centre = piece / PIECES_PER_UNIT;
    const start = piece * TERMS;
    // The fraction forgets its starting value like exp(-2x√n).
    const depth = Math.ceil((14 / centre + 6) ** 2);
    let ratio = Math.sqrt(depth + 0.5 + (centre * centre) / 4) - centre / 2;
    for (let order = depth; order >= 1; order--) {
      ratio = order / (centre + ratio);
      if (order < TERMS) table[start + order] = -ratio / order;
    }
    table[start] = 1 / (centre + ratio);
    for (let order = 1; order < TERMS; order++) table[start + order] *= table[start + order - 1];
  }
  return table;
}

const MILLS = millsCoefficients();

/** 1 - x·millsRatio(x) by its asymptotic series, exact to rounding past the table. */
function farSlope(x: number): number {
  const r = 1 / (x * x);
  return r * (1 - 3 * r * (1 - 5 * r * (1 - 7 * r * (1 - 9 * r * (1 - 11 * r * (1 - 13 * r))))));
}

/** The upper tail over the density, Φ(-x) / φ(x), for x ≥ 0. */
export function millsRatio(x: number): number {
  if (!(x < TABLE_END)) return x === Infinity ? 0 : (1 - farSlope(x)) / x;
  const piece = (x * PIECES_PER_UNIT + 0.5) | 0;
  const offset = x - piece / PIECES_PER_UNIT;
  const square = offset * offset;
  const at = piece * TERMS;
  const table = MILLS;
  // Even and odd terms apart, so that the processor runs two chains of multiplications at once.
  const even = table[at + 2] + square * (table[at + 4] + square * (table[at + 6] + square * table[at + 8]));
  const odd = table[at + 1] + square * (table[at + 3] + square * (table[at + 5] + square * table[at + 7]));
  return table[at] + (offset * odd + square * even);
}

/** Minus the slope of the Mills ratio, 1 - x·millsRatio(x), for x ≥ 0 and without that cancellation. */
export function millsSlope(x: number): number {
  if (!(x < TABLE_END)) return farSlope(x);
  if (x < 2) return 1 - x * millsRatio(x);
  const piece = (x * PIECES_PER_UNIT + 0.5) | 0;
  const offset = x - piece / PIECES_PER_UNIT;
  let sum = 0;
  for (let order = TERMS - 1; order >= 1; order--) sum = sum * offset - order * MILLS[piece * TERMS + order];
  return sum;
}

export const normalDensity = (x: number): number => INVERSE_SQRT_TWO_PI * exp(-0.5 * x * x);

/** Φ(x) where φ(x) is already known. */
export const normalCdfFrom = (x: number, density: number): number =>
  x < 0 ? density * millsRatio(-x) : 1 - density * millsRatio(x);

/** Φ(x), accurate relative to its own size in the lower tail. */
export const normalCdf = (x: number): number => normalCdfFrom(x, normalDensity(x));

/** The x of 0 or more whose upper tail has that log, within 0.003 (Abramowitz and Stegun 26.2.22). */
export function roughTailQuantile(logTail: number): number {
  const root = Math.sqrt(-2 * logTail);
  return Math.max(0, root - (2.30753 + 0.27061 * root) / (1 + root * (0.99229 + 0.04481 * root)));
}

/** The x with Φ(x) = probability, for a probability strictly between 0 and 1. */
export function normalQuantile(probability: number): number {
  const logTail = Math.log(Math.min(probability, 1 - probability));
  let x = roughTailQuantile(logTail);
  // Two Halley steps on the log of the tail finish it.
  for (let step = 0; step < 2; step++) {
    const ratio = millsRatio(x);
    const excess = Math.log(ratio) - 0.5 * x * x - LOG_SQRT_TWO_PI - logTail;
    x = Math.max(0, x + (excess * ratio) / (1 + 0.5 * excess * (1 - x * ratio)));
  }
  return probability < 0.5 ? -x : x;
}
