// Assets' returns, or the prices that they come from.
import { quoted, type Range } from "../../cells/cell";
import { type DateOrder, settledOrder } from "../../cells/dates";
import { datedIn } from "../../cells/times";
import { badInput, rounded } from "../../refusal";
import type { Assignment } from "../assignments";
import { type Paced, paced } from "../paced";
import { type Grid, seriesAt } from "./grid";
import { placeIn, readSeries, type Series } from "./read";
import { inOneUnit } from "./units";

export interface ReturnsRequest {
  readonly values?: "prices" | "returns";
  readonly columns?: readonly Assignment[];
  readonly dateOrder?: DateOrder;
}

const SAMPLE_ROWS = 500;

/** Prices are above 0, and either far larger than any return, or each near the one before. */
function priceLikeness(values: Float64Array): "large" | "slow" | "constant" | undefined {
  const level = values.slice().sort()[values.length >> 1];
  if (values.every((value) => value === values[0])) return "constant";
  if (values.length < 4 || !values.every((value) => value > 0)) return undefined;
  const logs = values.map(Math.log);
  const mean = logs.reduce((sum, value) => sum + value) / logs.length;
  const variance = logs.reduce((sum, value) => sum + (value - mean) ** 2, 0) / logs.length;
  const moves = logs.reduce((sum, value, at) => sum + (at && (value - logs[at - 1]) ** 2), 0) / (logs.length - 1);
  if (moves > 0.25) return undefined;
  // Independent draws differ by twice their variance, so this spares gross returns such as 1.02.
  return level > 2 ? "large" : level > 0.02 && moves < variance ? "slow" : undefined;
}

function* refusePrices(series: Series): Paced<void> {
  const head = { ...series, rows: series.rows.slice(0, SAMPLE_ROWS) };
  const looks = yield* paced(series.columns, (_, column) => priceLikeness(seriesAt(head, column)), 10);
  const isEach = looks.every(Boolean);
  const column = looks.findIndex((look, at) =>
    isEach ? look !== "constant" : look === "large" && series.values[at] > 8,
  );
  if (column < 0) return;
  const where = series.headers[column] ? quoted(series.headers[column]) : `column ${series.columns[column] + 1}`;
  const advice = isEach
    ? 'Add "values=prices" to the options to turn them into returns'
    : 'Leave that column out: "values=prices" is for a table of prices alone';
  throw badInput(
    `returns has what look like prices in ${where}, such as ${rounded(series.values[column])}. ${advice}. If they are returns, add "values=returns".`,
  );
}

/** The rows from the oldest date to the newest, where a column gives dates. Downloads often put the newest first. */
function inOrderOfTime({ frame, kinds, rows }: Series, order: DateOrder | undefined): number[] {
  const places = rows.map((_, at) => at);
  const dates = kinds.includes("date") ? rows.map((row) => datedIn(frame.rows[row][kinds.indexOf("date")])) : [];
  if (dates.length === 0 || !dates.every(Boolean)) return places;
  const settled = order ?? settledOrder(dates);
  for (const reading of settled ? [settled] : (["mdy", "dmy"] as const)) {
    const serials = dates.map((date) => date![reading] ?? date!.dmy ?? date!.mdy!);
    const sorted = [...places].sort((first, second) => serials[first] - serials[second]);
    const twice = sorted.find((at, place) => place > 0 && serials[at] === serials[sorted[place - 1]]);
    if (twice !== undefined)
      throw badInput(
        `returns has the date of row ${rows[twice] + 1} twice. Give one row of prices for each date, with a column for each asset.`,
      );
    const isInOrder =
      sorted.every((at, place) => at === place) || sorted.every((at, place) => at === places.length - 1 - place);
    if (isInOrder) return sorted;
  }
  // Sorting them would hide dates whose day and month Excel has swapped.
  throw badInput(
    "returns has prices whose dates are not in order. Check the dates, since Excel may have swapped days and months, and then sort the rows by them.",
  );
}

function simpleReturns(series: Series, order: DateOrder | undefined): Grid {
  const { frame, rows, columns, values: prices } = series;
  const width = columns.length;
  const bad = prices.findIndex((price) => !(price > 0));
  if (bad >= 0) {
    const place = placeIn(frame, "returns", rows[Math.floor(bad / width)], columns[bad % width]);
    throw badInput(
      `${place} is ${prices[bad]}, and a price must be above 0. Fill it in, or leave out "values=prices" if these are returns.`,
    );
  }
  const [oldest, ...later] = inOrderOfTime(series, order);
  const values = new Float64Array(later.length * width);
  later.forEach((at, row) => {
    const before = row > 0 ? later[row - 1] : oldest;
    for (let column = 0; column < width; column++)
      values[row * width + column] = prices[at * width + column] / prices[before * width + column] - 1;
  });
  return { ...series, rows: later.map((at) => rows[at]), values };
}

export function* readReturns(range: Range, { values, columns, dateOrder }: ReturnsRequest): Paced<Grid> {
  let series = yield* readSeries(range, { name: "returns", columns });
  const width = series.columns.length;
  if (width === 0) throw badInput("returns has no column of numbers. Select a column of returns for each asset.");
  if (values === "prices") return simpleReturns(series, dateOrder);
  // The first date has no return. Its blanks arrive as zeros, at whichever end the oldest date is.
  const isZeros = (row: number): boolean =>
    series.rows.length > 1 && !series.values.subarray(row * width, (row + 1) * width).some(Boolean);
  if (series.kinds.some((kind) => kind === "date" || kind === "row number") || (series.frame.headers && width > 1)) {
    const [start, end] = isZeros(0)
      ? [1, series.rows.length]
      : [0, series.rows.length - Number(width > 1 && isZeros(series.rows.length - 1))];
    series = {
      ...series,
      rows: series.rows.slice(start, end),
      values: series.values.subarray(start * width, end * width),
    };
  }
  if (!values) yield* refusePrices(series);
  return inOneUnit("returns", series);
}
