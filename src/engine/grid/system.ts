import { MOST_MESH_NODES } from "./mesh";

// One time step's equations: row i is LOWER[i]·x[i-1] + x[i] + UPPER[i]·x[i+1] = RHS[i], and the first and last rows
// have only their diagonal. Every grid on a thread shares these arrays, so they mean nothing between steps.
//
// An array that is a constant of a module has its address and length compiled into a loop, where any other is looked
// up on each access: the loops run two and a half times as fast.
export const LOWER = new Float64Array(MOST_MESH_NODES);
export const UPPER = new Float64Array(MOST_MESH_NODES);
export const RHS = new Float64Array(MOST_MESH_NODES);
/** What exercising pays at each node. */
export const FLOOR = new Float64Array(MOST_MESH_NODES);
/** The unknowns: a guess before the solve, for the solvers that use one, and the answer after it. */
export const VALUES = new Float64Array(MOST_MESH_NODES);

const RATIOS = new Float64Array(MOST_MESH_NODES);

/** Gaussian elimination towards one edge. */
function reduce(size: number, edge: "low" | "high"): void {
  const isUpwards = edge === "high";
  const stride = isUpwards ? 1 : -1;
  let row = isUpwards ? 0 : size - 1;
  let value = 0;
  let lastAhead = 0;
  // Each pivot is the ratio of two leading minors. Their recurrence has no division for the next row to wait for.
  let minor = 1;
  let lastMinor = 1;
  for (let count = 0; count < size; count++, row += stride) {
    const behind = isUpwards ? LOWER[row] : UPPER[row];
    const nextMinor = minor - behind * lastAhead * lastMinor;
    const inverse = minor / nextMinor;
    lastMinor = minor;
    minor = nextMinor;
    // Rescaled every 32 rows, or they would underflow.
    if ((count & 31) === 31) {
      lastMinor /= minor;
      minor = 1;
    }
    lastAhead = isUpwards ? UPPER[row] : LOWER[row];
    RATIOS[row] = lastAhead * inverse;
    VALUES[row] = value = RHS[row] * inverse - behind * inverse * value;
  }
}

/** Elimination, then substitution back. If `isFloored`, each value is raised to the floor as soon as it is found. */
export function eliminate(size: number, edge: "low" | "high", isFloored: boolean): void {
  reduce(size, edge);
  const stride = edge === "high" ? -1 : 1;
  for (let count = 0, row = edge === "high" ? size - 1 : 0, value = 0; count < size; count++, row += stride) {
    value = VALUES[row] - RATIOS[row] * value;
    if (isFloored && value < FLOOR[row]) value = FLOOR[row];
    VALUES[row] = value;
  }
}

/**
 * The same with a floor, but the boundary may lie between nodes. The excess over the floor leaves it like a parabola.
 * Holding that to 0 at the nearest node lowers it by an amount that swings with the node's place; this adds it back.
 */
export function eliminateToBoundary(size: number, edge: "low" | "high"): void {
  reduce(size, edge);
  const stride = edge === "high" ? -1 : 1;
  // How far the last row fell short of the floor, or 0 if it was above it.
  let shortfall = 0;
  for (let count = 0, row = edge === "high" ? size - 1 : 0, value = 0; count < size; count++, row += stride) {
    value = VALUES[row] - RATIOS[row] * value;
    if (value < FLOOR[row]) {
      shortfall = FLOOR[row] - value;
      value = FLOOR[row];
    } else if (shortfall > 0) {
      const rise = value - FLOOR[row] + shortfall;
      // The boundary's distance past the last row, in nodes.
      const place = shortfall / rise - 0.5;
      const carried = -RATIOS[row];
      const lift = 0.5 * rise * place * place * (place < 0 ? carried : 1);
      if (place < 0) VALUES[row - stride] += lift;
      value += carried * lift;
      shortfall = 0;
    }
    VALUES[row] = value;
  }
}
