import { limitValuation } from "../../engine/american/limits";
import { payoff } from "../../engine/market/contract";
import type { Simulation } from "../../engine/montecarlo/simulation";
import { badInput, noAnswer } from "../../refusal";
import { americanExcess, type Bermudan, gameOf } from "../../engine/american/simulation/game";
import { bestDate, foresight, iteratedIto } from "../../engine/american/simulation/path-bounds";
import { nestedPaths, nestedSize, randomTree, treeSize } from "../../engine/american/simulation/trees";
import { choice } from "../../settings/fields";
import { CONTRACT_ARGUMENTS, contractOf } from "../arguments/contract";
import { rowFormula } from "../core/row-formula";
import { Work } from "../core/work";
import { CONFIDENCE_OPTION, simulated } from "../core/simulated";
import { EXERCISE_OPTIONS, exerciseOf } from "./options";
import { datesOf, learntOnce, refuseDividends } from "./simulated";

const METHOD_NAMES = ["random-tree", "maximal", "nested", "ito"] as const;
type BoundsMethod = (typeof METHOD_NAMES)[number];

interface Bound extends Bermudan {
  readonly method: BoundsMethod;
  readonly bias: "low" | "high";
  readonly branches: number;
  readonly samples: number;
  readonly seed: number;
}

/** The normals that one sample may take. */
function sizeOf({
  method,
  branches,
  dates,
  control,
}: Pick<Bound, "method" | "branches" | "dates" | "control">): number {
  // With the control, the step to expiry is in closed form.
  const levels = control ? dates - 1 : dates;
  if (method === "random-tree") return treeSize(branches, levels);
  return method === "nested" ? nestedSize(branches, levels) : dates;
}

function simulationOf(bound: Bound): Simulation {
  const { method, bias, branches, seed } = bound;
  const game = gameOf(bound);
  if (method === "random-tree") return randomTree(game, branches, bias);
  if (method === "nested") return nestedPaths(game, branches);
  if (method === "ito") return iteratedIto(game, seed);
  return bias === "low" ? bestDate(game, seed) : foresight(game);
}

/** Estimated microseconds for each normal. */
const STEP_COST: Record<BoundsMethod, number> = { "random-tree": 0.08, maximal: 0.02, nested: 0.03, ito: 0.1 };
/** The work of choosing a rule, counted in samples. */
const PILOT_SAMPLES: Record<BoundsMethod, number> = { "random-tree": 0, maximal: 1000, nested: 0, ito: 8000 };

const simulatedBound = simulated<Bound>({
  name: "simulated bound",
  pathCost: (bound) =>
    0.05 + sizeOf(bound) * STEP_COST[bound.method] * (1 + PILOT_SAMPLES[bound.method] / bound.samples),
  build: learntOnce(simulationOf),
});

// A branching method spends so many normals for each of `paths`, on samples as large as leave enough of them for an
// honest interval. The largest sample's normals take 8 MB.
const NORMALS_A_PATH = 20;
// A tree is already a mean of many paths, while a nested sample is one path.
const FEWEST_SAMPLES = { "random-tree": 64, nested: 1024 };
const LARGEST_SAMPLE = 1e6;
const FEWEST_BRANCHES = 3;
const MOST_BRANCHES = 100;
/** The dates that stand in for American exercise in a branching method. */
const FEW_DATES = 5;

/** The branches and the samples that `paths` pays for. */
function branching(method: keyof typeof FEWEST_SAMPLES, dates: number, control: boolean, paths: number) {
  const budget = NORMALS_A_PATH * paths;
  const largest = Math.min(LARGEST_SAMPLE, Math.max(1000, budget / FEWEST_SAMPLES[method]));
  const size = (branches: number, count = dates): number => sizeOf({ method, branches, dates: count, control });
  let branches = MOST_BRANCHES;
  while (branches >= FEWEST_BRANCHES && !(size(branches) <= largest)) branches--;
  if (branches >= FEWEST_BRANCHES)
    return {
      branches,
      samples: Math.max(FEWEST_SAMPLES[method], Math.min(paths, Math.floor(budget / size(branches)))),
    };
  let most = 1;
  while (size(FEWEST_BRANCHES, most + 1) <= largest) most++;
  throw badInput(
    `dates=${dates} is too many for method=${method}, whose work multiplies with each date. Use at most dates=${most} at these paths, or method=maximal, or AMER.PRICE with method=lsm.`,
  );
}

export const simulatedBounds = rowFormula({
  name: "MC.BOUNDS",
  category: "Early exercise",
  summary: "Low and high bounds on the early-exercise price, by simulation.",
  args: CONTRACT_ARGUMENTS,
  options: {
    ...EXERCISE_OPTIONS,
    ...CONFIDENCE_OPTION,
    method: choice("random-tree and maximal give both bounds, nested and ito only the low one.", METHOD_NAMES),
  },
  columns: {
    low: { help: "The price is above this, at the confidence given." },
    high: { help: "The price is below this, at the confidence given." },
  },
  show: ["low", "high"],
  example: ["put", 100, 100, 1, 0.05, 0.2, 0, null, "exercise=bermudan; dates=4"],
  compute(inputs, options) {
    const { method, paths, seed } = options;
    const option = contractOf(inputs, options);
    const exercise = exerciseOf(options);
    refuseDividends(method, option);
    const limit = limitValuation(option, exercise, "price");
    if (limit) return { low: limit.price, high: limit.price };

    const isBranching = method === "random-tree" || method === "nested";
    if (isBranching && options.sampling === "sobol")
      throw badInput(
        `method=${method} cannot take sampling=sobol, since its paths branch. Add sampling=random to the options, or use method=maximal.`,
      );
    const dates = datesOf(method, exercise, isBranching ? FEW_DATES : options.timeSteps);
    // The maximal bounds are defined by the payoff itself.
    const control = options.control && method !== "maximal";
    const { branches, samples } = isBranching
      ? branching(method, dates, control, paths)
      : { branches: 0, samples: paths };
    const run = (bias: Bound["bias"]) =>
      simulatedBound({ option, dates, control, method, bias, branches, samples, seed }, { ...options, paths: samples });

    const isAmerican = exercise === "american";
    const least = isAmerican ? payoff(option.side, option.spot, option.strike) : 0;
    const low = run("low").map((value) => Math.max(least, value.low));
    if (method === "nested" || method === "ito") {
      const high = noAnswer(
        `method=${method} is biased low, so it gives no high bound. Use method=random-tree or maximal.`,
      );
      return low.map((value) => ({ low: value, high }));
    }
    const excess = isAmerican ? americanExcess({ option, dates }) : 0;
    const high = run("high").map((value) => Math.max(least, value.high + excess));
    return Work.all([low, high]).map(([lowest, highest]) => ({ low: lowest, high: highest }));
  },
});
