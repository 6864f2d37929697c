// With no yield and a rate of 0 or more, a call is exercised only just before an ex-date. Its value is then an integral
// from each date to the one before, split at the critical spot (Haug, Haug and Lewis 2003): exact however near the date.
import type { Valuation } from "../../greeks/valuation";
import { CALL, type Contract, type Exercise, payoff } from "../../market/contract";
import { escrowSlopes, hasEscrow, lessEscrow, presentValue } from "../../market/dividends";
import { exp } from "../../math/exp";
import { findRoot } from "../../math/roots";
import { thetaOfHeld } from "../theta";
import { Slice, type Tail } from "./slice";

/** A chance to exercise. Under the escrowed model the spot lacks the dividends to come, so the strike does too. */
interface ExerciseDate {
  readonly years: number;
  readonly drop: number;
  readonly strike: number;
  readonly strikeRho: number;
}

// In deviations: the tail that a mean drops, how far from the money the panels go, and how wide they are. Each costs
// about 1e-8 of the strike.
// Gamma divides today's errors by the variance to the first date, which may be minutes away, so that date gets more.
const LATER = { reach: 5.9, range: 4.6, width: 7.8 };
const FIRST = { reach: 7.5, range: 6, width: 5 };
/** The spot before a drop is not smooth in the log of the one after it over much more than this. */
const WIDEST_PANEL = 2;

/** Under this deviation between two dates rounding swamps gamma, and under this share of the life the panels are too many. */
const LEAST_DEVIATION = 1e-5;
const LEAST_GAP = 1e-4;
const MOST_DEVIATION = 12;
const MOST_DATES = 200;

function datesOf(contract: Contract): ExerciseDate[] {
  const { strike, years, rate, dividends } = contract;
  const isEscrowed = hasEscrow(contract);
  const weighted = dividends.map((dividend) => ({ ...dividend, amount: dividend.years * dividend.amount }));
  const dates = dividends.map(({ years: date, amount }) => {
    if (!isEscrowed) return { years: date, drop: amount, strike, strikeRho: 0 };
    const escrow = presentValue(dividends, rate, date);
    const strikeRho = presentValue(weighted, rate, date) - date * escrow;
    return { years: date, drop: 0, strike: strike - amount - escrow, strikeRho };
  });
  return dates[dates.length - 1].years === years ? dates : [...dates, { years, drop: 0, strike, strikeRho: 0 }];
}

export function suitsExDates(contract: Contract, exercise: Exercise): boolean {
  const { side, strike, years, rate, dividendYield, vol, dividends } = contract;
  if (exercise !== "american" || side !== CALL || dividendYield !== 0 || rate < 0 || contract.curves) return false;
  if (dividends.length === 0 || dividends.length > MOST_DATES || vol * Math.sqrt(years) > MOST_DEVIATION) return false;
  if (hasEscrow(contract) && presentValue(dividends, 0) >= strike) return false;
  return dividends.every((dividend, index) => {
    const gap = dividend.years - (dividends[index - 1]?.years ?? 0);
    const isApart = vol * Math.sqrt(gap) >= LEAST_DEVIATION && (index === 0 || gap >= LEAST_GAP * years);
    return isApart && (dividend.years === years || vol * Math.sqrt(years - dividend.years) >= LEAST_DEVIATION);
  });
}

/** True if on every ex-date the interest on the strike until expiry outweighs all the dividends to come. */
export const isHeldToExpiry = ({ strike, years, rate, dividends }: Contract): boolean =>
  dividends.every(
    ({ years: date, amount }) =>
      amount + presentValue(dividends, rate, date) <= -strike * Math.expm1(-rate * (years - date)),
  );

/** Where exercising overtakes holding on. At `sure`, holding on is known to be worse. */
function criticalSpot({ drop, strike }: ExerciseDate, next: Slice, sure: number, atSure: number): number {
  const gainAt = (spot: number): number => spot - strike - (spot > drop ? next.meanFrom(spot - drop).value : 0);
  const atStrike = gainAt(strike);
  if (atStrike >= 0) return strike;
  const bracket = { low: Math.log(strike), atLow: atStrike, high: Math.log(sure), atHigh: atSure };
  return exp(findRoot((logSpot) => gainAt(exp(logSpot)), bracket, 1e-8));
}

/** The slice of the first date, built back from expiry. */
function firstSlice(contract: Contract): Slice {
  const { years: expiry, rate, vol } = contract;
  const dates = datesOf(contract);
  const waitFor = (index: number) => {
    const years = dates[index].years - (dates[index - 1]?.years ?? 0);
    return { years, rate, vol, reach: (index === 0 ? FIRST : LATER).reach };
  };
  const last = dates[dates.length - 1];
  let tail: Tail = { edge: last.strike, cash: last.strike, cashRho: last.strikeRho };
  let slice = new Slice(waitFor(dates.length - 1), tail);
  // The next date with a critical spot, and that spot with the drops on the way to it.
  let decider = { years: expiry, level: last.strike };
  let leastStrike = last.strike;
  for (let index = dates.length - 2; index >= 0; index--) {
    const date = dates[index];
    const wait = waitFor(index);
    const { range, width } = index === 0 ? FIRST : LATER;
    const spreadOver = (years: number): number => range * vol * Math.sqrt(years) + 0.5 * vol * vol * years;
    const after = dates[index + 1].years - date.years;
    const discount = exp(-rate * after);
    const holding: Tail = {
      edge: date.drop + decider.level * exp(spreadOver(decider.years - date.years)),
      cash: date.drop + discount * tail.cash,
      cashRho: discount * (tail.cashRho - after * tail.cash),
    };
    if (holding.cash > date.strike) {
      const edge = criticalSpot(date, slice, holding.edge, holding.cash - date.strike);
      tail = { edge, cash: date.strike, cashRho: date.strikeRho };
      decider = { years: date.years, level: edge };
    } else {
      tail = holding;
      decider = { years: decider.years, level: decider.level + date.drop };
    }
    const left = expiry - date.years;
    slice = new Slice(wait, tail, {
      drop: date.drop,
      lowest: Math.log(leastStrike) - rate * left - spreadOver(left),
      width: Math.min(WIDEST_PANEL, (width * vol) / Math.sqrt(1 / wait.years + 1 / after)),
      next: slice,
    });
    leastStrike = Math.min(leastStrike, date.strike);
  }
  return slice;
}

/** The call's price and Greeks at any spot. Spots share their work, and none depends on the others. */
export function exDateValuer(contract: Contract): (spot: number) => Required<Valuation> {
  const slice = firstSlice(contract);
  const { perYear, perRate } = escrowSlopes(contract);
  return (spot) => {
    const diffusing = lessEscrow({ ...contract, spot });
    const level = diffusing.spot;
    const { value, slope, bend, vega, rho } = slice.meanFrom(level);
    // Each is held to the range that it is known to lie in, which it can leave by its last digits.
    const price = Math.max(value, payoff(CALL, spot, contract.strike));
    const delta = Math.max(0, Math.min(1, slope / level));
    const gamma = Math.max(0, (bend - slope) / (level * level));
    const theta = thetaOfHeld(diffusing, { price, delta, gamma }) + delta * perYear;
    return { price, delta, gamma, vega: Math.max(0, vega), theta, rho: rho + delta * perRate, exercise: false };
  };
}

let latest: { readonly contract: Contract; readonly valueAt: (spot: number) => Required<Valuation> } | undefined;

const differsInSpotAlone = (one: Contract, other: Contract): boolean =>
  one.vol === other.vol &&
  one.strike === other.strike &&
  one.years === other.years &&
  one.rate === other.rate &&
  one.dividendModel === other.dividendModel &&
  one.dividends.length === other.dividends.length &&
  one.dividends.every(
    ({ years, amount }, at) => years === other.dividends[at].years && amount === other.dividends[at].amount,
  );

/** The call at its own spot. The rows of a ladder come one after another, and share the slices of the first. */
export function exDateValuation(contract: Contract): Required<Valuation> {
  if (!latest || !differsInSpotAlone(latest.contract, contract)) latest = { contract, valueAt: exDateValuer(contract) };
  return latest.valueAt(contract.spot);
}

/** Estimated microseconds for a first spot. */
export const exDateCost = ({ dividends }: Contract): number => 8 * dividends.length ** 1.5;
