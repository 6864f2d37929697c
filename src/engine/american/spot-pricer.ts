import type { Accuracy } from "../greeks/valuation";
import type { Contract, Exercise } from "../market/contract";
import { hasSpotDrops } from "../market/dividends";
import { autoCost, autoValuation, routeOf } from "./auto";
import { exDateValuer } from "./ex-dates/valuation";
import { hasSteepDrift } from "./grid/mesh";
import { RefinedGrid } from "./grid/refined";

/** In log spot, how far from the contract's own spot one grid serves. A spot beyond it gets a grid of its own. */
const LEEWAY = 0.4;

/** One contract's price at any spot, as accurate as `autoValuation`. A price never depends on the others asked for. */
export function spotPricer(contract: Contract, exercise: Exercise, accuracy: Accuracy): (spot: number) => number {
  const alone = (spot: number): number => autoValuation({ ...contract, spot }, exercise, accuracy, "price").price;
  const route = routeOf(contract, exercise);
  if (route === "ex-dates") {
    const valueAt = exDateValuer(contract);
    return (spot) => valueAt(spot).price;
  }
  if (route !== "grid" || hasSteepDrift(contract)) return alone;
  const grid = new RefinedGrid(contract, exercise, accuracy, LEEWAY);
  return (spot) =>
    Math.abs(Math.log(spot / contract.spot)) <= LEEWAY ? grid.valuation(spot, "price").price : alone(spot);
}

/** Estimated microseconds for that many spots. */
export function spotPricerCost(contract: Contract, exercise: Exercise, accuracy: Accuracy, spots: number): number {
  const isShared = routeOf(contract, exercise) !== "european" || !hasSpotDrops(contract);
  return autoCost(contract, exercise, accuracy) * (isShared ? 2 : spots) + 2 * spots;
}
