import { isExercisedBySlope } from "../../american/grid/beside-boundary";
import { boundaryCount } from "../../american/region";
import type { GreekName } from "../../greeks/differences";
import { type Accuracy, exercisedNow, type Valuation } from "../../greeks/valuation";
import { valueAt } from "../../grid/readout";
import type { Solution } from "../../grid/solution";
import { certainValue, LEAST_DEVIATION } from "../../european/certain-path";
import { payoff, type Terms } from "../../market/contract";
import { logMoneyness } from "../../european/black";
import { priceFromTimeValue } from "../time-value";
import { americanSolution, spotMesh } from "./american";
import { heldGreeks } from "./american-greeks";
import { smileOnGrid, strikeMesh } from "./european";
import { converged, extrapolated } from "./refinement";
import { deviationAlong, horizonOf, type VolSurface } from "./surface";

export interface LocalVolOption extends Terms {
  readonly model: VolSurface;
}

/** One option's grid, chosen once. */
export interface LocalVolPricer {
  /** The price of that option or, if it is European, of one next to it: the grid's error cancels in their difference. */
  price(option: LocalVolOption): number;
  /** Set where Greeks are not to be had from such differences. */
  valuation?(wanted: readonly GreekName[]): Valuation;
}

function europeanPricer(base: LocalVolOption, accuracy: Accuracy): LocalVolPricer {
  const mesh = strikeMesh(base.model, horizonOf(base));
  const solve = (option: LocalVolOption) => smileOnGrid(option.model, horizonOf(option), mesh, [logMoneyness(option)]);
  const { refinement, values } = converged(solve(base), accuracy);
  const shareOf = (option: LocalVolOption): number =>
    (option === base ? values : extrapolated(solve(option), refinement))[0];
  return { price: (option) => priceFromTimeValue(option, () => shareOf(option)) };
}

const ROUNDING = 1e-13;
/** An excess over the payoff that may be the grid's error alone. */
const CLOSE = 1e-6;

function americanPricer(option: LocalVolOption, european: number, accuracy: Accuracy): LocalVolPricer {
  const { side, spot, strike, model } = option;
  const mesh = spotMesh(option, model);
  const solutions: Solution[] = [];
  const solved = (refinement: number): Solution =>
    (solutions[refinement] ??= americanSolution(option, model, mesh, refinement));
  const level = Math.max(spot, strike);
  const { refinement, values } = converged((finer) => [valueAt(solved(finer), spot) / level], accuracy);
  const intrinsic = payoff(side, spot, strike);
  const excess = (valueAt(solved(refinement), spot) - intrinsic) / level;
  const isExercised =
    intrinsic > european &&
    excess < CLOSE &&
    (isExercisedBySlope(solved(refinement), spot, side) ?? excess <= ROUNDING);
  const price = isExercised ? intrinsic : Math.max(values[0] * level, european, intrinsic);
  return {
    price: () => price,
    valuation: (wanted) => ({
      ...(isExercised ? exercisedNow(option) : heldGreeks(option, mesh, solved, wanted, accuracy)),
      price,
    }),
  };
}

export function localVolPricer(
  base: LocalVolOption,
  exercise: "european" | "american",
  accuracy: Accuracy,
): LocalVolPricer {
  if (deviationAlong(base.model, horizonOf(base)) < LEAST_DEVIATION)
    return { price: (option) => certainValue({ ...option, vol: 0, dividends: [], dividendModel: "spot" }, exercise) };
  const european = europeanPricer(base, accuracy);
  if (exercise === "european" || boundaryCount(base) === 0) return european;
  return americanPricer(base, european.price(base), accuracy);
}
