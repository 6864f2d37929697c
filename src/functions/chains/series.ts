import type { Job } from "../../batch/task";
import { dateText, type Moment, NEW_YORK, onClockOf, UTC } from "../../cells/calendar";
import { isCellError } from "../../cells/cell";
import { yearFraction } from "../../engine/market/day-count";
import { inverseForward, pairsOf } from "../../engine/market/forward";
import { median, type Quote } from "../../engine/market/quotes";
import { badInput } from "../../refusal";
import { paced } from "../../tables/paced";
import type { Figure } from "./reading/figures";
import type { Chain, Listing } from "./reading/read-chain";

/** The contracts of one root and expiry, each listed once. */
export interface Series {
  readonly root: string;
  readonly expiry: number;
  readonly years: number;
  /** What was assumed to get its years, if anything. */
  readonly caveat?: string;
  readonly listings: readonly Listing[];
  /** One for each listing, in cash. */
  readonly quotes: readonly Quote[];
  /** False where it has no bids and asks, so that a mark or last price stands for both in `quotes`. */
  readonly isQuoted: boolean;
  /** The cash that a price of 1 in the table stands for. */
  readonly unit: number;
}

function usualClose({ venue, asOf }: Chain): Moment {
  if (venue === "crypto") return { serial: 8 / 24, zone: UTC };
  // A quote stamped east of Greenwich, with no American symbol, is taken to be on its own exchange's clock.
  const isAmerican = venue === "united states" || (asOf.zone?.hours ?? 0) <= 0;
  return { serial: 16 / 24, zone: isAmerican ? NEW_YORK : undefined };
}

/** From 09:30 to 16:00, in days. */
const SESSION = 6.5 / 24;
/** Serials hold the time of day to about a microsecond. This is a tenth of a second. */
const SAME_TIME = 1e-6;

function timeLeft(expiry: number, asOf: Moment, close: Moment): Pick<Series, "years" | "caveat"> {
  const isTimed = !Number.isInteger(asOf.serial);
  if (!isTimed && expiry === asOf.serial) {
    const caveat =
      "time assumed: the quotes have no time of day, so a whole session is counted. Give asOf with a time.";
    return { years: yearFraction(0, SESSION, "ACT/365"), caveat };
  }
  const [from, to] = isTimed ? [onClockOf(close.zone, asOf), expiry + close.serial] : [asOf.serial, expiry];
  return { years: Math.abs(to - from) < SAME_TIME ? 0 : yearFraction(from, to, "ACT/365") };
}

export const hasBidAndAsk = (chain: Chain): boolean => chain.has("bid") && chain.has("ask");

const orMissing = (figure: Figure): number => (isCellError(figure) ? 0 : figure);

function quotesOf(listings: readonly Listing[], isQuoted: boolean): Quote[] {
  return listings.map((listing) => {
    const lone = isQuoted ? undefined : orMissing(listing.mid) || orMissing(listing.last);
    const [bid, ask] = [lone ?? orMissing(listing.bid), lone ?? orMissing(listing.ask)];
    return { side: listing.side, strike: listing.strike, bid, ask } as Quote;
  });
}

/** Options on bitcoin and ether are quoted in the coin: as a share of the forward, so far under any cash price. */
function coinValue(quotes: readonly Quote[], listings: readonly Listing[], discount: number): number {
  if (!quotes.every(({ ask, strike }) => strike > 100 && ask < strike / 100 && ask < 20)) return 1;
  const spots = listings.map(({ spot }) => spot).filter(Boolean);
  const forward = inverseForward(pairsOf(quotes)) ?? (spots.length > 0 ? median(spots) : undefined);
  if (forward && forward > 0) return discount * forward;
  if (quotes.every(({ bid, ask }) => bid + ask === 0)) return 1;
  throw badInput(
    `table seems to quote ${dateText(Number(listings[0].expiry))} in the coin, with no call and put to give its value. Add a column named "underlying price".`,
  );
}

/** Groups the contracts that could be read, in order of expiry. One that is listed again starts a series of its own. */
export function* seriesOf(chain: Chain, rate: number, close = usualClose(chain)): Job<Series[]> {
  const groups = new Map<string, Listing[]>();
  const seen = new Map<string, number>();
  yield* paced(chain.listings, (listing) => {
    const { root, expiry, side, strike } = listing;
    if (isCellError(expiry) || isCellError(side) || isCellError(strike)) return;
    const contract = `${root} ${expiry} ${side * strike}`;
    const repeat = seen.get(contract) ?? 0;
    seen.set(contract, repeat + 1);
    const key = `${root} ${expiry} ${repeat}`;
    if (!groups.get(key)?.push(listing)) groups.set(key, [listing]);
  });
  const series: Series[] = [];
  for (const listings of groups.values()) {
    const { root, expiry } = listings[0] as Listing & { expiry: number };
    const time = timeLeft(expiry, chain.asOf, close);
    const isQuoted = listings.some(({ bid, ask }) => orMissing(bid) && orMissing(ask));
    const listed = quotesOf(listings, isQuoted);
    const unit = chain.venue === "crypto" ? coinValue(listed, listings, Math.exp(-rate * time.years)) : 1;
    const quotes = listed.map((quote) => ({ ...quote, bid: unit * quote.bid, ask: unit * quote.ask }));
    series.push({ root, expiry, ...time, listings, quotes, isQuoted, unit });
    yield;
  }
  return series.sort((first, second) => first.expiry - second.expiry);
}
