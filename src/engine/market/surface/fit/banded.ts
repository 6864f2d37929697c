/** A symmetric matrix whose entries lie near the diagonal, and then its Cholesky factor in the same place. */
export class BandedMatrix {
  /** Entry (row, column), for a column up to the row, is at (row + 1) · reach + column. */
  readonly entries: Float64Array;

  /** `firstColumns` gives each row's first entry that may not be 0, which is at most `reach` from the diagonal. */
  constructor(
    readonly firstColumns: Int32Array,
    readonly reach: number,
  ) {
    this.entries = new Float64Array((firstColumns.length + 1) * (reach + 1));
  }

  /** For a positive definite matrix. A pivot that rounding has taken to 0 leaves its unknown where it is. */
  factorise(): void {
    const { entries, firstColumns, reach } = this;
    for (let row = 0; row < firstColumns.length; row++) {
      const base = (row + 1) * reach;
      const first = firstColumns[row];
      let pivot = entries[base + row];
      for (let column = first; column < row; column++) {
        const other = (column + 1) * reach;
        let sum = entries[base + column];
        for (let inner = Math.max(first, firstColumns[column]); inner < column; inner++)
          sum -= entries[base + inner] * entries[other + inner];
        // The diagonal holds reciprocals.
        sum *= entries[other + column];
        entries[base + column] = sum;
        pivot -= sum * sum;
      }
      entries[base + row] = pivot > 1e-15 * entries[base + row] ? 1 / Math.sqrt(pivot) : 0;
    }
  }

  /** Once factorised, turns a right-hand side into the solution. */
  solve(vector: Float64Array): void {
    const { entries, firstColumns, reach } = this;
    for (let row = 0; row < vector.length; row++) {
      const base = (row + 1) * reach;
      let sum = vector[row];
      for (let column = firstColumns[row]; column < row; column++) sum -= entries[base + column] * vector[column];
      vector[row] = sum * entries[base + row];
    }
    for (let row = vector.length - 1; row >= 0; row--) {
      const base = (row + 1) * reach;
      const value = (vector[row] *= entries[base + row]);
      for (let column = firstColumns[row]; column < row; column++) vector[column] -= entries[base + column] * value;
    }
  }
}
