import type { Terms } from "../market/contract";

/** The four ways in which FX desks quote delta. The first is the plain derivative. */
export const DELTA_CONVENTIONS = ["spot", "forward", "premium-spot", "premium-forward"] as const;

export type DeltaConvention = (typeof DELTA_CONVENTIONS)[number];

/** The hedge is in forward contracts. */
export const isForward = (convention: DeltaConvention): boolean =>
  convention === "forward" || convention === "premium-forward";

/** The premium is paid in the underlying, and so is itself part of the hedge. */
export const isLessPremium = (convention: DeltaConvention): boolean =>
  convention === "premium-spot" || convention === "premium-forward";

/** A plain delta as that convention quotes it. */
export function quotedDelta(convention: DeltaConvention, terms: Terms, price: number, delta: number): number {
  const hedge = isLessPremium(convention) ? delta - price / terms.spot : delta;
  return isForward(convention) ? hedge * Math.exp(terms.dividendYield * terms.years) : hedge;
}
