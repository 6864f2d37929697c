import { noAnswer, type Refusal } from "../../../refusal";

/**
 * Solves the step's system (see system.ts) for values ≥ floor with matrix · values ≥ rhs, one of the two tight in every
 * row. Returns the iterations used.
 */
export type ComplementaritySolver = () => number;

export interface SolverControls {
  readonly size: number;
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
