import { RESOLUTIONS } from "./rule";

/** The most nodes and points of any resolution. */
export const { nodes: MOST_NODES, points: MOST_POINTS } = RESOLUTIONS[RESOLUTIONS.length - 1];

/** Newton's linear system by rows, and its right-hand side. Constant arrays are the fastest to index. */
export const JACOBIAN = new Float64Array(MOST_NODES * MOST_NODES);
export const STEPS = new Float64Array(MOST_NODES);

/**
 * Turns `STEPS` into the solution. A node's equation involves only the boundary before it, so the matrix is nearly
 * triangular and needs no pivoting. A bad step would show in the iteration, which is checked.
 */
export function solveForSteps(size: number): void {
  for (let column = 0; column < size; column++) {
    const top = column * size;
    const inverse = 1 / JACOBIAN[top + column];
    for (let row = column + 1; row < size; row++) {
      const start = row * size;
      const factor = JACOBIAN[start + column] * inverse;
      for (let other = column + 1; other < size; other++) JACOBIAN[start + other] -= factor * JACOBIAN[top + other];
      STEPS[row] -= factor * STEPS[column];
    }
  }
  for (let row = size - 1; row >= 0; row--) {
    let sum = STEPS[row];
    for (let other = row + 1; other < size; other++) sum -= JACOBIAN[row * size + other] * STEPS[other];
    STEPS[row] = sum / JACOBIAN[row * size + row];
  }
}
