// The vol of each quote of a series, or the reason that it has none.
import { type CellError, isCellError } from "../../cells/cell";
import { certainValue } from "../../engine/european/certain-path";
import type { Side } from "../../engine/market/contract";
import { contractIn, type Market, valueIn, volIn } from "../../engine/market/quotes";
import { Refusal, rounded } from "../../refusal";
import { task, Work } from "../core/work";
import type { QUOTE_OPTION } from "./arguments";
import { noValue, volCost } from "./family";
import type { Chain, Listing } from "../../tables/chain/listing";
import { hasBidAndAsk } from "./series";

export type QuoteKind = (typeof QUOTE_OPTION)["quote"]["default"];

/** The price that `quote=` asks for, in the table's own unit. */
export function priceOf(listing: Listing, kind: QuoteKind, chain: Chain): number | CellError {
  const { bid, ask, mid, last } = listing;
  if (kind === "last") return last || noValue("no quote: it has no last price.");
  if (kind === "mid" && !hasBidAndAsk(chain))
    return (chain.has("mid") ? mid : last) || noValue("no quote: it has no price.");
  if (typeof bid === "number" && typeof ask === "number" && ask > 0 && bid > ask)
    return noValue(`crossed: the bid of ${bid} is above the ask of ${ask}.`);
  if (kind !== "mid") return listing[kind] || noValue(`no quote: it has no ${kind}.`);
  if (isCellError(bid)) return bid;
  if (isCellError(ask)) return ask;
  // Rounding takes off the last binary digit, by which the mid of 0.1 and 0.2 would miss 0.15.
  if (bid > 0 && ask > 0) return Number(((bid + ask) / 2).toPrecision(15));
  if (bid + ask === 0)
    return noValue(`no quote: it has no bid and no ask.${last ? ' "quote=last" uses its last price.' : ""}`);
  const [lacks, has] = bid > 0 ? ["ask", "bid"] : ["bid", "ask"];
  return noValue(`no quote: it has no ${lacks}, so no mid. "quote=${has}" gives the vol of its ${has}.`);
}

export type Priced = readonly [side: Side, strike: number, price: number];

export interface Implied {
  readonly vol: number;
  readonly delta: number;
}

/** A price this near its bound, as a share of the strike, is on it but for rounding. */
const ROUNDING = 1e-9;

function implied(market: Market, [side, strike, price]: Priced): Implied | CellError {
  try {
    const least = certainValue(contractIn(market, side, strike, 0), market.exercise);
    if (least > 0 && price < least + ROUNDING * strike) {
      const place = price < least - ROUNDING * strike ? "below" : "at";
      return noValue(`under its bound: ${rounded(price)} is ${place} ${rounded(least, 7)}, the least it can be worth.`);
    }
    const vol = volIn(market, side, strike, price);
    return { vol, delta: valueIn(market, side, strike, vol, "spot-greeks").delta! };
  } catch (thrown) {
    if (thrown instanceof Refusal) return noValue(`no vol: ${thrown.message}`);
    throw thrown;
  }
}

const volsTask = task({
  name: "chain vols",
  cost: ({ market, quotes }: { market: Market; quotes: readonly Priced[] }) => quotes.length * volCost(market),
  run: ({ market, quotes }) => quotes.map((quote) => implied(market, quote)),
});

/** Microseconds: enough that sending a task costs little beside it, and few enough to share out and to cancel. */
const TASK_COST = 4000;
const MOST_QUOTES = 200;

export function impliedVols(market: Market, quotes: readonly Priced[]): Work<(Implied | CellError)[]> {
  const size = Math.min(MOST_QUOTES, Math.ceil(TASK_COST / volCost(market)));
  const parts = Array.from({ length: Math.ceil(quotes.length / size) }, (_, part) =>
    volsTask({ market, quotes: quotes.slice(part * size, (part + 1) * size) }),
  );
  return Work.all(parts).map((results) => results.flat());
}
