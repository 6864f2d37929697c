import { CALL, type Side, sideName, type Terms } from "../market/contract";
import { exp } from "../math/exp";
import { noAnswer, type Refusal, rounded } from "../../refusal";
import { forwardValue } from "./black";

/** What an option is worth with no vol, and with no end of it. */
export interface Bounds {
  readonly lower: number;
  readonly upper: number;
}

export const europeanBounds = (terms: Terms): Bounds => ({
  lower: Math.max(terms.side * forwardValue(terms), 0),
  upper:
    terms.side === CALL
      ? terms.spot * exp(-terms.dividendYield * terms.years)
      : terms.strike * exp(-terms.rate * terms.years),
});

/** Why a price at or past a bound has no implied vol. */
export function outsideBounds(
  side: Side,
  price: number,
  { lower, upper }: Bounds,
  suspects = "spot, rate and dividends",
): Refusal {
  const isLow = price - lower < upper - price;
  const bound = isLow ? lower : upper;
  const isAt = Math.abs(price - bound) <= 1e-12 * bound;
  // Enough digits to tell the bound from the price.
  const digits = [6, 9, 12].find((count) => isAt || rounded(bound, count) !== rounded(price, count)) ?? 15;
  const place = isAt ? "at" : isLow ? "below" : "above";
  const advice =
    isAt && isLow ? "With no time value it implies no vol. Use a quote nearer the money." : `Check the ${suspects}.`;
  return noAnswer(
    `price ${price} is ${place} ${rounded(bound, digits)}, the ${isLow ? "least" : "most"} this ${sideName(side)} can be worth. ${advice}`,
  );
}

export const noVolAtExpiry = (): Refusal =>
  noAnswer("years is 0: at expiry the price does not depend on vol. Enter the time left, as a fraction of a year.");
