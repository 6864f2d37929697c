import { cubicAt, intervalOf, linearAt } from "../math/interpolation";
import { vectors } from "../math/tridiagonal";
import type { Layer } from "./problem";
import type { Stepper } from "./stepper";

/** The derivatives that one solve gives at every spot. */
export interface SpotGreeks {
  readonly delta: number;
  readonly gamma: number;
  readonly theta: number;
}

export const valueAt = (layer: Layer, spot: number): number => cubicAt(layer.spots, layer.values, spot);

/** A solved grid today. */
export interface Today extends Layer {
  readonly floor: Float64Array;
}

export const isExercisedAt = ({ values, floor }: Today, node: number): boolean =>
  floor[node] > 0 && values[node] <= floor[node];

/** How many nodes past the exercise boundary the value of holding on is continued. */
const MOST_SHIFT = 8;

/** The interval nearest to this one with its four nodes around it all held. Itself if there is none. */
function heldInterval(today: Today, interval: number): number {
  for (let turn = 0; turn <= 2 * MOST_SHIFT; turn++) {
    const shifted = interval + (turn % 2 === 0 ? turn / 2 : -(turn + 1) / 2);
    let isHeld = shifted >= 0 && shifted <= today.spots.length - 2;
    for (let node = shifted - 1; isHeld && node <= shifted + 2; node++) isHeld = !isExercisedAt(today, node);
    if (isHeld) return shifted;
  }
  return interval;
}

/** The value of holding on, continued smoothly a little way past the boundary, so that a bump may move that across the spot. */
export const heldValueAt = (today: Today, spot: number): number =>
  cubicAt(today.spots, today.values, spot, heldInterval(today, intervalOf(today.spots, spot)));

/**
 * Differences at the nodes, interpolated between them, so that each Greek is continuous along a ladder of spots. Gamma
 * jumps at an exercise boundary, so beside one they are taken from the held side alone.
 */
export function greeksReader(stepper: Stepper, meshDrift: number): (spot: number) => SpotGreeks {
  const { spots, values } = stepper;
  const last = spots.length - 1;
  const [deltas, gammas, thetas] = vectors(3, spots.length);
  const slopeAfter = (node: number): number => (values[node + 1] - values[node]) / (spots[node + 1] - spots[node]);
  deltas[0] = slopeAfter(0);
  deltas[last] = slopeAfter(last - 1);
  for (let node = 1; node < last; node++) {
    gammas[node] = (2 * (slopeAfter(node) - slopeAfter(node - 1))) / (spots[node + 1] - spots[node - 1]);
    deltas[node] = slopeAfter(node - 1) + 0.5 * gammas[node] * (spots[node] - spots[node - 1]);
  }
  // A drifting node's value also changes because its spot does.
  const slopes = stepper.timeSlopes();
  for (let node = 0; node <= last; node++) thetas[node] = -slopes[node] - meshDrift * spots[node] * deltas[node];

  return (spot) => {
    const inside = Math.min(spots[last], Math.max(spots[0], spot));
    const own = intervalOf(spots, inside);
    const interval = heldInterval(stepper, own);
    // A cubic overshoots beside a sharp bend, so it may move the line only so far.
    const interpolated = (nodal: Float64Array): number => {
      const line = linearAt(spots, nodal, inside, interval);
      const room = interval === own ? Math.min(Math.abs(line), Math.abs(nodal[own + 1] - nodal[own])) / 8 : 0;
      return line + Math.max(-room, Math.min(room, cubicAt(spots, nodal, inside, interval) - line));
    };
    return { delta: interpolated(deltas), gamma: interpolated(gammas), theta: interpolated(thetas) };
  };
}
