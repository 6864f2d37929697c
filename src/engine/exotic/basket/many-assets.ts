// A basket of any size, on as many of one fixed set of Sobol points as its targets need.
import type { GreekName } from "../../greeks/differences";
import { type Estimates, estimatesOf } from "../../montecarlo/estimate";
import { SIMULATED_GREEKS, withBumpedGreeks } from "../../montecarlo/greeks";
import { type RunSums, scrambleMoments, sumRuns } from "../../montecarlo/scrambles";
import type { Simulation } from "../../montecarlo/simulation";
import { noAnswer } from "../../../refusal";
import { alignedBasket, conditionedSimulation, heavyAssets } from "./conditioned";
import { type Basket, basketScales, largestDeviation, movedBasket } from "./contract";

const SEED = 0;
const SCRAMBLES = 16;
const FEWEST_POINTS = { sum: 512, best: 2048, worst: 2048 };
/** How many standard errors must fit within a target. */
const MARGIN = 6;
const MOST_DEVIATION = 12;
/** Estimated microseconds after which the points are doubled no more. */
const MOST_COST = 8e6;
const BUMPS = 9;

/** The size of the contract: the larger of the strike and the weighted spots. */
function sizeOf({ strike, assets, combine }: Basket): number {
  const values = assets.map(({ weight, spot }) => weight * spot);
  const sum = combine === "sum" ? values.reduce((total, value) => total + value) : 0;
  return Math.max(...[strike, sum, ...values].map(Math.abs));
}

/** The error allowed in each output, in plain derivatives: the targets for every Greek, in the basket's own units. */
function targetOf(basket: Basket, output: "price" | GreekName, value: number): number {
  const size = sizeOf(basket);
  const weight = Math.max(1, ...basket.assets.map((asset) => Math.abs(asset.weight)));
  if (output === "price") return 1e-4 * size;
  if (output === "delta") return 1e-3 * weight;
  const floors = { gamma: (0.01 * weight * weight) / size, vega: 1e-3 * size, theta: 365e-6 * size, rho: 1e-3 * size };
  return Math.max(0.01 * Math.abs(value), floors[output]);
}

/** Estimated microseconds for one point, seen that many ways. */
const pointCost = ({ assets: { length }, combine }: Basket, views: number): number =>
  0.001 * length * length + views * (combine === "sum" ? 0.3 + 0.07 * length : 0.1 + 0.015 * length);

function untilAccurate(basket: Basket, simulation: Simulation, checked: readonly ("price" | GreekName)[]): Estimates {
  const cost = pointCost(basket, 1 + heavyAssets(basket).length) * (simulation.outputs > 1 ? BUMPS : 1);
  const sums: RunSums[] = [];
  for (let first = 0, end = FEWEST_POINTS[basket.combine]; ; first = end, end *= 2) {
    const runs = Array.from({ length: SCRAMBLES }, (_, scramble) => ({ scramble, first, count: end - first }));
    sums.push(...sumRuns(simulation, SEED, runs));
    const estimates = estimatesOf(scrambleMoments(sums), false);
    const missed = checked.find((name) => {
      const { mean, stderr } = estimates[SIMULATED_GREEKS.indexOf(name)];
      return !(MARGIN * stderr <= targetOf(basket, name, mean));
    });
    if (!missed) return { estimates, paths: SCRAMBLES * end };
    if (2 * end * SCRAMBLES * cost > MOST_COST)
      throw noAnswer(
        `This basket's ${missed} does not settle to its stated accuracy. Check the vols and years, or add "method=mc; sampling=sobol" for an estimate, and show its error beside it.`,
      );
  }
}

export function integratedBasket(given: Basket, wanted: readonly GreekName[]): Estimates {
  if (largestDeviation(given) > MOST_DEVIATION)
    throw noAnswer(`vols are too high to price over ${given.years} years. Check them and the years.`);
  const basket = alignedBasket(given);
  // The price has points of its own, so that it is the same whether or not Greeks are shown beside it.
  const { estimates, paths } = untilAccurate(basket, conditionedSimulation(basket, basket), ["price"]);
  if (wanted.length === 0) return { estimates, paths };
  const { spot, vol, years, rate } = basketScales(basket);
  // One asset overtaking another can leave a kink, and gamma then comes only from the points within a step of it.
  const spotStep = basket.combine === "sum" ? 0.02 : 0.06;
  const steps = { spot: spotStep * spot, vol: 1e-3 * vol, years: 1e-3 * years, rate: 1e-3 * rate };
  const bumped = withBumpedGreeks((bump) => conditionedSimulation(movedBasket(basket, bump), basket), steps);
  return { estimates: [...estimates, ...untilAccurate(basket, bumped, wanted).estimates.slice(1)], paths };
}

/** Estimated microseconds. A best or a worst needs far more points than a sum, and so does a high vol. */
export function integrationCost(basket: Basket, hasGreeks: boolean): number {
  const hardness = (basket.combine === "sum" ? 1 : 2) * (1 + 10 * largestDeviation(basket) ** 4);
  const cost =
    SCRAMBLES * FEWEST_POINTS[basket.combine] * pointCost(basket, 1) * hardness * (hasGreeks ? 1 + BUMPS : 1);
  return Math.min(MOST_COST / 4, cost) + 0.05 * basket.assets.length ** 3;
}
