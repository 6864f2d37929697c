// Finds a second underlying that no known header names, by what it does to the quotes.
import type { InputCell } from "../../cells/cell";
import { CALL } from "../../engine/market/contract";
import { median } from "../../engine/market/quotes";
import type { Paced } from "../paced";
import { isDateOrTenor, isWord, textOf } from "../rows";
import { optionSideIn } from "../words";
import { groupedBy, isSound, type Listing, roughPrice, type SoundListing } from "./listing";
import { contractKey, repeatCount } from "./repeats";
import type { SpareColumn } from "./spare-columns";

const NOT_A_NAME =
  /^(?:[aio]tm|true|false|yes|no|am|pm|mon|tue|wed|thu|fri|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[\s-]?\d*|[dtqwm][+-]?\d{1,2})$/i;

const looksLikeTicker = (cell: InputCell): boolean =>
  isWord(cell) && /^[\^$./]?[A-Z\d][A-Z\d&./ -]+$/.test(textOf(cell)) && !NOT_A_NAME.test(textOf(cell));

const isCode = ({ name }: SpareColumn): boolean => /(?:id|code|permno|cusip|isin)$/i.test(name);

/** Roughly where the underlying stands for each expiry: from calls against puts, or else from the deepest options. */
function levelsOf(listings: readonly SoundListing[], needsPairs: boolean): Map<number, number> {
  const levels = new Map<number, number>();
  for (const [expiry, all] of groupedBy(listings, ({ expiry }) => expiry)) {
    const priced = all.filter(roughPrice);
    const reach = (listing: SoundListing): number => listing.strike + listing.side * roughPrice(listing);
    const pairs = [...groupedBy(priced, ({ strike }) => strike).values()].filter(
      ([first, second]) => second && first.side !== second.side,
    );
    const forwards = pairs.map(([first, second]) => reach(first) + reach(second) - first.strike);
    const side = priced[0]?.side;
    if (forwards.length > 1) levels.set(expiry, median(forwards));
    else if (!needsPairs && priced.length > 2 && priced.every((listing) => listing.side === side))
      levels.set(
        expiry,
        priced.map(reach).reduce((a, b) => (side === CALL ? Math.min(a, b) : Math.max(a, b))),
      );
  }
  return levels;
}

/** How far a forward may move between expiries, in log terms for each day between them. */
const DRIFT_A_DAY = 0.15 / 365;

/** Whether some group stands apart from the first by over `gap`, in log terms, at their closest expiries. */
function standApart(groups: readonly (readonly SoundListing[])[], gap: number, needsPairs: boolean): boolean {
  const [first, ...others] = groups.map((group) => [...levelsOf(group, needsPairs)]).filter(({ length }) => length > 0);
  return others.some((other) =>
    other.every(([expiry, level]) => {
      const [day, nearest] = first.reduce((a, b) => (Math.abs(a[0] - expiry) <= Math.abs(b[0] - expiry) ? a : b));
      return Math.abs(Math.log(level / nearest)) > gap + DRIFT_A_DAY * Math.abs(day - expiry);
    }),
  );
}

/** In log terms: more than a day's move or early exercise explains, and more than tickers need to be believed. */
const WIDE_GAP = 0.15;
const NARROW_GAP = 0.03;
const LEAST_GROUP = 3;
const SAMPLE = 400;

function namesUnderlyings(column: SpareColumn, listings: readonly SoundListing[], hasOwnExpiries: boolean): boolean {
  const cellOf = ({ entry }: Listing): InputCell => column.cellOf(entry);
  // Most spare columns hold a new figure in nearly every row, which a few rows show.
  const sample = listings.slice(0, SAMPLE).map(cellOf);
  if (LEAST_GROUP * new Set(sample).size > sample.length) return false;
  const groups = groupedBy(listings, (listing) => textOf(cellOf(listing)));
  const cells = [...groups.values()].map(([first]) => cellOf(first));
  if (groups.size < 2 || groups.has("") || LEAST_GROUP * groups.size > listings.length) return false;
  if (cells.some((cell) => (isWord(cell) && optionSideIn(cell)) || (isDateOrTenor(cell) && !isCode(column))))
    return false;
  const members = [...groups.values()];
  const areNames = isCode(column) || cells.every(looksLikeTicker);
  const repeats = repeatCount(listings, contractKey);
  if (repeats > 0) {
    const left = repeatCount(listings, (listing) => `${contractKey(listing)} ${textOf(cellOf(listing))}`);
    if (10 * left <= repeats && areNames && hasOwnExpiries) return true;
  }
  if (standApart(members, areNames ? NARROW_GAP : WIDE_GAP, true)) return true;
  return areNames && standApart(members, WIDE_GAP, false);
}

/** The listings, with a root from any spare column that turns out to name several underlyings. */
export function* withUnderlyingsApart(
  listings: readonly Listing[],
  spare: readonly SpareColumn[],
  hasOwnExpiries: boolean,
): Paced<readonly Listing[]> {
  const columnOf = new Map<string, SpareColumn>();
  const families = groupedBy(listings.filter(isSound), ({ root }) => root);
  for (const [root, family] of families) {
    // Words come first, since a ticker makes a better root than a number that stands for it.
    const isWords = ({ cellOf }: SpareColumn): number => Number(isWord(cellOf(family[0].entry)));
    for (const column of [...spare].sort((first, second) => isWords(second) - isWords(first))) {
      if (!columnOf.has(root) && namesUnderlyings(column, family, hasOwnExpiries)) columnOf.set(root, column);
      yield;
    }
  }
  if (columnOf.size === 0) return listings;
  return listings.map((listing) => {
    const column = columnOf.get(listing.root);
    return column ? { ...listing, root: textOf(column.cellOf(listing.entry)).toUpperCase() } : listing;
  });
}
