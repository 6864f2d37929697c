// One position of a book, and what it is worth later, at another spot and vol.
import { spotPricer, spotPricerCost } from "../american/spot-pricer";
import { aged } from "../greeks/bumps";
import type { Accuracy } from "../greeks/valuation";
import { CALL, type Contract, type Dividend, payoff } from "../market/contract";
import { type RateCurve, zeroRate } from "../market/curves";
import { hasEscrow, presentValue } from "../market/dividends";
import { forwardLine } from "./forward";

interface Holding {
  /** Its row in the table, for a refusal. */
  readonly row: number;
  /** In units of the underlying, and below 0 if short. */
  readonly quantity: number;
  readonly spot: number;
  /** What the book's spot move is multiplied by. */
  readonly beta: number;
}

export interface OptionLeg extends Holding {
  readonly kind: "option";
  readonly contract: Contract;
  readonly exercise: "american" | "european";
}

export interface StockLeg extends Holding {
  readonly kind: "stock";
  readonly dividends: readonly Dividend[];
  readonly yieldCurve: RateCurve;
}

export interface FutureLeg extends Holding {
  readonly kind: "future";
  /** Its price is this contract's forward. With no years left, that is the spot. */
  readonly contract: Contract;
}

export type Leg = OptionLeg | StockLeg | FutureLeg;

/** Two year fractions of one date can differ in their last digits. */
const SAME_DATE = 1e-9;

export const outlives = ({ years }: Contract, horizon: number): boolean => years > horizon + SAME_DATE;

/** A contract at a horizon before its expiry. A dividend that goes ex on that day is past. */
export function contractAt(contract: Contract, horizon: number): Contract {
  if (horizon === 0) return contract;
  const later = aged(contract, horizon);
  return { ...later, dividends: later.dividends.filter(({ years }) => years > SAME_DATE) };
}

/** One unit's worth against the spot. */
export interface Worth {
  at(spot: number): number;
  /** Its slope once the spot is far above any strike. */
  readonly farSlope: number;
}

const line = (slope: number, level: number): Worth => ({ at: (spot) => slope * spot + level, farSlope: slope });

/** A yield is paid as cash on today's spot. Reinvested, it would give a covered call a profit without limit. */
function stockWorth({ spot, dividends, yieldCurve }: StockLeg, horizon: number): Worth {
  const cash = dividends.reduce((sum, { years, amount }) => (years <= horizon + SAME_DATE ? sum + amount : sum), 0);
  return line(1, cash + spot * Math.expm1(zeroRate(yieldCurve, horizon) * horizon));
}

function futureWorth({ contract }: FutureLeg, horizon: number): Worth {
  if (!outlives(contract, horizon)) return line(1, 0);
  const { growth, lost } = forwardLine(contractAt(contract, horizon));
  return line(growth, -growth * lost);
}

function optionWorth({ contract, exercise }: OptionLeg, horizon: number, volMove: number, accuracy: Accuracy): Worth {
  const { side, strike } = contract;
  if (!outlives(contract, horizon))
    return { at: (spot) => payoff(side, spot, strike), farSlope: side === CALL ? 1 : 0 };
  const later = { ...contractAt(contract, horizon), vol: Math.max(0, contract.vol + volMove) };
  const priceAt = spotPricer(later, exercise, accuracy);
  /** Today's worth of a unit that shrinks at this rate until it is taken, which an American holder may do at once. */
  const kept = (rate: number): number => Math.max(Math.exp(-rate * later.years), exercise === "american" ? 1 : 0);
  // From here down nothing is left of the stock to diffuse.
  const bust = hasEscrow(later) ? presentValue(later.dividends, later.rate) : 0;
  const whenBust = side === CALL ? 0 : strike * kept(later.rate);
  return {
    at: (spot) => (spot > bust ? priceAt(spot) : whenBust),
    farSlope: side === CALL ? kept(later.dividendYield) : 0,
  };
}

/**
 * What one unit is worth after `horizon` years, with what it has collected on the way. An option that has expired is
 * worth its payoff at that day's spot, and nothing is financed. A future is worth its price.
 */
export function worthOf(leg: Leg, horizon: number, volMove: number, accuracy: Accuracy): Worth {
  if (leg.kind === "option") return optionWorth(leg, horizon, volMove, accuracy);
  return leg.kind === "stock" ? stockWorth(leg, horizon) : futureWorth(leg, horizon);
}

/** Estimated microseconds for one `worthOf` at that many spots. */
export const worthCost = (leg: Leg, accuracy: Accuracy, spots: number): number =>
  leg.kind === "option" ? spotPricerCost(leg.contract, leg.exercise, accuracy, spots) : 0.2 + 0.01 * spots;
