// A Brownian motion between two levels, in deviations. A wide corridor is summed by images (Kunitomo and Ikeda 1992)
// and a narrow one by its sine series (Hui 1996): each needs a few terms where the other needs many.
import { exp } from "../../math/exp";
import { millsRatio, SQRT_TWO_PI } from "../../math/normal";
import { discountedHit, endsBetween, type Walk } from "../barrier/continuous";

/** A walk that starts between 0 and `width`. With a single level, the width is infinite. */
export interface ConfinedWalk extends Walk {
  readonly width: number;
}

const NARROW = 1.5;
/** A term smaller than the first by e to this power is lost in rounding. */
const NEGLIGIBLE = 40;

/** How many terms of the sine series count. */
const modesOf = (width: number): number => Math.floor(Math.sqrt(1 + 2 * NEGLIGIBLE * (width / Math.PI) ** 2));

/** An image's mass beyond a move, on the side away from its mean. Its huge weight and tiny density are joined first. */
function imageTail(drift: number, source: number, move: number): number {
  if (!Number.isFinite(move)) return 0;
  const exponent = source * (move - 0.5 * source) - 0.5 * (move - drift) ** 2;
  return (exp(exponent) * millsRatio(Math.abs(move - source - drift))) / SQRT_TWO_PI;
}

/** The mass between two moves of the image that starts `source` from the walk. */
function imageMass(drift: number, source: number, low: number, high: number): number {
  const mean = source + drift;
  const below = imageTail(drift, source, low);
  const above = imageTail(drift, source, high);
  if (mean <= low) return below - above;
  return mean >= high ? above - below : exp(source * drift) - below - above;
}

/** The chance of touching a level and then ending between two clearances inside the corridor. */
function returnsBetween({ start, drift, width }: ConfinedWalk, low: number, high: number): number {
  const from = low - start;
  const to = high - start;
  if (width === Infinity) return imageMass(drift, -2 * start, from, to);
  let sum = 0;
  // Each round mirrors the last one's two images in the opposite levels.
  for (let below = -2 * start, above = 2 * (width - start), sign = 1; ; sign = -sign) {
    const pair = imageMass(drift, below, from, to) + imageMass(drift, above, from, to);
    sum += sign * pair;
    if (!(pair > Number.EPSILON * Math.abs(sum))) return sum;
    const mirrored = -2 * start - above;
    above = 2 * (width - start) - below;
    below = mirrored;
  }
}

function staysByModes({ start, drift, width }: ConfinedWalk, low: number, high: number): number {
  const atLow = exp(drift * (low - start - 0.5 * drift));
  const atHigh = exp(drift * (high - start - 0.5 * drift));
  let sum = 0;
  for (let mode = modesOf(width); mode >= 1; mode--) {
    const wave = (mode * Math.PI) / width;
    const integral =
      atHigh * (drift * Math.sin(wave * high) - wave * Math.cos(wave * high)) -
      atLow * (drift * Math.sin(wave * low) - wave * Math.cos(wave * low));
    sum += (Math.sin(wave * start) * exp(-0.5 * wave * wave) * integral) / (drift * drift + wave * wave);
  }
  return (2 * sum) / width;
}

/** The chance of touching neither level, and ending between two clearances. */
export function staysAndEnds(walk: ConfinedWalk, low: number, high: number): number {
  const from = Math.max(low, 0);
  const to = Math.min(high, walk.width);
  if (!(from < to)) return 0;
  if (walk.width < NARROW) return staysByModes(walk, from, to);
  return endsBetween(walk, from, to) - returnsBetween(walk, from, to);
}

/** The chance of touching a level, and ending between two clearances. A rare touch keeps its digits. */
export function touchesAndEnds(walk: ConfinedWalk, low: number, high: number): number {
  const { width } = walk;
  if (width < NARROW) return endsBetween(walk, low, high) - staysAndEnds(walk, low, high);
  const from = Math.max(low, 0);
  const to = Math.min(high, width);
  const outside = endsBetween(walk, low, Math.min(high, 0)) + endsBetween(walk, Math.max(low, width), high);
  return from < to ? outside + returnsBetween(walk, from, to) : outside;
}

/** The chance that a Brownian bridge between two clearances touches a level. */
export function bridgeTouches(start: number, end: number, width: number): number {
  if (!(end > 0 && end < width)) return 1;
  if (width === Infinity) return exp(-2 * start * end);
  const move = end - start;
  let sum = 0;
  if (width < NARROW) {
    for (let mode = modesOf(width); mode >= 1; mode--) {
      const wave = (mode * Math.PI) / width;
      sum += Math.sin(wave * start) * Math.sin(wave * end) * exp(0.5 * (move * move - wave * wave));
    }
    return 1 - (2 * SQRT_TWO_PI * sum) / width;
  }
  for (let below = -2 * start, above = 2 * (width - start), sign = 1; ; sign = -sign) {
    const lowExponent = below * (move - 0.5 * below);
    const highExponent = above * (move - 0.5 * above);
    if (!(Math.max(lowExponent, highExponent) > -NEGLIGIBLE)) return sum;
    sum += sign * (exp(lowExponent) + exp(highExponent));
    const mirrored = -2 * start - above;
    above = 2 * (width - start) - below;
    below = mirrored;
  }
}

/** What 1 paid on reaching 0 before the other level is worth, if there is no expiry. */
function perpetualHit({ start, drift, width }: ConfinedWalk, interest: number): number {
  const square = drift * drift + 2 * interest;
  const root = Math.sqrt(Math.abs(square));
  if (square === 0) return exp(-drift * start) * (1 - start / width);
  if (square < 0) return (exp(-drift * start) * Math.sin(root * (width - start))) / Math.sin(root * width);
  const sum = drift < 0 ? (2 * interest) / (root - drift) : root + drift;
  return (exp(-start * sum) * Math.expm1(-2 * root * (width - start))) / Math.expm1(-2 * root * width);
}

/** The same for a hit by expiry. */
function discountedFirstHit(walk: ConfinedWalk, interest: number): number {
  const { start, drift, width } = walk;
  const square = drift * drift + 2 * interest;
  let sum = 0;
  // A rate far enough below 0 makes the perpetual value infinite, at -π² here.
  if (width < NARROW && square * width * width > -4) {
    for (let mode = modesOf(width); mode >= 1; mode--) {
      const wave = (mode * Math.PI) / width;
      const decay = 0.5 * (wave * wave + square);
      sum += (wave * Math.sin(wave * start) * exp(-drift * start - decay)) / decay;
    }
    return perpetualHit(walk, interest) - sum / width;
  }
  // The drift only weighs the images, so each is taken drifting towards its level, where nothing overflows.
  const speed = Math.abs(drift);
  for (let image = 0; ; image++) {
    const isEven = image % 2 === 0;
    const distance = isEven ? image * width + start : (image + 1) * width - start;
    const weight = exp(-drift * start - speed * distance);
    const term = weight * discountedHit({ start: distance, drift: -speed }, interest);
    sum += isEven ? term : -term;
    if (!(term > Number.EPSILON * sum)) return sum;
  }
}

/** The mean discount factor to the first touch, over paths that touch by expiry. `interest` is the rate times the years. */
export function discountedTouch(walk: ConfinedWalk, interest: number): number {
  const { start, drift, width } = walk;
  if (width === Infinity) return discountedHit(walk, interest);
  const mirrored = { start: width - start, drift: -drift, width };
  return discountedFirstHit(walk, interest) + discountedFirstHit(mirrored, interest);
}
