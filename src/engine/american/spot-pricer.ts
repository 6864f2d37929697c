import { europeanPrice } from "../european/black";
import { spotDropCurves } from "../european/spot-drops";
import type { Accuracy } from "../greeks/valuation";
import type { Contract, Exercise } from "../market/contract";
import { hasEscrow, hasSpotDrops } from "../market/dividends";
import { autoCost, autoValuation, routeOf } from "./auto";
import { exDateValuer } from "./ex-dates/valuation";
import { hasSteepDrift } from "./grid/mesh";
import { RefinedGrid } from "./grid/refined";
import { integralPricer } from "./integral/valuation";

type Pricer = (spot: number) => number;

/** In log spot, how far from its middle one solve serves. */
const LEEWAY = 0.4;
/** Past this deviation the quadrature for dividends is left to `autoValuation`, which may refuse it. */
const MOST_SHARED_DEVIATION = 4;

/** Parts the spots into bands, the first around the contract's own, and solves each when a spot first falls in it. */
function inBands(contract: Contract, solve: (centred: Contract) => Pricer): Pricer {
  const bands = new Map<number, Pricer>();
  return (spot) => {
    const band = Math.round(Math.log(spot / contract.spot) / (2 * LEEWAY));
    if (!bands.has(band)) bands.set(band, solve({ ...contract, spot: contract.spot * Math.exp(2 * LEEWAY * band) }));
    return bands.get(band)!(spot);
  };
}

/** One contract's price at any spot, as accurate as `autoValuation`. A price never depends on the others asked for. */
export function spotPricer(contract: Contract, exercise: Exercise, accuracy: Accuracy): Pricer {
  const { side, strike, years, rate, dividendYield, vol, dividends } = contract;
  const alone: Pricer = (spot) => autoValuation({ ...contract, spot }, exercise, accuracy, "price").price;
  const route = routeOf(contract, exercise);
  if (route === "integral") return integralPricer(contract, accuracy) ?? alone;
  if (route === "ex-dates") {
    const valueAt = exDateValuer(contract);
    return (spot) => valueAt(spot).price;
  }
  if (route === "european" && dividends.length === 0)
    return (spot) => europeanPrice({ side, spot, strike, years, rate, dividendYield, vol });
  if (route === "european" && hasSpotDrops(contract) && vol * Math.sqrt(years) < MOST_SHARED_DEVIATION)
    return inBands(contract, (centred) => {
      const curveAt = spotDropCurves(centred, LEEWAY);
      return (spot) => curveAt(spot).price;
    });
  if (route !== "grid" || hasSteepDrift(contract)) return alone;
  return inBands(contract, (centred) => {
    // The middle of a lower band may be under the dividends' escrow.
    if (centred.spot < contract.spot && hasEscrow(contract)) return alone;
    const grid = new RefinedGrid(centred, exercise, accuracy, LEEWAY);
    return (spot) => grid.valuation(spot, "price").price;
  });
}

/** Estimated microseconds for that many spots. */
export const spotPricerCost = (contract: Contract, exercise: Exercise, accuracy: Accuracy, spots: number): number =>
  2 * autoCost(contract, exercise, accuracy) + 2 * spots;
