import type { InputCell, Range } from "../../cells/cell";
import { dateIn, momentOf, settledOrder } from "../../cells/dates";
import { type DecimalMark, numberReadings } from "../../cells/numbers";

export interface TypedValue {
  readonly value: InputCell;
  readonly format?: string;
  /** Set for text that could be either of two numbers, or of two dates. */
  readonly isAmbiguous?: boolean;
}

/** As a number, an identifier would lose its leading zeros or its last digits. */
const IDENTIFIER = /^\s*(0\d+|\d{16,})\s*$/;
/** One mark before three digits: decimals to some, thousands to others. */
const EITHER_MARK = /^\D*[1-9]\d{0,2}[.,]\d{3}\D*$/;

/** The decimal marks that the numbers of a table prove. */
function marksIn(texts: readonly string[]): DecimalMark[] {
  const proves = (mark: DecimalMark, other: DecimalMark) => (text: string) =>
    text.includes(mark) && numberReadings(text, mark).length > 0 && numberReadings(text, other).length === 0;
  return [
    ...(texts.some(proves(".", ",")) ? ["." as const] : []),
    ...(texts.some(proves(",", ".")) ? ["," as const] : []),
  ];
}

function typedNumber(text: string, marks: readonly DecimalMark[]): TypedValue | undefined {
  const isPointOnly = marks.join() === ".";
  const readings = numberReadings(text, isPointOnly ? "." : undefined);
  if (readings.length === 0) return undefined;
  if (IDENTIFIER.test(text)) return { value: text };
  let [value] = readings;
  if (marks.includes(",") && EITHER_MARK.test(text)) {
    if (marks.length > 1 || text.includes(".")) return { value: text, isAmbiguous: true };
    value = numberReadings(text, ",")[0]!;
  } else if (readings.length > 1) return { value: text, isAmbiguous: true };
  return text.includes("%") ? { value, format: "0.00%" } : { value };
}

/** Only a day with its month and whole year: a time or a zone would be lost, and "Mar 26" is not surely a day. */
const isWholeDate = (text: string): boolean => /\d{4}/.test(text) && /\d\D+\d/.test(text) && !text.includes(":");

function typedColumn(cells: readonly InputCell[], marks: readonly DecimalMark[]): TypedValue[] {
  const numbers = cells.map((cell) => (typeof cell === "string" ? typedNumber(cell, marks) : { value: cell }));
  const dates = cells.map((cell, row) => (!numbers[row] && isWholeDate(cell as string) ? dateIn(cell) : undefined));
  const order = settledOrder(dates);
  const isSettled = dates.every((date) => !date || momentOf(date, order));
  return cells.map((cell, row): TypedValue => {
    const date = dates[row];
    if (date && !isSettled) return { value: cell, isAmbiguous: !momentOf(date, order) };
    if (date && !date.zone) return { value: momentOf(date, order)!.serial, format: "yyyy-mm-dd" };
    return numbers[row] ?? { value: /^(true|false)$/i.test(cell as string) ? /^t/i.test(cell as string) : cell };
  });
}

/**
 * A file's text as numbers and dates, column by column, wherever it has only one meaning. The rest stays text, which our
 * formulas read as they do on the command line.
 */
export function typedColumns(range: Range): TypedValue[][] {
  const marks = marksIn(range.flat().filter((cell) => typeof cell === "string"));
  return range[0].map((_, column) =>
    typedColumn(
      range.map((row) => row[column]),
      marks,
    ),
  );
}
