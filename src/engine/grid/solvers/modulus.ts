import { vectors } from "../../math/tridiagonal";
import { FLOOR, LOWER, RHS, UPPER, VALUES } from "../system";
import { bestOmega, jacobiRadius, safeMiss, sweepUntilSettled } from "./relaxation";
import type { SolverFactory } from "./solver";

/** A sweep should shrink the error by α - 1, so that this many over 2 - α reach any tolerance. */
const PATIENCE = 40;

/**
 * Bai's modulus-based accelerated over-relaxation (Maswera 2017, equation 3.34), with Ω = D = 1 and γ = 2. The excess
 * over the floor is (|z| + z) / 2, so nothing is ever projected. β = 2α makes it SOR where the option is held. Rows are
 * taken in red-black order: in their own order an error grows along the exercise region once α is over 1.
 */
export const modulus: SolverFactory = (controls) => {
  const { size } = controls;
  const last = size - 1;
  const [z, moves] = vectors(2, size);

  const moveRows = (first: number, alpha: number): void => {
    for (let row = first; row < last; row += 2) {
      const residual = RHS[row] - VALUES[row] - LOWER[row] * VALUES[row - 1] - UPPER[row] * VALUES[row + 1];
      const pull = first === 1 ? 0 : -alpha * (LOWER[row] * moves[row - 1] + UPPER[row] * moves[row + 1]);
      moves[row] = (Math.abs(z[row]) - z[row]) / 2 + alpha * residual + pull;
    }
  };

  return () => {
    const radius = jacobiRadius(size);
    let alpha = bestOmega(radius);
    for (let row = 1; row < last; row++) VALUES[row] = Math.max(VALUES[row], FLOOR[row]);
    // z starts as the guess's excess where it has one, and as minus its slack where it has none.
    for (let row = 1; row < last; row++) {
      const residual = RHS[row] - VALUES[row] - LOWER[row] * VALUES[row - 1] - UPPER[row] * VALUES[row + 1];
      z[row] = VALUES[row] > FLOOR[row] ? VALUES[row] - FLOOR[row] : Math.min(0, alpha * residual);
    }
    let sweeps = 0;
    return sweepUntilSettled("solver=modulus", controls, safeMiss(controls.tolerance, radius, alpha), () => {
      // Convergence is proved only for a small α, and a large one can cycle at the boundary. If it takes too long, back off.
      if (++sweeps > PATIENCE / (2 - alpha)) {
        alpha = Math.max(1, 2 * alpha - 2);
        sweeps = 0;
      }
      moveRows(1, alpha);
      moveRows(2, alpha);
      for (let row = 1; row < last; row++) {
        z[row] += moves[row];
        VALUES[row] = FLOOR[row] + (Math.abs(z[row]) + z[row]) / 2;
      }
    });
  };
};
