import type { Terms } from "../../market/contract";
import { forwardValue, logMoneyness, mostTimeValue } from "../../european/black";
import { impliedDeviation } from "../../european/implied-deviation";
import type { Horizon } from "../local-vol/surface";

/** A quote as a fit sees it. `moneyness` is ln(forward / strike). */
export interface Quote extends Horizon {
  readonly moneyness: number;
  readonly vol: number;
}

/** The quotes of one expiry and one forward, from the highest strike down. A model prices them together. */
export interface Expiry extends Horizon {
  // Plain arrays change their layout on the way to a worker, which then compiles the fit again.
  readonly moneynesses: Float64Array;
  readonly vols: Float64Array;
}

/** A time value under this share of the forward or strike is a pricer's rounding, and no market's quote. */
const LEAST_SHARE = 1e-10;

/** A price as a quote, or `undefined` if it implies no vol. */
export function quoteOf(terms: Terms, price: number): Quote | undefined {
  const moneyness = logMoneyness(terms);
  const timeValue = price - Math.max(0, terms.side * forwardValue(terms));
  const share = timeValue / mostTimeValue(terms, moneyness);
  if (!(terms.years > 0 && share > LEAST_SHARE && share < 1 - LEAST_SHARE && timeValue > LEAST_SHARE * price))
    return undefined;
  const vol = impliedDeviation(moneyness, share) / Math.sqrt(terms.years);
  return { years: terms.years, carry: terms.rate - terms.dividendYield, moneyness, vol };
}

/** Yields worked out row by row from one forward differ in their last digits. */
const SAME_CARRY = 1e-9;

/** Groups quotes in one order, whatever order they came in. */
export function byExpiry(quotes: readonly Quote[]): Expiry[] {
  const groups = new Map<string, Quote[]>();
  for (const quote of quotes) {
    const key = `${quote.years} ${Math.round(quote.carry / SAME_CARRY)}`;
    if (!groups.get(key)?.push(quote)) groups.set(key, [quote]);
  }
  return [...groups.values()]
    .map((group) => group.sort((first, second) => first.moneyness - second.moneyness || first.vol - second.vol))
    .map((group) => ({
      years: group[0].years,
      carry: group[0].carry,
      moneynesses: Float64Array.from(group, (quote) => quote.moneyness),
      vols: Float64Array.from(group, (quote) => quote.vol),
    }))
    .sort((first, second) => first.years - second.years || first.carry - second.carry);
}

/** Up to that many items, evenly spread and with both ends among them. */
const spread = <Item>(items: readonly Item[], count: number): readonly Item[] =>
  items.length <= count
    ? items
    : Array.from({ length: count }, (_, index) => items[Math.round((index * (items.length - 1)) / (count - 1))]);

export const quoteCount = (expiries: readonly Expiry[]): number =>
  expiries.reduce((count, expiry) => count + expiry.vols.length, 0);

const SAMPLE_QUOTES = 32;
const SAMPLE_EXPIRIES = 4;

/** A few quotes that span the surface, on which several starts are cheap to try. */
export function sampleOf(expiries: readonly Expiry[]): Expiry[] {
  const perExpiry = quoteCount(expiries) / expiries.length;
  const chosen = spread(expiries, Math.max(SAMPLE_EXPIRIES, Math.floor(SAMPLE_QUOTES / perExpiry)));
  const each = Math.max(5, Math.ceil(SAMPLE_QUOTES / chosen.length));
  return chosen.map((expiry) => ({
    ...expiry,
    moneynesses: Float64Array.from(spread([...expiry.moneynesses], each)),
    vols: Float64Array.from(spread([...expiry.vols], each)),
  }));
}

export const quotesOf = (expiries: readonly Expiry[]): Quote[] =>
  expiries.flatMap(({ years, carry, moneynesses, vols }) =>
    Array.from(vols, (vol, index) => ({ years, carry, moneyness: moneynesses[index], vol })),
  );
