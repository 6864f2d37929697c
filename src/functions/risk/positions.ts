import type { Job } from "../../batch/task";
import { type InputCell, isBlank, isBlankOrZero, isCellError, quoted, type Range, trimmed } from "../../cells/cell";
import { matchName } from "../../cells/names";
import { readNumber, withThousands } from "../../cells/numbers";
import { badInput, Refusal } from "../../refusal";
import type { HeldOption, Position } from "../../engine/risk/book";
import { checkVol, dividendYield, readPositive, readRate, sideIn, years } from "../arguments/market";
import type { Context } from "../core/argument";
import { PassedError, passError, passErrors } from "../core/errors";
import { type Columns, type Header, missingHeader, readHeaders } from "./headers";
import { forEachRow } from "./numbers";

/** A row of the table, with what it says of its underlying. */
export interface PositionRow extends Omit<Position, "underlying"> {
  /** The underlying's name, or "" if it has none. */
  readonly name: string;
  readonly spot: number;
  /** 0 where it is blank. */
  readonly drift: number;
  /** A stock's own vol, where its row gives one. */
  readonly stockVol?: number;
}

const STOCK = ["stock", "stocks", "share", "shares", "underlying"];

type CellIn = (name: Header) => InputCell;

function readExercise(cell: InputCell): HeldOption["exercise"] {
  const word = typeof cell === "string" ? cell : "";
  if (isBlankOrZero(cell) || matchName(word, ["european", "e"])) return "european";
  if (matchName(word, ["american", "a"])) return "american";
  throw badInput(`exercise ${quoted(cell)} is not allowed. Use "european" or "american".`);
}

function readOption(cellIn: CellIn, context: Context): HeldOption {
  const type = cellIn("type");
  const side = sideIn(type);
  if (!side) throw badInput(`type ${quoted(type)} is not allowed. Use "call", "put" or "stock", or clear the row.`);
  const option = {
    side,
    strike: readPositive("strike", cellIn("strike")),
    years: years.readCell(cellIn("years"), context),
    rate: readRate("rate", cellIn("rate"), context.checks),
    vol: readNumber("vol", cellIn("vol")),
    exercise: readExercise(cellIn("exercise")),
  };
  checkVol("vol", option.vol, option.years, context.checks);
  return option;
}

function readName(cell: InputCell): string {
  if (isBlankOrZero(cell)) return "";
  if (typeof cell === "string" || Number.isFinite(cell)) return trimmed(String(cell as string | number));
  throw badInput(`underlying ${quoted(cell)} is not a name. Enter one, such as a ticker.`);
}

function readRow(cellIn: CellIn, row: number, horizon: number, context: Context): PositionRow {
  const type = cellIn("type");
  const option = typeof type === "string" && matchName(type, STOCK) ? undefined : readOption(cellIn, context);
  const stockVol = option || isBlankOrZero(cellIn("vol")) ? undefined : readNumber("vol", cellIn("vol"));
  if (stockVol) checkVol("vol", stockVol, horizon, context.checks);
  return {
    row,
    quantity: readNumber("quantity", cellIn("quantity")),
    spot: readPositive("spot", cellIn("spot")),
    dividendYield: dividendYield.readCell(cellIn("yield"), context),
    drift: isBlank(cellIn("drift")) ? 0 : readRate("drift", cellIn("drift"), context.checks),
    name: readName(cellIn("underlying")),
    option,
    stockVol: stockVol || undefined,
  };
}

const NEEDED: readonly Header[] = ["strike", "years", "rate", "vol"];

function cellReader(cells: Range[0], columns: Columns): CellIn {
  return (name) => {
    const column = columns[name];
    if (column === undefined && NEEDED.includes(name)) throw missingHeader(name);
    const cell = column === undefined ? null : cells[column];
    // Without its own message, so that the one it gets names the column.
    if (isCellError(cell)) passError(name, { error: cell.error });
    return cell;
  };
}

function inRow(row: number, thrown: unknown): unknown {
  const prefix = `positions row ${row}: `;
  if (thrown instanceof PassedError) return new PassedError({ ...thrown.cell, message: prefix + thrown.message });
  return thrown instanceof Refusal ? new Refusal(thrown.kind, prefix + thrown.message) : thrown;
}

/** The page copies the whole book to a worker in one go. */
const MOST_POSITIONS = 10_000;

/** Reads the table. Rows are numbered as in the range, header included. One bad row is an error for the whole book. */
export function* readPositions(range: Range, horizon: number, context: Context): Job<PositionRow[]> {
  const headerRow = Math.max(
    0,
    range.slice(0, 100).findIndex((cells) => !cells.every(isBlankOrZero)),
  );
  passErrors("positions", [range[headerRow]]);
  const columns = readHeaders(range[headerRow]);
  const positions: PositionRow[] = [];
  yield* forEachRow(range, headerRow + 1, (cells, row) => {
    if (isBlankOrZero(cells[columns.type!]) && isBlankOrZero(cells[columns.quantity!])) return;
    if (positions.length === MOST_POSITIONS)
      throw badInput(`positions has over ${withThousands(MOST_POSITIONS)} rows, the limit. Net those that are alike.`);
    try {
      positions.push(readRow(cellReader(cells, columns), row + 1, horizon, context));
    } catch (thrown) {
      throw inRow(row + 1, thrown);
    }
  });
  if (positions.length === 0) throw badInput("positions has no rows under its headers. Select the whole table.");
  return positions;
}
