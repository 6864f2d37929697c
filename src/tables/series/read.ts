// A table of numbers with a column for each series and a row for each scenario, such as returns or outcomes.
import { type InputCell, isBlank, isBlankOrZero, quoted, type Range } from "../../cells/cell";
import { type DecimalMark, numberReadings, readNumber } from "../../cells/numbers";
import { passError, passErrors } from "../../cells/passed-error";
import { datedIn } from "../../cells/times";
import { badInput } from "../../refusal";
import type { Assignment } from "../assignments";
import { provenMark } from "../figures";
import { type Paced, paced } from "../paced";
import { isFigure, isFilled, isMissing, isSummaryLabel, isWord, type Row } from "../rows";
import { type ColumnKind, kindsOf } from "./columns";
import { type Frame, frameIn } from "./frame";
import type { Grid } from "./grid";
import { isTotalOfRest, withoutSums } from "./totals";

export interface SeriesRequest {
  /** What messages call the table. */
  readonly name: string;
  readonly columns?: readonly Assignment[];
  /** Takes text, TRUE, FALSE and blanks among the numbers as gaps, and not as errors. */
  readonly allowsGaps?: boolean;
  /** For rows that are no scenarios: none is left out as a total, and the table is never turned. */
  readonly isFixed?: boolean;
}

export interface Series extends Grid {
  readonly frame: Frame;
  readonly kinds: readonly ColumnKind[];
}

// Numbers stored as text take a few microseconds each.
const CELLS_PER_STEP = 2000;

export const placeIn = ({ isTurned }: Frame, name: string, row: number, column: number): string =>
  isTurned ? `${name} column ${row + 1}, series ${column + 1}` : `${name} row ${row + 1}, column ${column + 1}`;

/** What a row is: data, nothing, nothing but zeros, or a note or total, which ends any zeros above it. */
type RowKind = "data" | "blank" | "zeros" | "aside";

function rowKinds(
  frame: Frame,
  kinds: readonly ColumnKind[],
  columns: readonly number[],
  request: SeriesRequest,
): (row: Row) => RowKind {
  const others = kinds.flatMap((kind, index) => (kind === "series" ? [] : index));
  const isRepeatedHeader = (row: Row): boolean => columns.every((index) => row[index] === frame.headers?.[index]);
  return (row) => {
    const isNumbers = columns.some((index) =>
      typeof row[index] === "number"
        ? row[index] !== 0
        : isFigure(row[index]) || (row[index] !== null && typeof row[index] === "object"),
    );
    const isSummary =
      !request.isFixed && (others.some((index) => isSummaryLabel(row[index])) || isSummaryLabel(row[columns[0]]));
    if (isNumbers) return isSummary ? "aside" : "data";
    if (columns.every((index) => isBlank(row[index])))
      return others.some((index) => isWord(row[index]) && !datedIn(row[index])) ? "aside" : "blank";
    const words = row.filter((cell) => isWord(cell) && !isMissing(cell));
    if (isSummary || isRepeatedHeader(row) || columns.some((index) => words.includes(row[index]))) return "aside";
    // Zeros beside a date or a number are data. Beside a sentence where the others have those, they are blanks.
    const isNote = others.some(
      (index) => kinds[index] !== "label" && words.includes(row[index]) && !datedIn(row[index]),
    );
    const isSentence = words.some((word) => String(word).length > 25 || /^\s*(?:source|notes?)\b/i.test(String(word)));
    if (isNote || isSentence) return "aside";
    if (columns.every((index) => isMissing(row[index]))) return "blank";
    return others.some((index) => isFilled(row[index])) ? "data" : "zeros";
  };
}

/** The rows that are data. Excel sends a blank row as zeros, so those are told from data by where they stand. */
function dataRows(
  sorted: readonly RowKind[],
  frame: Frame,
  kinds: readonly ColumnKind[],
  request: SeriesRequest,
): number[] {
  const { rows, first } = frame;
  const keyed = kinds.findIndex((kind) => kind === "date" || kind === "row number");
  const isLabelled =
    keyed >= 0 ||
    (kinds.includes("label") &&
      sorted.every((kind, at) => kind !== "data" || isFilled(rows[first + at][kinds.indexOf("label")])));
  let end = sorted.lastIndexOf("data") + 1;
  const hasKey = (at: number): boolean =>
    kinds[keyed] === "date" ? datedIn(rows[first + at][keyed]) !== undefined : isFigure(rows[first + at][keyed]);
  if (keyed >= 0 && !request.isFixed) {
    // Under the last date stand statistics of any name, unless rows above it go without a date too.
    let last = end;
    while (last > 0 && !hasKey(last - 1)) last--;
    const isEachKeyed = last < end && sorted.slice(1, last).every((kind, at) => kind !== "data" || hasKey(at + 1));
    if (last > 0 && isEachKeyed) end = last;
  }
  // Zeros at the end of a lone column, or of a block with gaps, may be outcomes.
  const isLone = request.allowsGaps ? kinds.every((kind) => kind === "series") : kinds.length === 1;
  if (isLone && !sorted.slice(end).includes("aside")) end = Math.max(end, sorted.lastIndexOf("zeros") + 1);
  const start =
    frame.headers || !sorted.slice(0, sorted.indexOf("data")).includes("aside") ? 0 : sorted.indexOf("data");
  const kept: number[] = [];
  for (let at = start; at < end; at++)
    if (sorted[at] === "data" || (sorted[at] === "zeros" && !isLabelled)) kept.push(first + at);
  return kept;
}

const SAMPLE_ROWS = 300;

/** The decimal mark of the numbers that are stored as text, from those that have only one reading. */
function markIn(name: string, rows: readonly Row[], columns: readonly number[]): DecimalMark | undefined {
  const texts = rows.flatMap((row) => columns.map((index) => row[index])).filter((cell) => typeof cell === "string");
  const mark = provenMark(texts);
  // "600" beside "3.000" is a count of thousands, where "0.600" beside it would be three decimals.
  const grouped =
    !mark && texts.some((text) => /^-?[1-9]\d\d$/.test(text)) && texts.find((text) => /\.\d{3}$/.test(text));
  if (!grouped) return mark;
  throw badInput(
    `${name} has ${quoted(grouped)}, whose point may mark thousands or decimals. Turn its numbers from text into numbers.`,
  );
}

function numberAt(cell: InputCell, place: () => string, mark: DecimalMark | undefined, allowsGaps = false): number {
  if (allowsGaps && (isBlank(cell) || typeof cell === "boolean" || isWord(cell))) return NaN;
  passError(place(), cell);
  const settled = mark && typeof cell === "string" ? numberReadings(cell, mark) : [];
  return settled.length === 1 ? settled[0] : readNumber(place(), cell);
}

export function* readSeries(range: Range, request: SeriesRequest): Paced<Series> {
  const { name, allowsGaps } = request;
  const frame = frameIn(range, !request.isFixed);
  if (frame.headers) passErrors(name, [frame.rows[frame.first - 1]]);
  const kinds = yield* kindsOf(name, frame, request.columns ?? []);
  const columns = kinds.flatMap((kind, index) => (kind === "series" ? index : []));
  const rowsPerStep = Math.ceil(CELLS_PER_STEP / kinds.length);
  const sorted = yield* paced(frame.rows.slice(frame.first), rowKinds(frame, kinds, columns, request), rowsPerStep);
  const rows = columns.length > 0 ? dataRows(sorted, frame, kinds, request) : [];
  yield;

  const sample = rows.slice(0, Math.ceil(Math.min(SAMPLE_ROWS, CELLS_PER_STEP / columns.length)));
  const mark = markIn(
    name,
    sample.map((at) => frame.rows[at]),
    columns,
  );
  const values = new Float64Array(rows.length * columns.length);
  let count = 0;
  const readRow = (at: number): void => {
    const row = frame.rows[at];
    for (const index of columns) {
      const cell = row[index];
      values[count++] = Number.isFinite(cell)
        ? (cell as number)
        : numberAt(cell, () => placeIn(frame, name, at, index), mark, allowsGaps);
    }
  };
  yield* paced(rows, readRow, rowsPerStep);
  const series = { frame, kinds, columns, headers: columns.map((index) => frame.headers?.[index] ?? ""), rows, values };
  if (request.isFixed) return series;
  if (!isTotalOfRest(series)) return withoutSums(series);
  // A blank row may stand between the total and the rest.
  const isSpare = (at: number): boolean => frame.rows[at].every(isBlankOrZero);
  const length = rows.length - (isSpare(rows.at(-2)!) ? 2 : 1);
  return withoutSums({ ...series, rows: rows.slice(0, length), values: values.subarray(0, length * columns.length) });
}
