import type { Matrix } from "./correlation";

const MOST_SWEEPS = 12;
/** Entries under this share of the trace count as 0. The axes are at right angles however roughly they are found. */
const NEGLIGIBLE = 1e-12;

function rotate(first: Float64Array, second: Float64Array, cosine: number, sine: number): void {
  for (let index = 0; index < first.length; index++) {
    const kept = first[index];
    first[index] = cosine * kept - sine * second[index];
    second[index] = sine * kept + cosine * second[index];
  }
}

/** The eigenvectors of a symmetric matrix with no eigenvalue below 0, largest first, by Jacobi's rotations. */
export function principalAxes(matrix: Matrix): Float64Array[] {
  const rows = matrix.map((row) => Float64Array.from(row));
  const axes = rows.map((row, axis) => row.map((_, index) => Number(index === axis)));
  const least = NEGLIGIBLE * rows.reduce((trace, row, axis) => trace + row[axis], 0);
  for (let sweep = 0, isSettled = false; sweep < MOST_SWEEPS && !isSettled; sweep++) {
    isSettled = true;
    for (let one = 0; one < rows.length; one++) {
      for (let other = one + 1; other < rows.length; other++) {
        const [ofOne, ofOther, between] = [rows[one][one], rows[other][other], rows[one][other]];
        if (!(Math.abs(between) > least)) continue;
        isSettled = false;
        const angle = 0.5 * Math.atan((2 * between) / (ofOther - ofOne));
        rotate(rows[one], rows[other], Math.cos(angle), Math.sin(angle));
        rotate(axes[one], axes[other], Math.cos(angle), Math.sin(angle));
        rows[one][one] = ofOne - Math.tan(angle) * between;
        rows[other][other] = ofOther + Math.tan(angle) * between;
        rows[one][other] = rows[other][one] = 0;
        for (let row = 0; row < rows.length; row++) {
          rows[row][one] = rows[one][row];
          rows[row][other] = rows[other][row];
        }
      }
    }
  }
  const order = axes.map((_, axis) => axis).sort((one, other) => rows[other][other] - rows[one][one]);
  return order.map((axis) => axes[axis]);
}
