import { BandedMatrix } from "./banded";

/** Sparse linear functions of the unknowns, each with a target and a weight. A row's columns are in increasing order. */
export class Rows {
  count = 0;
  /** Row i's terms are from starts[i] up to starts[i + 1]. */
  starts = new Int32Array(64);
  targets = new Float64Array(64);
  weights = new Float64Array(64);
  columns = new Int32Array(256);
  factors = new Float64Array(256);
  private terms = 0;

  /** Adds a term to the row being written. */
  put(column: number, factor: number): void {
    if (this.terms === this.columns.length) {
      this.columns = doubled(this.columns);
      this.factors = doubled(this.factors);
    }
    this.columns[this.terms] = column;
    this.factors[this.terms++] = factor;
  }

  /** Ends the row being written. */
  close(target: number, weight: number): void {
    if (this.count + 1 === this.starts.length) {
      this.starts = doubled(this.starts);
      this.targets = doubled(this.targets);
      this.weights = doubled(this.weights);
    }
    this.targets[this.count] = target;
    this.weights[this.count++] = weight;
    this.starts[this.count] = this.terms;
  }

  /** Adds the last row again, with another target and weight. */
  repeat(target: number, weight: number): void {
    for (let term = this.starts[this.count - 1]; term < this.starts[this.count]; term++)
      this.put(this.columns[term], this.factors[term]);
    this.close(target, weight);
  }

  /** Drops the rows from that one on. */
  truncate(count: number): void {
    this.count = count;
    this.terms = this.starts[count];
  }

  /** Writes each row's value at `unknowns`. */
  evaluate(unknowns: Float64Array, into: Float64Array): void {
    const { starts, columns, factors } = this;
    for (let row = 0; row < this.count; row++) {
      let sum = 0;
      for (let term = starts[row]; term < starts[row + 1]; term++) sum += factors[term] * unknowns[columns[term]];
      into[row] = sum;
    }
  }

  /** Adds the rows, each times its multiplier, to a vector. */
  addTo(vector: Float64Array, multipliers: Float64Array): void {
    const { starts, columns, factors } = this;
    for (let row = 0; row < this.count; row++) {
      const multiplier = multipliers[row];
      for (let term = starts[row]; term < starts[row + 1]; term++) vector[columns[term]] += multiplier * factors[term];
    }
  }

  /** Adds each row's outer product with itself, times its multiplier, to a matrix. */
  addSquaresTo({ entries, reach }: BandedMatrix, multipliers: Float64Array): void {
    const { starts, columns, factors } = this;
    for (let row = 0; row < this.count; row++) {
      const start = starts[row];
      for (let term = start; term < starts[row + 1]; term++) {
        const base = (columns[term] + 1) * reach;
        const scaled = multipliers[row] * factors[term];
        for (let other = start; other <= term; other++) entries[base + columns[other]] += scaled * factors[other];
      }
    }
  }
}

function doubled<List extends Int32Array | Float64Array>(list: List): List {
  const longer = new (list.constructor as new (length: number) => List)(2 * list.length);
  longer.set(list);
  return longer;
}

/** A matrix of zeros with room for the squares of these rows. */
export function matrixFor(size: number, ...sets: readonly Rows[]): BandedMatrix {
  const firstColumns = new Int32Array(size).map((_, row) => row);
  for (const { count, starts, columns } of sets) {
    for (let row = 0; row < count; row++) {
      for (let term = starts[row]; term < starts[row + 1]; term++)
        firstColumns[columns[term]] = Math.min(firstColumns[columns[term]], columns[starts[row]]);
    }
  }
  return new BandedMatrix(
    firstColumns,
    firstColumns.reduce((most, first, row) => Math.max(most, row - first), 0),
  );
}

/** The unknowns with the least sum of weight · (row - target)², and the factor of the matrix that gave them. */
export function leastSquares(size: number, squares: Rows): { unknowns: Float64Array; factor: BandedMatrix } {
  const factor = matrixFor(size, squares);
  squares.addSquaresTo(factor, squares.weights);
  factor.factorise();
  const unknowns = new Float64Array(size);
  squares.addTo(
    unknowns,
    squares.targets.map((target, row) => target * squares.weights[row]),
  );
  factor.solve(unknowns);
  return { unknowns, factor };
}
