// Differences of prices would straddle the exercise boundary, and magnify the ripples that it leaves on a grid. So each
// Greek is read from the value of holding on, and the grid is doubled until that Greek has settled.
import type { VanillaMesh } from "../../american/grid/mesh";
import { centralSlope } from "../../greeks/bumps";
import type { GreekName } from "../../greeks/differences";
import { settledGreeks } from "../../greeks/target";
import type { Accuracy } from "../../greeks/valuation";
import type { Solution } from "../../grid/solution";
import type { Greeks, Terms } from "../../market/contract";
import { intervalOf } from "../../math/interpolation";
import { americanSolution } from "./american";
import { FINEST, TARGETS } from "./refinement";
import { deviationAlong, horizonOf, type VolSurface } from "./surface";

type Option = Terms & { readonly model: VolSurface };

/** The surface's centre moves by this many nodes, which averages out where the boundary falls between them. */
const CENTRE_NODES = 3;
/** The share of the vol, the years and the rate by which the coarsest grid's are bumped. Bumps shrink with the mesh. */
const SHARE = 0.06;

/** The surface moves with the spot, so the chain rule adds the slopes in its centre to those along the grid. */
function spotGreeks(option: Option, base: Solution, centredOn: (centre: number) => Solution) {
  const { spot, model } = option;
  const { delta, gamma } = base.greeksAt(spot);
  if (model.b === 0 && model.d === 0 && model.f === 0) return { delta, gamma };
  const node = intervalOf(base.spots, spot);
  const step = spot * Math.min(0.05, CENTRE_NODES * (base.spots[node + 1] / base.spots[node] - 1));
  const [low, high] = [spot - step, spot + step].map(centredOn);
  const [below, middle, above] = [low, base, high].map((solved) => solved.heldValueAt(spot));
  const cross = (high.greeksAt(spot).delta - low.greeksAt(spot).delta) / (2 * step);
  return {
    delta: delta + (above - below) / (2 * step),
    gamma: gamma + 2 * cross + (above - 2 * middle + below) / (step * step),
  };
}

/** The wanted Greeks of an American option that is held. `solved` gives its own grid at a refinement. */
export function heldGreeks(
  option: Option,
  mesh: VanillaMesh,
  solved: (refinement: number) => Solution,
  wanted: readonly GreekName[],
  accuracy: Accuracy,
): Partial<Greeks> {
  const { spot, years, rate, model } = option;
  const vol = deviationAlong(model, horizonOf(option)) / Math.sqrt(years);
  const moved = (change: Partial<Option>, refinement: number): Solution =>
    americanSolution({ ...option, ...change }, change.model ?? model, mesh, refinement);
  const settled = <Name extends GreekName>(greeksOn: (refinement: number) => Pick<Greeks, Name>) =>
    settledGreeks(greeksOn, { first: TARGETS[accuracy].first, finest: FINEST }, option, accuracy);
  const slope = (scale: number, changeBy: (shift: number) => Partial<Option>, refinement: number): number =>
    centralSlope((shift) => moved(changeBy(shift), refinement).heldValueAt(spot), (SHARE * scale) / refinement);
  const rateScale = Math.min(1, 10 * vol) * Math.max(0.01, Math.abs(rate));
  return {
    ...((wanted.includes("delta") || wanted.includes("gamma")) &&
      settled<"delta" | "gamma">((level) =>
        spotGreeks(option, solved(level), (centre) => moved({ spot: centre }, level)),
      )),
    ...(wanted.includes("vega") &&
      settled<"vega">((level) => ({
        vega: slope(vol, (shift) => ({ model: { ...model, a: model.a + shift } }), level),
      }))),
    ...(wanted.includes("theta") &&
      settled<"theta">((level) => ({ theta: slope(years, (shift) => ({ years: years - shift }), level) }))),
    ...(wanted.includes("rho") &&
      settled<"rho">((level) => ({ rho: slope(rateScale, (shift) => ({ rate: rate + shift }), level) }))),
  };
}
