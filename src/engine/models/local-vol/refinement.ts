import { autoGrid } from "../../american/grid/refined";
import type { Accuracy } from "../../greeks/valuation";
import { PUT } from "../../market/contract";
import type { GridSettings } from "../../grid/problem";
import { noAnswer } from "../../../refusal";

/** Values from a grid whose intervals in spot and in time are each divided into that many. */
export type Refined = (refinement: number) => number[];

export const gridOf = (refinement: number): GridSettings => ({
  ...autoGrid({ side: PUT, dividends: [] }, "standard"),
  nodes: 100,
  steps: 20,
  refinement,
});

/** Estimated microseconds for a grid, with the one half as fine. */
export const refinedCost = (refinement: number): number => 60 * refinement ** 2;

/**
 * Takes out the error that falls with the square of the mesh. It is taken out of the value's logarithm, which keeps the
 * value above 0, and accurate relative to its size far into the wings.
 */
const withoutError = (coarse: number, fine: number): number =>
  fine > 0 ? fine * Math.cbrt(fine / Math.min(20 * fine, Math.max(fine / 20, coarse))) : 0;

export function extrapolated(valuesAt: Refined, refinement: number): number[] {
  const coarse = valuesAt(refinement / 2);
  return valuesAt(refinement).map((fine, index) => withoutError(coarse[index], fine));
}

/** The first refinement tried, and the most that its values may move from the grid before, as a share of the strike. */
export const TARGETS: Record<Accuracy, { readonly first: number; readonly gap: number }> = {
  fast: { first: 4, gap: 4e-5 },
  standard: { first: 8, gap: 8e-6 },
  precise: { first: 16, gap: 2e-6 },
};
export const FINEST = 64;
const FINEST_ALLOWANCE = 4;

/** Doubles the grid until two in a row agree. */
export function converged(valuesAt: Refined, accuracy: Accuracy): { refinement: number; values: number[] } {
  const { first, gap } = TARGETS[accuracy];
  for (let refinement = first, coarse = valuesAt(first / 2); refinement <= FINEST; refinement *= 2) {
    const fine = valuesAt(refinement);
    // Where the vol falls to 0 the error falls more slowly, so the finest grid is allowed more.
    const allowed = refinement === FINEST ? FINEST_ALLOWANCE * gap : gap;
    if (fine.every((value, index) => Math.abs(value - coarse[index]) <= allowed))
      return { refinement, values: fine.map((value, index) => withoutError(coarse[index], value)) };
    coarse = fine;
  }
  throw noAnswer("The grid did not converge for this vol surface. Check its parameters, or lower the accuracy.");
}
