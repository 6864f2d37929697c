import { certainGreeks, certainValue, LEAST_DEVIATION } from "../european/certain-path";
import { type Contract, type Exercise, payoff } from "../market/contract";
import { contractGreeks, contractPrice } from "../european/valuation";
import { mayExerciseEarly } from "./grid/valuation";
import { type Detail, exercisedNow, type Valuation } from "../greeks/valuation";

export function europeanValuation(contract: Contract, detail: Detail): Valuation {
  if (detail === "price") return { price: contractPrice(contract), exercise: false };
  const { price, delta, gamma, vega, theta, rho } = contractGreeks(contract);
  return { price, delta, gamma, vega, theta, rho, exercise: false };
}

/** The value at expiry or with no vol, where no method has anything to compute. Otherwise `undefined`. */
export function limitValuation(contract: Contract, exercise: Exercise, detail: Detail): Valuation | undefined {
  const { side, spot, strike, years, vol } = contract;
  if (vol * Math.sqrt(years) >= LEAST_DEVIATION) return undefined;
  const intrinsic = payoff(side, spot, strike);
  if (years === 0 && intrinsic > 0) {
    const european = europeanValuation(contract, "all-greeks");
    // With a moment left, an American option that would lose value by waiting is exercised instead.
    const theta = exercise === "american" ? Math.min(0, european.theta ?? 0) : european.theta;
    return { ...european, theta, exercise: true };
  }
  if (years === 0 || !mayExerciseEarly(contract, exercise)) return europeanValuation(contract, detail);
  const price = certainValue(contract, exercise);
  if (exercise === "american" && intrinsic > 0 && price <= intrinsic * (1 + 1e-14)) return exercisedNow(contract);
  return { ...(detail === "price" ? { price } : certainGreeks(contract, exercise)), exercise: false };
}

/** A grid's error must not put an option under the European one, whose price is known far better. */
export function atLeastEuropean<Given extends Valuation>(
  valuation: Given,
  contract: Contract,
  exercise: Exercise,
): Given {
  if (exercise === "european") return valuation;
  const european = contractPrice(contract);
  return european > valuation.price ? { ...valuation, price: european, exercise: false } : valuation;
}
