// A time from now, in any form that a cell may hold it: years, a tenor or a date.
import { badInput, slip } from "../refusal";
import { dateText, daysBetween, type Moment, onClockOf } from "./calendar";
import { isBlank, quoted, trimmed } from "./cell";
import type { WrittenDate } from "./date-spellings";
import { dateIn, type DateOrder, momentOf, twoReadings } from "./dates";
import { numberReadings, readNumber } from "./numbers";

/** What dates are counted from. There is no hidden clock: with no `asOf`, a date is refused. */
export interface Clock {
  readonly asOf?: Moment;
  /** The time of day at which a date with none ends, once `asOf` has one. */
  readonly close?: Moment;
  readonly dateOrder?: DateOrder;
  /** False under `checks=off`, which lets likely slips of unit through. */
  readonly checks: boolean;
}

/** 1954. No count of days to an expiry is this large, so a number from here on is a date. */
export const EARLIEST_DATE = 20_000;
export const MOST_YEARS = 20;
const MOST_YEARS_TO_A_DATE = 100;
const DAYS_A_YEAR = 365;
const USUAL_CLOSE: Moment = { serial: 16 / 24 };
/** Serials hold the time of day to about a microsecond. This is a tenth of a second. */
const SAME_TIME = 1e-6;

const TENOR_PART =
  /(\d+(?:[.,]\d{1,2}|\.\d+)?)[\s-]?(d(?:ays?|te)?|w(?:ee)?ks?|w|m(?:o|th|onth)s?|m|y(?:ea)?rs?|y)\s?/gi;
const TENOR = new RegExp(`^[+-]?(?:${TENOR_PART.source}){1,3}$`, "i");
const LONGEST_TENOR = 40;

/** The years in a tenor such as "30d", "2w", "3m", "1y" or "1y 6m". */
export function tenorIn(cell: unknown): number | undefined {
  const text = typeof cell === "string" ? trimmed(cell).toLowerCase() : "";
  if (text.length > LONGEST_TENOR || !TENOR.test(text)) return undefined;
  let years = 0;
  for (const [, figure, [unit]] of text.matchAll(TENOR_PART)) {
    const count = Number(figure.replace(",", "."));
    years += unit === "y" ? count : unit === "m" ? count / 12 : (unit === "w" ? 7 * count : count) / DAYS_A_YEAR;
  }
  return text.startsWith("-") ? 0 - years : years;
}

/** The date in a cell that might have held a count of years instead. */
export function datedIn(cell: unknown): WrittenDate | undefined {
  if (typeof cell === "number" && cell < EARLIEST_DATE) return undefined;
  const date = dateIn(cell);
  return date && (date.dmy ?? date.mdy)! >= EARLIEST_DATE ? date : undefined;
}

/** The moment of a date, or a refusal that asks for `dateOrder`. */
export function settledMoment(name: string, cell: unknown, date: WrittenDate, order?: DateOrder): Moment {
  const moment = momentOf(date, order);
  if (moment) return moment;
  throw badInput(`${twoReadings(name, cell, date)} Add "dateOrder=dmy" or "dateOrder=mdy" to the options.`);
}

const hasTimeOfDay = ({ serial, zone }: Moment): boolean => zone !== undefined || !Number.isInteger(serial);

/** ACT/365 to an expiry, a fixing or a horizon. Below 0 once it is past. */
export function yearsToExpiry(date: Moment, asOf: Moment, close = USUAL_CLOSE): number {
  const end = hasTimeOfDay(asOf) && !hasTimeOfDay(date) ? { ...close, serial: date.serial + close.serial } : date;
  const days = asOf.zone && end.zone ? daysBetween(asOf, end) : end.serial - asOf.serial;
  return Math.abs(days) < SAME_TIME ? 0 : days / DAYS_A_YEAR;
}

/** ACT/365 to the start of an ex-date. It is 0 or below, and so past, on `asOf`'s own date. */
export const yearsToExDate = (date: Moment, asOf: Moment, close = USUAL_CLOSE): number =>
  (Math.floor(date.serial) - onClockOf(close.zone, asOf)) / DAYS_A_YEAR;

/** Refuses a bare number of years that is more likely a count of days. */
export function checkYears(name: string, value: number, checks: boolean): void {
  if (!checks || value <= MOST_YEARS) return;
  throw slip(
    `${name} ${value} is over ${MOST_YEARS} years and looks like days or a date. For ${value} days, enter ${value}/365 or "${value}d".`,
  );
}

// A column repeats a few expiries, and finding a date in a text costs more than pricing an option.
const MOST_REMEMBERED = 2000;
const remembered = new Map<string, number | WrittenDate | undefined>();

function tenorOrDateIn(cell: unknown): number | WrittenDate | undefined {
  if (typeof cell !== "string" || cell.length > 2 * LONGEST_TENOR) return datedIn(cell);
  if (!remembered.has(cell)) {
    if (remembered.size === MOST_REMEMBERED) remembered.clear();
    remembered.set(cell, tenorIn(cell) ?? datedIn(cell));
  }
  return remembered.get(cell);
}

function readYearsBy(yearsTo: typeof yearsToExpiry, name: string, cell: unknown, clock: Clock): number {
  const written = tenorOrDateIn(cell);
  if (typeof written === "number") return written;
  if (!written) {
    if (typeof cell === "string" && !isBlank(cell) && numberReadings(cell).length === 0)
      throw badInput(
        `${name} ${quoted(cell)} is not a number, a date or a tenor. Enter years, a date, or text such as "30d".`,
      );
    const years = readNumber(name, cell);
    checkYears(name, years, clock.checks);
    return years;
  }
  const date = settledMoment(name, cell, written, clock.dateOrder);
  const told = (): string => `${name} ${quoted(cell)} is the date ${dateText(date.serial)}`;
  if (!clock.asOf)
    throw badInput(
      `${told()}, and there is no asOf to count from. Give TODAY() as the options, or add "asOf="&TODAY() to them.`,
    );
  const years = yearsTo(date, clock.asOf, clock.close);
  if (clock.checks && years > MOST_YEARS_TO_A_DATE)
    throw slip(`${told()}, over ${MOST_YEARS_TO_A_DATE} years after asOf. Check both.`);
  return years;
}

/** The years to an expiry, a fixing or a horizon, given as years, a tenor or a date. Below 0 if it is past. */
export const readTime = (name: string, cell: unknown, clock: Clock): number =>
  readYearsBy(yearsToExpiry, name, cell, clock);

/** The years to an ex-date, given in the same forms. 0 or below if it is past. */
export const readExDate = (name: string, cell: unknown, clock: Clock): number =>
  readYearsBy(yearsToExDate, name, cell, clock);

/** The date that `asOf` holds. */
export function readAsOf(cell: unknown, order?: DateOrder): Moment {
  const date = datedIn(cell);
  if (date) return settledMoment("asOf", cell, date, order);
  throw badInput(`asOf ${quoted(cell)} is not a date. Enter a date, such as TODAY() or "2026-03-20 15:45".`);
}
