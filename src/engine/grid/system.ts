import { MOST_MESH_NODES } from "./mesh";

// One time step's equations: row i is LOWER[i]·x[i-1] + x[i] + UPPER[i]·x[i+1] = RHS[i], and the first and last rows
// have only their diagonal. Every grid on a thread shares these arrays, so between steps only the factors count.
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
/** What `reduceStep` multiplied each row by, and how much of the row before it added. */
const INVERSES = new Float64Array(MOST_MESH_NODES);
const CARRIES = new Float64Array(MOST_MESH_NODES);

/** Equal steps differ by the rounding of their dates. */
const SAME_LENGTH = 1e-11;
/** The step whose factors those three arrays hold. */
let factored: ThetaStep | undefined;

/** Whether `reduceStepAgain` may take this step. */
export const isFactored = ({ steadyOperator, implicit }: ThetaStep): boolean =>
  steadyOperator !== undefined &&
  steadyOperator === factored?.steadyOperator &&
  Math.abs(implicit - factored.implicit) < SAME_LENGTH * implicit;

/** Gaussian elimination towards one edge. */
export function reduce(size: number, edge: "low" | "high"): void {
  factored = undefined;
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

/** A step of the theta method: (1 - implicit · operator) · next = (1 + explicit · operator) · values. */
export interface ThetaStep {
  readonly explicit: number;
  readonly implicit: number;
  readonly rate: number;
  /** Stands for the operator, if it is the same at every step. */
  readonly steadyOperator?: object;
}

/**
 * Sets up a step's equations and eliminates them in one pass, so that the first fills the time that the second spends
 * waiting for each row. LOWER and UPPER hold the operator's own weights, VALUES the last values, and RHS the new edges.
 */
export function reduceStep(size: number, edge: "low" | "high", step: ThetaStep): void {
  const { explicit, implicit, rate } = (factored = step);
  const isUpwards = edge === "high";
  const stride = isUpwards ? 1 : -1;
  let row = isUpwards ? 0 : size - 1;
  let before = VALUES[row];
  let reduced = (VALUES[row] = RHS[row]);
  RATIOS[row] = 0;
  row += stride;
  let value = VALUES[row];
  let lastAhead = 0;
  let minor = 1;
  let lastMinor = 1;
  for (let count = 2; count < size; count++, row += stride) {
    const after = VALUES[row + stride];
    const back = isUpwards ? LOWER[row] : UPPER[row];
    const forth = isUpwards ? UPPER[row] : LOWER[row];
    const outflow = back + forth + rate;
    const behind = implicit * back;
    const nextMinor = (1 + implicit * outflow) * minor - behind * lastAhead * lastMinor;
    const inverse = minor / nextMinor;
    lastMinor = minor;
    minor = nextMinor;
    // These rows are not divided by their diagonals, so the minors would overflow.
    if (minor > 1e100) {
      lastMinor = inverse;
      minor = 1;
    }
    lastAhead = implicit * forth;
    RATIOS[row] = -lastAhead * inverse;
    const known = value + explicit * (back * before + forth * after - outflow * value);
    const carry = behind * inverse;
    INVERSES[row] = inverse;
    CARRIES[row] = carry;
    VALUES[row] = reduced = known * inverse + carry * reduced;
    before = value;
    value = after;
  }
  RATIOS[row] = 0;
  VALUES[row] = RHS[row];
}

/**
 * The same for a step whose left side `reduceStep` has just factored as L·U. With k for explicit over
 * implicit the right side is (1 + k) · values - k · L·U · values, so the operator itself is not needed.
 */
export function reduceStepAgain(size: number, edge: "low" | "high", { explicit, implicit }: ThetaStep): void {
  const explicitShare = explicit / implicit;
  const stride = edge === "high" ? 1 : -1;
  let row = edge === "high" ? 0 : size - 1;
  const whole = 1 + explicitShare;
  let reduced = (RHS[row] + explicitShare * VALUES[row]) / whole;
  VALUES[row] = RHS[row];
  row += stride;
  let value = VALUES[row];
  for (let count = 2; count < size; count++, row += stride) {
    const after = VALUES[row + stride];
    reduced = INVERSES[row] * value + CARRIES[row] * reduced;
    VALUES[row] = whole * reduced - explicitShare * (value + RATIOS[row] * after);
    value = after;
  }
  VALUES[row] = RHS[row];
}

/** Elimination, then substitution back. */
export function eliminate(size: number, edge: "low" | "high", isFloored: boolean): void {
  reduce(size, edge);
  substitute(size, edge, isFloored);
}

/** Substitution from the edge that elimination reached. If `isFloored`, each value is raised to the floor as soon as it is found. */
export function substitute(size: number, edge: "low" | "high", isFloored: boolean): void {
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
export function substituteToBoundary(size: number, edge: "low" | "high"): void {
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
