// Where the grid's nodes lie: packed at the spot and at the barrier, which falls on one of them.
import { findRoot } from "../../../math/roots";
import { sectionAt, type Surface, varianceAt } from "../../../market/surface/surface";
import type { SurfaceBarrier } from "./contract";

/** In deviations at the strike's own vol, which leaves a chance of about 1e-10 beyond. */
const WIDTH = 6.5;
const FURTHEST = 40;
/** The spacing of the coarsest mesh, in the stretched coordinate. */
const SPACING = 0.16;

/** In log spot, from the spot. */
export interface Span {
  readonly lowest: number;
  readonly highest: number;
  readonly barrier: number;
  /** The distances from the spot and from the barrier within which nodes are about evenly spaced. */
  readonly packings: readonly [number, number];
}

export function spanOf({ spot, strike, barrier, years, watched }: SurfaceBarrier, surface: Surface): Span {
  const section = sectionAt(surface, years);
  const deviation = Math.sqrt(varianceAt(section, 0).value);
  const reach = (direction: number): number => {
    let distance = 3 * deviation;
    for (; distance < FURTHEST; distance *= 1.1) {
      const variance = Math.max(0, varianceAt(section, direction * distance).value);
      if (distance - variance / 2 > WIDTH * Math.sqrt(variance)) break;
    }
    return distance;
  };
  const passed = surface.filter((slice) => slice.years < years);
  const forwards = [section, ...passed].map(({ forward }) => Math.log(forward / spot));
  const struck = Math.log(strike / spot);
  const betweenDates = watched === "continuous" ? 1 : 2 / Math.sqrt(watched.count);
  return {
    lowest: Math.min(Math.min(...forwards) - reach(-1), struck - 2 * deviation),
    highest: Math.max(Math.max(...forwards) + reach(1), struck + 2 * deviation),
    barrier: Math.log(barrier / spot),
    packings: [deviation / 2, deviation * Math.min(1, betweenDates)],
  };
}

export const isInReach = ({ lowest, highest, barrier }: Span): boolean => barrier > lowest && barrier < highest;

export interface Mesh {
  readonly spots: Float64Array;
  readonly barrierNode: number;
}

/** Meshes of different refinements are nested, so that their errors can be extrapolated. */
export function meshOf(span: Span, barrierLevel: number, refinement: number): Mesh {
  const { lowest, highest, barrier, packings } = span;
  const stretched = (place: number): number =>
    (Math.asinh(place / packings[0]) + Math.asinh((place - barrier) / packings[1])) / SPACING;
  const origin = stretched(barrier);
  const [below, above] = [lowest, highest].map(
    (end) => refinement * Math.max(4, Math.ceil(Math.abs(stretched(end) - origin))),
  );
  const spots = new Float64Array(below + above + 1);
  spots[below] = barrierLevel;
  for (const direction of [-1, 1]) {
    let place = barrier;
    for (let node = 1; node <= (direction < 0 ? below : above); node++) {
      const miss = (trial: number): number => stretched(trial) - origin - (direction * node) / refinement;
      const beyond = place + direction * (packings[0] + Math.abs(place));
      const bracket = { low: place, atLow: miss(place), high: beyond, atHigh: miss(beyond) };
      place = findRoot(miss, bracket, 1e-12 * packings[1]);
      spots[below + direction * node] = barrierLevel * Math.exp(place - barrier);
    }
  }
  return { spots, barrierNode: below };
}
