// Columns of numbers that are not data: dates and row numbers.
import { datedIn } from "../../cells/times";
import { keyOf } from "../heading";
import { figureIn, isWord, mostly, type Row } from "../rows";
import { grainOf, periodIn } from "./periods";

const DATE_HEADER =
  /date|datum|timestamp|^(?:asof|dt|cob|fecha|日期|days?|weeks?|months?|quarters?|years?|times?|periods?)$/;
const NUMBERING_HEADER =
  /^(?:|#|n|i|t|id|idx|index|row|unnamed0?|(?:no|nr|num|number)|(?:scenario|scen|trial|path|sim|simulation|run|obs|observation|iteration|draw|sample|step|row|rank|day)s?(?:#|no|id|number)?)$/;

export const isDateHeader = (header: string): boolean => DATE_HEADER.test(keyOf(header));

export const isNumberingHeader = (header: string): boolean => NUMBERING_HEADER.test(keyOf(header));

/** A header that says that its column names the rows. */
export const isLabelHeader = (header: string): boolean =>
  /^(?:date|day|week|month|year|time|period|scenario)s?$/.test(keyOf(header));

const steps = (values: readonly number[]): number[] => values.slice(1).map((value, at) => value - values[at]);

const isMonotone = (gaps: readonly number[]): boolean => gaps.every((gap) => gap >= 0) || gaps.every((gap) => gap <= 0);

/** 1, 2, 3 and so on, or from 0. */
export function isCountingRun(cells: Row): boolean {
  const values = cells.map((cell) => figureIn(cell) ?? NaN);
  return (values[0] === 0 || values[0] === 1) && steps(values).every((step) => step === 1);
}

/** Whole numbers in order, each once, as row numbers are after some rows are filtered out. */
export function areInOrder(cells: Row): boolean {
  const values = cells.map((cell) => figureIn(cell) ?? NaN);
  const gaps = steps(values);
  return values.every((value) => Number.isInteger(value) && value >= 0) && isMonotone(gaps) && !gaps.includes(0);
}

/** Numbers from 0 up that only rise or only fall, as a time in years or in seconds does. */
export function areTimes(cells: Row): boolean {
  const values = cells.map((cell) => figureIn(cell) ?? NaN);
  const gaps = steps(values);
  return values.length >= 8 && values.every((value) => value >= 0) && isMonotone(gaps) && !gaps.includes(0);
}

/** Whether no step is far from the usual one, but for a weekend's or a holiday's. */
export function areEvenlySpaced(cells: Row): boolean {
  const gaps = steps(cells.map((cell) => figureIn(cell) ?? NaN));
  const usual = Float64Array.from(gaps).sort()[gaps.length >> 1];
  return gaps.filter((gap) => Math.abs(gap / usual - 1) < 0.05).length >= 0.7 * gaps.length;
}

/** Years, months or quarters. Numbers such as 1995 or 202401 are, if most follow on from the one before. */
export function arePeriods(cells: Row): boolean {
  const head = cells.slice(0, 40);
  const grain = grainOf(head);
  if (!grain || grain === "day") return false;
  if (mostly(head, isWord)) return true;
  const gaps = steps(head.map((cell) => periodIn(cell)?.place ?? NaN)).map(Math.abs);
  const next = grain === "year" ? [100] : [1, 3, 89, 91, 100];
  return gaps.length >= 4 && gaps.filter((gap) => next.includes(gap)).length >= 0.7 * gaps.length;
}

/** From 1954 to 2119. */
const LATEST_DATE = 80_000;

/**
 * Whether the cells are dates by their looks. Numbers are, if they are in order and no more than a year apart, or else
 * if so many are weekdays that no P&L would be.
 */
export function areDates(cells: Row): boolean {
  if (cells.length > 0 && mostly(cells, isWord)) return mostly(cells, (cell) => datedIn(cell) !== undefined);
  const serials = cells.filter((cell) => !isWord(cell)).map((cell) => datedIn(cell)?.dmy ?? NaN);
  if (serials.length < 3 || !serials.every((serial) => serial < LATEST_DATE)) return false;
  const gaps = steps(serials);
  // A time of day is the same on each date, or the steps are equal.
  const isRegular = gaps.every(
    (gap) =>
      Math.abs(gap - Math.round(gap)) < 1e-6 ||
      Math.abs(gap - gaps[0]) < 1e-6 ||
      Math.abs(Math.abs(gap - Math.round(gap)) - 1 / 24) < 1e-6,
  );
  if (isMonotone(gaps) && gaps.some(Boolean) && gaps.every((gap) => Math.abs(gap) < 370))
    return isRegular || serials.length >= 30;
  // A row for each name and date starts again with each name.
  const isDaily = (sign: number): boolean =>
    gaps.filter((gap) => sign * gap >= 1 && sign * gap <= 3).length >= 0.8 * gaps.length;
  if (isRegular && serials.length >= 10 && (isDaily(1) || isDaily(-1))) return true;
  return new Set(serials).size >= 30 && serials.every((serial) => Number.isInteger(serial) && serial % 7 > 1);
}
