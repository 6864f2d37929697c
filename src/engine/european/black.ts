import type { Side, Terms, Vanilla } from "../market/contract";
import { exp, logOfOnePlus } from "../math/exp";
import { millsRatio, millsSlope, normalDensity } from "../math/normal";

/** ln(first / second), with full relative accuracy when the two are close. */
export function logRatio(first: number, second: number): number {
  const gap = (first - second) / second;
  return gap > -0.5 && gap < 1 ? logOfOnePlus(gap) : Math.log(first / second);
}

/** ln(forward / strike). */
export const logMoneyness = (terms: Terms): number =>
  logRatio(terms.spot, terms.strike) + (terms.rate - terms.dividendYield) * terms.years;

// Under this the two Mills ratios share their first two digits, and four terms of the series are exact to rounding.
const SERIES_BELOW = 0.005;

export const needsSeries = (distance: number, half: number): boolean => half < SERIES_BELOW * Math.max(distance, 1);

/** millsRatio(centre - half) - millsRatio(centre + half) by Taylor's series, for a small half. */
function millsGapSeries(centre: number, half: number): number {
  const moment1 = millsSlope(centre);
  const moment2 = millsRatio(centre) - centre * moment1;
  const moment3 = 2 * moment1 - centre * moment2;
  const moment4 = 3 * moment2 - centre * moment3;
  const moment5 = 4 * moment3 - centre * moment4;
  const moment6 = 5 * moment4 - centre * moment5;
  const moment7 = 6 * moment5 - centre * moment6;
  const square = half * half;
  return 2 * half * (moment1 + (square / 6) * (moment3 + (square / 20) * (moment5 + (square / 42) * moment7)));
}

/**
 * The out-of-the-money value over its slope in the deviation σ√T. `distance` is |log moneyness| / deviation and `half`
 * is deviation / 2. The density is factored out, so nothing cancels or underflows in the wings (Jäckel 2015).
 */
export function valueOverVega(distance: number, half: number): number {
  if (needsSeries(distance, half)) return millsGapSeries(distance, half);
  if (half <= distance) return millsRatio(distance - half) - millsRatio(distance + half);
  return 1 / normalDensity(half - distance) - millsRatio(half - distance) - millsRatio(distance + half);
}

/** The time value, as a share of the most that it can be: the lesser of the discounted forward and strike. */
export function timeValueShare(moneyness: number, deviation: number): number {
  if (deviation === 0) return 0;
  const distance = Math.abs(moneyness) / deviation;
  const half = 0.5 * deviation;
  const density = normalDensity(distance - half);
  if (half > distance && half >= SERIES_BELOW)
    return 1 - density * (millsRatio(half - distance) + millsRatio(half + distance));
  return density === 0 ? 0 : density * valueOverVega(distance, half);
}

/** Black's formula on a forward, undiscounted. `deviation` is σ√T. */
export function blackValue(side: Side, forward: number, strike: number, deviation: number): number {
  const timeValue = Math.min(forward, strike) * timeValueShare(logRatio(forward, strike), deviation);
  return timeValue + Math.max(side * (forward - strike), 0);
}

const SMALL_CARRY = 0.5;

/** The discounted forward less the discounted strike: what a call is worth over a put. */
export function forwardValue(terms: Terms): number {
  const { spot, strike, years } = terms;
  const discount = exp(-terms.rate * years);
  const carry = (terms.rate - terms.dividendYield) * years;
  if (Math.abs(carry) > SMALL_CARRY) return spot * exp(-terms.dividendYield * years) - strike * discount;
  // Near the money the two discounted amounts cancel, and their rounding would swamp a short option's price.
  return discount * (spot - strike + spot * Math.expm1(carry));
}

/** The most that the time value can be. */
export const mostTimeValue = (terms: Terms, moneyness: number): number =>
  moneyness < 0 ? terms.spot * exp(-terms.dividendYield * terms.years) : terms.strike * exp(-terms.rate * terms.years);

/** Within this of the money, subtracting the discounted amounts would lose over two digits. */
export const NEAR_THE_MONEY = 0.005;

/** The Black-Scholes-Merton price: the time value, plus the forward's value if that is in the holder's favour. */
export function europeanPrice(option: Vanilla): number {
  const { side, years } = option;
  const moneyness = logMoneyness(option);
  const asset = option.spot * exp(-option.dividendYield * years);
  const cash = option.strike * exp(-option.rate * years);
  const forward = side * (Math.abs(moneyness) < NEAR_THE_MONEY ? forwardValue(option) : asset - cash);
  const timeValue = (moneyness < 0 ? asset : cash) * timeValueShare(moneyness, option.vol * Math.sqrt(years));
  return forward > 0 ? timeValue + forward : timeValue;
}
