import type { Contract } from "../market/contract";

/** The same contract that many years later, its ex-dates nearer by as much. */
export const aged = (contract: Contract, years: number): Contract => ({
  ...contract,
  years: contract.years - years,
  dividends: contract.dividends.map((dividend) => ({ years: dividend.years - years, amount: dividend.amount })),
});

/** The years until the first thing happens: an ex-date, or expiry. */
export const yearsToFirstDate = (contract: Contract): number => contract.dividends[0]?.years ?? contract.years;

/** The central difference of a function at 0. */
export const centralSlope = (valueAt: (shift: number) => number, step: number): number =>
  (valueAt(step) - valueAt(-step)) / (2 * step);
