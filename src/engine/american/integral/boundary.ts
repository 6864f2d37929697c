import { exp } from "../../math/exp";
import { solveDense } from "../../math/linear";
import { normalCdfFrom, normalDensity } from "../../math/normal";
import { vectors } from "../../math/tridiagonal";
import { perpetualPutPower } from "../region";
import type { Rule } from "./rule";

/** A put on a strike of 1 with a life of 1: the rate and yield times the years, and the deviation σ√T. The rate is above 0. */
export interface UnitPut {
  readonly rate: number;
  readonly dividendYield: number;
  readonly deviation: number;
}

/** The critical spot is `start` · exp(-depth), where depth² is a Chebyshev series in √τ. */
export interface Boundary {
  readonly put: UnitPut;
  readonly rule: Rule;
  /** The critical spot at expiry. */
  readonly start: number;
  readonly coefficients: readonly number[];
  /** The depth today. */
  readonly depth: number;
}

export function depthAt({ coefficients }: Boundary, rootTime: number): number {
  const twiceX = 4 * rootTime - 2;
  let latest = 0;
  let before = 0;
  for (let degree = coefficients.length - 1; degree > 0; degree--) {
    const next = coefficients[degree] - before + twiceX * latest;
    before = latest;
    latest = next;
  }
  const square = coefficients[0] - before + 0.5 * twiceX * latest;
  return square > 0 ? Math.sqrt(square) : 0;
}

const MOST_ITERATIONS = 24;

/**
 * Finds exercise boundaries from Kim's integral equation, on the nodes of Andersen, Lake and Offengenden (2016). Where
 * they iterate a fixed point, this takes Newton steps on all nodes at once: three or four do the work of twelve.
 */
export class BoundarySolver {
  private readonly depths: Float64Array;
  private readonly squares: Float64Array;
  private readonly steps: Float64Array;
  private readonly jacobian: Float64Array;
  /** For each node and point: the weight with its discount, and the two parts of d1. */
  private readonly discounted: Float64Array;
  private readonly perDeviation: Float64Array;
  private readonly offsets: Float64Array;
  /** For each point of one node: how the two sides of its equation change with the depth there. */
  private readonly holdSlopes: Float64Array;
  private readonly exerciseSlopes: Float64Array;

  constructor(private readonly rule: Rule) {
    const { nodes, points } = rule.resolution;
    [this.depths, this.squares, this.steps] = vectors(3, nodes);
    [this.discounted, this.perDeviation, this.offsets] = vectors(3, nodes * points);
    [this.holdSlopes, this.exerciseSlopes] = vectors(2, points);
    this.jacobian = new Float64Array(nodes * nodes);
  }

  /** The boundary, or `undefined` if the iteration did not settle on one that makes sense. */
  solve(put: UnitPut): Boundary | undefined {
    const { depths, squares, steps, rule } = this;
    const start = put.dividendYield > put.rate ? put.rate / put.dividendYield : 1;
    const logStart = Math.log(start);
    const deepest = logStart + Math.log1p(1 / perpetualPutPower(put.rate, put.dividendYield, put.deviation));
    this.prepare(put);
    this.guess(put, logStart, deepest);
    const unit = Math.min(put.deviation, deepest);
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      for (let node = 0; node < depths.length; node++) squares[node] = depths[node] * depths[node];
      for (let node = 0; node < depths.length; node++) this.linearise(put, start, logStart, node);
      solveDense(this.jacobian, steps);
      let largest = 0;
      for (let node = 0; node < depths.length; node++) {
        largest = Math.max(largest, Math.abs(steps[node]));
        depths[node] = Math.min(2 * depths[node], Math.max(0.5 * depths[node], depths[node] - steps[node]));
      }
      if (largest < rule.resolution.lastStep * unit) return this.finish(put, start, deepest);
      if (!(largest < Infinity)) break;
    }
    return undefined;
  }

  private prepare({ rate, dividendYield, deviation }: UnitPut): void {
    const { rootWaits, weights } = this.rule;
    const pace = (rate - dividendYield) / deviation + deviation / 2;
    for (let at = 0; at < rootWaits.length; at++) {
      const rootWait = rootWaits[at];
      this.discounted[at] = weights[at] * exp(-dividendYield * rootWait * rootWait);
      this.perDeviation[at] = 1 / (deviation * rootWait);
      this.offsets[at] = pace * rootWait;
    }
  }

  /** The boundary's known shape near expiry, bent to level off at the perpetual one. */
  private guess({ rate, dividendYield, deviation }: UnitPut, logStart: number, deepest: number): void {
    const { rootTimes } = this.rule;
    const drift = Math.max(rate - dividendYield, 0) / deviation;
    for (let node = 0; node < rootTimes.length; node++) {
      const rootTime = rootTimes[node];
      const spread = deviation * rootTime;
      const urgency = 5 * drift * rootTime + 7 * rate * rootTime * rootTime;
      const fromStrike = spread * Math.sqrt(2 * Math.log(2 + 1 / (urgency + 1e-100))) + logStart;
      const early = Math.max(0.64 * spread, fromStrike);
      this.depths[node] = deepest * (1 - exp(-early / deepest));
    }
  }

  /**
   * One node's equation and its row of the Jacobian. At the boundary delta is -1, which balances two sums of positive
   * terms. Near expiry one of them is a normal tail, so the equation is the log of their ratio, which is nearly linear.
   */
  private linearise(put: UnitPut, start: number, logStart: number, node: number): void {
    const { rate, dividendYield, deviation } = put;
    const { depths, squares, jacobian, holdSlopes, exerciseSlopes, discounted, perDeviation, offsets } = this;
    const { shares, rootTimes } = this.rule;
    const nodes = depths.length;
    const points = holdSlopes.length;
    const depth = depths[node];
    const gain = Math.max(dividendYield, 0);
    const loss = gain - dividendYield;

    const time = rootTimes[node] * rootTimes[node];
    const spread = deviation * rootTimes[node];
    const european = (logStart - depth + (rate - dividendYield) * time) / spread + spread / 2;
    const europeanDensity = normalDensity(european);
    const discount = exp(-dividendYield * time);
    let hold = discount * normalCdfFrom(european, europeanDensity);
    let holdSlope = (-discount * europeanDensity) / spread;
    let exercise = 0;
    let exerciseSlope = 0;
    const interestAtStart = rate / start;

    for (let point = 0, at = node * points; point < points; point++, at++) {
      let square = 0;
      for (let other = 0, first = at * nodes; other < nodes; other++) square += shares[first + other] * squares[other];
      const later = square > 0 ? Math.sqrt(square) : 0;
      const scale = perDeviation[at];
      const d1 = (later - depth) * scale + offsets[at];
      const density = normalDensity(d1);
      const kernel = discounted[at] * density * scale;
      const carried = dividendYield === 0 ? 0 : discounted[at] * normalCdfFrom(d1, density) + kernel;
      const carriedSlope = kernel * (1 - d1 * scale);
      const interest = interestAtStart * exp(later) * kernel;
      const exerciseSlopeHere = loss * carriedSlope - interest * d1 * scale;
      hold += gain * carried;
      exercise += loss * carried + interest;
      holdSlope -= gain * carriedSlope;
      exerciseSlope -= exerciseSlopeHere;
      const perDepth = later > 0 ? 1 / later : 0;
      holdSlopes[point] = gain * carriedSlope * perDepth;
      exerciseSlopes[point] = (exerciseSlopeHere + interest) * perDepth;
    }

    const perHold = 1 / hold;
    const perExercise = 1 / exercise;
    for (let point = 0; point < points; point++)
      holdSlopes[point] = holdSlopes[point] * perHold - exerciseSlopes[point] * perExercise;
    for (let other = 0; other < nodes; other++) {
      let sum = 0;
      for (let point = 0, at = node * points * nodes + other; point < points; point++, at += nodes)
        sum += holdSlopes[point] * shares[at];
      jacobian[node * nodes + other] = sum * depths[other];
    }
    jacobian[node * nodes + node] += holdSlope * perHold - exerciseSlope * perExercise;
    this.steps[node] = Math.log(hold * perExercise);
  }

  private finish(put: UnitPut, start: number, deepest: number): Boundary | undefined {
    const { depths, rule } = this;
    const nodes = depths.length;
    const depth = depths[nodes - 1];
    // A true boundary moves away from the strike as the time left grows, and never passes the perpetual one.
    for (let node = 1; node < nodes; node++) if (depths[node] < depths[node - 1] - 0.01 * depth) return undefined;
    if (depth > 1.01 * deepest) return undefined;
    const coefficients: number[] = [];
    for (let degree = 0; degree <= nodes; degree++) {
      let sum = 0;
      for (let node = 0; node < nodes; node++)
        sum += rule.transform[degree * nodes + node] * depths[node] * depths[node];
      coefficients.push(sum);
    }
    return { put, rule, start, coefficients, depth };
  }
}
