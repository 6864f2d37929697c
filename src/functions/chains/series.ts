import type { Job } from "../../batch/task";
import { type Moment, NEW_YORK, onClockOf, UTC } from "../../cells/calendar";
import { yearFraction } from "../../engine/market/day-count";
import { median, type Quote } from "../../engine/market/quotes";
import { type Chain, isSound, orMissing, type SoundListing } from "../../tables/chain/listing";
import { contractKey } from "../../tables/chain/repeats";
import { paced } from "../../tables/paced";

/** The contracts of one root and expiry, each listed once. */
export interface Series {
  readonly root: string;
  readonly expiry: number;
  readonly years: number;
  /** What was assumed of it, if anything. */
  readonly caveat?: string;
  readonly listings: readonly SoundListing[];
  /** One for each listing. */
  readonly quotes: readonly Quote[];
  /** False where it has no bids and asks, so that a mark or last price stands for both in `quotes`. */
  readonly isQuoted: boolean;
  /** True where prices are shares of the forward, as those of options on bitcoin are. */
  readonly isInCoin: boolean;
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

export const withCaveat = <One extends Series>(series: One, caveat: string | undefined): One =>
  caveat ? { ...series, caveat: series.caveat ? `${series.caveat} ${caveat}` : caveat } : series;

function quotesOf(listings: readonly SoundListing[], isQuoted: boolean): Quote[] {
  return listings.map((listing) => {
    const lone = isQuoted ? undefined : orMissing(listing.mid) || orMissing(listing.last);
    const [bid, ask] = [lone ?? orMissing(listing.bid), lone ?? orMissing(listing.ask)];
    return { side: listing.side, strike: listing.strike, bid, ask };
  });
}

const LISTED_TWICE = "listed twice: each copy of this expiry's contracts is priced apart, to the same close.";

/** Groups the contracts that could be read, in order of expiry. One that is listed again starts a series of its own. */
export function* seriesOf(chain: Chain, close = usualClose(chain)): Job<Series[]> {
  const groups = new Map<string, SoundListing[]>();
  const seen = new Map<string, number>();
  yield* paced(chain.listings, (listing) => {
    if (!isSound(listing)) return;
    const contract = contractKey(listing);
    const repeat = seen.get(contract) ?? 0;
    seen.set(contract, repeat + 1);
    const key = `${listing.root} ${listing.expiry} ${repeat}`;
    if (!groups.get(key)?.push(listing)) groups.set(key, [listing]);
  });
  const series: Series[] = [];
  for (const listings of groups.values()) {
    const { root, expiry } = listings[0];
    const given = listings.flatMap(({ years }) => years ?? []);
    const time = given.length > 0 ? { years: median(given) } : timeLeft(expiry, chain.asOf, close);
    const isQuoted = listings.some(({ bid, ask }) => orMissing(bid) && orMissing(ask));
    const one = { root, expiry, ...time, listings, quotes: quotesOf(listings, isQuoted), isQuoted, isInCoin: false };
    series.push(
      withCaveat(withCaveat(one, chain.caveat), groups.has(`${root} ${expiry} 1`) ? LISTED_TWICE : undefined),
    );
    yield;
  }
  return series.sort((first, second) => first.expiry - second.expiry);
}
