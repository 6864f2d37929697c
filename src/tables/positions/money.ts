// What a row says in money: its price today, what was paid, and what its market value proves of a contract's size.
import { isBlankOrZero } from "../../cells/cell";
import { readNumber } from "../../cells/numbers";
import { badInput, rounded } from "../../refusal";
import { type Paced, paced } from "../paced";
import type { ReadTable } from "../read-table";
import { figureIn } from "../rows";
import { rawCell } from "../scan";
import type { CellIn } from "../vocabulary";
import { optionSideIn, styledType } from "../words";
import type { PositionRole } from "./vocabulary";

type PositionsTable = ReadTable<PositionRole>;

/** Some brokers put a position's sign on its prices too. */
function amountIn(cellIn: CellIn<PositionRole>, role: PositionRole): number | undefined {
  const cell = cellIn(role);
  return isBlankOrZero(cell) ? undefined : Math.abs(readNumber(role, cell)) || undefined;
}

/** Today's price of one unit, or else the middle of its bid and ask. */
export function priceIn(cellIn: CellIn<PositionRole>): number | undefined {
  const price = amountIn(cellIn, "price");
  const ask = price ? undefined : amountIn(cellIn, "ask");
  return ask ? (ask + (amountIn(cellIn, "bid") ?? 0)) / 2 : price;
}

/** What was paid for one unit. */
export function costIn(cellIn: CellIn<PositionRole>, units: number): number | undefined {
  const cost = amountIn(cellIn, "cost");
  const total = cost || units === 0 ? undefined : amountIn(cellIn, "totalCost");
  return total ? total / Math.abs(units) : cost;
}

export const isOptionRow = ({ contracts, entries }: PositionsTable, at: number): boolean =>
  Boolean(contracts[at] ?? optionSideIn(styledType(rawCell(entries[at], "type")).type));

const sizeIn = ({ entries }: PositionsTable, at: number, role: PositionRole): number =>
  Math.abs(figureIn(rawCell(entries[at], role)) ?? 0);

/** The units that a row's value and price show it to hold. A price of a few cents is too coarse to tell. */
function unitsShown(table: PositionsTable, at: number): number | undefined {
  const value = sizeIn(table, at, "value");
  const price = value && (sizeIn(table, at, "price") || (sizeIn(table, at, "bid") + sizeIn(table, at, "ask")) / 2);
  return value > 0 && price >= 0.2 ? value / price : undefined;
}

const USUAL_SIZES = [1, 5, 10, 20, 25, 50, 100, 250, 500, 1000];
/** A value may be at the mark where the price is the last trade's, so the two differ a little. */
const NEAR = 1.1;
const FAR = 1.8;

const isWithin = (factor: number, one: number, other: number): boolean => one < factor * other && other < factor * one;

/** The size of the table's option contracts, if their market values show one for them all. */
export function* optionSizeIn(table: PositionsTable): Paced<number | undefined> {
  if (!table.has("value")) return undefined;
  const sizes = yield* paced(table.entries, (_, at) => {
    const count = sizeIn(table, at, "quantity") || sizeIn(table, at, "lots");
    return isOptionRow(table, at) && count > 0 ? (unitsShown(table, at) ?? 0) / count : 0;
  });
  const shown = sizes.filter(Boolean);
  return USUAL_SIZES.find(
    (size) =>
      shown.every((one) => isWithin(FAR, one, size)) &&
      2 * shown.filter((one) => isWithin(NEAR, one, size)).length > shown.length,
  );
}

const MOST_MISMATCH = 4;

/** Refuses an option whose market value is that of many times more units than were read, or many times fewer. */
export function checkAgainstValue(table: PositionsTable, at: number, units: number): void {
  const entry = table.entries[at];
  if (units > 0 && entry.block.columns.value?.tier === 0 && figureIn(rawCell(entry, "value"))! < 0)
    throw badInput(
      'it reads as bought, but its value is below 0. If it is sold, put a minus on its quantity. If not, add "columns=value:none" to the options.',
    );
  const shown = unitsShown(table, at);
  if (!shown || units === 0 || isWithin(MOST_MISMATCH, shown, Math.abs(units))) return;
  // A bare "Value" may be that of one unit.
  if (shown < Math.abs(units) && table.entries[at].block.columns.value!.tier > 0) return;
  throw badInput(
    `it reads as ${rounded(Math.abs(units))} units, but its value over its price is ${rounded(shown, 4)}. Give the right multiplier, as in "multiplier=100", or add "columns=value:none" to the options.`,
  );
}
