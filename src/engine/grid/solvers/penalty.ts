import { solveTridiagonal, vectors } from "../../math/tridiagonal";
import { FLOOR, LOWER, RHS, UPPER, VALUES } from "../system";
import { notConverged, type SolverFactory } from "./solver";

/**
 * Forsyth and Vetzal's penalty method: rows under the floor are pulled to it by a large weight, and the system is solved
 * again until it stops changing. The unknown is the excess over the floor, whose sign rounding cannot then hide.
 */
export const penalty: SolverFactory = ({ size, tolerance, scale, mostIterations }) => {
  // The excess is kept from step to step, so each starts with the rows that the last one penalised.
  const [diagonal, rhs, excess, next, scratch] = vectors(5, size);
  const matrix = { lower: LOWER, diagonal, upper: UPPER };
  const last = size - 1;
  return () => {
    for (let row = 0; row < size; row++) {
      const neighbours = row > 0 && row < last ? LOWER[row] * FLOOR[row - 1] + UPPER[row] * FLOOR[row + 1] : 0;
      rhs[row] = RHS[row] - FLOOR[row] - neighbours;
    }
    for (let iteration = 1; iteration <= mostIterations; iteration++) {
      for (let row = 0; row < size; row++) diagonal[row] = excess[row] < 0 ? 1 + 1 / tolerance : 1;
      solveTridiagonal(matrix, rhs, next, scratch);
      // On the first pass the change is the time step's own, and says nothing of convergence.
      let isSettled = iteration > 1;
      for (let row = 0; isSettled && row < size; row++) {
        // A row that the penalty held has hardly moved, however much it wants to.
        const isReleased = excess[row] < 0 && next[row] > tolerance * tolerance * scale;
        const change = Math.abs(next[row] - excess[row]);
        isSettled = !isReleased && change <= tolerance * (scale + FLOOR[row] + next[row]);
      }
      excess.set(next);
      if (!isSettled) continue;
      for (let row = 0; row < size; row++) VALUES[row] = FLOOR[row] + Math.max(excess[row], 0);
      return iteration;
    }
    throw notConverged("solver=penalty", mostIterations);
  };
};
