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
