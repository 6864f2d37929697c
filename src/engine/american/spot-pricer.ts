import type { Accuracy } from "../greeks/valuation";
import type { Contract, Exercise } from "../market/contract";
import { autoCost, autoValuation } from "./auto";

/** One contract's price at any spot, as accurate as `autoValuation`. A price never depends on the others asked for. */
export function spotPricer(contract: Contract, exercise: Exercise, accuracy: Accuracy): (spot: number) => number {
  return (spot) => autoValuation({ ...contract, spot }, exercise, accuracy, "price").price;
}

/** Estimated microseconds for that many spots. */
export const spotPricerCost = (contract: Contract, exercise: Exercise, accuracy: Accuracy, spots: number): number =>
  1.5 * autoCost(contract, exercise, accuracy) + 2 * spots;
