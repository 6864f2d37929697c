import type { Tridiagonal } from "../../math/tridiagonal";
import { noAnswer, type Refusal } from "../../refusal";
import type { ExerciseRegion } from "../problem";

/**
 * Finds values ≥ floor with matrix · values ≥ rhs, one of the two tight in every row, and returns the iterations used.
 * The matrix has ones on its diagonal, and its first and last rows have nothing else. `values` comes in as a guess.
 */
export type ComplementaritySolver = (
  matrix: Tridiagonal,
  rhs: Float64Array,
  floor: Float64Array,
  values: Float64Array,
) => number;

export interface SolverControls {
  readonly size: number;
  readonly region: ExerciseRegion;
  readonly omega: number | "auto";
  /** The error allowed in a value is tolerance · (scale + value). */
  readonly tolerance: number;
  readonly scale: number;
  readonly mostIterations: number;
}

/** Makes a solver, with its working memory, for one grid. */
export type SolverFactory = (controls: SolverControls) => ComplementaritySolver;

export const notConverged = (solver: string, iterations: number): Refusal =>
  noAnswer(
    `${solver} did not converge in ${iterations} iterations on one time step. Raise iterations or steps, or set omega and tolerance to auto.`,
  );
