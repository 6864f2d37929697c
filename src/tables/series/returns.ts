// Assets' returns, or the prices that they come from.
import type { Range } from "../../cells/cell";
import type { DateOrder } from "../../cells/dates";
import { badInput } from "../../refusal";
import type { Assignment } from "../assignments";
import type { Paced } from "../paced";
import { type Grid, sliceRows } from "./grid";
import { refuseLongForm, refuseSecondBlock } from "./keys";
import { simpleReturns } from "./prices";
import { refuseProbabilities } from "./probabilities";
import { readSeries } from "./read";
import type { Series } from "./series";
import {
  levelsOf,
  refuseBars,
  refuseBlankRuns,
  refuseGrossReturns,
  refuseMissingCodes,
  refusePrices,
} from "./return-checks";
import { inOneUnit } from "./units";

export interface ReturnsRequest {
  readonly values?: "prices" | "returns";
  readonly columns?: readonly Assignment[];
  readonly dateOrder?: DateOrder;
}

/** The first date has no return. Its blanks arrive as zeros, at whichever end the oldest date is. */
function withoutFirstDate(series: Series): Series {
  const { frame, kinds, rows, columns, values } = series;
  const width = columns.length;
  const isHistory = kinds.includes("date") || kinds.includes("row number") || (frame.headers && width > 1);
  if (!isHistory || rows.length < 2) return series;
  const isZeros = (row: number): boolean => !values.subarray(row * width, (row + 1) * width).some(Boolean);
  if (isZeros(0)) return sliceRows(series, 1, rows.length);
  return width > 1 && isZeros(rows.length - 1) ? sliceRows(series, 0, rows.length - 1) : series;
}

export function* readReturns(range: Range, { values, columns, dateOrder }: ReturnsRequest): Paced<Grid> {
  const table = yield* readSeries(range, { name: "returns", columns });
  if (table.columns.length === 0)
    throw badInput("returns has no column of numbers. Select a column of returns for each asset.");
  yield* refuseLongForm("returns", table);
  refuseSecondBlock("returns", table);
  yield* refuseProbabilities("returns", table);
  if (values === "prices") refuseBars(table);
  const series = values === "prices" ? table : withoutFirstDate(table);
  const levels = values === "returns" ? [] : yield* levelsOf(series);
  refuseGrossReturns(series, levels, values === "prices");
  if (values === "prices") return yield* simpleReturns(series, dateOrder);
  refusePrices(series, levels);
  yield* refuseMissingCodes(series);
  yield* refuseBlankRuns(series);
  return inOneUnit("returns", series);
}
