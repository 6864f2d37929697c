import { CALL, type Side, sideName } from "../market/contract";
import { exp } from "../math/exp";
import {
  LOG_SQRT_TWO_PI,
  millsRatio,
  normalCdf,
  normalDensity,
  normalQuantile,
  roughTailQuantile,
} from "../math/normal";
import { findRoot } from "../math/roots";
import { badInput, noAnswer, type Refusal, rounded, slip } from "../../refusal";
import { type DeltaConvention, isForward, isLessPremium } from "./delta-conventions";

export interface DeltaQuote {
  readonly side: Side;
  readonly spot: number;
  readonly delta: number;
  readonly years: number;
  readonly rate: number;
  readonly dividendYield: number;
  readonly vol: number;
}

const logCdfSlope = (x: number): number => (x < 0 ? 1 / millsRatio(-x) : normalDensity(x) / normalCdf(x));

/** The log of a forward delta less the premium, (strike / forward) · Φ(depth), where depth is side · d2. It is concave. */
function logAdjusted(side: Side, deviation: number, depth: number, hazard = logCdfSlope(depth)): number {
  const logCdf = depth < 2 ? -Math.log(hazard) - 0.5 * depth * depth - LOG_SQRT_TWO_PI : Math.log1p(-normalCdf(-depth));
  return logCdf - deviation * (side * depth + deviation / 2);
}

/** A call's adjusted delta rises as the strike falls, and then falls back to 0. This is its peak. */
function highestAdjusted(deviation: number): number {
  const slopeAt = (depth: number): number => logCdfSlope(depth) - deviation;
  const [low, high] = [-deviation - 1, 40];
  const peak = findRoot(slopeAt, { low, atLow: slopeAt(low), high, atHigh: slopeAt(high) }, 1e-9);
  return Math.exp(logAdjusted(CALL, deviation, peak));
}

/** A little short of the unadjusted strike's depth. A call's is then above both of its own strikes. */
function firstDepth(side: Side, deviation: number, size: number, logSize: number): number {
  if (size >= 1) return logSize / deviation + deviation / 2;
  const quantile = size < 0.5 ? -roughTailQuantile(logSize) : roughTailQuantile(Math.log(1 - size));
  return quantile - 0.003 - side * deviation;
}

const MOST_STEPS = 200;
// The last step's error is of the order of its fourth power.
const LAST_STEP = 5e-4;

/** The depth with that adjusted forward delta, if there is one. On a concave function Newton's steps stop at the first. */
function adjustedDepth(side: Side, deviation: number, size: number): number | undefined {
  if (side === CALL && size >= 1) return undefined;
  const target = Math.log(size);
  let depth = firstDepth(side, deviation, size, target);
  for (let step = 0; step < MOST_STEPS; step++) {
    const hazard = logCdfSlope(depth);
    const slope = hazard - side * deviation;
    if (!(slope > 0)) return undefined;
    const shortfall = target - logAdjusted(side, deviation, depth, hazard);
    const newton = shortfall / slope;
    const bend = (0.5 * newton * hazard * (hazard + depth)) / slope;
    if (Math.max(Math.abs(newton), Math.abs(bend)) < LAST_STEP) {
      // The inverse series to its third power, which spares a last evaluation.
      const twist = (hazard * ((hazard + depth) * (2 * hazard + depth) - 1)) / (6 * slope);
      return depth + newton * (1 + bend + 2 * bend * bend - twist * newton * newton);
    }
    if (Math.abs(shortfall) < 1e-15) return depth;
    // Halley's longer step could pass a call's peak unless it differs little.
    depth += Math.abs(bend) < 0.1 ? newton / (1 - bend) : newton;
  }
  return undefined;
}

/** An adjusted put's delta has no bound, but one past this is struck at twice the forward. */
const MOST_PLAIN_DELTA = 2;

const outOfRange = ({ side, delta }: DeltaQuote, end: number): Refusal =>
  noAnswer(
    `No strike has a delta of ${delta}: this ${sideName(side)}'s lies strictly between 0 and ${Number.isFinite(end) ? rounded(side * end) : "minus infinity"}. Choose one in that range.`,
  );

/** The strike with that delta. A desk's "25-delta put" has no sign, so a put's delta may be given with either. */
export function strikeForDelta(quote: DeltaQuote, convention: DeltaConvention = "spot", checks = true): number {
  const { side, spot, delta, years, rate, dividendYield, vol } = quote;
  if (side * delta < 0 && delta < 0)
    throw badInput(`delta ${delta} is below 0, but a call's delta is above 0. Check the type and the sign.`);
  const unit = isForward(convention) ? 1 : Math.exp(-dividendYield * years);
  const size = Math.abs(delta);
  const isAdjusted = isLessPremium(convention);
  const isBounded = side === CALL || !isAdjusted;
  if (isBounded ? size > Math.max(unit, 1) : checks && size >= MOST_PLAIN_DELTA) {
    const cause = `delta ${delta} is too large. For a ${size}-delta option, enter ${rounded(delta / 100)}.`;
    throw isBounded ? badInput(cause) : slip(cause);
  }
  if (!isAdjusted && (size === 0 || size >= unit)) throw outOfRange(quote, unit);
  const deviation = vol * Math.sqrt(years);
  if (deviation === 0)
    throw noAnswer(`With no time or no vol left, no strike has a delta of ${delta}. Enter years and vol above 0.`);
  const carry = (rate - dividendYield) * years;
  if (!isAdjusted) return spot * Math.exp(carry + deviation * (deviation / 2 - side * normalQuantile(size / unit)));
  const depth = size === 0 ? undefined : adjustedDepth(side, deviation, size / unit);
  if (depth === undefined) throw outOfRange(quote, isBounded ? unit * highestAdjusted(deviation) : Infinity);
  return spot * exp(carry - deviation * (deviation / 2 + side * depth));
}
