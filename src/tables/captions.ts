// What the rows around a table say: its title, its footer and the headings of its sections.
import { type InputCell, isBlankOrZero } from "../cells/cell";
import { datesIn, type WrittenDate } from "../cells/date-spellings";
import { dateIn, exactly } from "../cells/dates";
import { type DecimalMark, numberReadings } from "../cells/numbers";
import type { Row } from "./rows";

export interface CaptionDate {
  readonly date: WrittenDate;
  readonly text: string;
  /** What the words before it, or its time of day, make of it. */
  readonly meaning?: "expiry" | "quote time";
  /** The day of the quotes, where an expiry is followed by the days left to it: "20 MAR 26 (7)". */
  readonly countedFrom?: WrittenDate;
}

/** A date that Excel has turned into a serial is told from a price by its size, from 2000 to 2060, and its label. */
const isSerial = (cell: InputCell): cell is number => typeof cell === "number" && cell > 36_526 && cell < 58_440;

const EXPIRY_LABEL = /\b(?:exp|matur)[a-z]*\.?(?:\s+(?:date|on))?\W*$/i;
const TIME_LABEL = /\b(?:as\s?o[fn]|date|time|timestamp|quoted?s?|updated|downloaded|snapshot)\b(?:\s+(?:on|at))?\W*$/i;
const OTHER_LABEL = /\b(?:earnings|dividend|ex-?div|ex-date)\b[^,\d]*,?\W*$/i;

function captionDate(date: WrittenDate, text: string, before: string, after: string): CaptionDate[] {
  const label = before.replace(/\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\W*$/i, "");
  if (OTHER_LABEL.test(label)) return [];
  const daysLeft = /^\s*\((\d+)\s*(?:d|days?|dte)?\)/i.exec(after);
  if (daysLeft && date.dmy && date.dmy === date.mdy)
    return [{ date, text, meaning: "expiry", countedFrom: exactly(date.dmy - Number(daysLeft[1])) }];
  if (EXPIRY_LABEL.test(label) || /^\s*expir\w+\s*$/i.test(after)) return [{ date, text, meaning: "expiry" }];
  const isTimed = TIME_LABEL.test(label) || !Number.isInteger(date.dmy ?? date.mdy);
  return [{ date, text, meaning: isTimed ? "quote time" : undefined }];
}

export function datesInCaption(row: Row): CaptionDate[] {
  const cells = row.filter((cell) => !isBlankOrZero(cell));
  const serials = cells.flatMap((cell, index) => {
    const value = typeof cell === "string" && /^\d{5}(\.\d+)?$/.test(cell) ? Number(cell) : cell;
    const label = typeof cells[index - 1] === "string" ? String(cells[index - 1]) : "";
    const isDate = cells.length === 1 || EXPIRY_LABEL.test(label) || TIME_LABEL.test(label);
    return isDate && isSerial(value) ? captionDate(dateIn(value)!, String(value), label, "") : [];
  });
  // A comma inside a date may have split it over two cells.
  const text = cells.filter((cell) => typeof cell === "string" || typeof cell === "number").join(", ");
  const written = datesIn(text).flatMap((date) =>
    captionDate(date, text.slice(date.start, date.end), text.slice(0, date.start), text.slice(date.end)),
  );
  return [...serials, ...written];
}

const NUMBER = "[$€£¥₹]?\\s?(\\d(?:[\\d.,']|\\s\\d{3})*)(?![\\d/:%-])";
/** From the surest label to the least sure. */
const SPOT_LABELS = [
  "spot(?: price)?|(?:underlying|stock|share|index)[ _]?(?:price|last|value|level)",
  "last(?: price| sale| trade)?|ltp",
  "underlying(?: index| stock)?(?:: [a-z&]+)?|price|close|[a-z]{1,6} @",
].map((label) => ({
  before: new RegExp(`\\b(?:${label})\\s*[:=]?\\s*${NUMBER}`, "i"),
  alone: new RegExp(`^\\s*(?:${label})\\s*[:=]?\\s*$`, "i"),
}));

/** The underlying's price in the title rows: after its label, beside it, under it, or beside the underlying's name. */
export function spotInTitle(rows: readonly Row[], mark: DecimalMark | undefined): number | undefined {
  const priceIn = (cell: InputCell | undefined): number | undefined => {
    const text = typeof cell === "string" ? cell.replace(/[.,]$/, "") : "";
    const value = typeof cell === "number" ? cell : (numberReadings(text, mark)[0] ?? numberReadings(text)[0]);
    return value !== undefined && value > 0 ? value : undefined;
  };
  for (const { before, alone } of SPOT_LABELS) {
    for (const [index, row] of rows.entries()) {
      for (const [column, cell] of row.entries()) {
        if (typeof cell !== "string") continue;
        const price = alone.test(cell)
          ? (priceIn(row[column + 1]) ?? priceIn(rows[index + 1]?.[column]))
          : priceIn(before.exec(cell.slice(0, 400))?.[1]);
        if (price) return price;
      }
    }
  }
  const named = rows
    .map((row) => row.filter((cell) => !isBlankOrZero(cell)))
    .find(([name]) => typeof name === "string" && /^\s*[\^$.]?[A-Z.]{1,6}(?: \(.*\))?\s*$/.test(name));
  return priceIn(named?.[1]);
}
