import type { Job } from "../../../batch/task";
import type { Moment } from "../../../cells/calendar";
import { type CellError, isBlankOrZero, isCellError, quoted, type Range, trimmed } from "../../../cells/cell";
import type { DateOrder } from "../../../cells/dates";
import { CALL, PUT, type Side, sideName } from "../../../engine/market/contract";
import { badInput } from "../../../refusal";
import { sideIn } from "../../../cells/sides";
import { paced } from "../../../tables/paced";
import { TableDates } from "./table-dates";
import { spotInTitle } from "../../../tables/captions";
import { type Figure, figureReader, type FigureReader, spoilt } from "./figures";
import type { PriceRole, Role } from "./headings";
import { cellOf, type Entry, nameIn, scan } from "./scan";
import type { ContractName } from "../../../tables/symbols";

/** One contract as the table lists it. What could not be read is an error that says where and why. */
export interface Listing extends Readonly<Record<PriceRole, Figure>> {
  readonly root: string;
  readonly expiry: number | CellError;
  readonly side: Side | CellError;
  readonly strike: number | CellError;
  /** 0 where its row gives none. */
  readonly spot: number;
}

export interface Chain {
  readonly listings: readonly Listing[];
  readonly asOf: Moment;
  readonly titleSpot?: number;
  readonly venue?: ContractName["venue"];
  has(role: Role): boolean;
}

/** What the formula's caller says, which overrides the table or fills its gaps. */
export interface Given {
  readonly asOf?: Moment;
  readonly expiry?: number;
  readonly dateOrder?: DateOrder;
}

/** Half a row that has no symbol is the other side of the contract in its other half. */
function nameOf(entry: Entry): ContractName | undefined {
  const own = nameIn(entry.row, entry.block);
  const block = own ? undefined : entry.layout.find((other) => other !== entry.block);
  const twin = block && nameIn(entry.row, block);
  return twin ? { ...twin, side: twin.side === CALL ? PUT : CALL } : own;
}

function strikeOf(entry: Entry, name: ContractName | undefined, figures: FigureReader): number | CellError {
  const strike = figures.read(entry, "strike");
  if (!name) return strike || spoilt(entry, "the strike is missing. Mend that cell.");
  // Some vendors list strikes in thousandths, as the symbol has them.
  const agrees = (scale: number): boolean => Math.abs(Number(strike) / (scale * name.strike) - 1) < 1e-3;
  if (!strike || isCellError(strike) || [1, 1000, 0.001].some(agrees)) return name.strike;
  return spoilt(entry, `strike ${strike} is not the ${name.strike} of its symbol. Mend one of them.`);
}

/** Where nothing labels the two halves of a table, the calls are the half that gets cheaper as the strike rises. */
function* leftSideOf(entries: readonly Entry[], figures: FigureReader): Job<Side | undefined> {
  let votes = 0;
  const previous: { strike: number; price: number }[] = [];
  yield* paced(entries, (entry) => {
    if (entry.layout.length < 2 || entry.block.side) return;
    const half = entry.layout.indexOf(entry.block);
    const prices = (["ask", "mid", "last", "bid"] as const).map((role) => figures.read(entry, role));
    const [strike, price] = [figures.read(entry, "strike"), prices.find(Boolean)];
    if (typeof strike !== "number" || typeof price !== "number") return;
    const last = previous[half];
    if (last) votes += (half === 0 ? -1 : 1) * Math.sign((strike - last.strike) * (price - last.price));
    previous[half] = { strike, price };
  });
  return votes < 0 ? PUT : CALL;
}

function sideOf(entry: Entry, name: ContractName | undefined, left: Side | undefined): Side | CellError | undefined {
  const cell = cellOf(entry, "type");
  const typed = sideIn(cell);
  if (typed && name && typed !== name.side)
    return spoilt(entry, `type ${quoted(cell)} is not the ${sideName(name.side)} of its symbol. Mend one of them.`);
  const side =
    typed ??
    name?.side ??
    (entry.block.side && entry.layout.length === 1 ? entry.section.side : undefined) ??
    entry.block.side;
  if (side) return side;
  if (entry.layout.length === 2) return entry.block === entry.layout[0] ? left : left === CALL ? PUT : CALL;
  if (entry.block.columns.type === undefined) return entry.section.side;
  return spoilt(entry, `type ${quoted(cell)} is neither a call nor a put. Use "call" or "put".`);
}

function rootOf(entry: Entry, name: ContractName | undefined): string {
  const isTicker = (cell: unknown): cell is string => typeof cell === "string" && /^\W?[a-z.]{1,12}\d?$/i.test(cell);
  const cells = [cellOf(entry, "root"), cellOf(entry, "symbol")].map((cell) =>
    typeof cell === "string" ? trimmed(cell) : cell,
  );
  // One half of a row may have a ticker that the other lacks, so only a shared column counts.
  const isShared = entry.layout.every(({ columns }) => columns.symbol === entry.block.columns.symbol);
  return (name?.root ?? cells.slice(0, isShared ? 2 : 1).find(isTicker) ?? "").toUpperCase();
}

/** The day of the quotes, from a column of days to expiry. */
function dayCountedFrom(
  entries: readonly Entry[],
  expiries: readonly unknown[],
  figures: FigureReader,
): Moment | undefined {
  const index = entries.findIndex((entry, at) => typeof expiries[at] === "number" && figures.read(entry, "days"));
  const days = index < 0 ? undefined : figures.read(entries[index], "days");
  return typeof days === "number" && days < 10_000 ? { serial: Number(expiries[index]) - Math.round(days) } : undefined;
}

function* hasRepeats(entries: readonly Entry[]): Job<boolean> {
  const roles = ["root", "symbol", "description", "expiry", "type", "strike"] as const;
  const keys = yield* paced(entries, (entry) =>
    [
      entry.layout.indexOf(entry.block),
      entry.section.expiry?.text,
      entry.section.side,
      ...roles.map((role) => quoted(cellOf(entry, role))),
    ].join(),
  );
  return new Set(keys).size < keys.length;
}

/** Reads a chain as it was saved. `checkCount` may refuse, as the contracts mount up. */
export function* readChain(range: Range, given: Given, checkCount: (contracts: number) => void): Job<Chain> {
  const scanned = yield* scan(range, checkCount);
  const { entries } = scanned;
  const blocks = [...new Set(entries.map(({ block }) => block))];
  const has = (role: Role): boolean => blocks.some(({ columns }) => columns[role] !== undefined);
  const names = yield* paced(entries, nameOf);
  const figures = yield* figureReader(entries);
  const dates = yield* TableDates.of(scanned, names, given.dateOrder);
  const left = yield* leftSideOf(entries, figures);

  const hasOwnExpiries = has("expiry") || names.some(Boolean);
  let above: number | CellError | undefined;
  const expiries = yield* paced(entries, (entry, index) => {
    if (given.expiry && !hasOwnExpiries) return given.expiry;
    if (!has("expiry") || names[index] || !isBlankOrZero(cellOf(entry, "expiry")))
      return (above = dates.expiryOf(entry, names[index]));
    // A merged cell has its value in its first row only.
    const isUnderHeading = entry.section.expiry && (!above || entry.section !== entries[index - 1].section);
    return isUnderHeading ? (above = dates.expiryOf(entry, undefined)) : above;
  });
  const asOf =
    given.asOf ??
    (yield* dates.quoteTime(
      hasOwnExpiries || given.expiry !== undefined,
      has("asOf") && (yield* hasRepeats(entries)),
    )) ??
    dayCountedFrom(entries, expiries, figures);
  if (!has("days") && expiries.every((expiry) => expiry === undefined))
    throw badInput(
      'table gives no expiry, in a column, a symbol or a heading. Add "expiry=2026-03-20" to the options.',
    );
  if (!asOf) {
    const hint = has("lastTraded") ? " A last trade's date is not the time of the quotes." : "";
    throw badInput(`asOf is omitted, and the table does not say when it was quoted.${hint} Give asOf, such as NOW().`);
  }

  const listings = yield* paced(entries, (entry, index): Listing => {
    const name = names[index];
    const side = sideOf(entry, name, left);
    if (!side && !names.some(Boolean))
      throw badInput('table does not say which rows are calls and which are puts. Add a column named "type".');
    const [spot, days] = [figures.read(entry, "spot"), figures.read(entry, "days")];
    const counted = has("days") && !hasOwnExpiries && typeof days === "number" && Math.floor(asOf.serial + days);
    return {
      root: rootOf(entry, name),
      expiry: expiries[index] ?? (counted || spoilt(entry, "the expiry is missing. Mend that row.")),
      side: side ?? spoilt(entry, `symbol ${quoted(cellOf(entry, "symbol"))} names no contract. Mend that cell.`),
      strike: strikeOf(entry, name, figures),
      spot: typeof spot === "number" ? spot : 0,
      bid: figures.read(entry, "bid"),
      ask: figures.read(entry, "ask"),
      mid: figures.read(entry, "mid"),
      last: figures.read(entry, "last"),
    };
  });
  const titleSpot = spotInTitle(scanned.title, figures.mark);
  return { listings, asOf, titleSpot, venue: names.find((name) => name?.venue)?.venue, has };
}
