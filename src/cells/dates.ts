import { badInput } from "../refusal";
import { dateText, type Moment, serialOf, UNIX_EPOCH, UTC } from "./calendar";
import { isBlankOrZero, quoted, trimmed } from "./cell";
import { datesIn, type WrittenDate } from "./date-spellings";
import { numberReadings } from "./numbers";

export type DateOrder = "dmy" | "mdy";

/** 31 December 9999, where Excel's dates end. */
const LAST_SERIAL = 2_958_465;

export const exactly = (serial: number): WrittenDate => ({ dmy: serial, mdy: serial });

/** A serial, a number such as 20260320, or Unix time in seconds or milliseconds. Their ranges do not overlap. */
function dateOfNumber(value: number): WrittenDate | undefined {
  if (value >= 1 && value < LAST_SERIAL + 1) return exactly(value);
  if (value < 22_000_000) {
    const serial = serialOf(Math.floor(value / 10_000), Math.floor(value / 100) % 100, value % 100);
    return serial ? exactly(serial) : undefined;
  }
  const seconds = [value, value / 1000].find((count) => count >= 5e8 && count < 5e9);
  return seconds ? { ...exactly(UNIX_EPOCH + seconds / 86_400), zone: UTC } : undefined;
}

const WEEKDAY = /^'?(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,\s]*)?$/i;

/** The date that a cell holds. Words may stand around it only if `isAmongWords`, as in "20 Mar 26 (weekly)". */
export function dateIn(cell: unknown, isAmongWords = false): WrittenDate | undefined {
  if (typeof cell === "number") return dateOfNumber(cell);
  if (typeof cell !== "string") return undefined;
  const text = trimmed(cell);
  if (/^\d{5,}(?:[.,]\d+)?$|^\d\d[,\s]\d{3}(?:\.\d+)?$/.test(text)) return dateOfNumber(numberReadings(text)[0] ?? 0);
  const [date, another] = datesIn(text);
  if (!date || another) return undefined;
  return isAmongWords || (WEEKDAY.test(text.slice(0, date.start)) && date.end === text.length) ? date : undefined;
}

/** The order that a date can only be read in, as 25/12/2026 can. */
export const orderOf = ({ dmy, mdy }: WrittenDate): DateOrder | undefined =>
  dmy === undefined ? "mdy" : mdy === undefined ? "dmy" : undefined;

/** The order of day and month that some dates of a column prove, unless others disprove it. */
export function settledOrder(dates: Iterable<WrittenDate | undefined>): DateOrder | undefined {
  const orders = new Set<DateOrder | undefined>();
  for (const date of dates) if (date) orders.add(orderOf(date));
  orders.delete(undefined);
  return orders.size === 1 ? [...orders][0] : undefined;
}

/** The moment that a date means, or `undefined` while it has two readings. */
export function momentOf(date: WrittenDate, order?: DateOrder): Moment | undefined {
  const serial = date[orderOf(date) ?? order ?? "dmy"]!;
  return order || orderOf(date) || date.dmy === date.mdy ? { serial, zone: date.zone } : undefined;
}

export const twoReadings = (name: string, cell: unknown, { dmy, mdy }: WrittenDate): string =>
  `${name} ${quoted(cell)} has two readings, ${dateText(dmy!)} (day first) and ${dateText(mdy!)} (month first).`;

/** The date in a cell, or a refusal that names the argument. */
export function readDate(name: string, cell: unknown, order?: DateOrder): Moment {
  if (isBlankOrZero(cell)) throw badInput(`${name} is blank. Enter a date.`);
  const date = dateIn(cell);
  if (!date) throw badInput(`${name} ${quoted(cell)} is not a date. Enter a date, or text such as "2026-03-20 15:45".`);
  const moment = momentOf(date, order);
  if (moment) return moment;
  throw badInput(`${twoReadings(name, cell, date)} Enter it as a date, or write the year first.`);
}
