import { isExercisedAt } from "../../grid/readout";
import type { Solution } from "../../grid/solution";
import type { Side } from "../../market/contract";
import { intervalOf } from "../../math/interpolation";

/**
 * Whether to exercise, at a spot on the mesh within two nodes of today's boundary; elsewhere `undefined`. The value of
 * holding on only touches the payoff there, but its delta crosses the payoff's, which places the boundary far better.
 */
export function isExercisedBySlope(solved: Solution, spot: number, side: Side): boolean | undefined {
  const node = intervalOf(solved.spots, spot);
  if (node < 1 || node + 2 >= solved.spots.length) return undefined;
  const isHeldAbove = isExercisedAt(solved, node - 1);
  if (isHeldAbove === isExercisedAt(solved, node + 2)) return undefined;
  const { delta } = solved.greeksAt(spot);
  return isHeldAbove ? delta <= side : delta >= side;
}
