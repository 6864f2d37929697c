/** 1 for a call and -1 for a put, so that the payoff is max(side · (spot - strike), 0). */
export type Side = 1 | -1;

export const CALL: Side = 1;
export const PUT: Side = -1;

export interface Rates {
  readonly rate: number;
  readonly dividendYield: number;
}

/** A time over which the forward rates stay level. It starts where the one before it ends, or today. */
export interface Period extends Rates {
  readonly end: number;
}

/** A vanilla option and its market, less the vol. Rates are continuously compounded decimals per year. */
export interface Terms {
  readonly side: Side;
  readonly spot: number;
  readonly strike: number;
  readonly years: number;
  readonly rate: number;
  readonly dividendYield: number;
  /** Where rates vary in time: each period's forward rates less the two above. See curves.ts. */
  readonly curves?: readonly Period[];
}

export interface Vanilla extends Terms {
  readonly vol: number;
}

export interface Dividend {
  /** Years from today to the ex-date. */
  readonly years: number;
  readonly amount: number;
}

/** `spot`: the spot drops by each dividend, to no less than 0. `escrowed`: the spot less their present value diffuses. */
export type DividendModel = "spot" | "escrowed";

export interface CashDividends {
  /** In order of date, each after today and no later than expiry. */
  readonly dividends: readonly Dividend[];
  readonly dividendModel: DividendModel;
}

/** A vanilla option on a stock that may pay cash dividends. */
export interface Contract extends Vanilla, CashDividends {}

/** At any time, at expiry only, or on that many equally spaced dates with the last at expiry. */
export type Exercise = "american" | "european" | number;

/** A value with its plain derivatives: per 1.00 of vol and rate, and per year. */
export interface Greeks {
  readonly price: number;
  readonly delta: number;
  readonly gamma: number;
  readonly vega: number;
  readonly theta: number;
  readonly rho: number;
}

export const payoff = (side: Side, spot: number, strike: number): number => Math.max(side * (spot - strike), 0);

export const sideName = (side: Side): "call" | "put" => (side === CALL ? "call" : "put");
