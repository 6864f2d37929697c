import { LEAST_DEVIATION } from "../european/certain-path";
import type { Accuracy, Detail, Valuation } from "../greeks/valuation";
import type { Contract, Exercise } from "../market/contract";
import { exDateCost, exDateValuation, isHeldToExpiry, suitsExDates } from "./ex-dates/valuation";
import { FIRST_REFINEMENT, firstGrid, RefinedGrid } from "./grid/refined";
import { gridCost, mayExerciseEarly } from "./grid/valuation";
import { integralValuation, suitsIntegral } from "./integral/valuation";
import { leastPremium } from "./least-premium";
import { atLeastEuropean, europeanValuation, limitValuation } from "./limits";
import { hasSteadyBoundary, steadyValuation } from "./steady-boundary";

export const takesIntegral = (contract: Contract, exercise: Exercise): boolean =>
  exercise === "american" && contract.dividends.length === 0 && suitsIntegral(contract);

export type Route = "limit" | "european" | "integral" | "steady" | "ex-dates" | "grid";

/** The fastest method that suits a contract. It does not depend on the spot. */
export function routeOf(contract: Contract, exercise: Exercise): Route {
  if (contract.vol * Math.sqrt(contract.years) < LEAST_DEVIATION) return "limit";
  if (!mayExerciseEarly(contract, exercise)) return "european";
  if (takesIntegral(contract, exercise)) return "integral";
  if (hasSteadyBoundary(contract, exercise)) return "steady";
  return suitsExDates(contract, exercise) ? "ex-dates" : "grid";
}

/** A premium far over the method's error, as a share of the larger of spot and strike, spares a look at the European price. */
const CLEAR_PREMIUM = { "ex-dates": 5e-7, grid: 3e-5 };

/** The value by the fastest method that meets the accuracy. */
export function autoValuation(contract: Contract, exercise: Exercise, accuracy: Accuracy, detail: Detail): Valuation {
  const limit = limitValuation(contract, exercise, detail);
  if (limit) return limit;
  const route = routeOf(contract, exercise);
  if (route === "european" || (route === "ex-dates" && isHeldToExpiry(contract)))
    return europeanValuation(contract, detail);
  if (route === "steady") return steadyValuation(contract, detail);
  const integral = route === "integral" && integralValuation(contract, accuracy, detail);
  if (integral) return integral;
  const valuation =
    route === "ex-dates"
      ? exDateValuation(contract)
      : new RefinedGrid(contract, exercise, accuracy).valuation(contract.spot, detail);
  const isClear =
    exercise === "american" &&
    leastPremium(contract) >
      CLEAR_PREMIUM[route === "ex-dates" ? route : "grid"] * Math.max(contract.spot, contract.strike);
  return isClear ? valuation : atLeastEuropean(valuation, contract, exercise);
}

const INTEGRAL_COST: Record<Accuracy, number> = { fast: 6, standard: 18, precise: 60 };

/** Estimated microseconds for a price. */
export function autoCost(contract: Contract, exercise: Exercise, accuracy: Accuracy): number {
  if (takesIntegral(contract, exercise)) return INTEGRAL_COST[accuracy] * (contract.curves?.length ?? 1);
  const european = 1 + 15 * contract.dividends.length;
  if (!mayExerciseEarly(contract, exercise) || hasSteadyBoundary(contract, exercise)) return european;
  if (suitsExDates(contract, exercise)) return european + exDateCost(contract);
  return (
    european +
    gridCost(contract, exercise, { ...firstGrid(contract, exercise, accuracy), refinement: FIRST_REFINEMENT })
  );
}
