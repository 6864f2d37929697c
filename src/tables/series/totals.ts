// Totals that their own numbers give away.
import { keyOf } from "../heading";
import { isTotalLabel } from "../rows";
import { type Grid, keepColumns } from "./grid";

const LEAST_ROWS = 10;

/** Whether the last row is the sum of those above it, more exactly than chance would have it. */
export function isTotalOfRest({ rows, columns, values }: Grid): boolean {
  const width = columns.length;
  if (rows.length <= LEAST_ROWS) return false;
  let chance = 1;
  for (let column = 0; column < width; column++) {
    let [sum, squares, isWhole] = [0, 0, true];
    for (let at = column; at < values.length - width; at += width) {
      const value = values[at] || 0;
      sum += value;
      squares += value * value;
      isWhole &&= Number.isInteger(value);
    }
    const spread = Math.sqrt(squares);
    if (!(Math.abs(values[values.length - width + column] - sum) <= 1e-9 * spread)) return false;
    if (sum !== 0) chance *= isWhole ? 1 / spread : 1e-6;
  }
  return chance < 2e-4;
}

/** Rounded cells add up to within this share of their sizes. */
const ROUNDING = 2e-3;

/** `times` is the count of the others, for their mean. */
function isSumOfOthers({ rows, columns, values }: Grid, column: number, others: readonly number[], times = 1): boolean {
  return rows.every((_, row) => {
    const cells = others.map((other) => values[row * columns.length + other] || 0);
    const size = cells.reduce((sum, cell) => sum + Math.abs(cell), 0);
    const sum = cells.reduce((all, cell) => all + cell, 0);
    return Math.abs(sum - times * values[row * columns.length + column]) <= ROUNDING * size;
  });
}

export const isRunningHeader = (header: string): boolean =>
  header.length > 4 && /^(?:cum|running)|(?:cumulative|ytd|mtd)$|^[ym]td/.test(keyOf(header));

/** Leaves out a column headed as a total or a mean that is one, and one headed as a running total. */
export function withoutSums<Table extends Grid>(grid: Table): Table {
  const all = grid.headers.map((_, column) => column);
  const isRunning = (column: number): boolean => isRunningHeader(grid.headers[column]);
  const isMean = (column: number): boolean =>
    /\b(?:mean|average|avg|mittel(?:wert)?|moyenne)\b/i.test(grid.headers[column]);
  const isTotal = (column: number): boolean =>
    isTotalLabel(grid.headers[column]) || /^(?:sum|net|book|portfolio|all)$/.test(keyOf(grid.headers[column]));
  const plain = all.filter((column) => !isRunning(column) && !isTotal(column) && !isMean(column));
  const kept = all.filter((column) => {
    if (isRunning(column)) return all.every(isRunning);
    if (isMean(column)) return !(plain.length > 1 && isSumOfOthers(grid, column, plain, plain.length));
    return !(isTotal(column) && plain.length > 0 && isSumOfOthers(grid, column, plain));
  });
  return kept.length === all.length ? grid : keepColumns(grid, kept);
}
