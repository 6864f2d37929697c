import { limitValuation } from "../../engine/american/limits";
import type { Contract } from "../../engine/market/contract";
import { withCurveDecay } from "../../engine/greeks/curve-decay";
import { marketScales } from "../../engine/greeks/differences";
import { flattened } from "../../engine/market/curves";
import { hasSpotDrops, lessEscrow } from "../../engine/market/dividends";
import { withDifferenceErrors } from "../../engine/montecarlo/greeks";
import { type Estimator, vanillaGreeksSimulation } from "../../engine/montecarlo/vanilla-greeks";
import { checkTailIsSampled, pathsToSampleTail, vanillaSimulation } from "../../engine/montecarlo/vanilla";
import { choice } from "../../settings/fields";
import { CURVED_ARGUMENTS, contractOf, DIVIDEND_OPTIONS } from "../arguments/contract";
import { GREEK_COLUMNS, PRICE_AND_GREEKS, withFiniteGreeks } from "../core/columns";
import type { Formula } from "../core/formula";
import { rowFormula } from "../core/row-formula";
import { tableFormula } from "../core/table-formula";
import { Work } from "../core/work";
import {
  CONFIDENCE_OPTION,
  GREEK_ERROR_COLUMNS,
  greeksIn,
  neverBelowZero,
  sampled,
  type Sampling,
  SAMPLING_COLUMNS,
  type Simulated,
  summaryOf,
  withNoError,
} from "../core/simulated";

const COST_FACTOR = { price: 1, bump: 8, pathwise: 4, likelihood: 4 };

const simulatedVanilla = sampled<{ contract: Contract; estimator: Estimator | "price" }>({
  name: "vanilla simulation",
  pathCost: ({ contract, estimator }) =>
    0.01 * (1 + (hasSpotDrops(contract) ? contract.dividends.length : 0)) * COST_FACTOR[estimator],
  build: ({ contract, estimator }) =>
    estimator === "price" ? vanillaSimulation(contract) : vanillaGreeksSimulation(contract, estimator),
});

function simulatedValue(contract: Contract, estimator: Estimator | "price", sampling: Sampling): Work<Simulated> {
  // At expiry, or with no vol, every path is the same one.
  const limit = limitValuation(contract, "european", estimator === "price" ? "price" : "all-greeks");
  if (limit) return Work.of(withNoError(limit, sampling.paths));
  checkTailIsSampled(contract, sampling.paths, sampling.control);
  return simulatedVanilla({ contract: flattened(contract), estimator }, sampling).map((found) => {
    const widened = estimator === "bump" ? withDifferenceErrors(found, marketScales(lessEscrow(contract))) : found;
    return neverBelowZero(withCurveDecay(contract, summaryOf(widened, sampling.confidence)));
  });
}

const COLUMNS = { ...GREEK_COLUMNS, ...SAMPLING_COLUMNS, ...GREEK_ERROR_COLUMNS };
const OPTIONS = { ...DIVIDEND_OPTIONS, ...CONFIDENCE_OPTION };
const EXAMPLE = ["call", 100, 100, 1, 0.05, 0.2];

const monteCarlo = (name: string, summary: string, show: readonly (keyof typeof COLUMNS)[]): Formula =>
  rowFormula({
    name,
    category: "Monte Carlo",
    summary,
    args: CURVED_ARGUMENTS,
    options: {
      ...OPTIONS,
      estimator: choice(
        "How Greeks are estimated: bumps on common random numbers, pathwise derivatives or likelihood ratios.",
        ["bump", "pathwise", "likelihood"],
      ),
    },
    columns: COLUMNS,
    show,
    example: EXAMPLE,
    compute(inputs, options) {
      const estimator = greeksIn(options.show).length > 0 ? options.estimator : "price";
      return withFiniteGreeks(simulatedValue(contractOf(inputs, options), estimator, options));
    },
  });

const FEWEST_PATHS_SHOWN = 100;
const MOST_ROWS = 12;

const convergence = tableFormula({
  name: "MC.CONVERGE",
  category: "Monte Carlo",
  summary: "A row per doubling of the paths, up to the number set: paths, price, stderr, low, high.",
  args: CURVED_ARGUMENTS,
  options: OPTIONS,
  header: ["paths", "price", "stderr", "low", "high"],
  example: EXAMPLE,
  compute(inputs, options) {
    const contract = contractOf(inputs, options);
    const counts = Array.from({ length: MOST_ROWS }, (_, row) => Math.ceil(options.paths / 2 ** (MOST_ROWS - 1 - row)));
    const fewest = Math.min(options.paths, Math.max(FEWEST_PATHS_SHOWN, pathsToSampleTail(contract, options.control)));
    const rows = counts
      .filter((paths) => paths >= fewest)
      .map((paths) => simulatedValue(contract, "price", { ...options, paths }));
    return Work.all(rows).map((values) =>
      values.map(({ paths, price, stderr, low, high }) => [paths, price, stderr, low, high]),
    );
  },
});

export const VANILLA_SIMULATION_FORMULAS = [
  monteCarlo("MC.PRICE", "A European option's price by simulation.", ["price"]),
  monteCarlo("MC.STATS", "A simulated price with its standard error, confidence interval and paths.", [
    "price",
    "stderr",
    "low",
    "high",
    "paths",
  ]),
  monteCarlo(
    "MC.GREEKS",
    "A European option's price, delta, gamma, vega, theta and rho by simulation.",
    PRICE_AND_GREEKS,
  ),
  convergence,
];
