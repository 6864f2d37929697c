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

/** Differences at the nodes, interpolated between them, so that each Greek is continuous along a ladder of spots. */
export function greeksReader(stepper: Stepper, meshDrift: number): (spot: number) => SpotGreeks {
  const { spots, values } = stepper;
  const last = spots.length - 1;
  const [deltas, gammas] = vectors(2, spots.length);
  const slopeAfter = (node: number): number => (values[node + 1] - values[node]) / (spots[node + 1] - spots[node]);
  deltas[0] = slopeAfter(0);
  deltas[last] = slopeAfter(last - 1);
  for (let node = 1; node < last; node++) {
    gammas[node] = (2 * (slopeAfter(node) - slopeAfter(node - 1))) / (spots[node + 1] - spots[node - 1]);
    deltas[node] = slopeAfter(node - 1) + 0.5 * gammas[node] * (spots[node] - spots[node - 1]);
  }
  // A drifting node's value also changes because its spot does.
  const thetas = stepper.timeSlopes().map((slope, node) => -slope - meshDrift * spots[node] * deltas[node]);

  return (spot) => {
    const inside = Math.min(spots[last], Math.max(spots[0], spot));
    const interval = intervalOf(spots, inside);
    // A cubic overshoots beside a jump, as gamma has at an exercise boundary, so it may bend the line only so far.
    const interpolated = (nodal: Float64Array): number => {
      const line = linearAt(spots, nodal, inside, interval);
      const room = Math.min(Math.abs(line), Math.abs(nodal[interval + 1] - nodal[interval])) / 8;
      return line + Math.max(-room, Math.min(room, cubicAt(spots, nodal, inside, interval) - line));
    };
    return { delta: interpolated(deltas), gamma: interpolated(gammas), theta: interpolated(thetas) };
  };
}
