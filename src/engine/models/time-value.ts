import type { Terms } from "../market/contract";
import { forwardValue, logMoneyness, mostTimeValue } from "../european/black";

/**
 * What a model says of a European option: its time value, as a share of the lesser of forward and strike. It is the
 * same for a call and a put. `moneyness` is ln(forward / strike).
 */
export type TimeValue = (moneyness: number) => number;

/** A European price from its time value, so that parity and the bounds hold whatever the model. */
export function priceFromTimeValue(terms: Terms, shareAt: TimeValue): number {
  const moneyness = logMoneyness(terms);
  const share = terms.years === 0 ? 0 : Math.min(1, Math.max(0, shareAt(moneyness)));
  return share * mostTimeValue(terms, moneyness) + Math.max(0, terms.side * forwardValue(terms));
}
