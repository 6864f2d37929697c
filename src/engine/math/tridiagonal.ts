/** Row i is lower[i]·x[i-1] + diagonal[i]·x[i] + upper[i]·x[i+1]. */
export interface Tridiagonal {
  readonly lower: Float64Array;
  readonly diagonal: Float64Array;
  readonly upper: Float64Array;
}

/** Several zeroed vectors from one allocation, which costs more than a small solve does. */
export function vectors(count: number, size: number): Float64Array[] {
  const memory = new Float64Array(count * size);
  const parts: Float64Array[] = [];
  for (let start = 0; parts.length < count; start += size) parts.push(memory.subarray(start, start + size));
  return parts;
}

/** Solves matrix · solution = rhs without pivoting, so the matrix should be diagonally dominant. */
export function solveTridiagonal(
  matrix: Tridiagonal,
  rhs: Float64Array,
  solution: Float64Array,
  scratch: Float64Array,
): void {
  const { lower, diagonal, upper } = matrix;
  let ratio = 0;
  let value = 0;
  for (let row = 0; row < rhs.length; row++) {
    const inverse = 1 / (diagonal[row] - lower[row] * ratio);
    scratch[row] = ratio = upper[row] * inverse;
    solution[row] = value = (rhs[row] - lower[row] * value) * inverse;
  }
  for (let row = rhs.length - 2; row >= 0; row--) solution[row] = value = solution[row] - scratch[row] * value;
}
