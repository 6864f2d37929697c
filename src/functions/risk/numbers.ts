// Ranges of outcomes can have a million cells, so these readers are jobs that share the page.
import type { Job } from "../../batch/task";
import { type InputCell, isBlank, isBlankOrZero, type Range, trimmed } from "../../cells/cell";
import { numberReadings, readNumber, withThousands } from "../../cells/numbers";
import { badInput } from "../../refusal";
import type { RangeArgument } from "../core/argument";
import { passError, passErrors } from "../core/errors";

/** An argument that the formula reads for itself, in stages. */
export const largeRange = <Key extends string>(key: Key, help: string): RangeArgument<Key, Range> => ({
  key,
  name: key,
  help,
  readRange(range) {
    if (!range) throw badInput(`${key} is blank. Select its range.`);
    return range;
  },
});

// Numbers stored as text take a few microseconds each.
const CELLS_PER_SLICE = 2000;

/** Visits the rows from `first` on, and lets other work through between slices of them. */
export function* forEachRow(range: Range, first: number, visit: (cells: Range[0], row: number) => void): Job<void> {
  const rowsPerSlice = Math.ceil(CELLS_PER_SLICE / range[0].length);
  for (let row = first; row < range.length; row++) {
    visit(range[row], row);
    if ((row + 1) % rowsPerSlice === 0) yield;
  }
}

/** True for text that is neither blank nor a number. */
export const isWord = (cell: InputCell): cell is string =>
  typeof cell === "string" && !isBlank(cell) && numberReadings(cell).length === 0;

function numberAt(name: string, cell: InputCell, row: number, column: number): number {
  if (Number.isFinite(cell)) return cell as number;
  const place = `${name} row ${row + 1}, column ${column + 1}`;
  passError(place, cell);
  return readNumber(place, cell);
}

/**
 * Blank cells under the outcomes arrive as zeros, and would thin out the tail. Zeros can be real, so they are refused
 * only where chance cannot explain them: in a run at the end, after gains and losses with no zero among them.
 */
function checkPadding(name: string, outcomes: Float64Array): void {
  const firstZero = outcomes.indexOf(0);
  const zeros = outcomes.length - firstZero;
  if (firstZero < 20 || zeros < 5 || outcomes.subarray(firstZero).some(Boolean)) return;
  if (!outcomes.some((outcome) => outcome > 0) || !outcomes.some((outcome) => outcome < 0)) return;
  throw badInput(
    `${name} ends in ${withThousands(zeros)} zeros, which is how Excel sends blank cells. Select only its ${withThousands(firstZero)} outcomes. If the zeros are real, move one of them to the top.`,
  );
}

/** Every number in a range. Text, TRUE, FALSE and blanks are skipped. */
export function* readOutcomes(name: string, range: Range): Job<Float64Array> {
  const outcomes = new Float64Array(range.length * range[0].length);
  let count = 0;
  yield* forEachRow(range, 0, (cells, row) => {
    for (let column = 0; column < cells.length; column++) {
      const cell = cells[column];
      if (typeof cell !== "number" && (isBlank(cell) || typeof cell === "boolean" || isWord(cell))) continue;
      outcomes[count++] = numberAt(name, cell, row, column);
    }
  });
  checkPadding(name, outcomes.subarray(0, count));
  return outcomes.subarray(0, count);
}

export interface NumberTable {
  /** Each column's heading, or "" where it has none. */
  readonly headings: readonly string[];
  /** Each column's place in the range, from 0. */
  readonly columns: readonly number[];
  /** Each row's place under the header, from 0. Blank rows are left out. */
  readonly rows: readonly number[];
  /** By rows. */
  readonly values: Float64Array;
}

const isLabelHeading = (cell: InputCell): boolean =>
  typeof cell === "string" && /^\s*(date|day|week|month|year|time|period|scenario)s?\s*$/i.test(cell);

/** True for whole numbers that would be dates from 1954 to 2119, no more than a year apart. */
function areDates(cells: readonly InputCell[]): boolean {
  const serials = cells.map((cell) => (typeof cell === "string" || typeof cell === "number" ? Number(cell) : 0));
  const isNear = (serial: number, row: number): boolean => row === 0 || Math.abs(serial - serials[row - 1]) < 370;
  return serials.every((serial) => Number.isInteger(serial) && serial > 2e4 && serial < 8e4) && serials.every(isNear);
}

/** True if the first column holds names or dates: by its heading, or by how it starts. */
function hasLabels(range: Range): boolean {
  if (range[0].length === 1) return false;
  const [heading, ...below] = range.slice(0, 12).map(([cell]) => cell);
  if (isLabelHeading(heading)) return true;
  const labels = range.length === 1 ? [heading] : below.filter((cell) => !isBlankOrZero(cell));
  return labels.length > 0 && (labels.every(isWord) || (labels.length > 10 && areDates(labels)));
}

/** A ticker may be a whole number, but a row of numbers with one "n/a" is no header. */
function isHeader(cells: Range[0]): boolean {
  const words = cells.filter(isWord).length;
  const others = cells.filter((cell) => !isWord(cell) && !isBlankOrZero(cell));
  const isTicker = (cell: InputCell): boolean =>
    Number.isInteger(cell) || (typeof cell === "string" && /^\d+$/.test(cell));
  return words > 0 && words >= others.length && others.every(isTicker);
}

/** A table of numbers, under a header row and beside a column of labels if it has them. */
export function* readTable(name: string, range: Range): Job<NumberTable> {
  passErrors(name, [range[0]]);
  const firstColumn = hasLabels(range) ? 1 : 0;
  const top = range[0].slice(firstColumn);
  const hasHeader = isLabelHeading(range[0][0]) || isHeader(top);
  // Under a header, a column with no heading and nothing in it is a spare one.
  const isSpare = (column: number): boolean => hasHeader && range.every((cells) => isBlankOrZero(cells[column]));
  const columns = top.map((_, index) => firstColumn + index).filter((column) => !isSpare(column));
  const headings = columns.map((column) => {
    const cell = range[0][column];
    const isName = hasHeader && !isBlankOrZero(cell) && (typeof cell === "string" || Number.isFinite(cell));
    return isName ? trimmed(String(cell as string | number)) : "";
  });

  const firstRow = hasHeader ? 1 : 0;
  const values = new Float64Array(range.length * columns.length);
  const rows: number[] = [];
  let count = 0;
  let filledRows = 0;
  yield* forEachRow(range, firstRow, (cells, row) => {
    if (cells.every(isBlank)) return;
    for (let index = 0; index < columns.length; index++) {
      const cell = cells[columns[index]];
      values[count++] = Number.isFinite(cell) ? (cell as number) : numberAt(name, cell, row, columns[index]);
    }
    rows.push(row - firstRow);
    if (cells.length === 1 || !cells.every(isBlankOrZero)) filledRows = rows.length;
  });
  // Whole rows of zeros at the end are blank ones, as Excel sends them.
  rows.length = filledRows;
  return { headings, columns, rows, values: values.subarray(0, filledRows * columns.length) };
}
