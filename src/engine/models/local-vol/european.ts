// Dupire's equation gives every strike of an expiry in one solve. With strikes in units of the forward it is the grid's
// own equation with no rates: the strike takes the spot's place, and time runs from today.
import { takeGreater } from "../../grid/kinks";
import { buildMesh, type MeshShape } from "../../grid/mesh";
import { valueAt } from "../../grid/readout";
import { solveGrid } from "../../grid/solve";
import { exp } from "../../math/exp";
import { extrapolated, gridOf, type Refined } from "./refinement";
import { deviationAlong, type Horizon, localVol, reachOf, type VolSurface } from "./surface";

/** In standard deviations. Past this an option is worth under 1e-13 of the forward. */
const WIDTH = 7.5;
const PACKING = 1.3;

const WALL_PROBES = 16;

/**
 * How far the strikes need reach. No path crosses a level at which the vol is 0 on every date, and a surface fitted to a
 * narrow range of strikes often has one close by: nodes beyond it would be wasted.
 */
function strikeReach(surface: VolSurface, horizon: Horizon, direction: 1 | -1): number {
  const reach = reachOf(surface, horizon, direction, WIDTH);
  const isWall = (distance: number): boolean => deviationAlong(surface, horizon, direction * distance) === 0;
  if (!isWall(reach)) return reach;
  let [inside, outside] = [0, reach];
  for (let probe = 0; probe < WALL_PROBES; probe++) {
    const middle = (inside + outside) / 2;
    if (isWall(middle)) outside = middle;
    else inside = middle;
  }
  // The margin leaves room for the bumps of the Greeks, and for dates between those that were looked at.
  return Math.min(reach, 1.1 * outside + 0.02 * reach);
}

/** Where the strikes lie. The vol along the forward is not 0 throughout. */
export const strikeMesh = (surface: VolSurface, horizon: Horizon): MeshShape => ({
  anchor: 1,
  below: strikeReach(surface, horizon, -1),
  above: strikeReach(surface, horizon, 1),
  packing: Math.min(1, PACKING * deviationAlong(surface, horizon)),
});

/** Each strike's time value straight from one grid, as a share of the lesser of forward and strike. */
export function smileOnGrid(
  surface: VolSurface,
  { years, carry }: Horizon,
  shape: MeshShape,
  moneynesses: readonly number[],
): Refined {
  let known = { yearsToGo: years, growth: 1 };
  const vol = (strike: number, yearsToGo: number): number => {
    if (yearsToGo !== known.yearsToGo) known = { yearsToGo, growth: exp(carry * (years - yearsToGo)) };
    return localVol(surface, strike * known.growth - 1, years - yearsToGo);
  };
  return (refinement) => {
    const settings = gridOf(refinement);
    const mesh = buildMesh(shape, settings.nodes, refinement);
    const calls = solveGrid(
      {
        mesh,
        meshDrift: 0,
        years,
        rate: 0,
        carry: 0,
        vol,
        scale: 1,
        fillPayoff: (layer) => takeGreater(layer, (strike) => 1 - strike),
        events: [],
        lowerEdge: () => 1 - mesh[0],
        upperEdge: () => 0,
      },
      settings,
    );
    return moneynesses.map((moneyness) => {
      if (moneyness >= shape.below || -moneyness >= shape.above) return 0;
      const strike = exp(-moneyness);
      return (valueAt(calls, strike) - Math.max(0, 1 - strike)) / Math.min(1, strike);
    });
  };
}

/** The time values of many strikes at one expiry, from the two coarsest grids. `base` lays out the mesh. */
export const localVolSmile = (
  surface: VolSurface,
  horizon: Horizon,
  moneynesses: readonly number[],
  base: VolSurface = surface,
): number[] => extrapolated(smileOnGrid(surface, horizon, strikeMesh(base, horizon), moneynesses), 2);
