// Small dense systems whose diagonal makes good pivots: normal equations, and nearly triangular Jacobians.

const MOST_UNKNOWNS = 64;

/** The system, by rows of its own size. Constant arrays are the fastest to index, so callers fill these and solve at once. */
export const MATRIX = new Float64Array(MOST_UNKNOWNS * MOST_UNKNOWNS);
export const UNKNOWNS = new Float64Array(MOST_UNKNOWNS);

/**
 * Turns the right-hand side in `UNKNOWNS` into the solution, without pivoting, and returns how many unknowns it holds.
 * With `leastPivots` it stops at the first unknown that cannot be told from those before, and solves for them alone.
 */
export function eliminate(size: number, leastPivots?: ArrayLike<number>): number {
  let solved = 0;
  for (; solved < size; solved++) {
    const top = solved * size;
    if (leastPivots && !(MATRIX[top + solved] > leastPivots[solved])) break;
    const inverse = 1 / MATRIX[top + solved];
    for (let row = solved + 1; row < size; row++) {
      const start = row * size;
      const factor = MATRIX[start + solved] * inverse;
      for (let other = solved + 1; other < size; other++) MATRIX[start + other] -= factor * MATRIX[top + other];
      UNKNOWNS[row] -= factor * UNKNOWNS[solved];
    }
  }
  for (let row = solved - 1; row >= 0; row--) {
    let sum = UNKNOWNS[row];
    for (let other = row + 1; other < solved; other++) sum -= MATRIX[row * size + other] * UNKNOWNS[other];
    UNKNOWNS[row] = sum / MATRIX[row * size + row];
  }
  return solved;
}
