import { type Contract, type Exercise, payoff } from "../contract";
import type { GridSettings } from "../grid/problem";
import { noAnswer } from "../refusal";
import { gridCost, gridValuation, mayExerciseEarly } from "./grid-valuation";
import { integralValuation, suitsIntegral } from "./integral";
import { atLeastEuropean, europeanValuation, limitValuation } from "./limits";
import type { Accuracy, Detail, Valuation } from "./valuation";

/** The coarser of the first two grids, and the most that they may differ by, as a share of the larger of spot and strike. */
const GRIDS: Record<Accuracy, { readonly nodes: number; readonly steps: number; readonly gap: number }> = {
  fast: { nodes: 120, steps: 24, gap: 1e-4 },
  standard: { nodes: 160, steps: 32, gap: 4e-5 },
  precise: { nodes: 800, steps: 160, gap: 2e-6 },
};
const MOST_NODES = 13_000;

/** The grid that the automatic method starts from. It owes nothing to the pane's. */
export function autoGrid(contract: Contract, accuracy: Accuracy): GridSettings {
  const { nodes, steps } = GRIDS[accuracy];
  return {
    nodes,
    // Each ex-date starts a stretch with steps of its own; with none, the one stretch needs more.
    steps: contract.dividends.length > 0 ? steps : 2 * steps,
    rannacher: 2,
    omega: "auto",
    tolerance: "auto",
    iterations: "auto",
    width: accuracy === "precise" ? 5 : 4,
    spacing: "concentrated",
    stepping: "quadratic",
    solver: "auto",
    refinement: 1,
  };
}

/** Doubles the grid until two in a row agree, then takes out the error that falls with the square of its size. */
function extrapolatedGrid(contract: Contract, exercise: Exercise, accuracy: Accuracy, detail: Detail): Valuation {
  const { side, spot, strike } = contract;
  const grid = autoGrid(contract, accuracy);
  let coarse = gridValuation(contract, exercise, grid, "price");
  for (let refinement = 2; grid.nodes * refinement <= MOST_NODES; refinement *= 2) {
    const settings = { ...grid, refinement };
    const fine = gridValuation(contract, exercise, settings, "price");
    const change = fine.price - coarse.price;
    const intrinsic = exercise === "american" ? payoff(side, spot, strike) : 0;
    if (Math.abs(change) <= GRIDS[accuracy].gap * Math.max(spot, strike)) {
      const { iterations: _, ...valuation } =
        detail === "price" ? fine : gridValuation(contract, exercise, settings, detail);
      const price = fine.exercise ? intrinsic : Math.max(intrinsic, fine.price + change / 3);
      return atLeastEuropean({ ...valuation, price }, contract, exercise);
    }
    coarse = fine;
  }
  throw noAnswer("The grid did not converge for this contract. Check the vol and the years, or lower the accuracy.");
}

export const takesIntegral = (contract: Contract, exercise: Exercise): boolean =>
  exercise === "american" && contract.dividends.length === 0 && suitsIntegral(contract);

/** The value by the fastest method that meets the accuracy. */
export function autoValuation(contract: Contract, exercise: Exercise, accuracy: Accuracy, detail: Detail): Valuation {
  const limit = limitValuation(contract, exercise, detail);
  if (limit) return limit;
  if (!mayExerciseEarly(contract, exercise)) return europeanValuation(contract, detail);
  const integral =
    exercise === "american" && contract.dividends.length === 0
      ? integralValuation(contract, accuracy, detail)
      : undefined;
  return integral ?? extrapolatedGrid(contract, exercise, accuracy, detail);
}

const INTEGRAL_COST: Record<Accuracy, number> = { fast: 6, standard: 18, precise: 60 };

/** Estimated microseconds for a price. */
export function autoCost(contract: Contract, exercise: Exercise, accuracy: Accuracy): number {
  if (takesIntegral(contract, exercise)) return INTEGRAL_COST[accuracy];
  const european = 1 + 30 * contract.dividends.length;
  return mayExerciseEarly(contract, exercise)
    ? european + 5 * gridCost(contract, exercise, autoGrid(contract, accuracy))
    : european;
}
