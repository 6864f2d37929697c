// The frame of a table of numbers whose headers are names, not roles: which way it runs, and where its header is.
import { type InputCell, isBlankOrZero, type Range } from "../../cells/cell";
import { datedIn } from "../../cells/times";
import { keyOf } from "../heading";
import { figureIn, isDateOrTenor, isFigure, isFilled, isMissing, isWord, mostly, type Row, textOf } from "../rows";
import { isUnreadAmount } from "./amounts";
import { areDates, isCountingRun, isLabelHeader } from "./labels";

export interface Frame {
  /** The table with a row for each scenario, which is the range turned on its side if `isTurned`. */
  readonly rows: Range;
  readonly isTurned: boolean;
  /** Each column's header, or "". `undefined` for a bare block. */
  readonly headers?: readonly string[];
  /** The first row under the title and the header. */
  readonly first: number;
}

export const placeIn = ({ isTurned }: Frame, name: string, row: number, column: number): string =>
  isTurned ? `${name} column ${row + 1}, series ${column + 1}` : `${name} row ${row + 1}, column ${column + 1}`;

const MOST_TITLE_ROWS = 30;
const SAMPLE = 200;

const isName = (cell: InputCell): boolean => isWord(cell) && !isMissing(cell);

/** The columns that hold numbers, going by the first rows. */
function numericColumns(rows: Range): number[] {
  const top = rows.slice(0, MOST_TITLE_ROWS + SAMPLE);
  const last = top.map((row) => row.some(isFigure)).lastIndexOf(true);
  // The lower half is past any title.
  const body = top.slice(Math.min(last >> 1, MOST_TITLE_ROWS), last + 1).filter((row) => row.some(isFigure));
  return rows[0].flatMap((_, index) => {
    const cells = body.map((row) => row[index]).filter((cell) => cell !== null && !isMissing(cell));
    return mostly(cells, (cell) => !isWord(cell) || isUnreadAmount(cell)) ? index : [];
  });
}

/** A ticker may be a whole number, but a row of numbers with one "n/a" is no header. */
function isHeader(row: Row, numeric: readonly number[]): boolean {
  const cells = numeric.map((index) => row[index]).filter(isFilled);
  // "USD 3M" and "#1" are names in a row of names, but "12k" is data alone, or beside a date or a number.
  const isRowOfNames = cells.length > 1 && cells.every(isWord) && !row.some((cell) => datedIn(cell));
  const isHeading = (cell: InputCell): boolean =>
    isTenor(cell) || (isName(cell) && !isDateOrTenor(cell) && (isRowOfNames || !isUnreadAmount(cell)));
  const words = cells.filter(isHeading).length;
  const areTickers = cells.every((cell) => isWord(cell) || (Number.isInteger(figureIn(cell)) && figureIn(cell)! > 0));
  // A label and one number is a line of a title, such as "Date, 46377".
  const isUnderLabel = isLabelHeader(textOf(row[0])) && (words > 0 || row.filter(isFilled).length > 2);
  // One word and one number, as in "Limit, 5000", are half words and still no header.
  const isLabelledNumber = cells.length === 2 && isWord(row[0]) && !isWord(row[1]);
  const isMostlyWords = words > 0 && 2 * words >= cells.length + Number(isLabelledNumber);
  return areTickers && (isUnderLabel || isMostlyWords);
}

/** A data frame heads its columns 0, 1, 2, or with tickers in figures. Whole numbers over fractions give that away. */
function numberedHeaders(rows: Range): string[] | undefined {
  const below = rows.slice(1, 11);
  if (below.length < 5) return undefined;
  const isFraction = (cell: InputCell): boolean => !Number.isInteger(figureIn(cell) ?? 0);
  const hasCorner = !isFilled(rows[0][0]) && !below.some((row) => isFraction(row[0]));
  const names = rows[0].slice(Number(hasCorner));
  const cells = below.flatMap((row) => row.slice(Number(hasCorner), SAMPLE));
  const areCounted = names.length >= (hasCorner ? 2 : 3) && isCountingRun(names);
  const areTickers =
    hasCorner &&
    names.length > 1 &&
    names.every((name) => !isFraction(name) && figureIn(name)! > 100) &&
    cells.every((cell) => Math.abs(figureIn(cell) ?? 0) < 1);
  if (!(areCounted || areTickers) || !mostly(cells, isFraction)) return undefined;
  return [...(hasCorner ? [""] : []), ...names.map((name) => String(figureIn(name)))];
}

const isTenor = (cell: InputCell): boolean => isWord(cell) && /^\s*\d+\s?[dwmy]\s*$/i.test(cell);

/** A line of a title may have a number in it, but only one, after its label. */
function isTitleLine(row: Row): boolean {
  const cells = row.filter(isFilled);
  return cells.every(
    (cell, at) => !isFigure(cell) || (at > 0 && isName(cells[at - 1]) && !isDateOrTenor(cells[at - 1])),
  );
}

function frameOf(rows: Range, isTurned: boolean): Frame {
  const numbered = numberedHeaders(rows);
  if (numbered) return { rows, isTurned, first: 1, headers: numbered };
  const numeric = numericColumns(rows);
  const candidates: number[] = [];
  let valued = 0;
  for (let at = 0; at < Math.min(rows.length, MOST_TITLE_ROWS); at++) {
    const row = rows[at];
    if (isHeader(row, numeric)) {
      // Words under a few labelled numbers are a header only if more numbers follow, and otherwise a note.
      if (valued > 0 && rows.slice(at + 1, at + 2 * valued + 4).filter((next) => next.some(isFigure)).length <= valued)
        break;
      candidates.push(at);
    } else if (row.some(isFigure) && (!isTitleLine(row) || ++valued > 5 || row.filter(isFilled).length > 4)) break;
  }
  const last = candidates.at(-1);
  if (last === undefined) return { rows, isTurned, first: 0 };
  const isLone = (row: Row): boolean => row.slice(1).every(isBlankOrZero) && numeric.some((index) => index > 0);
  // A header of several rows, as a data frame writes, has each name in the lowest row that gives one.
  const stack = candidates
    .filter((at, place) => last - at === candidates.length - 1 - place && (at === last || !isLone(rows[at])))
    .reverse();
  const headers = rows[last].map((_, index) => stack.map((at) => textOf(rows[at][index])).find(Boolean) ?? "");
  const isTitle =
    isLone(headers) &&
    !isLabelHeader(headers[0]) &&
    numeric.filter((index) => rows.some((row) => isFigure(row[index]))).length > 1;
  return { rows, isTurned, first: last + 1, headers: isTitle ? undefined : headers };
}

/** A table runs across if its dates or its numbering do, or if it is a row or two. */
function runsAcross(range: Range): boolean {
  const filled = range.length > 400 ? [] : range.filter((row) => row.some(isFilled));
  const width = range[0].length;
  if (filled.length === 0 || width < 3) return false;
  return filled.slice(0, 4).some((row) => {
    const cells = row.slice(1, SAMPLE).filter(isFilled);
    const isNumbered = isLabelHeader(keyOf(textOf(row[0]))) && isCountingRun(cells);
    return cells.length > 4 && (areDates(cells) || (isNumbered && width > filled.length));
  });
}

/** `mayTurn` is false for a table whose rows are fixed by what they mean. */
export function frameIn(range: Range, mayTurn: boolean): Frame {
  if (!mayTurn || !runsAcross(range)) return frameOf(range, false);
  const rows = range.filter((row) => row.filter(isFilled).length > 1);
  return frameOf(
    rows[0].map((_, index) => rows.map((row) => row[index])),
    true,
  );
}
