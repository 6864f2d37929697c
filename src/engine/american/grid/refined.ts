// The automatic method's grid, which is doubled until the price, and then each Greek, has settled.
import { settledGreeks } from "../../greeks/target";
import { type Accuracy, type Detail, exercisedNow, type Valuation } from "../../greeks/valuation";
import type { GridSettings } from "../../grid/problem";
import { isExercisedAt } from "../../grid/readout";
import { type Solution, solutionOf } from "../../grid/solution";
import { CALL, type Contract, type Exercise, payoff } from "../../market/contract";
import { forwardPeriods } from "../../market/curves";
import { lessEscrow } from "../../market/dividends";
import { intervalOf } from "../../math/interpolation";
import { noAnswer } from "../../../refusal";
import { isExercisedBySlope } from "./beside-boundary";
import { hasSteepDrift, meshForSpot, type VanillaMesh, vanillaMesh } from "./mesh";
import { vanillaProblem } from "./problem";
import { bumpedSlope, perStrike, priceOn, solution, solutionKey, spotGreeksOn, withSoundSigns } from "./valuation";

/** The coarsest grid, and the most that two in a row may differ by, as a share of the larger of spot and strike. */
const GRIDS: Record<Accuracy, { readonly nodes: number; readonly steps: number; readonly gap: number }> = {
  fast: { nodes: 70, steps: 14, gap: 3e-5 },
  standard: { nodes: 90, steps: 16, gap: 2e-5 },
  precise: { nodes: 400, steps: 80, gap: 2e-6 },
};
/** A price comes from a grid at least this much finer than the coarsest. */
export const FIRST_REFINEMENT = 4;
const MOST_NODES = 13_000;

/** The coarsest of the automatic method's grids. It owes nothing to the pane's. */
export function autoGrid(contract: Pick<Contract, "side" | "dividends">, accuracy: Accuracy): GridSettings {
  const { nodes, steps } = GRIDS[accuracy];
  return {
    nodes,
    // A call with dividends is exercised mostly on ex-dates, which steps land on. Other boundaries move between steps.
    steps: Math.ceil(steps * (contract.dividends.length === 0 ? 2 : contract.side === CALL ? 1 : 1.6)),
    rannacher: 2,
    omega: "auto",
    tolerance: "auto",
    iterations: "auto",
    width: accuracy === "precise" ? 5 : 3.7,
    spacing: "concentrated",
    stepping: "mixed",
    solver: "free-boundary",
    refinement: 1,
  };
}

const NEAR_NODES = 6;
const NEAR_REFINEMENT = 16;

const placeOf = (contract: Contract): number => lessEscrow(contract).spot / contract.strike;

const nodeOf = ({ spots }: Solution, contract: Contract): number => intervalOf(spots, placeOf(contract));

function isNearBoundary(solved: Solution, contract: Contract, nodes = NEAR_NODES): boolean {
  const node = nodeOf(solved, contract);
  const [below, above] = [Math.max(0, node + 1 - nodes), Math.min(solved.spots.length - 1, node + nodes)];
  return isExercisedAt(solved, below) !== isExercisedAt(solved, above);
}

/**
 * Within a few nodes of the exercise boundary, a grid can be out by a share of gamma · spacing² / 8. Two grids can have
 * that in common, so their agreement does not show it. Elsewhere this is 0.
 */
function snappingError(solved: Solution, contract: Contract): number {
  const { side, spot, strike, years, vol } = contract;
  const [{ rate, dividendYield }] = forwardPeriods(contract);
  const flow = side * (dividendYield * spot - rate * strike);
  if (flow <= 0 || !isNearBoundary(solved, contract)) return 0;
  const node = nodeOf(solved, contract);
  // Gamma in log spot is 2 · flow / vol² at the boundary, and no error outgrows the whole premium.
  const spacing = solved.spots[node + 1] / solved.spots[node] - 1;
  return flow * Math.min(years, (spacing / vol) ** 2 / 4);
}

/**
 * Where drift outweighs vol, exercise snaps to the end of a step as the boundary does to a node, and nested grids can
 * choose the same one. The discounted payoff is then near its turning point, at most half a step away.
 */
function timingError(contract: Contract, exercise: Exercise, steps: number): number {
  const { side, strike, years, rate, dividendYield } = contract;
  const carry = rate - dividendYield;
  if (exercise !== "american" || side * carry <= 0 || !hasSteepDrift(contract)) return 0;
  return 0.5 * Math.abs(carry * rate) * strike * (years / steps) ** 2;
}

/** The desk's main case, whose steps are paced: with its nodes packed closer it needs a third less work for the same error. */
const PACED_PUT = { nodes: 72, steps: 20, width: 3.5, packing: 0.6 };

export function firstGrid(contract: Contract, exercise: Exercise, accuracy: Accuracy): GridSettings {
  const { side, dividends, curves } = contract;
  const isPaced = exercise === "american" && side !== CALL && dividends.length > 0 && !curves;
  return { ...autoGrid(contract, accuracy), ...(isPaced && accuracy !== "precise" && PACED_PUT) };
}

/** One contract's nested grids, each solved when it is first needed. They serve any spot that their mesh reaches. */
export class RefinedGrid {
  private readonly unit: Contract;
  private readonly settings: GridSettings;
  private readonly mesh: VanillaMesh;
  private readonly finest: number;
  private readonly solutions: Solution[] = [];
  private key?: string;

  /** The mesh is laid out for the contract's own spot, and for any other that is within `leeway` of it in log spot. */
  constructor(
    private readonly contract: Contract,
    private readonly exercise: Exercise,
    private readonly accuracy: Accuracy,
    leeway = 0,
  ) {
    this.unit = perStrike(contract);
    this.settings = firstGrid(contract, exercise, accuracy);
    this.mesh =
      leeway > 0
        ? vanillaMesh(this.unit, exercise, this.settings, leeway)
        : meshForSpot(this.unit, exercise, this.settings);
    this.finest = 2 ** Math.floor(Math.log2(MOST_NODES / this.settings.nodes));
  }

  /** The price from the coarsest grid, or from the two coarsest, unchecked. A search never asks twice, so none is cached. */
  roughPrice(grids: 1 | 2): number {
    const { unit, contract, exercise, mesh } = this;
    const on = (settings: GridSettings) =>
      priceOn(solutionOf(vanillaProblem(unit, exercise, mesh, settings), settings), contract, exercise);
    const coarse = on(this.settings);
    const fine = grids === 1 ? coarse : on({ ...this.settings, refinement: grids });
    return fine.exercise ? fine.price : fine.price + (fine.price - coarse.price) / 3;
  }

  /** Doubles the grid until the price settles, then takes out the error that falls with the square of its size. */
  valuation(spot: number, detail: Detail): Valuation {
    const { exercise, accuracy } = this;
    const contract = { ...this.contract, spot };
    const allowed = GRIDS[accuracy].gap * Math.max(spot, contract.strike);
    const priceAt = (refinement: number): number => priceOn(this.solved(refinement), contract, exercise).price;
    for (let refinement = FIRST_REFINEMENT; refinement <= this.finest; refinement *= 2) {
      if (timingError(contract, exercise, refinement * this.settings.steps) > allowed / 8) continue;
      const fine = priceOn(this.solved(refinement), contract, exercise);
      const coarse = priceAt(refinement / 2);
      const change = fine.price - coarse;
      // A larger change will do if it is plainly of second order, a quarter of the one before.
      const isSettled =
        Math.abs(change) <= allowed || Math.abs(4 * change - (coarse - priceAt(refinement / 4))) <= allowed;
      if (!isSettled || snappingError(this.solved(refinement), contract) > allowed / 4) continue;
      const intrinsic = exercise === "american" ? payoff(contract.side, spot, contract.strike) : 0;
      const isClose = intrinsic > 0 && fine.price - intrinsic < allowed / 20;
      const bySlope = isClose
        ? isExercisedBySlope(this.solved(refinement), placeOf(contract), contract.side)
        : undefined;
      if (bySlope ?? fine.exercise) return exercisedNow(contract);
      const valuation = { price: Math.max(intrinsic, fine.price + change / 3), exercise: false };
      if (detail === "price") return valuation;
      const full = this.withGreeks(valuation, contract, refinement, detail);
      // An option that is worth only its payoff has nothing to lose to a higher vol.
      return isClose && full.vega !== undefined ? { ...full, vega: Math.max(0, full.vega) } : full;
    }
    throw noAnswer(
      "The grid did not converge for this contract. Check the rate, yield, vol and years, or lower the accuracy.",
    );
  }

  private withGreeks(valuation: Valuation, contract: Contract, priced: number, detail: Detail): Valuation {
    const { exercise, accuracy, mesh, settings, finest } = this;
    // Beside the boundary, coarse grids can agree on a Greek by chance.
    const isWithin = (nodes: number): boolean =>
      accuracy === "standard" && isNearBoundary(this.solved(priced), contract, nodes);
    const least = isWithin(NEAR_NODES) ? NEAR_REFINEMENT : isWithin(4 * NEAR_NODES) ? NEAR_REFINEMENT / 2 : 0;
    const first = Math.max(priced, least);
    const spotGreeks = (refinement: number) => spotGreeksOn(this.solved(refinement), contract);
    const slopeIn = (input: "vol" | "rate", refinement: number): number =>
      bumpedSlope(input, contract, exercise, mesh, { ...settings, refinement });
    // Vega and rho take more solves, and need less of a grid than the price does.
    const coarser = { first: first / 2, finest };
    const greeks = {
      ...settledGreeks(spotGreeks, { first, finest }, contract, accuracy),
      ...(detail === "all-greeks" && {
        ...settledGreeks<"vega">((refinement) => ({ vega: slopeIn("vol", refinement) }), coarser, contract, accuracy),
        ...settledGreeks<"rho">((refinement) => ({ rho: slopeIn("rate", refinement) }), coarser, contract, accuracy),
      }),
    };
    return withSoundSigns({ ...valuation, ...greeks }, contract, exercise, settings);
  }

  private solved(refinement: number): Solution {
    const { unit, exercise, mesh, settings } = this;
    // On a ladder every grid is solved already, and writing out each one's key would be most of a row's cost.
    this.key ??= solutionKey(unit, exercise, mesh, settings);
    return (this.solutions[refinement] ??= solution(
      unit,
      exercise,
      mesh,
      { ...settings, refinement },
      `${refinement} ${this.key}`,
    ));
  }
}
