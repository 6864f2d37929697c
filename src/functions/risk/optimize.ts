import type { Highs } from "highs";
import { Fault, type Job } from "../../batch/task";
import type { Range, Table } from "../../cells/cell";
import { withThousands } from "../../cells/numbers";
import { badInput, noAnswer, Refusal, rounded } from "../../refusal";
import type { Allocation } from "../../engine/risk/cvar-program";
import { bestPortfolio, type Goal, type Portfolio, portfolioCost } from "../../engine/risk/portfolio";
import { choice, number, optional, type ValuesOf } from "../../settings/fields";
import { readReturns } from "../../tables/series/returns";
import { TABLE_OPTIONS, tableArgument } from "../arguments/table";
import { CLOCK_OPTIONS } from "../core/clock";
import { tableFormula } from "../core/table-formula";
import { perform, task } from "../core/work";
import { confidence, countInTail } from "./tail";

/** HiGHS is 3.5 MB of WebAssembly, so a thread loads it when it first needs it. */
let solver: Promise<Highs> | undefined;

async function loadSolver(): Promise<Highs> {
  const { default: load } = await import(/* webpackChunkName: "highs" */ "highs");
  return load();
}

const NOT_LOADED = new Fault(
  "The solver could not be loaded. Check that the add-in's server can be reached and has its .wasm file, then recalculate.",
);

const optimised = task<{ allocation: Allocation; goal: Goal }, Portfolio>({
  name: "best portfolio",
  isCached: false,
  cost: ({ allocation, goal }) => portfolioCost(allocation, goal),
  async run({ allocation, goal }) {
    const highs = await (solver ??= loadSolver()).catch(() => (solver = undefined));
    if (!highs) return NOT_LOADED;
    try {
      return bestPortfolio(highs, allocation, goal);
    } catch (thrown) {
      // A solver that has crashed, as when it runs out of memory, is no use to the next formula.
      if (!(thrown instanceof Refusal)) solver = undefined;
      throw thrown;
    }
  },
});

const MOST_LEVERAGE = 100;
const weight = (help: string) =>
  number(
    help,
    0,
    `a weight from -${MOST_LEVERAGE} to ${MOST_LEVERAGE}, such as 0.25 or 25%`,
    (value) => Math.abs(value) <= MOST_LEVERAGE,
  );
const inReturnUnits = (help: string) => optional(number(help, 0, "a number in the units of the returns", () => true));

const OPTIONS = {
  target: inReturnUnits("The mean return that the portfolio must have."),
  budget: inReturnUnits("The most CVaR, with a loss positive. The mean is then made as high as it allows."),
  min: weight("The least weight of each asset. Below 0 allows short sales."),
  max: optional(weight("The most weight of each asset.")),
  values: optional(
    choice("prices turns prices into simple returns. returns insists that they are returns.", ["returns", "prices"]),
  ),
  dateOrder: CLOCK_OPTIONS.dateOrder,
  ...TABLE_OPTIONS,
};

// Lets through a limit of 1/3 for three assets.
const ROUNDING = 1e-12;

function limitsOf(
  { min, max }: ValuesOf<typeof OPTIONS>,
  assets: number,
): Pick<Allocation, "leastWeight" | "mostWeight"> {
  if (max !== undefined && max < min) throw badInput(`max ${max} is below min ${min}. Swap them.`);
  const even = rounded(1 / assets);
  const why = `cannot be met by weights that sum to 1, as the number of assets is ${assets}`;
  if (assets * min > 1 + ROUNDING) throw noAnswer(`min ${min} ${why}. Use ${even} or less.`);
  if (max !== undefined && assets * max < 1 - ROUNDING) throw noAnswer(`max ${max} ${why}. Use ${even} or more.`);
  return { leastWeight: min, mostWeight: Math.max(min, Math.min(max ?? Infinity, 1 - (assets - 1) * min)) };
}

/** The page copies them to a worker in one go. */
const MOST_RETURNS = 4_000_000;

function* optimalWeights(range: Range, level: number, options: ValuesOf<typeof OPTIONS>): Job<Table> {
  const { target, budget } = options;
  if (target !== undefined && budget !== undefined)
    throw badInput("options sets both target and budget. Keep one: the mean to reach, or the CVaR to stay under.");
  const cells = range.length * range[0].length;
  if (cells > MOST_RETURNS) {
    throw badInput(
      `returns has ${withThousands(cells)} cells; the limit is ${withThousands(MOST_RETURNS)}. Use fewer scenarios, not whole columns.`,
    );
  }
  const { headers, rows, values: returns } = yield* readReturns(range, options);
  const assets = headers.length;
  const tailCount = countInTail("returns", rows.length, level);
  const allocation = { returns, assets, tailCount, ...limitsOf(options, assets) };
  const best = yield* perform(optimised({ allocation, goal: { target, budget } }));
  return [
    ...headers.map((heading, asset) => [heading || `asset ${asset + 1}`, best.weights[asset]]),
    ["cvar", best.conditionalValueAtRisk],
    ["var", best.valueAtRisk],
    ["mean", best.mean],
  ];
}

export const optimize = tableFormula({
  name: "RISK.OPTIMIZE",
  category: "Hedging and risk",
  summary: "The weights with the least CVaR, long only and summing to 1, then the portfolio's CVaR, VaR and mean.",
  args: [
    tableArgument("returns", "A column for each asset and a row for each scenario. A header row names the assets."),
    confidence,
  ],
  options: OPTIONS,
  example: [
    [
      ["stocks", "bonds"],
      [0.08, -0.02],
      [-0.06, 0.03],
      [0.03, 0.01],
      [-0.01, -0.01],
      [0.05, 0.02],
    ],
    0.6,
  ],
  compute: (inputs, options) => optimalWeights(inputs.returns, inputs.confidence, options),
});
