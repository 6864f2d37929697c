import { eliminate, MATRIX as JACOBIAN, UNKNOWNS as STEPS } from "../../math/elimination";
import { exp } from "../../math/exp";
import { normalCdfFrom, normalDensity } from "../../math/normal";
import { perpetualPutPower } from "../region";
import { type Boundary, depthAt, type UnitPut } from "./boundary";
import { RESOLUTIONS, type Rule } from "./rule";

const { nodes: MOST_NODES, points: MOST_POINTS } = RESOLUTIONS[RESOLUTIONS.length - 1];

// Working memory, in constant arrays because those are the fastest to index.
const DEPTHS = new Float64Array(MOST_NODES);
const SQUARES = new Float64Array(MOST_NODES);
/** For each node and point: the weight with its discount, the two parts of d1, and the depth there. */
const DISCOUNTED = new Float64Array(MOST_NODES * MOST_POINTS);
const PER_SPREAD = new Float64Array(MOST_NODES * MOST_POINTS);
const OFFSETS = new Float64Array(MOST_NODES * MOST_POINTS);
const LATER_DEPTHS = new Float64Array(MOST_NODES * MOST_POINTS);
/** For each point of one node: how the two sides of its equation change with the squared depth there. */
const HOLD_SLOPES = new Float64Array(MOST_POINTS);
const EXERCISE_SLOPES = new Float64Array(MOST_POINTS);
/** The interpolation shares of every rule used so far, one after the other. */
const SHARES = new Float64Array(RESOLUTIONS.reduce((sum, { nodes, points }) => sum + nodes * nodes * points, 0));

const shareStarts = new Map<Rule, number>();
let sharesUsed = 0;

function sharesStart(rule: Rule): number {
  if (!shareStarts.has(rule)) {
    shareStarts.set(rule, sharesUsed);
    SHARES.set(rule.shares, sharesUsed);
    sharesUsed += rule.shares.length;
  }
  return shareStarts.get(rule) as number;
}

function prepare({ rate, dividendYield, deviation }: UnitPut, { rootWaits, weights }: Rule): void {
  const pace = (rate - dividendYield) / deviation + deviation / 2;
  for (let at = 0; at < rootWaits.length; at++) {
    const rootWait = rootWaits[at];
    DISCOUNTED[at] = weights[at] * exp(-dividendYield * rootWait * rootWait);
    PER_SPREAD[at] = 1 / (deviation * rootWait);
    OFFSETS[at] = pace * rootWait;
  }
}

/** The boundary's known shape near expiry, bent to level off at the perpetual one. */
export function guessedDepth(
  { rate, dividendYield, deviation }: UnitPut,
  logStart: number,
  deepest: number,
  rootTime: number,
): number {
  const spread = deviation * rootTime;
  const urgency = (5 * Math.max(rate - dividendYield, 0) * rootTime) / deviation + 7 * rate * rootTime * rootTime;
  const fromStrike = spread * Math.sqrt(2 * Math.log(2 + 1 / (urgency + 1e-100))) + logStart;
  return deepest * (1 - exp(-Math.max(0.64 * spread, fromStrike) / deepest));
}

/** The depth at every point of every node's integral. Each resolution has an even number of nodes. */
function interpolate(nodes: number, count: number, firstShare: number): void {
  for (let node = 0; node < nodes; node++) SQUARES[node] = DEPTHS[node] * DEPTHS[node];
  for (let at = 0, share = firstShare; at < count; at++) {
    let square = 0;
    for (let node = 0; node < nodes; node += 2, share += 2)
      square += SHARES[share] * SQUARES[node] + SHARES[share + 1] * SQUARES[node + 1];
    LATER_DEPTHS[at] = Math.sqrt(square > 1e-200 ? square : 1e-200);
  }
}

/**
 * One node's equation and its row of the Jacobian. At the boundary delta is -1, which balances two sums of positive
 * terms. Near expiry one of them is a normal tail, so the equation is the log of their ratio, which is nearly linear.
 */
function linearise(put: UnitPut, rule: Rule, start: number, logStart: number, node: number, firstShare: number): void {
  const { rate, dividendYield, deviation } = put;
  const { nodes, points } = rule.resolution;
  const rootTime = rule.rootTimes[node];
  const depth = DEPTHS[node];
  const gain = Math.max(dividendYield, 0);
  const loss = gain - dividendYield;
  const interestAtStart = rate / start;

  const spread = deviation * rootTime;
  const european = (logStart - depth + (rate - dividendYield) * rootTime * rootTime) / spread + spread / 2;
  const europeanDensity = normalDensity(european);
  const discount = exp(-dividendYield * rootTime * rootTime);
  let hold = discount * normalCdfFrom(european, europeanDensity);
  let holdSlope = (-discount * europeanDensity) / spread;
  let exercise = 0;
  let exerciseSlope = 0;

  for (let point = 0, at = node * points; point < points; point++, at++) {
    const later = LATER_DEPTHS[at];
    const perSpread = PER_SPREAD[at];
    const d1 = (later - depth) * perSpread + OFFSETS[at];
    const density = normalDensity(d1);
    const kernel = DISCOUNTED[at] * density * perSpread;
    const carried = gain + loss === 0 ? 0 : DISCOUNTED[at] * normalCdfFrom(d1, density) + kernel;
    const carriedSlope = kernel * (1 - d1 * perSpread);
    const interest = interestAtStart * exp(later) * kernel;
    const exerciseSlopeHere = loss * carriedSlope - interest * d1 * perSpread;
    hold += gain * carried;
    exercise += loss * carried + interest;
    holdSlope -= gain * carriedSlope;
    exerciseSlope -= exerciseSlopeHere;
    const perDepth = later > 1e-99 ? 1 / later : 0;
    HOLD_SLOPES[point] = gain * carriedSlope * perDepth;
    EXERCISE_SLOPES[point] = (exerciseSlopeHere + interest) * perDepth;
  }

  for (let point = 0; point < points; point++)
    HOLD_SLOPES[point] = HOLD_SLOPES[point] / hold - EXERCISE_SLOPES[point] / exercise;
  spreadOverNodes(node * nodes, nodes, points, firstShare + node * points * nodes);
  JACOBIAN[node * nodes + node] += holdSlope / hold - exerciseSlope / exercise;
  STEPS[node] = Math.log(hold / exercise);
}

/** The chain rule from the depths at an integral's points to those at the nodes, two nodes at a time. */
function spreadOverNodes(row: number, nodes: number, points: number, firstShare: number): void {
  for (let node = 0; node < nodes; node += 2) {
    let first = 0;
    let second = 0;
    for (let point = 0, share = firstShare + node; point < points; point++, share += nodes) {
      first += HOLD_SLOPES[point] * SHARES[share];
      second += HOLD_SLOPES[point] * SHARES[share + 1];
    }
    JACOBIAN[row + node] = first * DEPTHS[node];
    JACOBIAN[row + node + 1] = second * DEPTHS[node + 1];
  }
}

function finish(put: UnitPut, rule: Rule, start: number, deepest: number): Boundary | undefined {
  const { nodes } = rule.resolution;
  const depth = DEPTHS[nodes - 1];
  // A true boundary moves away from the strike as the time left grows, and never passes the perpetual one.
  for (let node = 1; node < nodes; node++) if (DEPTHS[node] < DEPTHS[node - 1] - 0.01 * depth) return undefined;
  if (depth > 1.01 * deepest) return undefined;
  const { transform } = rule;
  const coefficients: number[] = [];
  for (let degree = 0; degree <= nodes; degree++) {
    let sum = 0;
    for (let node = 0; node < nodes; node++) sum += transform[degree * nodes + node] * DEPTHS[node] * DEPTHS[node];
    coefficients.push(sum);
  }
  return { put, rule, start, coefficients, depth };
}

const MOST_ITERATIONS = 24;

/**
 * The exercise boundary from Kim's integral equation, on the nodes of Andersen, Lake and Offengenden (2016), or
 * `undefined` if no sensible one is found. Where they iterate a fixed point, this takes Newton steps on all nodes at
 * once: two or three do the work of twelve, and stay stable when drift outweighs vol.
 */
export function solveBoundary(put: UnitPut, rule: Rule, rough?: Boundary): Boundary | undefined {
  const { nodes, points, lastStep } = rule.resolution;
  const start = put.dividendYield > put.rate ? put.rate / put.dividendYield : 1;
  const logStart = Math.log(start);
  const deepest = logStart + Math.log1p(1 / perpetualPutPower(put.rate, put.dividendYield, put.deviation));
  const firstShare = sharesStart(rule);
  prepare(put, rule);
  for (let node = 0; node < nodes; node++) {
    const rootTime = rule.rootTimes[node];
    // Before its first node a rough boundary knows less than the guess does.
    const isCovered = rough !== undefined && rootTime > 0.9 * rough.rule.rootTimes[0];
    DEPTHS[node] = (isCovered && depthAt(rough, rootTime)) || guessedDepth(put, logStart, deepest, rootTime);
  }

  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    interpolate(nodes, nodes * points, firstShare);
    for (let node = 0; node < nodes; node++) linearise(put, rule, start, logStart, node, firstShare);
    // A node's equation involves only the boundary before it, so the matrix is nearly triangular.
    eliminate(nodes);
    let largest = 0;
    for (let node = 0; node < nodes; node++) {
      largest = Math.max(largest, Math.abs(STEPS[node]));
      DEPTHS[node] = Math.min(2 * DEPTHS[node], Math.max(0.5 * DEPTHS[node], DEPTHS[node] - STEPS[node]));
    }
    if (largest < lastStep * Math.min(put.deviation, deepest)) return finish(put, rule, start, deepest);
    if (!(largest < Infinity)) break;
  }
  return undefined;
}
