import { eliminate, MATRIX as JACOBIAN, UNKNOWNS as STEPS } from "../../../math/elimination";
import { exp } from "../../../math/exp";
import { normalCdfFrom, normalDensity } from "../../../math/normal";
import { perpetualPutPower } from "../../region";
import type { Rule } from "../rule";
import { guessedDepth } from "../solve";
import {
  depthIn,
  INCOMES,
  INTERESTS,
  type Leg,
  listSources,
  logBoundaryAt,
  type PointsFor,
  OFFSETS,
  PER_SPREADS,
  type SolvedLeg,
  viewerIn,
} from "./boundary";

const MOST_NODES = 40;
const MOST_POINTS = MOST_NODES + 1;

const DEPTHS = new Float64Array(MOST_NODES);
/** Each node's squared depth, less the one at the leg's start. */
const SQUARES = new Float64Array(MOST_NODES);
/** Where each node's sources in the legs already solved end. */
const SOURCE_ENDS = new Int32Array(MOST_NODES);
/** For each node and point of its own leg: the weight, discounted at the yield. */
const DISCOUNTED = new Float64Array(MOST_NODES * MOST_POINTS);
/** For each point of one node: how the two sides of its equation change with the squared depth there. */
const HOLD_SLOPES = new Float64Array(MOST_POINTS);
const EXERCISE_SLOPES = new Float64Array(MOST_POINTS);

/** One node's equation and its row of the Jacobian: that of a flat boundary, with the earlier legs as fixed sources. */
function linearise(
  leg: Leg,
  deviation: number,
  { resolution, rootTimes, rootWaits, shares }: Rule,
  firstDepth: number,
  node: number,
): void {
  const { nodes, points } = resolution;
  const { rate, dividendYield, length, ceiling } = leg;
  const depth = DEPTHS[node];
  const logSpot = ceiling - depth;
  const elapsed = length * rootTimes[node] * rootTimes[node];
  const spread = deviation * Math.sqrt(leg.start + elapsed);
  const income = leg.income + dividendYield * elapsed;
  const european = (logSpot + leg.interest + rate * elapsed - income) / spread + spread / 2;
  const europeanDensity = normalDensity(european);
  const discount = exp(-income);
  let hold = discount * normalCdfFrom(european, europeanDensity);
  let holdSlope = (-discount * europeanDensity) / spread;
  let exercise = 0;
  let exerciseSlope = 0;

  for (let at = node > 0 ? SOURCE_ENDS[node - 1] : 0, end = SOURCE_ENDS[node]; at < end; at++) {
    const perSpread = PER_SPREADS[at];
    const d1 = logSpot * perSpread + OFFSETS[at];
    const density = normalDensity(d1);
    const kernel = density * perSpread;
    exercise += INTERESTS[at] * kernel;
    exerciseSlope += INTERESTS[at] * kernel * d1 * perSpread;
    if (INCOMES[at] === 0) continue;
    const carried = INCOMES[at] * (normalCdfFrom(d1, density) + kernel);
    const carriedSlope = INCOMES[at] * kernel * (d1 * perSpread - 1);
    if (carried > 0) {
      hold += carried;
      holdSlope += carriedSlope;
    } else {
      exercise -= carried;
      exerciseSlope -= carriedSlope;
    }
  }

  const gain = Math.max(dividendYield, 0);
  const loss = gain - dividendYield;
  const legDeviation = deviation * Math.sqrt(length);
  const pace = ((rate - dividendYield) * length) / legDeviation + legDeviation / 2;
  for (let point = 0, at = node * points; point < points; point++, at++) {
    let square = firstDepth * firstDepth;
    for (let other = 0; other < nodes; other++) square += shares[at * nodes + other] * SQUARES[other];
    const later = square > 0 ? Math.sqrt(square) : 0;
    const perSpread = 1 / (legDeviation * rootWaits[at]);
    const d1 = (later - depth) * perSpread + pace * rootWaits[at];
    const density = normalDensity(d1);
    const kernel = DISCOUNTED[at] * density * perSpread;
    const carried = dividendYield === 0 ? 0 : DISCOUNTED[at] * normalCdfFrom(d1, density) + kernel;
    const carriedSlope = kernel * (1 - d1 * perSpread);
    const interest = rate * exp(later - ceiling) * kernel;
    const exerciseSlopeHere = loss * carriedSlope - interest * d1 * perSpread;
    hold += gain * carried;
    exercise += loss * carried + interest;
    holdSlope -= gain * carriedSlope;
    exerciseSlope -= exerciseSlopeHere;
    const perDepth = later > 0 ? 1 / later : 0;
    HOLD_SLOPES[point] = gain * carriedSlope * perDepth;
    EXERCISE_SLOPES[point] = (exerciseSlopeHere + interest) * perDepth;
  }

  for (let point = 0; point < points; point++)
    HOLD_SLOPES[point] = HOLD_SLOPES[point] / hold - EXERCISE_SLOPES[point] / exercise;
  for (let other = 0; other < nodes; other++) {
    let sum = 0;
    for (let point = 0; point < points; point++)
      sum += HOLD_SLOPES[point] * shares[(node * points + point) * nodes + other];
    JACOBIAN[node * nodes + other] = sum * DEPTHS[other];
  }
  JACOBIAN[node * nodes + node] += holdSlope / hold - exerciseSlope / exercise;
  STEPS[node] = Math.log(hold / exercise);
}

/** The depth that these rates would give if they were flat, with the start's distance from that dying away. */
function guessDepths(leg: Leg, deviation: number, { rootTimes }: Rule, firstDepth: number): void {
  const put = { rate: leg.rate, dividendYield: leg.dividendYield, deviation };
  const deepest = leg.ceiling + Math.log1p(1 / perpetualPutPower(leg.rate, leg.dividendYield, deviation));
  const flatDepth = (time: number): number => guessedDepth(put, leg.ceiling, deepest, Math.sqrt(time));
  const gap = leg.start > 0 ? firstDepth - flatDepth(leg.start) : 0;
  for (let node = 0; node < rootTimes.length; node++) {
    const elapsed = leg.length * rootTimes[node] * rootTimes[node];
    DEPTHS[node] = flatDepth(leg.start + elapsed) + gap * (1 - Math.sqrt(elapsed / (leg.start + elapsed)));
  }
}

const MOST_ITERATIONS = 12;
/** The width of the sinh scale for an earlier leg, whose end a first node stands very near. */
const CROWDING = 0.15;

/**
 * The boundary over one more leg. Where the rates change it leaves its last value like the root of the time since, or
 * drops to the new ceiling first, so each leg has nodes of its own. `near` is this leg solved for nearly the same put.
 * Gives `undefined` if Newton's method does not settle.
 */
export function solveLeg(
  solved: readonly SolvedLeg[],
  leg: Leg,
  deviation: number,
  rule: Rule,
  lastStep: number,
  pointsFor: PointsFor,
  near?: SolvedLeg,
): SolvedLeg | undefined {
  const { nodes, points } = rule.resolution;
  const firstDepth = solved.length > 0 ? Math.max(0, leg.ceiling - logBoundaryAt(solved[solved.length - 1], 1)) : 0;
  for (let node = 0, end = 0; node < nodes; node++) {
    const viewer = viewerIn(leg, rule.rootTimes[node] ** 2, deviation);
    for (const earlier of solved) end = listSources(earlier, viewer, CROWDING, pointsFor, end);
    SOURCE_ENDS[node] = end;
  }
  for (let at = 0; at < nodes * points; at++)
    DISCOUNTED[at] = leg.length * rule.weights[at] * exp(-leg.dividendYield * leg.length * rule.rootWaits[at] ** 2);
  guessDepths(leg, deviation, rule, firstDepth);
  for (let node = 0; near && node < nodes; node++) DEPTHS[node] = depthIn(near, rule.rootTimes[node]) || DEPTHS[node];

  const squareDepths = (): void => {
    for (let node = 0; node < nodes; node++) SQUARES[node] = DEPTHS[node] * DEPTHS[node] - firstDepth * firstDepth;
  };
  for (let iteration = 0, largest = Infinity; !(largest < lastStep * deviation); iteration++) {
    if (iteration === MOST_ITERATIONS) return undefined;
    squareDepths();
    for (let node = 0; node < nodes; node++) linearise(leg, deviation, rule, firstDepth, node);
    eliminate(nodes);
    largest = 0;
    for (let node = 0; node < nodes; node++) {
      const next = Math.min(2 * DEPTHS[node], Math.max(0.5 * DEPTHS[node], DEPTHS[node] - STEPS[node]));
      largest = Math.max(largest, Math.abs(next - DEPTHS[node]));
      DEPTHS[node] = next;
    }
  }

  squareDepths();
  const coefficients: number[] = [];
  for (let degree = 0; degree <= nodes; degree++) {
    let sum = degree === 0 ? firstDepth * firstDepth : 0;
    for (let node = 0; node < nodes; node++) sum += rule.transform[degree * nodes + node] * SQUARES[node];
    coefficients.push(sum);
  }
  const { start, length, rate, dividendYield, interest, income, ceiling } = leg;
  return { start, length, rate, dividendYield, interest, income, ceiling, coefficients };
}
