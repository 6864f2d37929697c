// Prices as simple returns, in order of time. Downloads often put the newest first.
import type { InputCell } from "../../cells/cell";
import { type DateOrder, settledOrder } from "../../cells/dates";
import { datedIn } from "../../cells/times";
import { badInput } from "../../refusal";
import { type Paced, paced } from "../paced";
import { figureIn, textOf } from "../rows";
import { placeIn } from "./frame";
import type { Grid } from "./grid";
import { isDateHeader } from "./labels";
import { grainOf, isMonthName, periodIn } from "./periods";
import type { Series } from "./series";

/** A column's times in each way that they can be read. */
type Readings = readonly (readonly number[])[];

function* datesOf(cells: readonly InputCell[], order: DateOrder | undefined): Paced<Readings> {
  const grain = grainOf(cells.slice(0, 60));
  if (!grain) return [];
  if (grain !== "day") {
    const periods = yield* paced(cells, periodIn);
    return periods.every((period) => period?.grain === grain) ? [periods.map((period) => period!.place)] : [];
  }
  const dates = yield* paced(cells, datedIn);
  if (!dates.every(Boolean)) return [];
  const settled = order ?? settledOrder(dates);
  const orders = settled ? [settled] : (["mdy", "dmy"] as const);
  return orders.map((reading) => dates.map((date) => date![reading] ?? date!.dmy ?? date!.mdy!));
}

/** 1 if each time is after the one above it, and -1 if before. */
function directionOf(times: readonly number[]): 1 | -1 | undefined {
  return ([1, -1] as const).find((sign) => times.every((time, at) => at === 0 || sign * (time - times[at - 1]) > 0));
}

/** The way that most steps go in a count that may start again, such as weeks, "Day 3" or the names of months. */
function driftOf(cells: readonly InputCell[]): number | undefined {
  const countIn = (cell: InputCell): number =>
    isMonthName(cell)
      ? periodIn(`${textOf(cell)} 2000`)!.place
      : (figureIn(cell ?? 0) ?? Number(/^\p{L}+ ?(\d+)$/u.exec(textOf(cell))?.[1]));
  const counts = cells.slice(0, 500).map(countIn);
  const drift = counts.reduce((sum, count, at) => sum + (at && Math.sign(count - counts[at - 1])), 0);
  return 3 * Math.abs(drift) >= counts.length - 1 ? Math.sign(drift) : undefined;
}

function* isNewestFirst({ frame, kinds, rows }: Series, order: DateOrder | undefined): Paced<boolean> {
  const cellsOf = (index: number): InputCell[] => rows.map((row) => frame.rows[row][index]);
  const headerOf = (index: number): string => frame.headers?.[index] ?? "";
  const keys = (["date", "label", "row number"] as const)
    .flatMap((wanted) => kinds.flatMap((kind, index) => (kind === wanted ? index : [])))
    .slice(0, 6);
  for (const index of keys) {
    const readings = yield* datesOf(cellsOf(index), order);
    const direction = readings.map(directionOf).find(Boolean);
    if (direction) return direction < 0;
    if (readings.length === 0) continue;
    const [times] = readings;
    // A year beside a month repeats, and its ends still show the way.
    const isCoarse = keys.length > 1 && periodIn(frame.rows[rows[0]][index])?.grain === "year";
    if (isCoarse && times[0] === times.at(-1)) continue;
    if (isCoarse && directionOf(times.filter((time, at) => time !== times[at - 1]))) return times[0] > times.at(-1)!;
    const seen = new Set<number>();
    const twice = times.findIndex((time) => seen.size === seen.add(time).size);
    // Sorting them would hide dates whose day and month Excel has swapped.
    throw badInput(
      twice >= 0
        ? `returns has the date of row ${rows[twice] + 1} twice. Give one row of prices for each date, with a column for each asset.`
        : "returns has prices whose dates are not in order. Check the dates, since Excel may have swapped days and months, and then sort the rows by them.",
    );
  }
  const isTime = (index: number): boolean =>
    kinds[index] === "date" || isDateHeader(headerOf(index)) || headerOf(index) === "t";
  const timed = keys.find(isTime);
  // Other numbers may count back from today, as "Days ago" does, or be left over from a sort.
  const isInDoubt = (index: number): boolean => driftOf(cellsOf(index)) === -1 || /ago|lag|back/i.test(headerOf(index));
  const index = timed ?? keys.find(isInDoubt);
  if (index === undefined) return false;
  const drift = timed === undefined ? undefined : driftOf(cellsOf(timed));
  if (drift) return drift < 0;
  throw badInput(
    `returns has prices, and column ${index + 1} does not show which row is the oldest. Give each row a date, or put the oldest first and leave that column out.`,
  );
}

export function* simpleReturns(series: Series, order: DateOrder | undefined): Paced<Grid> {
  const { frame, rows, columns, values: prices } = series;
  const width = columns.length;
  const bad = prices.findIndex((price) => !(price > 0));
  if (bad >= 0) {
    const place = placeIn(frame, "returns", rows[Math.floor(bad / width)], columns[bad % width]);
    throw badInput(
      `${place} is ${prices[bad]}, and a price must be above 0. Fill it in, or leave out "values=prices" if these are returns.`,
    );
  }
  const places = rows.map((_, at) => at);
  if (rows.length > 1 && (yield* isNewestFirst(series, order))) places.reverse();
  const later = places.slice(1);
  const values = new Float64Array(later.length * width);
  later.forEach((at, row) => {
    for (let column = 0; column < width; column++)
      values[row * width + column] = prices[at * width + column] / prices[places[row] * width + column] - 1;
  });
  return { ...series, rows: later.map((at) => rows[at]), values };
}
