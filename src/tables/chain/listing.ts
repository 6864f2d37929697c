// What reading a chain gives.
import type { Moment } from "../../cells/calendar";
import { type CellError, isCellError } from "../../cells/cell";
import type { Side } from "../../engine/market/contract";
import type { ReadTable } from "../read-table";
import type { Entry } from "../scan";
import type { ContractName } from "../symbols";
import type { ChainRole, PriceRole } from "./roles";

export type ChainTable = ReadTable<ChainRole>;
export type ChainEntry = Entry<ChainRole>;

/** A number, 0 if it is missing, or why it cannot be read. */
export type Figure = number | CellError;

/** One contract as the table lists it. What could not be read is an error that says where and why. */
export interface Listing extends Readonly<Record<PriceRole, Figure>> {
  readonly entry: ChainEntry;
  readonly root: string;
  readonly expiry: number | CellError;
  /** Set where the table gives the time left and no date, so that `expiry` is only the nearest day. */
  readonly years?: number;
  readonly side: Side | CellError;
  readonly strike: number | CellError;
  /** 0 where its row gives none. */
  readonly spot: number;
}

export type SoundListing = Listing & { readonly expiry: number; readonly side: Side; readonly strike: number };

export interface Chain {
  readonly listings: readonly Listing[];
  readonly asOf: Moment;
  /** What was assumed of the whole table, if anything. */
  readonly caveat?: string;
  readonly titleSpot?: number;
  readonly venue?: ContractName["venue"];
  /** True where a header says that prices are in the coin. */
  readonly isInCoin: boolean;
  has(role: ChainRole): boolean;
  /** The dividend yield and cost of borrowing in these listings' rows, if they give one. */
  yieldOf(listings: readonly Listing[]): number | undefined;
  /** The same for the forward. */
  forwardOf(listings: readonly Listing[]): number | undefined;
}

export const isSound = (listing: Listing): listing is SoundListing =>
  !isCellError(listing.expiry) && !isCellError(listing.side) && !isCellError(listing.strike);

export const orMissing = (figure: Figure): number => (isCellError(figure) ? 0 : figure);

/** Its mid, or else whatever price it has. 0 if it has none. */
export function roughPrice(listing: Listing): number {
  const [bid, ask] = [orMissing(listing.bid), orMissing(listing.ask)];
  return ask > 0 ? (bid + ask) / 2 : orMissing(listing.mid) || orMissing(listing.last) || bid;
}

export const spoilt = ({ rowNumber }: ChainEntry, problem: string): CellError => ({
  error: "#VALUE!",
  message: `unreadable: in row ${rowNumber} of the table, ${problem}`,
});

export function groupedBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}
