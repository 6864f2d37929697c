/**
 * Solves a small dense system, stored by rows, by Gaussian elimination with partial pivoting. It allocates nothing: the
 * matrix is destroyed and `rhs` becomes the solution, which is not finite if the matrix is singular.
 */
export function solveDense(matrix: Float64Array, rhs: Float64Array): void {
  const size = rhs.length;
  for (let column = 0; column < size; column++) {
    const top = column * size;
    let pivot = column;
    for (let row = column + 1; row < size; row++) {
      if (Math.abs(matrix[row * size + column]) > Math.abs(matrix[pivot * size + column])) pivot = row;
    }
    if (pivot !== column) {
      for (let other = column; other < size; other++) swap(matrix, top + other, pivot * size + other);
      swap(rhs, column, pivot);
    }
    const inverse = 1 / matrix[top + column];
    for (let row = column + 1; row < size; row++) {
      const start = row * size;
      const factor = matrix[start + column] * inverse;
      for (let other = column + 1; other < size; other++) matrix[start + other] -= factor * matrix[top + other];
      rhs[row] -= factor * rhs[column];
    }
  }
  for (let row = size - 1; row >= 0; row--) {
    let sum = rhs[row];
    for (let other = row + 1; other < size; other++) sum -= matrix[row * size + other] * rhs[other];
    rhs[row] = sum / matrix[row * size + row];
  }
}

function swap(values: Float64Array, first: number, second: number): void {
  const held = values[first];
  values[first] = values[second];
  values[second] = held;
}
