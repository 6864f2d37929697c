import { vanillaProblem } from "../../american/grid/problem";
import type { VanillaMesh } from "../../american/grid/mesh";
import type { Terms } from "../../market/contract";
import { logMoneyness } from "../../european/black";
import { type Solution, solutionOf } from "../../grid/solution";
import { gridOf } from "./refinement";
import { deviationAlong, horizonOf, localVol, reachOf, type VolSurface } from "./surface";

const WIDTH = 5;

/** Nodes packed at the strike, that reach as far as the spot can go. */
export function spotMesh(terms: Terms, surface: VolSurface): VanillaMesh {
  const horizon = horizonOf(terms);
  const deviation = deviationAlong(surface, horizon);
  // Nodes follow the forward, since drift is only first order where the vol is 0. They stand still if the kink would
  // otherwise drift far into the exercise region, where the boundary pins it.
  const drift = terms.side * horizon.carry * horizon.years < -2 * deviation ? 0 : horizon.carry;
  const forward = logMoneyness(terms);
  const spot = forward - (horizon.carry - drift) * horizon.years;
  return {
    anchor: terms.strike,
    below: Math.max(deviation, reachOf(surface, horizon, -1, WIDTH) - Math.min(spot, forward)),
    above: Math.max(deviation, reachOf(surface, horizon, 1, WIDTH) + Math.max(spot, forward)),
    packing: Math.min(1, Math.max(deviation, Math.abs(spot) / 2)),
    drift,
  };
}

/** One grid, solved with the surface centred on the spot of `terms`. */
export function americanSolution(terms: Terms, surface: VolSurface, mesh: VanillaMesh, refinement: number): Solution {
  const contract = { ...terms, vol: 0, dividends: [], dividendModel: "spot" as const };
  const vol = (spot: number, time: number): number => localVol(surface, spot / terms.spot - 1, time);
  const settings = gridOf(refinement);
  return solutionOf({ ...vanillaProblem(contract, "american", mesh, settings), vol }, settings);
}
