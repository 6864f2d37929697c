import { boundaryCount } from "../../american/region";
import type { Accuracy } from "../../greeks/valuation";
import { certainValue, LEAST_DEVIATION } from "../../european/certain-path";
import { payoff, type Terms } from "../../market/contract";
import { logMoneyness } from "../../european/black";
import { priceFromTimeValue } from "../time-value";
import { americanOnGrid, spotMesh } from "./american";
import { smileOnGrid, strikeMesh } from "./european";
import { converged, extrapolated, type Refined } from "./refinement";
import { deviationAlong, horizonOf, type VolSurface } from "./surface";

export interface LocalVolOption extends Terms {
  readonly model: VolSurface;
}

/** Prices an option, and others next to it on the same grid, so that the grid's error cancels in their differences. */
export type LocalVolPricer = (option: LocalVolOption) => number;

function onOneGrid(
  base: LocalVolOption,
  accuracy: Accuracy,
  solve: (option: LocalVolOption) => Refined,
): LocalVolPricer {
  const { refinement, values } = converged(solve(base), accuracy);
  return (option) => (option === base ? values : extrapolated(solve(option), refinement))[0];
}

function europeanPricer(base: LocalVolOption, accuracy: Accuracy): LocalVolPricer {
  const mesh = strikeMesh(base.model, horizonOf(base));
  const shareOf = onOneGrid(base, accuracy, (option) =>
    smileOnGrid(option.model, horizonOf(option), mesh, [logMoneyness(option)]),
  );
  return (option) => priceFromTimeValue(option, () => shareOf(option));
}

export function localVolPricer(
  base: LocalVolOption,
  exercise: "european" | "american",
  accuracy: Accuracy,
): LocalVolPricer {
  if (deviationAlong(base.model, horizonOf(base)) < LEAST_DEVIATION)
    return (option) => certainValue({ ...option, vol: 0, dividends: [], dividendModel: "spot" }, exercise);
  const european = europeanPricer(base, accuracy);
  if (exercise === "european" || boundaryCount(base) === 0) return european;
  const mesh = spotMesh(base, base.model);
  const shareOf = onOneGrid(base, accuracy, (option) => americanOnGrid(option, option.model, mesh));
  return (option) => {
    const { side, spot, strike } = option;
    return Math.max(shareOf(option) * Math.max(spot, strike), european(option), payoff(side, spot, strike));
  };
}
