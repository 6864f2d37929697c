import { quoted } from "../../cells/cell";

/** Numbers taken from a table, with where each came from. */
export interface Grid {
  /** Each series' place among the table's columns, and its header or "". */
  readonly columns: readonly number[];
  readonly headers: readonly string[];
  /** Each scenario's place among the table's rows. */
  readonly rows: readonly number[];
  /** By rows. A gap is NaN. */
  readonly values: Float64Array;
}

export function seriesAt({ rows, columns, values }: Grid, column: number): Float64Array {
  const series = new Float64Array(rows.length);
  for (let row = 0; row < rows.length; row++) series[row] = values[row * columns.length + column];
  return series;
}

/** A series as a message names it. */
export const nameOf = ({ columns, headers }: Grid, column: number): string =>
  headers[column] ? quoted(headers[column]) : `column ${columns[column] + 1}`;

export function sliceRows<Table extends Grid>(grid: Table, start: number, end: number): Table {
  const width = grid.columns.length;
  return { ...grid, rows: grid.rows.slice(start, end), values: grid.values.subarray(start * width, end * width) };
}

/** The first rows, which are enough to judge a column by. */
export const headOf = <Table extends Grid>(grid: Table, rows = 500): Table => sliceRows(grid, 0, rows);

export function keepRows<Table extends Grid>(grid: Table, isKept: (row: number) => boolean): Table {
  const width = grid.columns.length;
  const kept = grid.rows.map((_, row) => row).filter(isKept);
  const values = new Float64Array(kept.length * width);
  kept.forEach((row, at) => values.set(grid.values.subarray(row * width, (row + 1) * width), at * width));
  return { ...grid, rows: kept.map((row) => grid.rows[row]), values };
}

export function keepColumns<Table extends Grid>(grid: Table, kept: readonly number[]): Table {
  const values = new Float64Array(grid.rows.length * kept.length);
  for (let row = 0, at = 0; row < grid.rows.length; row++)
    for (const column of kept) values[at++] = grid.values[row * grid.columns.length + column];
  return {
    ...grid,
    values,
    columns: kept.map((column) => grid.columns[column]),
    headers: kept.map((column) => grid.headers[column]),
  };
}
