// A contract listed twice, or an expiry with two spots, means two days, expiries or underlyings in one table.
import { dateText } from "../../cells/calendar";
import { quoted } from "../../cells/cell";
import { sideName } from "../../engine/market/contract";
import { median } from "../../engine/market/quotes";
import { badInput } from "../../refusal";
import type { Paced } from "../paced";
import { textOf } from "../rows";
import { groupedBy, isSound, type Listing, orMissing, roughPrice, type SoundListing, spoilt } from "./listing";
import type { SpareColumn } from "./spare-columns";

export const contractKey = ({ root, expiry, side, strike }: SoundListing): string =>
  `${root} ${expiry} ${side * strike}`;

export const repeatCount = (listings: readonly SoundListing[], keyOf: (listing: SoundListing) => string): number =>
  listings.length - new Set(listings.map(keyOf)).size;

const halfSpread = ({ bid, ask }: Listing): number => Math.max(orMissing(ask) - orMissing(bid), 0) / 2;

/** Beyond their spreads, as a share of the price: under a third of a vol point at the money. */
const PRICE_SLACK = 0.015;

function differ(first: Listing, second: Listing): boolean {
  const [own, other] = [roughPrice(first), roughPrice(second)];
  return own * other > 0 && Math.abs(own - other) > halfSpread(first) + halfSpread(second) + PRICE_SLACK * own;
}

/** A slip in a row or two spoils those rows. More is the table's nature. */
const areFew = (count: number, of: number): boolean => count <= Math.max(1, of / 50);

const without = (listings: readonly Listing[], problems: ReadonlyMap<Listing, string>): readonly Listing[] =>
  listings.map((listing) => {
    const problem = problems.get(listing);
    return problem ? { ...listing, strike: spoilt(listing.entry, problem) } : listing;
  });

/** The spare column that tells the copies of each contract apart, with the fewest values. */
function partingColumn(twice: readonly SoundListing[][], spare: readonly SpareColumn[]): SpareColumn | undefined {
  const valuesOf = ({ cellOf }: SpareColumn, copies: readonly Listing[]): number =>
    new Set(copies.map(({ entry }) => textOf(cellOf(entry)))).size;
  const all = twice.flat();
  return spare
    .filter((column) => 2 * valuesOf(column, all) <= all.length)
    .filter((column) => twice.every((copies) => valuesOf(column, copies) === copies.length))
    .sort((first, second) => valuesOf(first, all) - valuesOf(second, all))[0];
}

function listedTwice(twice: readonly SoundListing[][], spare: readonly SpareColumn[]): Error {
  const [first, second] = twice[0];
  const parting = partingColumn(twice, spare)?.name;
  const advice = parting
    ? `Its column ${quoted(parting)} tells them apart. Say what that is: add "columns=expiry:${parting}" or "columns=root:${parting}" to the options, or select the rows of one day.`
    : 'Select the rows of one, or add a column headed "Underlying" or "Expiry".';
  return badInput(
    `table lists the ${first.strike} ${sideName(first.side)} twice at different prices, in rows ${first.entry.rowNumber} and ${second.entry.rowNumber}, so it holds several days, expiries or underlyings. ${advice}`,
  );
}

/** Copies at one price do no harm. Nor do those of a few expiries among many, such as a morning and an evening one. */
export function* withRepeatsChecked(
  listings: readonly Listing[],
  spare: readonly SpareColumn[],
): Paced<readonly Listing[]> {
  const sound = listings.filter(isSound);
  const contracts = groupedBy(sound, contractKey);
  yield;
  const twice = [...contracts.values()].filter(([first, ...others]) => others.some((other) => differ(first, other)));
  const expiriesOf = (some: readonly SoundListing[]): number => new Set(some.map(({ expiry }) => expiry)).size;
  if (twice.length === 0) return listings;
  if (!areFew(twice.length, contracts.size)) {
    if (3 * expiriesOf(twice.flat()) <= expiriesOf(sound)) return listings;
    throw listedTwice(twice, spare);
  }
  const problems = twice.flatMap((copies) =>
    copies.map((copy): [Listing, string] => {
      const other = copies.find((one) => one !== copy)!.entry.rowNumber;
      return [copy, `the contract is listed twice, at another price in row ${other}. Keep one.`];
    }),
  );
  return without(listings, new Map(problems));
}

/** More than the spot moves in a day of trades, each with its own, and more than while a chain is downloaded. */
const slackFor = (series: readonly Listing[]): number =>
  new Set(series.map(({ spot }) => spot)).size > 3 ? 0.05 : 0.015;

export function withSpotsChecked(listings: readonly Listing[]): readonly Listing[] {
  const stated = listings.filter(isSound).filter(({ spot }) => spot);
  const strays = [...groupedBy(stated, ({ root, expiry }) => `${root} ${expiry}`).values()].flatMap((series) => {
    const slack = slackFor(series);
    const middle = median(series.map(({ spot }) => spot));
    const usual = series.reduce((a, b) => (Math.abs(a.spot - middle) <= Math.abs(b.spot - middle) ? a : b));
    return series.flatMap((listing) => (Math.abs(listing.spot / usual.spot - 1) > slack ? { listing, usual } : []));
  });
  if (strays.length === 0) return listings;
  if (areFew(strays.length, stated.length)) {
    const problems = strays.map(({ listing, usual }): [Listing, string] => [
      listing,
      `spot ${listing.spot} is not the ${usual.spot} of the other rows. Mend that cell.`,
    ]);
    return without(listings, new Map(problems));
  }
  const [{ listing, usual }] = strays;
  throw badInput(
    `table has a spot of ${usual.spot} in row ${usual.entry.rowNumber} and ${listing.spot} in row ${listing.entry.rowNumber}, both for ${dateText(usual.expiry)}, so it holds several days or underlyings. Select the rows of one, or add a column headed "Underlying".`,
  );
}
