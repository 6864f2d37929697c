// What the fit takes and gives. Apart from the fit itself, which is loaded on first use.
import { Refusal } from "../../../../refusal";
import { type Market, type Quote, volIn } from "../../quotes";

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

/** Why an expiry is not in the surface. */
export type Omission = "few strikes" | "calendar" | "arbitrage";

export type FittedExpiry = { readonly strikes: readonly number[]; readonly vols: readonly number[] } | Omission;

const isOutOfTheMoney = ({ side, strike }: Quote, forward: number): boolean => side * (strike - forward) >= 0;

/**
 * The quotes that say most of the vol: those out of the money, and in the money where a strike has no other with both
 * sides. Crossed quotes say nothing.
 */
export function tellingQuotes(quotes: readonly Quote[], forward: number): Quote[] {
  const sound = quotes.filter(({ bid, ask }) => (ask > 0 ? bid <= ask : bid > 0));
  const outside = sound.filter((quote) => isOutOfTheMoney(quote, forward));
  const covered = new Set(outside.filter(({ ask }) => ask > 0).map(({ strike }) => strike));
  const inside = sound.filter(
    (quote) => !isOutOfTheMoney(quote, forward) && quote.bid > 0 && quote.ask > 0 && !covered.has(quote.strike),
  );
  return [...outside, ...inside];
}

/** A quote in the money is mostly intrinsic value, so a small error in the forward is a large one in its vol. */
const IN_THE_MONEY_TRUST = 0.1;

export function quotedVols(market: Market, quotes: readonly Quote[]): QuotedVol[] {
  return quotes.flatMap((quote) => {
    const { side, strike, bid, ask } = quote;
    const volOf = (price: number): number => {
      try {
        return price > 0 ? volIn(market, side, strike, price) : 0;
      } catch (thrown) {
        if (thrown instanceof Refusal) return 0;
        throw thrown;
      }
    };
    const low = volOf(bid);
    const high = ask === bid ? low : volOf(ask);
    const trust = isOutOfTheMoney(quote, market.forward) ? 1 : IN_THE_MONEY_TRUST;
    return low > 0 || high > 0 ? [{ strike, low, high, trust }] : [];
  });
}
