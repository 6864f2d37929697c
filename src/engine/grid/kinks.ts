import type { Layer } from "./problem";

/**
 * Raises the values to `alternative` wherever that is higher. The node whose cell holds a crossing gets the cell's
 * average, so the error falls smoothly with the mesh wherever the kink lies.
 */
export function takeGreater(layer: Layer, alternative: (spot: number) => number): void {
  const { spots, values } = layer;
  let lastGap = 0;
  for (let node = 0; node < spots.length; node++) {
    const gap = alternative(spots[node]) - values[node];
    if (gap > 0) values[node] += gap;
    if (node > 1 && node < spots.length - 1 && gap > 0 !== lastGap > 0) {
      const crossing = lastGap / (lastGap - gap);
      values[crossing < 0.5 ? node - 1 : node] += 0.5 * Math.abs(gap - lastGap) * (crossing - 0.5) ** 2;
    }
    lastGap = gap;
  }
}
