import type { CashDividends, Greeks, Terms } from "../market/contract";
import { lessEscrow } from "../market/dividends";

type Decaying = Partial<Greeks> & { readonly charm?: number };

/**
 * Turns the theta and charm of the flat equivalent into those on the curves. Over the next moment money and the spot
 * grow at today's forward rates, not at the zero rates to expiry.
 */
export function withCurveDecay<Values extends Decaying>(
  terms: Pick<Terms, "spot" | "curves"> & Partial<CashDividends>,
  values: Values,
): Values {
  const { price, delta, gamma, theta, charm } = values;
  if (!terms.curves || price === undefined || delta === undefined || theta === undefined) return values;
  const [{ rate, dividendYield }] = terms.curves;
  const diffusing = terms.dividends ? lessEscrow(terms as Terms & CashDividends).spot : terms.spot;
  const growth = rate * terms.spot - dividendYield * diffusing;
  const decayed = { ...values, theta: theta + rate * price - growth * delta };
  return charm === undefined || !Number.isFinite(gamma)
    ? decayed
    : { ...decayed, charm: charm + dividendYield * delta - growth * gamma! };
}
