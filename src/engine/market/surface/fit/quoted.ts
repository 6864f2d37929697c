// What the fit takes and gives. Apart from the fit itself, which is loaded on first use.

/** A strike's bid and ask as vols. With no bid `low` is 0, and with no ask `high` is. A lone price is both. */
export interface QuotedVol {
  readonly strike: number;
  readonly low: number;
  readonly high: number;
  /** 1, or less for a quote that should give way to the others. */
  readonly trust: number;
}

export interface QuotedExpiry {
  readonly years: number;
  readonly forward: number;
  /** The step of the prices, undiscounted. A lone price is known to within half of it. */
  readonly tick: number;
  readonly quotes: readonly QuotedVol[];
}

export const LEAST_STRIKES = 3;

/** Why an expiry is not in the surface. */
export type Omission = "few strikes" | "calendar" | "arbitrage";

export type FittedExpiry = { readonly strikes: readonly number[]; readonly vols: readonly number[] } | Omission;
