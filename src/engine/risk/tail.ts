/** The worst outcomes of a P&L, as losses: the least of them, and their mean. */
export interface Tail {
  readonly valueAtRisk: number;
  readonly conditionalValueAtRisk: number;
}

// A confidence is a decimal held in binary: 1 - 0.9 is just under 0.1, and times 1,000 it must still count 100.
const tailShare = (confidence: number): number => 1 - confidence + 2 * Number.EPSILON;

/** How many of the outcomes are in the tail: floor((1 - confidence) · outcomes). */
export const tailCount = (confidence: number, outcomes: number): number => Math.floor(tailShare(confidence) * outcomes);

/** The fewest outcomes that have one in the tail. */
export const fewestOutcomes = (confidence: number): number => Math.ceil(1 / tailShare(confidence));

/** `sorted` holds profits from the worst up, and `count` is at least 1. */
export function tailOf(sorted: Float64Array, count: number): Tail {
  const edge = sorted[count - 1];
  // Summed as distances from the edge, the mean cannot be rounded to the wrong side of it.
  let beyond = 0;
  for (let index = 0; index < count; index++) beyond += edge - sorted[index];
  return { valueAtRisk: -edge, conditionalValueAtRisk: beyond / count - edge };
}

export const sortedCopy = (outcomes: Float64Array): Float64Array => outcomes.slice().sort();

export function meanOf(values: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += values[index];
  return sum / values.length;
}

/** The sample's standard deviation. */
export function deviationOf(values: Float64Array): number {
  const mean = meanOf(values);
  let squares = 0;
  for (let index = 0; index < values.length; index++) squares += (values[index] - mean) ** 2;
  return Math.sqrt(squares / (values.length - 1));
}
