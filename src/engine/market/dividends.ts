import type { CashDividends, Dividend, Terms } from "./contract";
import { exp } from "../math/exp";
import { badInput, rounded } from "../../refusal";

/** The value at time `from` of the dividends after it. */
export function presentValue(dividends: readonly Dividend[], rate: number, from = 0): number {
  let value = 0;
  for (const { years, amount } of dividends) if (years > from) value += amount * exp(-rate * (years - from));
  return value;
}

/** True where the spot itself jumps, so that no closed form applies. */
export const hasSpotDrops = (contract: CashDividends): boolean =>
  contract.dividends.length > 0 && contract.dividendModel === "spot";

export const hasEscrow = (contract: CashDividends): boolean =>
  contract.dividends.length > 0 && contract.dividendModel === "escrowed";

/** Under the escrowed model, the same contract on the part of the spot that diffuses, with no dividends. Otherwise itself. */
export function lessEscrow<Given extends Terms & CashDividends>(contract: Given): Given {
  if (!hasEscrow(contract)) return contract;
  const escrow = presentValue(contract.dividends, contract.rate);
  if (escrow < contract.spot) return { ...contract, spot: contract.spot - escrow, dividends: [] };
  throw badInput(
    `dividends are worth ${rounded(escrow)} today, no less than the spot of ${contract.spot}, so they cannot be escrowed. Check the amounts, or use dividendModel=spot.`,
  );
}

/** How fast the diffusing part of the spot changes with time and with the rate, while the whole spot stays fixed. */
export function escrowSlopes(contract: Terms & CashDividends): { readonly perYear: number; readonly perRate: number } {
  if (!hasEscrow(contract)) return { perYear: 0, perRate: 0 };
  const { dividends, rate } = contract;
  const weighted = dividends.map(({ years, amount }) => ({ years, amount: years * amount }));
  return { perYear: -rate * presentValue(dividends, rate), perRate: presentValue(weighted, rate) };
}
