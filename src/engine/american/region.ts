import { CALL, type Terms } from "../market/contract";

/** A call is a put with spot and strike, and rate and yield, swapped (McDonald and Schroder 1998). */
export const putRates = ({
  side,
  rate,
  dividendYield,
}: Terms): { readonly rate: number; readonly dividendYield: number } =>
  side === CALL ? { rate: dividendYield, dividendYield: rate } : { rate, dividendYield };

/** How many edges the exercise region has, cash dividends aside. With none, early exercise never pays. */
export function boundaryCount(terms: Terms): 0 | 1 | 2 {
  const { rate, dividendYield } = putRates(terms);
  if (rate > 0) return 1;
  if (dividendYield >= rate) return 0;
  return rate === 0 ? 1 : 2;
}

/** The perpetual put's value falls like spot to the minus this power, and its boundary is strike · power / (1 + power). */
export function perpetualPutPower(rate: number, dividendYield: number, vol: number): number {
  const variance = vol * vol;
  const drift = rate - dividendYield - variance / 2;
  const root = Math.sqrt(drift * drift + 2 * rate * variance);
  return drift > 0 ? (drift + root) / variance : (2 * rate) / (root - drift);
}
