// What one row of positions holds, from its columns or from its symbol.
import { dateText } from "../../cells/calendar";
import { type InputCell, isBlankOrZero, isCellError, quoted } from "../../cells/cell";
import { readNumber } from "../../cells/numbers";
import { PassedError, passError } from "../../cells/passed-error";
import { type Clock, datedIn, readTime } from "../../cells/times";
import { type Side, sideName } from "../../engine/market/contract";
import { badInput, Refusal, rounded } from "../../refusal";
import { isFilled, textOf } from "../rows";
import { type ContractName, strikeAgrees } from "../symbols";
import type { CellIn } from "../vocabulary";
import { type ExerciseStyle, exerciseUnder, optionSideIn, styledType } from "../words";
import { yieldBeside } from "./neighbours";
import { quantityOf } from "./quantity";
import type { PositionsTable } from "./read";
import { type Instrument, instrumentIn, isFutureSymbol, type PositionRole } from "./vocabulary";

export interface OptionTerms {
  readonly side: Side;
  readonly strike: number;
  /** Below 0 once it has expired. */
  readonly years: number;
  readonly exercise: ExerciseStyle;
}

export interface Holding {
  readonly instrument: Instrument;
  /** In units of the underlying, and below 0 if short. */
  readonly quantity: number;
  readonly option?: OptionTerms;
}

/** The clock, and the options that fill in for a missing column. */
export interface Given extends Clock {
  readonly multiplier?: number;
  readonly exercise?: ExerciseStyle;
}

/** A row's cells in plain units. An error in one is thrown, under the column's name. */
export function cellsOf(table: PositionsTable, at: number): CellIn<PositionRole> {
  return (role) => {
    const cell = table.cell(table.entries[at], role);
    if (isCellError(cell)) passError(role, { error: cell.error });
    return role === "yield" ? yieldBeside(table.entries[at].block.columns.spot, cell) : cell;
  };
}

/** Roots that an exchange gives to the weekly or evening options of an index. */
const SAME_INDEX: Readonly<Record<string, string>> = { SPXW: "SPX", NDXP: "NDX", RUTW: "RUT", VIXW: "VIX" };

/** A ticker is short and has few digits, or is a short number as in Tokyo. A contract's code is neither. */
const isTicker = (text: string): boolean => /^(?:\d{1,6}(?:[. ]\D.*)?|\D{1,30}\d?|\d\D{1,8})$/.test(text);

/** The same for the ways that vendors write one ticker: "BRK.B" and "BRK B", "^SPX" and "SPXW", "AAPL US Equity". */
export function tickerKey(name: string): string {
  const bare = name
    .normalize("NFKC")
    .toUpperCase()
    .replace(/ (?:(?:US )?EQUITY|US|INDEX|NASDAQ(?:\.NMS)?|NYSE|ARCA)$|\.X?$/, "");
  const key = bare.replace(/^[$^.]|^0+(?=\d+$)|(?<=\p{L})[ ./-](?=\p{L}$)/gu, "");
  return Object.hasOwn(SAME_INDEX, key) ? SAME_INDEX[key] : key;
}

/** The underlying that a row names, or "" if it names none. */
export function underlyingOf(table: PositionsTable, at: number): string {
  const cellIn = cellsOf(table, at);
  const cell = cellIn("underlying");
  if (isFilled(cell) && !textOf(cell))
    throw badInput(`underlying ${quoted(cell)} is not a name. Enter one, such as a ticker.`);
  const symbol = textOf(cellIn("symbol"));
  if (textOf(cell) || isTicker(symbol) || isFutureSymbol(symbol)) return textOf(cell) || symbol;
  const root = table.contracts[at]?.root ?? /^[A-Z]*/i.exec(symbol)![0];
  return SAME_INDEX[root] ?? root;
}

function strikeOf(cell: InputCell, contract: ContractName | undefined): number {
  if (contract && isBlankOrZero(cell)) return contract.strike;
  const strike = readNumber("strike", cell);
  if (strike <= 0)
    throw badInput(`strike ${strike} must be above 0. ${strike === 0 ? "Is its cell blank?" : "Check its sign."}`);
  if (!contract) return strike;
  if (strikeAgrees(strike, contract)) return contract.strike;
  throw badInput(`strike ${strike} is not the ${contract.strike} of its symbol. Mend one of them.`);
}

/** Counts of business days and of calendar days differ by this much. */
const agreeInTime = (first: number, second: number): boolean =>
  Math.abs(first - second) <= 0.015 + 0.05 * Math.abs(second);

/** A row's expiry as its column or its symbol has it. */
export function expiryOf(table: PositionsTable, at: number): InputCell {
  const entry = table.entries[at];
  const cell = entry.block.columns.expiry?.doubt ? null : cellsOf(table, at)("expiry");
  const written = table.contracts[at]?.expiry;
  if (!written) return cell;
  const named = table.dates.settled("the expiry in", table.cell(entry, "symbol"), written).serial;
  if (!datedIn(cell)) return typeof cell === "number" && cell !== 0 ? cell : named;
  // Until 2015 a symbol gave the Saturday after the last day of trading.
  const day = Math.floor(datedIn(cell)!.dmy!);
  if (day <= named && named - day <= 2) return cell;
  throw badInput(`expiry ${dateText(day)} is not the ${dateText(named)} of its symbol. Mend one of them.`);
}

/** The years to a row's expiry. Given asOf, a date wins over a column of years, which must agree with it. */
export function yearsOf(table: PositionsTable, at: number, clock: Clock): number {
  const counted = table.entries[at].block.columns.years?.doubt ? null : cellsOf(table, at)("years");
  const expiry = expiryOf(table, at);
  if (isBlankOrZero(counted) && isFilled(expiry)) return readTime("expiry", expiry, clock);
  // 0 years is expiry itself, but 0 under a column of dates is a blank.
  if (!table.has("years")) throw badInput("expiry is blank. Enter a date.");
  const years = readTime("years", counted, clock);
  const dated = clock.asOf && datedIn(expiry) ? readTime("expiry", expiry, clock) : years;
  if (agreeInTime(years, dated)) return dated;
  throw badInput(
    `its expiry is ${rounded(dated, 4)} years from asOf, but another column says ${rounded(years, 4)}. To go by the expiry, add "columns=years:none" to the options.`,
  );
}

function sideOf(cell: InputCell, contract: ContractName | undefined): Side | undefined {
  const typed = optionSideIn(cell);
  if (typed && contract && typed !== contract.side)
    throw badInput(`type ${quoted(cell)} is not the ${sideName(contract.side)} of its symbol. Mend one of them.`);
  return typed ?? contract?.side;
}

/** What a row that is neither a call nor a put holds. One that is only a ticker and a quantity is stock. */
function otherInstrument(cellIn: CellIn<PositionRole>, has: PositionsTable["has"]): Instrument {
  const type = cellIn(has("type") && (isFilled(cellIn("type")) || !has("instrument")) ? "type" : "instrument");
  const named = instrumentIn(cellIn("type")) ?? instrumentIn(cellIn("instrument"));
  if (named && named !== "option") return named;
  const symbol = textOf(cellIn("symbol")) || textOf(cellIn("underlying"));
  if (isFutureSymbol(symbol) && !isFilled(cellIn("strike"))) return "future";
  const hasTerms = (["strike", "expiry", "years"] as const).some((role) => isFilled(cellIn(role)));
  const isDescribed = /\b(?:call|put)s?\b/i.test(`${symbol} ${textOf(cellIn("description"))}`);
  if (isBlankOrZero(type) && !hasTerms && !isDescribed && isTicker(symbol)) return "stock";
  if (!has("type") && !has("strike") && symbol && (named || isBlankOrZero(type)))
    throw badInput(
      `symbol ${quoted(symbol)} is in a form that is not understood. Add columns for the type, strike and expiry.`,
    );
  throw badInput(`type ${quoted(type)} is not allowed. Use "call", "put", "stock" or "future", or clear the row.`);
}

/** Reads the row at that place among the entries. A refusal says what is wrong with it, and not where it is. */
export function holdingOf(table: PositionsTable, at: number, given: Given): Holding {
  const cellIn = cellsOf(table, at);
  const contract = table.contracts[at];
  const { style, type } = styledType(cellIn("type"));
  const side = sideOf(type, contract);
  const instrument = side ? "option" : otherInstrument(cellIn, table.has);
  const option = side && {
    side,
    strike: strikeOf(cellIn("strike"), contract),
    years: yearsOf(table, at, given),
    exercise:
      exerciseUnder(table.entries[at].block.columns.exercise, cellIn("exercise")) ??
      style ??
      given.exercise ??
      "european",
  };
  const isBySymbol = contract ? !table.has("strike") : isFutureSymbol(cellIn("symbol"));
  const { sold, isInContracts, multiplier } = table.headings;
  const sizing = { instrument, multiplier: given.multiplier ?? multiplier, isBySymbol, isInContracts };
  return { instrument, option, quantity: (sold.has(at) ? -1 : 1) * quantityOf(cellIn, table.has, sizing) };
}

/** What was thrown while a row was read, with the row's number in front. */
export function inRow(rowNumber: number, thrown: unknown): unknown {
  const prefix = `positions row ${rowNumber}: `;
  if (thrown instanceof PassedError) return new PassedError({ ...thrown.cell, message: prefix + thrown.message });
  return thrown instanceof Refusal ? new Refusal(thrown.kind, prefix + thrown.message) : thrown;
}
