import type { Contract, Exercise } from "../../market/contract";
import type { GridSettings } from "../../grid/problem";
import { exactly, gridValuation, type GridValuation } from "./valuation";
import { atLeastEuropean, limitValuation } from "../limits";
import type { Detail } from "../../greeks/valuation";

/** The value on the grid that the user has set up. */
export function valueOnGrid(
  contract: Contract,
  exercise: Exercise,
  settings: GridSettings,
  detail: Detail,
): GridValuation {
  const limit = limitValuation(contract, exercise, detail);
  return limit
    ? { ...limit, iterations: 0 }
    : atLeastEuropean(gridValuation(contract, exercise, settings, detail), contract, exercise);
}

/** The grid that another's error is measured against: twice as fine each way, and so with a quarter of the error. */
export const finerGrid = (settings: GridSettings): GridSettings => ({
  ...exactly(settings),
  refinement: 2 * settings.refinement,
});

/** An estimate of a grid price's error, from the price on `finerGrid`. */
export const gridError = (price: number, finerPrice: number): number => (4 / 3) * Math.abs(price - finerPrice);
