import { CALL, type Contract, type Exercise, payoff } from "../market/contract";
import { spacingAt } from "../grid/mesh";
import type { GridSettings } from "../grid/problem";
import { noAnswer } from "../../refusal";
import { gridCost, gridValuation, mayExerciseEarly } from "./grid/valuation";
import { integralValuation, suitsIntegral } from "./integral/valuation";
import { atLeastEuropean, europeanValuation, limitValuation } from "./limits";
import type { Accuracy, Detail, Valuation } from "../greeks/valuation";
import { vanillaMesh } from "./grid/mesh";

/** The coarser of the first two grids, and the most that they may differ by, as a share of the larger of spot and strike. */
const GRIDS: Record<Accuracy, { readonly nodes: number; readonly steps: number; readonly gap: number }> = {
  fast: { nodes: 140, steps: 28, gap: 3e-5 },
  standard: { nodes: 160, steps: 32, gap: 2e-5 },
  precise: { nodes: 800, steps: 160, gap: 2e-6 },
};
const MOST_NODES = 13_000;

/** The grid that the automatic method starts from. It owes nothing to the pane's. */
export function autoGrid(contract: Pick<Contract, "side" | "dividends">, accuracy: Accuracy): GridSettings {
  const { nodes, steps } = GRIDS[accuracy];
  return {
    nodes,
    // A call with dividends is exercised mostly on ex-dates, which steps land on. Other boundaries move between steps.
    steps: contract.side === CALL && contract.dividends.length > 0 ? steps : 2 * steps,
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

/**
 * A grid's exercise boundary snaps to a node. Within a few nodes of it that costs up to gamma · spacing² / 8, which two
 * grids can share, so their agreement does not show it. Elsewhere this is 0.
 */
function snappingError(
  contract: Contract,
  exercise: Exercise,
  settings: GridSettings,
  { exercise: isExercised }: Valuation,
): number {
  const { side, spot, strike, years, rate, dividendYield, vol } = contract;
  const flow = side * (dividendYield * spot - rate * strike);
  if (exercise !== "american" || flow <= 0 || payoff(side, spot, strike) === 0) return 0;
  const spacing = spacingAt(
    vanillaMesh(contract, exercise, settings),
    settings.nodes * settings.refinement,
    Math.abs(Math.log(spot / strike)),
  );
  const neighbour = { ...contract, spot: spot * Math.exp((isExercised ? -side : side) * 6 * spacing) };
  const isNear = gridValuation(neighbour, exercise, settings, "price").exercise !== isExercised;
  // Gamma in log spot is 2 · flow / vol² at the boundary, and no error outgrows the whole premium.
  return isNear ? flow * Math.min(years, (spacing / vol) ** 2 / 4) : 0;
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
    const allowed = GRIDS[accuracy].gap * Math.max(spot, strike);
    if (Math.abs(change) <= allowed && snappingError(contract, exercise, settings, fine) <= allowed / 16) {
      const { iterations: _, ...valuation } =
        detail === "price" ? fine : gridValuation(contract, exercise, settings, detail);
      const price = fine.exercise ? intrinsic : Math.max(intrinsic, fine.price + change / 3);
      return atLeastEuropean({ ...valuation, price }, contract, exercise);
    }
    coarse = fine;
  }
  throw noAnswer(
    "The grid did not converge for this contract. Check the rate, yield, vol and years, or lower the accuracy.",
  );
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
