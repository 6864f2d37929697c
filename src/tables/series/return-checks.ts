// Numbers that stand where returns belong, but are none.
import { withThousands } from "../../cells/numbers";
import { badInput, rounded } from "../../refusal";
import { type Paced, paced } from "../paced";
import { keyOf } from "../heading";
import { placeIn } from "./frame";
import { headOf, nameOf, seriesAt } from "./grid";
import { hasBothSigns, isConstant, type Level, levelOf } from "./levels";
import type { Series } from "./series";

/** Each column's level, or "constant". */
export type Levels = readonly (Level | "constant" | undefined)[];

export function* levelsOf(series: Series): Paced<Levels> {
  const head = headOf(series);
  const levelAt = (_: number, column: number): Levels[number] => {
    const values = seriesAt(head, column);
    return isConstant(values) ? "constant" : levelOf(values);
  };
  return yield* paced(series.columns, levelAt, 10);
}

/** Prices are above 0, and either far larger than any return, or each near the one before. */
export function refusePrices(series: Series, levels: Levels): void {
  const isLarge = ({ median, moves }: Level): boolean => moves <= 0.25 && median > 2;
  // A few small returns, as cash earns, drift like a price.
  const isSlow = ({ median, moves, roughness }: Level): boolean =>
    moves <= 0.25 && roughness < 1 && (median > 0.02 || series.rows.length >= 20);
  const isEach = levels.every((level) => level === "constant" || (level && (isLarge(level) || isSlow(level))));
  const column = levels.findIndex(
    (level, at) => typeof level === "object" && (isEach || (isLarge(level) && series.values[at] > 8)),
  );
  if (column < 0) return;
  const advice = isEach
    ? 'Add "values=prices" to the options to turn them into returns'
    : 'Leave that column out: "values=prices" is for a table of prices alone';
  throw badInput(
    `returns has what look like prices in ${nameOf(series, column)}, such as ${rounded(series.values[column])}. ${advice}. If they are returns, add "values=returns".`,
  );
}

/** A download of one asset has several prices for each day, which are no assets. */
export function refuseBars({ headers, isInsisted }: Series): void {
  const hasHeader = (pattern: RegExp): boolean => headers.some((header) => pattern.test(keyOf(header)));
  // "Low" and "High" alone may be portfolios sorted by some measure.
  if (isInsisted || ![/high/, /low/, /open|close|last/].every(hasHeader)) return;
  throw badInput(
    "returns has each day's high and low beside its other prices. Give one column for each asset, such as its adjusted close.",
  );
}

/** Gross returns stay near 1 in every column, and do not wander as prices do. */
export function refuseGrossReturns(series: Series, levels: Levels, areCalledPrices: boolean): void {
  const varying = levels.filter((level) => level !== "constant");
  const nearOne = varying.flatMap((level) => (level && Math.abs(level.median - 1) < 0.25 ? level : []));
  if (series.rows.length < 10 || nearOne.length === 0 || nearOne.length < varying.length) return;
  // A short run of prices can be rough by chance, so those that are called prices get the benefit of the doubt.
  const least = areCalledPrices ? 1 + 8 / series.rows.length : 1;
  if (nearOne.reduce((sum, { roughness }) => sum + roughness, 0) < least * nearOne.length) return;
  const column = levels.indexOf(nearOne[0]);
  const advice = areCalledPrices
    ? 'Subtract 1 from each, and leave out "values=prices". If they are prices, multiply them by 100.'
    : 'Subtract 1 from each. If they are plain returns, add "values=returns" to the options.';
  throw badInput(
    `returns has what look like gross returns in ${nameOf(series, column)}, such as ${rounded(series.values[column])}. ${advice}`,
  );
}

/** What data libraries write for a missing return, and how many times the worst real loss it must be to count as that. */
const MISSING_CODES = new Map<number, number>([
  ...[-99.99, -0.9999, -999.99, -99.9, -999.9].map((code) => [code, 1] as const),
  ...[-66, -77, -88, -99, -999, -9999, -99_999].map((code) => [code, 5] as const),
]);

export function* refuseMissingCodes({ frame, rows, columns, values }: Series): Paced<void> {
  const width = columns.length;
  const found = new Map<number, number>();
  let [worst, largest] = [0, 0];
  const scanRow = (_: number, row: number): void => {
    for (let at = row * width; at < (row + 1) * width; at++) {
      // Excel's -99.99% is a rounding away from -0.9999.
      const value = Math.abs(values[at] + 0.9999) < 1e-12 ? -0.9999 : values[at];
      if (value > -0.99 || !MISSING_CODES.has(value)) {
        worst = Math.max(worst, -value);
        largest = Math.max(largest, Math.abs(value));
      } else if (!found.has(value)) found.set(value, at);
    }
  };
  yield* paced(rows, scanRow, Math.ceil(20_000 / width));
  for (const [code, at] of found) {
    const times = MISSING_CODES.get(code)!;
    if (-code <= times * (times > 1 ? largest : worst)) continue;
    throw badInput(
      `${placeIn(frame, "returns", rows[Math.floor(at / width)], columns[at % width])} is ${code}, which is a code for a missing return. Leave out the rows that have it, or that asset.`,
    );
  }
}

/** How many zeros a series starts with, if that is more than its other zeros can explain. */
function blanksAtStart(values: Float64Array, fewest: number): number {
  const run = values.findIndex(Boolean);
  const rest = values.subarray(run);
  if (run < fewest || rest.length < 5 || !hasBothSigns(rest)) return 0;
  const share = rest.reduce((zeros, value) => zeros + Number(value === 0), 1) / rest.length;
  return share < 0.25 && share ** run < 1e-4 ? run : 0;
}

/** An asset that was listed late, or delisted, has blanks, which arrive as zeros and make it look safe. */
export function* refuseBlankRuns(series: Series): Paced<void> {
  const { columns, kinds, values } = series;
  if (columns.length < 2) return;
  const fewest = kinds.includes("date") ? 3 : 10;
  for (const column of columns.keys()) {
    if (values[column] !== 0 && values[values.length - columns.length + column] !== 0) continue;
    const returns = seriesAt(series, column);
    const [atStart, atEnd] = [blanksAtStart(returns, fewest), blanksAtStart(returns.reverse(), fewest)];
    if (atStart || atEnd)
      throw badInput(
        `returns ${atStart ? "starts with" : "ends in"} ${withThousands(atStart || atEnd)} zeros in ${nameOf(series, column)}, which is how Excel sends blank cells. Select only the rows in which every asset has a return. If the zeros are real, move another row to that end.`,
      );
    yield;
  }
}
