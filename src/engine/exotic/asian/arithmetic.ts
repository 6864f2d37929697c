// Measured in shares, what the average still lacks of its strike is a stock that pays each fixing as a cash dividend
// (Večeř 2001). So the quadrature for cash dividends prices an arithmetic average, to about twelve digits.
import { CALL, type Dividend, PUT } from "../../market/contract";
import { spotDropCurve } from "../../european/spot-drops";
import { noAnswer } from "../../../refusal";
import { yearsToFirst } from "../dates";
import { assetValue, deviationOf, discountOf, forwardAt } from "../lognormal";
import { type Asian, fixingTimes, futureShare, futureWeight, isList, midpoints, pastPart } from "./contract";

const MOST_DEVIATION = 8;

/** The mean of max(strike - Σ amount · M(years), 0), for a lognormal M that starts at 1 and has no drift. */
function putOnSum(legs: readonly Dividend[], strike: number, vol: number): number {
  const lacking = legs.reduce((left, { years, amount }) => (years > 0 ? left : left - amount), strike);
  if (lacking <= 0) return 0;
  const dividends = legs
    .filter(({ years }) => years > 0)
    .map(({ years, amount }) => ({ years, amount: amount / lacking }));
  const last = dividends.pop();
  if (!last) return lacking;
  const market = { spot: 1, rate: 0, dividendYield: 0, vol, dividendModel: "spot" } as const;
  return lacking * spotDropCurve({ ...market, side: CALL, strike: last.amount, years: last.years, dividends }).price;
}

/** The price if the fixings to come were at these times. */
function priceWithTimes(option: Asian, times: readonly number[]): number {
  const { side, strike, years, vol } = option;
  const discount = discountOf(option);
  const weight = (discount * futureShare(option)) / times.length;
  const past = discount * pastPart(option);
  let legs = times.map((time) => ({ years: time, amount: weight * forwardAt(option, time) }));
  // Seen from expiry and in shares, a floating strike is a fixed one with time reversed (Henderson and Wojakowski 2002).
  if (strike === "floating") {
    legs = legs.map(({ years: time, amount }) => ({ years: years - time, amount })).reverse();
    if (past > 0) legs.push({ years, amount: past });
  }
  // Winding a fresh continuous average back, for theta, leaves it a past below 0. That moves like its earliest fixing.
  if (strike === "floating" && past < 0) legs[legs.length - 1].amount += past;
  const level = strike === "floating" ? assetValue(option) : discount * strike - past;
  const put = putOnSum(legs, level, vol);
  const isPut = side === (strike === "floating" ? CALL : PUT);
  return isPut ? put : put + legs.reduce((sum, { amount }) => sum + amount, -level);
}

/** The numbers of fixings whose prices are extrapolated to any more. A higher vol needs them closer together. */
const coarseCounts = (option: Asian): number[] =>
  [6, 9, 13, 18].map((count) => Math.ceil(count * (1 + Math.min(MOST_DEVIATION, deviationOf(option)))));

const sumOf = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

/** The counts to extrapolate from, where that is less work than taking every fixing. */
function shortcutFor(option: Asian): number[] | undefined {
  const { fixings } = option;
  const counts = coarseCounts(option);
  return fixings === "continuous" || (!isList(fixings) && fixings.count > sumOf(counts)) ? counts : undefined;
}

/**
 * Equally spaced fixings are the midpoint rule for the continuous average over their window, so the price is a series
 * in 1 / count². A few coarse schedules fix its first terms, and so give thousands of fixings or infinitely many.
 */
function extrapolated(option: Asian, counts: readonly number[]): number {
  const { years, fixings } = option;
  const isEven = fixings !== "continuous" && !isList(fixings);
  const margin = isEven ? fixings.interval / 2 : 0;
  const start = isEven ? yearsToFirst(fixings, years) - margin : 0;
  const target = isEven ? fixings.count ** -2 : 0;
  const lagrangeWeight = (count: number): number =>
    counts.reduce(
      (product, other) =>
        other === count ? product : (product * (target - other ** -2)) / (count ** -2 - other ** -2),
      1,
    );
  return sumOf(
    counts.map((count) => lagrangeWeight(count) * priceWithTimes(option, midpoints(count, start, years + margin))),
  );
}

/** `base` is the option before any bump. */
export function arithmeticAsianPrice(option: Asian, base: Asian = option): number {
  const { vol, years, rate, dividendYield, fixings } = option;
  if (deviationOf(base) > MOST_DEVIATION || Math.abs(rate - dividendYield) * years > 30)
    throw noAnswer(
      `The spot moves too far at vol ${vol} over ${years} years to price its arithmetic average. Check them and the rate.`,
    );
  const counts = shortcutFor(base);
  const price =
    counts || fixings === "continuous"
      ? extrapolated(option, counts ?? coarseCounts(base))
      : priceWithTimes(option, fixingTimes(fixings, years));
  return Math.max(0, price);
}

/** Estimated microseconds. */
export const arithmeticAsianCost = (option: Asian): number =>
  sumOf((shortcutFor(option) ?? [futureWeight(option)]).map((count) => 5 + 20 * count ** 1.5));
