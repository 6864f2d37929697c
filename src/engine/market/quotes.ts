import { americanImpliedVol } from "../american/implied-vol";
import { autoValuation } from "../american/auto";
import type { Accuracy, Detail, Valuation } from "../greeks/valuation";
import type { Contract, Side } from "./contract";
import { median } from "../math/median";

/** One contract's prices. 0 is a price that is missing. */
export interface Quote {
  readonly side: Side;
  readonly strike: number;
  readonly bid: number;
  readonly ask: number;
}

export const isTwoSided = ({ bid, ask }: Quote): boolean => bid > 0 && ask >= bid;

export const midOf = ({ bid, ask }: Quote): number => (bid + ask) / 2;

/** The least and the most that something is worth. */
export interface Band {
  readonly low: number;
  readonly high: number;
}

/** What the contracts of one expiry share. The spot grows into the forward at a constant yield. */
export interface Market {
  readonly exercise: "american" | "european";
  readonly accuracy: Accuracy;
  readonly spot: number;
  readonly forward: number;
  readonly years: number;
  readonly rate: number;
}

export const yieldOf = ({ spot, forward, years, rate }: Pick<Market, "spot" | "forward" | "years" | "rate">): number =>
  rate - Math.log(forward / spot) / years;

export function contractIn(market: Market, side: Side, strike: number, vol: number): Contract {
  const { spot, years, rate } = market;
  return { side, spot, strike, years, rate, dividendYield: yieldOf(market), vol, dividends: [], dividendModel: "spot" };
}

export const volIn = (market: Market, side: Side, strike: number, price: number): number =>
  americanImpliedVol(contractIn(market, side, strike, 0), price, market.exercise, market.accuracy);

export const valueIn = (market: Market, side: Side, strike: number, vol: number, detail: Detail): Valuation =>
  autoValuation(contractIn(market, side, strike, vol), market.exercise, market.accuracy, detail);

export { median };

/** The median distance from the median. */
export function scatterOf(values: readonly number[]): number {
  const centre = median(values);
  return median(values.map((value) => Math.abs(value - centre)));
}
