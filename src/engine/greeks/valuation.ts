import { type Greeks, payoff, type Terms } from "../market/contract";

export type Accuracy = "fast" | "standard" | "precise";

/** How much is wanted: delta, gamma and theta come with a solve, while vega and rho each take two more. */
export type Detail = "price" | "spot-greeks" | "all-greeks";

/** What a method found out about an option. Greeks that were not asked for may be missing. */
export interface Valuation extends Partial<Greeks> {
  readonly price: number;
  /** True if exercising now is best. */
  readonly exercise?: boolean;
}

/** An option that is best exercised now is just its payoff. */
export const exercisedNow = ({ side, spot, strike }: Terms): Valuation & Greeks => ({
  price: payoff(side, spot, strike),
  delta: side,
  gamma: 0,
  vega: 0,
  theta: 0,
  rho: 0,
  exercise: true,
});
