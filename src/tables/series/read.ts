// A table of numbers with a column for each series and a row for each scenario, such as returns or outcomes.
import { type InputCell, isBlank, isBlankOrZero, type Range } from "../../cells/cell";
import { type DecimalMark, numberReadings, readNumber } from "../../cells/numbers";
import { passError, passErrors } from "../../cells/passed-error";
import { datedIn } from "../../cells/times";
import type { Assignment } from "../assignments";
import { type Paced, paced } from "../paced";
import { isFigure, isFilled, isMissing, isSummaryLabel, isWord, type Row } from "../rows";
import { isUnreadAmount, markIn } from "./amounts";
import { type ColumnKind, isSeries, kindsOf } from "./columns";
import { type Frame, frameIn, placeIn } from "./frame";
import { sliceRows } from "./grid";
import { keyColumnOf } from "./keys";
import type { Series } from "./series";
import { isTotalOfRest, withoutSums } from "./totals";
import { withoutSubtotals } from "./undated";

export interface SeriesRequest {
  /** What messages call the table. */
  readonly name: string;
  readonly columns?: readonly Assignment[];
  /** Takes text, TRUE, FALSE and blanks among the numbers as gaps, and not as errors. */
  readonly allowsGaps?: boolean;
  /** For rows that are no scenarios: none is left out as a total, and the table is never turned. */
  readonly isFixed?: boolean;
}

// Numbers stored as text take a few microseconds each.
const CELLS_PER_STEP = 2000;

/** Text that stands for a number is data too, so that it is refused and not dropped. */
function holdsValue(cell: InputCell): boolean {
  if (typeof cell === "number") return cell !== 0;
  return isFigure(cell) || isUnreadAmount(cell) || (cell !== null && typeof cell === "object");
}

const isWeightsLabel = (cell: InputCell): boolean =>
  typeof cell === "string" && /^\s*(?:\w+ )?(?:weights?|allocation|gewicht(?:ung)?|poids)\W*$/i.test(cell);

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
    const isNumbers = columns.some((index) => holdsValue(row[index]));
    const isLabelledSummary = others.some((index) => isSummaryLabel(row[index]) || isWeightsLabel(row[index]));
    const isSummary = !request.isFixed && (isLabelledSummary || isSummaryLabel(row[columns[0]]));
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
  const key = keyColumnOf(frame, kinds);
  const label = kinds.indexOf("label");
  const isLabelled =
    key !== undefined ||
    (label >= 0 && sorted.every((kind, at) => kind !== "data" || isFilled(rows[first + at][label])));
  let end = sorted.lastIndexOf("data") + 1;
  if (key && !request.isFixed) {
    const hasKey = (at: number): boolean => key.isIn(rows[first + at]);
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

function numberAt(cell: InputCell, place: () => string, mark: DecimalMark | undefined, allowsGaps = false): number {
  const isGap = isBlank(cell) || typeof cell === "boolean" || (isWord(cell) && !isUnreadAmount(cell));
  if (allowsGaps && isGap) return NaN;
  passError(place(), cell);
  const settled = mark && typeof cell === "string" ? numberReadings(cell, mark) : [];
  return settled.length === 1 ? settled[0] : readNumber(place(), cell);
}

export function* readSeries(range: Range, request: SeriesRequest): Paced<Series> {
  const { name, allowsGaps } = request;
  const frame = frameIn(range, !request.isFixed);
  if (frame.headers) passErrors(name, [frame.rows[frame.first - 1]]);
  const found = yield* kindsOf(name, frame, request.columns ?? []);
  const kinds = request.isFixed ? found.map((kind) => (kind === "probability" ? "series" : kind)) : found;
  const columns = kinds.flatMap((kind, index) => (kind === "series" ? index : []));
  const rowsPerStep = Math.ceil(CELLS_PER_STEP / kinds.length);
  const sorted = yield* paced(frame.rows.slice(frame.first), rowKinds(frame, kinds, columns, request), rowsPerStep);
  const rows = columns.length > 0 ? dataRows(sorted, frame, kinds, request) : [];
  yield;

  const sample = rows.slice(0, Math.ceil(Math.min(SAMPLE_ROWS, CELLS_PER_STEP / columns.length)));
  const mark = markIn(
    name,
    sample.flatMap((at) => columns.map((index) => frame.rows[at][index])),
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
  const headers = columns.map((index) => frame.headers?.[index] ?? "");
  const series = { frame, kinds, columns, headers, rows, values, isInsisted: request.columns?.some(isSeries) ?? false };
  return request.isFixed ? series : withoutSums(withoutLastTotal(yield* withoutSubtotals(name, series)));
}

function withoutLastTotal(series: Series): Series {
  if (!isTotalOfRest(series)) return series;
  // A blank row may stand between the total and the rest.
  const isSpaced = series.frame.rows[series.rows.at(-2)!].every(isBlankOrZero);
  return sliceRows(series, 0, series.rows.length - (isSpaced ? 2 : 1));
}
