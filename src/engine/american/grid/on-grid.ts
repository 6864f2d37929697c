import type { Contract, Exercise } from "../../market/contract";
import type { GridSettings } from "../../grid/problem";
import { gridValuation, type GridValuation } from "./valuation";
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
