import type { InputCell, Range } from "../../cells/cell";
import { datesIn, type WrittenDate } from "../../cells/date-spellings";
import { dateIn, type DateOrder, momentOf, settledOrder } from "../../cells/dates";
import { type DecimalMark, numberReadings } from "../../cells/numbers";

export interface TypedValue {
  readonly value: InputCell;
  readonly format?: string;
  /** Set for text that could be either of two numbers, or of two dates. */
  readonly isAmbiguous?: boolean;
}

const DATE_FORMAT = "yyyy-mm-dd";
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
function wholeDateIn(text: string): WrittenDate | undefined {
  const date = /\d{4}/.test(text) && /\d\D+\d/.test(text) && !text.includes(":") ? dateIn(text) : undefined;
  return date?.zone ? undefined : date;
}

/** The order of day and month, if the table proves it and no date that needs it is to stay text. */
function orderIn(texts: readonly string[]): DateOrder | undefined {
  const found = texts.map((text) => datesIn(text));
  const order = settledOrder(found.flat());
  const staysOpen = (text: string, index: number): boolean =>
    !found[index].every((date) => momentOf(date)) && !wholeDateIn(text);
  return order && !texts.some(staysOpen) ? order : undefined;
}

function typedText(text: string, order?: DateOrder): TypedValue {
  if (/^(true|false)$/i.test(text)) return { value: /^t/i.test(text) };
  const date = wholeDateIn(text);
  if (!date) return { value: text };
  const serial = order ? momentOf(date, order)!.serial : date.dmy === date.mdy && date.dmy;
  return serial ? { value: serial, format: DATE_FORMAT } : { value: text, isAmbiguous: !momentOf(date) };
}

/**
 * A file's text as numbers and dates, column by column, wherever it has only one meaning. The rest stays text, and so do
 * the cells that could settle its meaning, so that our formulas read the table as they do on the command line.
 */
export function typedColumns(range: Range): TypedValue[][] {
  const texts = [...new Set(range.flat().filter((cell) => typeof cell === "string"))];
  const marks = marksIn(texts);
  const numbers = new Map(texts.map((text) => [text, typedNumber(text, marks)]));
  const order = orderIn(texts.filter((text) => !numbers.get(text)));
  const typed = new Map<InputCell, TypedValue>(
    texts.map((text) => [text, numbers.get(text) ?? typedText(text, order)]),
  );
  const isOpenNumber = (cell: InputCell): boolean => Boolean(numbers.get(cell as string)?.isAmbiguous);
  const keepsCommas = marks.includes(",") && texts.some(isOpenNumber);

  return range[0].map((_, column) => {
    const cells = range.map((row) => row[column]);
    const keepsMarks = cells.some(isOpenNumber);
    // Dates among serials are the trace of a spreadsheet that swapped days and months, which our formulas look for.
    const keepsDates = cells.some((cell) => numbers.get(cell as string));
    return cells.map((cell) => {
      if (keepsDates && typed.get(cell)?.format === DATE_FORMAT) return { value: cell };
      const isEvidence = numbers.get(cell as string) && (keepsMarks ? /[.,]/ : /,/).test(cell as string);
      if (isEvidence && (keepsMarks || keepsCommas)) return { value: cell, isAmbiguous: isOpenNumber(cell) };
      return typed.get(cell) ?? { value: cell };
    });
  });
}
