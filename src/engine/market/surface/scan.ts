// The search of a surface for arbitrage, one stretch of time after another. The fit and SURFACE.CHECK share it.
import { blend, emptyReading, readSpline, type Spline } from "./spline";
import { densityRatio } from "./surface";

/** Each is a cubic between knots, so a few points there find every dip, and a search then finds its bottom. */
const POINTS_BETWEEN_KNOTS = 4;
const WING_GROWTH = 1.5;

/** Where to look: at and between the knots of two expiries, then ever more sparsely out to a moneyness of `reach`. */
export function scanPoints(earlier: Spline, later: Spline, reach: number): number[] {
  const knots = Float64Array.from(new Set([...earlier.knots, ...later.knots])).sort();
  const [first, last] = [knots[0], knots[knots.length - 1]];
  const wing = (edge: number, direction: number): number[] => {
    const points: number[] = [];
    for (let step = (last - first || 1) / 64; direction * edge + step < reach; step *= WING_GROWTH)
      points.push(edge + direction * step);
    return direction * edge < reach ? [...points, direction * reach] : points;
  };
  const points = wing(first, -1).reverse();
  for (let knot = 1; knot < knots.length; knot++) {
    for (let part = 0; part < POINTS_BETWEEN_KNOTS; part++)
      points.push(knots[knot - 1] + ((knots[knot] - knots[knot - 1]) * part) / POINTS_BETWEEN_KNOTS);
  }
  return [...points, last, ...wing(last, 1)];
}

const GOLDEN = (3 - Math.sqrt(5)) / 2;
const SEARCH_STEPS = 12;

/** The lowest point between two others, by golden section from one that is no higher than they are. */
function bottomOf(measure: (x: number) => number, low: number, start: number, high: number, atStart: number) {
  let [best, least] = [start, atStart];
  for (let step = 0; step < SEARCH_STEPS; step++) {
    const trial = best + GOLDEN * (high - best > best - low ? high - best : low - best);
    const value = measure(trial);
    const edge = value < least ? best : trial;
    if (value < least) [best, least] = [trial, value];
    if (edge < best) low = edge;
    else high = edge;
  }
  return { best, least };
}

/** The bottom of a dip under some floor, and the ends of the stretch under the floor that it lies in. */
export interface Dip {
  readonly moneyness: number;
  readonly value: number;
  readonly from: number;
  readonly to: number;
}

export function dipsUnder(floor: number, measure: (moneyness: number) => number, points: readonly number[]): Dip[] {
  const values = points.map(measure);
  const last = points.length - 1;
  const dips: Dip[] = [];
  for (let at = 0; at <= last; at++) {
    const [left, right] = [Math.max(at - 1, 0), Math.min(at + 1, last)];
    const value = values[at];
    if ((at > 0 && !(value < values[left])) || !(value <= values[right])) continue;
    // Between points a smooth dip goes little deeper than its sides are high, however unevenly they are spaced.
    if (value - 4 * (Math.max(values[left], values[right]) - value) >= floor) continue;
    const { best, least } = bottomOf(measure, points[left], points[at], points[right], value);
    if (!(least < floor)) continue;
    let [from, to] = [at, at];
    while (from > 0 && values[from - 1] < floor) from--;
    while (to < last && values[to + 1] < floor) to++;
    const [start, end] = value < floor ? [points[from], points[to]] : [best, best];
    dips.push({ moneyness: best, value: least, from: start, to: end });
  }
  return dips;
}

const EARLIER = emptyReading();
const LATER = emptyReading();
const BETWEEN = emptyReading();

/** Under 0, a calendar spread has a price under 0. */
export const varianceGained = (earlier: Spline, later: Spline, moneyness: number): number =>
  readSpline(later, moneyness, LATER).value - readSpline(earlier, moneyness, EARLIER).value;

/** The density ratio at an expiry. Where there is no variance it is Infinity, since the calendar rule covers that. */
export const ratioOn = (variance: Spline, moneyness: number): number =>
  readSpline(variance, moneyness, LATER).value > 0 ? densityRatio(LATER, moneyness) : Infinity;

/** The least density ratio from one expiry to the next, and the share of the way at which it lies. */
export interface Trough {
  ratio: number;
  share: number;
}

/** The ratio changes with the variance's relative growth, so times are tried at steps of this factor in variance. */
const VARIANCE_STEP = Math.log(1.25);
const [LEAST_TIMES, MOST_TIMES] = [3, 40];
/** A ratio above this at those times is not under 0 between them. */
const CLEAR = 0.1;

/**
 * Variance that is linear in time can have a butterfly's arbitrage between two expiries that have none. Before the
 * first expiry it cannot, since the ratio is concave in time there and starts as a square.
 */
export function troughBetween(earlier: Spline, later: Spline, moneyness: number, into: Trough): Trough {
  const start = readSpline(earlier, moneyness, EARLIER).value;
  const end = readSpline(later, moneyness, LATER).value;
  into.ratio = Infinity;
  if (!(start > 0 && end > 0)) return into;
  const growth = Math.log(end / start);
  const times = Math.min(MOST_TIMES, Math.max(LEAST_TIMES, Math.ceil(growth / VARIANCE_STEP)));
  const factor = Math.exp(growth / times);
  const shareAt = (time: number, variance: number): number =>
    growth < VARIANCE_STEP ? time / times : (variance - start) / (end - start);
  const ratioAt = (share: number): number => densityRatio(blend(EARLIER, LATER, share, BETWEEN), moneyness);
  let [low, high] = [0, 1];
  for (let time = 0, variance = start, last = 0, share = 0; time <= times; time++) {
    const next = Math.min(1, shareAt(time + 1, (variance *= factor)));
    const ratio = ratioAt(share);
    if (ratio < into.ratio) {
      into.ratio = ratio;
      into.share = share;
      low = last;
      high = next;
    }
    last = share;
    share = next;
  }
  if (into.ratio < CLEAR)
    ({ best: into.share, least: into.ratio } = bottomOf(ratioAt, low, into.share, high, into.ratio));
  return into;
}
