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

function isSumOfOthers({ rows, columns, values }: Grid, column: number, others: readonly number[]): boolean {
  return rows.every((_, row) => {
    const cells = others.map((other) => values[row * columns.length + other] || 0);
    const size = cells.reduce((sum, cell) => sum + Math.abs(cell), 0);
    return (
      Math.abs(cells.reduce((sum, cell) => sum + cell, 0) - values[row * columns.length + column]) <= ROUNDING * size
    );
  });
}

/** Leaves out a column headed as a total that is one, and one headed as a running total. */
export function withoutSums<Table extends Grid>(grid: Table): Table {
  const all = grid.headers.map((_, column) => column);
  const isRunning = (column: number): boolean =>
    /^(?:cum|running)|(?:cumulative|ytd|mtd)$|^[ym]td/.test(keyOf(grid.headers[column])) &&
    grid.headers[column].length > 4;
  const isTotal = (column: number): boolean =>
    isTotalLabel(grid.headers[column]) || /^(?:sum|net|book|portfolio|all)$/.test(keyOf(grid.headers[column]));
  const plain = all.filter((column) => !isRunning(column) && !isTotal(column));
  const kept = all.filter((column) => {
    if (isRunning(column)) return all.every(isRunning);
    return !(isTotal(column) && plain.length > 0 && isSumOfOthers(grid, column, plain));
  });
  return kept.length === all.length ? grid : keepColumns(grid, kept);
}
