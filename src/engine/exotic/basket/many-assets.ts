// A basket of any size, on as many of one fixed set of Sobol points as its targets need.
import type { Bump, GreekName } from "../../greeks/differences";
import { type Estimates, estimatesOf } from "../../montecarlo/estimate";
import { type RunSums, scrambleMoments, sumRuns } from "../../montecarlo/scrambles";
import type { Simulation } from "../../montecarlo/simulation";
import { noAnswer } from "../../../refusal";
import { alignedBasket, conditionedSimulation, heavyAssets } from "./conditioned";
import { type Basket, basketScales, largestDeviation, movedBasket } from "./contract";
import { separatedSimulation, separationOf } from "./separated";

const SEED = 0;
const SCRAMBLES = 16;
const FEWEST_POINTS = 512;
/** How many standard errors must fit within a target. */
const MARGIN = 6;
/** As many must when time is up. */
const LAST_MARGIN = 3.5;
const MOST_DEVIATION = 12;
/** Estimated microseconds after which the points are doubled no more. */
const MOST_COST = 6e6;

type Output = "price" | GreekName;
const INPUTS = { delta: "spot", gamma: "spot", vega: "vol", theta: "years", rho: "rate" } as const;

/** The size of the contract: the larger of the strike and the weighted spots. */
function sizeOf({ strike, assets, combine }: Basket): number {
  const values = assets.map(({ weight, spot }) => weight * spot);
  const sum = combine === "sum" ? values.reduce((total, value) => total + value) : 0;
  return Math.max(...[strike, sum, ...values].map(Math.abs));
}

/** The error allowed in each output, in plain derivatives: the targets for every Greek, in the basket's own units. */
function targetOf(basket: Basket, output: Output, value: number): number {
  const size = sizeOf(basket);
  const weight = Math.max(1, ...basket.assets.map((asset) => Math.abs(asset.weight)));
  if (output === "price") return 1e-4 * size;
  if (output === "delta") return 1e-3 * weight;
  const floors = { gamma: (0.01 * weight * weight) / size, vega: 1e-3 * size, theta: 365e-6 * size, rho: 1e-3 * size };
  return Math.max(0.01 * Math.abs(value), floors[output]);
}

/** Estimated microseconds for one point, seen that many ways. */
const conditionedCost = ({ assets: { length }, combine }: Basket, views: number): number =>
  0.001 * length * length + views * (combine === "sum" ? 0.3 + 0.07 * length : 0.1 + 0.015 * length);

/** A sum of one basket's prices under some bumps, each with its weight. */
type Difference = readonly (readonly [bump: Bump, weight: number])[];

function differenceFor(basket: Basket, output: Output): Difference {
  if (output === "price") return [[{}, 1]];
  const input = INPUTS[output];
  // One asset overtaking another can leave a kink, and gamma then comes only from the points within a step of it.
  const share = input !== "spot" ? 1e-3 : basket.combine === "sum" ? 0.02 : 0.06;
  const step = share * basketScales(basket)[input];
  const weights = output === "gamma" ? [1, -2, 1].map((weight) => weight / step ** 2) : [-0.5 / step, 0, 0.5 / step];
  return weights.flatMap((weight, place) => (weight === 0 ? [] : [[{ [input]: (place - 1) * step }, weight] as const]));
}

/** One way to write a basket's price as a mean over points. */
interface Integrand {
  /** Estimated microseconds for one point. */
  readonly cost: number;
  build(bump: Bump): Simulation;
}

function integrandsOf(basket: Basket): Integrand[] {
  const aligned = alignedBasket(basket);
  const conditioned: Integrand = {
    cost: conditionedCost(basket, 1 + heavyAssets(aligned).length),
    build: (bump) => conditionedSimulation(movedBasket(aligned, bump), aligned),
  };
  const separation = separationOf(basket);
  if (!separation) return [conditioned];
  const size = basket.assets.length;
  const cost = size * size * (0.03 + 0.0007 * size);
  return [{ cost, build: (bump) => separatedSimulation(movedBasket(basket, bump), separation) }, conditioned];
}

function differenced(integrand: Integrand, difference: Difference): Simulation {
  const parts = difference.map(([bump]) => integrand.build(bump));
  let prices = new Float64Array(0);
  return {
    ...parts[0],
    sample(normals, count, [sums], control) {
      if (prices.length < count) prices = new Float64Array(count);
      sums.fill(0);
      for (const [part, [, weight]] of difference.entries()) {
        parts[part].sample(normals, count, [prices], control);
        for (let path = 0; path < count; path++) sums[path] += weight * prices[path];
      }
    },
  };
}

/** An integral under way, and how many standard errors now fit within its target. */
interface Attempt extends Estimates {
  readonly margin: number;
  /** Estimated microseconds so far. */
  readonly cost: number;
  doubled(): Attempt;
}

function attempt(basket: Basket, integrand: Integrand, output: Output): Attempt {
  const difference = differenceFor(basket, output);
  const simulation = differenced(integrand, difference);
  function upTo(end: number, first: number, before: readonly RunSums[]): Attempt {
    const runs = Array.from({ length: SCRAMBLES }, (_, scramble) => ({ scramble, first, count: end - first }));
    const sums = [...before, ...sumRuns(simulation, SEED, runs)];
    const estimates = estimatesOf(scrambleMoments(sums), false);
    const paths = SCRAMBLES * end;
    const margin = targetOf(basket, output, estimates[0].mean) / estimates[0].stderr || 0;
    const cost = paths * integrand.cost * difference.length;
    return { estimates, paths, margin, cost, doubled: () => upTo(2 * end, end, sums) };
  }
  return upTo(FEWEST_POINTS, 0, []);
}

/** Each output has as many points as it needs, so it is the same whatever is shown beside it. */
function untilAccurate(basket: Basket, integrands: readonly Integrand[], output: Output): Estimates {
  let best = attempt(basket, integrands[0], output);
  for (const other of best.margin < MARGIN ? integrands.slice(1) : []) {
    const rival = attempt(basket, other, output);
    if (rival.margin / rival.cost > best.margin / best.cost) best = rival;
  }
  while (best.margin < MARGIN && 2 * best.cost <= MOST_COST) best = best.doubled();
  if (best.margin >= LAST_MARGIN) return best;
  throw noAnswer(
    `This basket's ${output} does not settle to its stated accuracy. Check the vols and years, or add "method=mc; sampling=sobol" for an estimate, and show its error beside it.`,
  );
}

/** The price, then the wanted Greeks in their order. */
export function integratedBasket(basket: Basket, wanted: readonly GreekName[]): Estimates {
  if (largestDeviation(basket) > MOST_DEVIATION)
    throw noAnswer(`vols are too high to price over ${basket.years} years. Check them and the years.`);
  const integrands = integrandsOf(basket);
  const found = (["price", ...wanted] as const).map((output) => untilAccurate(basket, integrands, output));
  return { estimates: found.flatMap(({ estimates }) => estimates), paths: found[0].paths };
}

/** Estimated microseconds. A best or a worst needs far more work than a sum, and so does a high vol. */
export function integrationCost(basket: Basket, greeks: number): number {
  const hardness = (basket.combine === "sum" ? 1 : basket.assets.length) * (1 + 10 * largestDeviation(basket) ** 4);
  const cost = SCRAMBLES * FEWEST_POINTS * conditionedCost(basket, 1) * hardness;
  return Math.min(MOST_COST / 16, cost) * (1 + 2 * greeks) + 0.05 * basket.assets.length ** 3;
}
