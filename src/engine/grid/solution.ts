import type { GridProblem, GridSettings } from "./problem";
import { greeksReader, heldValueAt, type SpotGreeks, type Today } from "./readout";
import { solveGrid } from "./solve";
import type { Stepper } from "./stepper";

/** A solved grid, which serves every spot on its mesh. */
export interface Solution extends Today {
  /** The solver's mean iterations a time step. */
  readonly iterations: number;
  /** The value and the Greeks of holding on, free of the ripples that an exercise boundary leaves. */
  heldValueAt(spot: number): number;
  greeksAt(spot: number): SpotGreeks;
}

export function solutionOf(problem: GridProblem, settings: GridSettings): Solution {
  const stepper = solveGrid(problem, settings);
  const { yearsLeft, spots, values, floor } = stepper;
  let isDamped = !problem.exercise || settings.rannacher === 0;
  const damped = (): Stepper => {
    if (!isDamped) {
      // Prices keep the undamped values, so that asking for a Greek does not move them.
      stepper.values = values.slice();
      stepper.dampLastStep();
      isDamped = true;
    }
    return stepper;
  };
  let reader: ((spot: number) => SpotGreeks) | undefined;
  return {
    yearsLeft,
    spots,
    values,
    floor,
    iterations: stepper.iterations / stepper.stepsTaken,
    heldValueAt: (spot) => heldValueAt(damped(), spot),
    greeksAt: (spot) => (reader ??= greeksReader(damped(), problem.meshDrift))(spot),
  };
}
