import { americanImpliedVol } from "../american/implied-vol";
import { autoValuation } from "../american/auto";
import type { Accuracy, Detail, Valuation } from "../greeks/valuation";
import type { Contract, Period, Side } from "./contract";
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

const TICKS = [1, 0.5, 0.25, 0.1, 0.05, 0.01, 0.005, 0.001, 0.0005, 0.0001];

/** The largest usual step that every price is a multiple of, or 0. */
export function tickOf(quotes: readonly Quote[]): number {
  const isStep = (tick: number, price: number): boolean => Math.abs(price / tick - Math.round(price / tick)) < 1e-6;
  return TICKS.find((tick) => quotes.every(({ bid, ask }) => isStep(tick, bid) && isStep(tick, ask))) ?? 0;
}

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
  /** The zero rate to expiry. */
  readonly rate: number;
  /** Where rates vary in time and early exercise can see it. See curves.ts. */
  readonly curves?: readonly Period[];
}

export const yieldOf = ({ spot, forward, years, rate }: Pick<Market, "spot" | "forward" | "years" | "rate">): number =>
  rate - Math.log(forward / spot) / years;

export function contractIn(market: Market, side: Side, strike: number, vol: number): Contract {
  const { spot, years, rate, curves } = market;
  const dividendYield = yieldOf(market);
  const contract: Contract = {
    side,
    spot,
    strike,
    years,
    rate,
    dividendYield,
    vol,
    dividends: [],
    dividendModel: "spot",
  };
  return curves ? { ...contract, curves } : contract;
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
