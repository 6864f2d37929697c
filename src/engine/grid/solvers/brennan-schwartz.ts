import { type Tridiagonal, vectors } from "../../math/tridiagonal";
import type { SolverFactory } from "./solver";

/** Eliminates towards the edge that exercise touches, then substitutes back from it, applying the floor on the way. */
function sweepFrom(
  edge: "low" | "high",
  matrix: Tridiagonal,
  rhs: Float64Array,
  floor: Float64Array,
  values: Float64Array,
  ratios: Float64Array,
): void {
  const size = values.length;
  const stride = edge === "high" ? 1 : -1;
  const behind = edge === "high" ? matrix.lower : matrix.upper;
  const ahead = edge === "high" ? matrix.upper : matrix.lower;
  let row = edge === "high" ? 0 : size - 1;
  let ratio = 0;
  let value = 0;
  for (let count = 0; count < size; count++, row += stride) {
    const inverse = 1 / (1 - behind[row] * ratio);
    ratios[row] = ratio = ahead[row] * inverse;
    values[row] = value = (rhs[row] - behind[row] * value) * inverse;
  }
  for (let count = 0; count < size; count++) {
    row -= stride;
    value = values[row] - ratios[row] * value;
    if (value < floor[row]) value = floor[row];
    values[row] = value;
  }
}

/**
 * Brennan and Schwartz's direct solver. One sweep is exact when the exercise region touches an edge. For a region
 * between two boundaries each direction is exact on one side of it and too low on the other, so the greater is taken.
 */
export const brennanSchwartz: SolverFactory = ({ size, region }) => {
  const [ratios, mirrored] = vectors(2, size);
  return (matrix, rhs, floor, values) => {
    sweepFrom(region === "high" ? "high" : "low", matrix, rhs, floor, values, ratios);
    if (region !== "between") return 1;
    sweepFrom("high", matrix, rhs, floor, mirrored, ratios);
    for (let row = 0; row < size; row++) values[row] = Math.max(values[row], mirrored[row]);
    return 2;
  };
};
