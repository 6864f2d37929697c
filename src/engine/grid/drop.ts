import { intervalOf } from "../math/interpolation";
import { MOST_MESH_NODES } from "./mesh";
import type { Layer } from "./problem";

// Constants of the module, for the reason given in system.ts: the spots, the values and their divided differences.
const SPOTS = new Float64Array(MOST_MESH_NODES);
const AFTER = new Float64Array(MOST_MESH_NODES);
const SLOPES = new Float64Array(MOST_MESH_NODES);
const BENDS = new Float64Array(MOST_MESH_NODES);

/** Turns the values just after an ex-date into those just before it, by the cubic through the four nearest nodes. */
export function dropSpot({ spots, values }: Layer, amount: number, atZero: number): void {
  const last = spots.length - 1;
  SPOTS.set(spots);
  AFTER.set(values);
  for (let node = 0; node < last; node++)
    SLOPES[node] = (AFTER[node + 1] - AFTER[node]) / (SPOTS[node + 1] - SPOTS[node]);
  for (let node = 1; node < last; node++)
    BENDS[node] = (SLOPES[node] - SLOPES[node - 1]) / (SPOTS[node + 1] - SPOTS[node - 1]);
  const slopeAtZero = (AFTER[0] - atZero) / SPOTS[0];
  for (let node = 0, left = 0; node <= last; node++) {
    const dropped = Math.max(SPOTS[node] - amount, 0);
    while (SPOTS[left + 1] <= dropped && left < last - 1) left++;
    let bend = 0;
    if (left > 0 && left < last - 1) {
      const share = (dropped - SPOTS[left - 1]) / (SPOTS[left + 2] - SPOTS[left - 1]);
      bend = BENDS[left] + share * (BENDS[left + 1] - BENDS[left]);
    }
    values[node] =
      dropped < SPOTS[0]
        ? atZero + slopeAtZero * dropped
        : AFTER[left] + (dropped - SPOTS[left]) * (SLOPES[left] + (dropped - SPOTS[left + 1]) * bend);
  }
  // The spot cannot drop below 0, which leaves a kink where it equals the dividend. Its cell gets its average.
  const left = intervalOf(spots, amount);
  if (left === 0 || left >= last - 1) return;
  const width = spots[left + 1] - spots[left];
  const crossing = (amount - spots[left]) / width;
  values[crossing < 0.5 ? left : left + 1] += 0.5 * slopeAtZero * width * (crossing - 0.5) ** 2;
}
