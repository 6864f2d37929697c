import { cubicAt } from "../math/interpolation";
import { findRoot } from "../math/roots";
import { buildMesh, NARROWEST_PACKING } from "./mesh";
import type { GridSettings, Layer } from "./problem";

/**
 * Raises the values to `alternative` wherever that is higher. The node whose cell holds a crossing gets the cell's
 * average, so the error falls smoothly with the mesh wherever the kink lies. With `keeps` of "integral" it gets a
 * little less, so that a sum over the nodes, which is what a lattice takes, has no error from the kink at all.
 */
export function takeGreater(
  layer: Layer,
  alternative: (spot: number) => number,
  keeps: "cell" | "integral" = "cell",
): void {
  const offset = keeps === "cell" ? 0 : 1 / 12;
  const { spots, values } = layer;
  let lastGap = 0;
  for (let node = 0; node < spots.length; node++) {
    const gap = alternative(spots[node]) - values[node];
    if (gap > 0) values[node] += gap;
    if (node > 1 && node < spots.length - 1 && gap > 0 !== lastGap > 0) {
      const crossing = lastGap / (lastGap - gap);
      values[crossing < 0.5 ? node - 1 : node] += 0.5 * Math.abs(gap - lastGap) * ((crossing - 0.5) ** 2 - offset);
    }
    lastGap = gap;
  }
}

const ROUNDING = 1e-12;

/** The same span of spots, packed at the first one where `alternative` overtakes the values, if there is one. */
export function meshAroundKink(
  { spots, values }: Layer,
  alternative: (spot: number) => number,
  packing: number,
  { nodes, refinement }: GridSettings,
): Float64Array | undefined {
  const gapAt = (spot: number): number => alternative(spot) - cubicAt(spots, values, spot) - ROUNDING * spot;
  const node = spots.findIndex((spot, index) => alternative(spot) - values[index] > 2 * ROUNDING * spot);
  if (node < 2 || node > spots.length - 2) return undefined;
  const [low, high] = [spots[node - 1], spots[node]];
  const anchor =
    gapAt(low) < 0 ? findRoot(gapAt, { low, atLow: gapAt(low), high, atHigh: gapAt(high) }, 1e-10 * low) : low;
  const [below, above] = [anchor / spots[0], spots[spots.length - 1] / anchor].map(Math.log);
  return buildMesh({ anchor, below, above, packing: Math.max(packing, NARROWEST_PACKING) }, nodes, refinement);
}
