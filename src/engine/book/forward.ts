import type { Contract, Greeks } from "../market/contract";
import { hasEscrow, presentValue } from "../market/dividends";

/** The forward to expiry is growth · (spot - lost). */
export function forwardLine(contract: Contract): { readonly growth: number; readonly lost: number } {
  const carry = contract.rate - contract.dividendYield;
  return {
    growth: Math.exp(carry * contract.years),
    lost: presentValue(contract.dividends, hasEscrow(contract) ? contract.rate : carry),
  };
}

export function forwardOf(contract: Contract): number {
  const { growth, lost } = forwardLine(contract);
  return growth * (contract.spot - lost);
}

/** A future's price and how it moves. It is settled daily, so nothing is discounted. The spot drops by its dividends. */
export function futureGreeks(contract: Contract): Greeks {
  const { spot, years, rate, dividendYield, dividends, curves } = contract;
  const { growth } = forwardLine(contract);
  const carry = rate - dividendYield;
  const carryNow = years === 0 ? 0 : carry + (curves ? curves[0].rate - curves[0].dividendYield : 0);
  const timed = dividends.map((paid) => ({ years: paid.years, amount: (years - paid.years) * paid.amount }));
  return {
    price: forwardOf(contract),
    delta: growth,
    gamma: 0,
    vega: 0,
    theta: -carryNow * growth * spot,
    rho: growth * (years * spot - presentValue(timed, carry)),
  };
}
