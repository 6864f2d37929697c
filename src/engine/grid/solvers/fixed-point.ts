// With u the excess over the floor, the step is solved by the fixed point of z = z₊ - Ω⁻¹(A·z₊ - b), and u = z₊
// (Maswera 2017, 3.3 and 3.4.1). The paper's Γ only rescales z, so it is left at 1.
import { FLOOR, LOWER, RHS, UPPER, VALUES } from "../system";
import { bestOmega, jacobiRadius, radiusAt, safeMiss, sweepUntilSettled } from "./relaxation";
import type { SolverControls, SolverFactory } from "./solver";

/** Iterates row by row, each from the newest value of the row before. `weights` is the diagonal of Ω⁻¹. */
function iterate(name: string, controls: SolverControls, weights: Float64Array, allowed: number): number {
  const last = controls.size - 1;
  for (let row = 1; row < last; row++) VALUES[row] = Math.max(VALUES[row], FLOOR[row]);
  return sweepUntilSettled(name, controls, allowed, () => {
    let before = VALUES[0];
    for (let row = 1; row < last; row++) {
      const residual = VALUES[row] + UPPER[row] * VALUES[row + 1] - RHS[row] + LOWER[row] * before;
      const moved = VALUES[row] - weights[row] * residual;
      VALUES[row] = before = moved > FLOOR[row] ? moved : FLOOR[row];
    }
  });
}

/** Shi, Yang and Huang's iteration, with one relaxation for all rows. */
export const shiYangHuang: SolverFactory = (controls) => {
  const weights = new Float64Array(controls.size);
  return () => {
    const radius = jacobiRadius(controls.size);
    const omega = controls.omega === "auto" ? bestOmega(radius) : controls.omega;
    return iterate("solver=syh", controls, weights.fill(omega), safeMiss(controls.tolerance, radius, omega));
  };
};

/** Maswera's generalisation, with a relaxation for each row. A graded mesh is stiff only where it is packed. */
export const generalisedShiYangHuang: SolverFactory = (controls) => {
  const { size, tolerance } = controls;
  const weights = new Float64Array(size);
  return () => {
    for (let row = 1; row < size - 1; row++)
      weights[row] = bestOmega(radiusAt(Math.max(0, LOWER[row] * UPPER[row]), size));
    const radius = jacobiRadius(size);
    return iterate("solver=gsyh", controls, weights, safeMiss(tolerance, radius, bestOmega(radius)));
  };
};
