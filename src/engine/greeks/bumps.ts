import { CALL, type Contract } from "../market/contract";
import { agedRates, dividendsAsPaid, flattened, onCurves } from "../market/curves";

/** The same contract that many years later, its ex-dates nearer by as much. On curves each date keeps its forward rate. */
export function aged(contract: Contract, years: number): Contract {
  const dividends = dividendsAsPaid(contract).map((paid) => ({ years: paid.years - years, amount: paid.amount }));
  const later = { ...contract, years: contract.years - years, dividends };
  return contract.curves ? onCurves(flattened(later), agedRates(contract, years)) : later;
}

/** The years until the first thing happens: an ex-date, or expiry. */
export const yearsToFirstDate = (contract: Contract): number => contract.dividends[0]?.years ?? contract.years;

/** A bump moves a call's critical spot, and the nearer the ex-date the less of that it can bear. This share of it will do. */
export const bumpShare = (contract: Contract): number =>
  contract.side === CALL ? Math.sqrt(yearsToFirstDate(contract) / contract.years) : 1;

/** The central difference of a function at 0. */
export const centralSlope = (valueAt: (shift: number) => number, step: number): number =>
  (valueAt(step) - valueAt(-step)) / (2 * step);
