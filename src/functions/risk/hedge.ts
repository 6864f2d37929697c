import type { Job } from "../../batch/task";
import { type Cell, isBlank, type Table } from "../../cells/cell";
import { withThousands } from "../../cells/numbers";
import type { Vanilla } from "../../engine/market/contract";
import { badInput } from "../../refusal";
import { checkHedgeable, hedgeCost, hedgeOutcomes, type Hedging } from "../../engine/risk/hedge";
import type { Scenarios } from "../../engine/risk/scenarios";
import { deviationOf, meanOf, tailCount, tailOf } from "../../engine/risk/tail";
import { choice, count, number, optional } from "../../settings/fields";
import { MOST_STEPS } from "../../settings/schema";
import { checkVol, checkYears, dividendYield, rate, drift, spot, strike, type, vol, years } from "../arguments/market";
import type { CellArgument, InputsOf } from "../core/argument";
import { orDated, yearsIn } from "../core/clock";
import { errorCell } from "../core/errors";
import type { Options } from "../core/options";
import { tableFormula } from "../core/table-formula";
import { perform, task, Work } from "../core/work";
import { checkSpill, costOfRun, type RunCost, runsOf, spilled } from "./outcomes";
import { countInTail, sortingCost, TAIL_CONFIDENCE } from "./tail";

const REBALANCES = count("How many times the hedge is set, at equal intervals from today.", 1, 1, MOST_STEPS);

const rebalances: CellArgument<"rebalances", number> = {
  key: "rebalances",
  name: "rebalances",
  help: REBALANCES.help,
  // Whether none is allowed depends on the hedge.
  readCell: (cell) => (isBlank(cell) || cell === 0 || cell === "0" ? 0 : REBALANCES.read("rebalances", cell)),
};

const ARGUMENTS = [type, spot, strike, years, rate, vol, drift, rebalances, dividendYield] as const;

const positive = (help: string) => optional(number(help, 1, "a number above 0", (value) => value > 0));

const OPTIONS = {
  hedge: choice("delta trades shares. gamma also trades a second option of the same type.", ["delta", "gamma", "none"]),
  realized: optional(
    number(
      "The vol of the paths, if not the one that the option is sold and hedged at.",
      0.2,
      "a vol such as 0.25 or 25%",
      (value) => value >= 0,
    ),
  ),
  cost: number(
    "The cost per unit of value traded.",
    0,
    "a share from 0 to under 1, such as 0.001 or 0.1%",
    (value) => value >= 0 && value < 1,
  ),
  hedgeStrike: positive("For hedge=gamma: the second option's strike. The same strike if omitted."),
  hedgeYears: orDated(positive("For hedge=gamma: the second option's expiry. Twice the years if omitted.")),
  confidence: TAIL_CONFIDENCE,
  show: choice("pnl spills each path's outcome in place of the summary.", ["summary", "pnl"]),
};

type HedgeOptions = Options<typeof OPTIONS>;

function secondOption(option: Vanilla, options: HedgeOptions): Vanilla {
  const { hedge, hedgeStrike = option.strike } = options;
  const hedgeYears = yearsIn("hedgeYears", options.hedgeYears, options) ?? 2 * option.years;
  for (const name of ["hedgeStrike", "hedgeYears"] as const) {
    if (hedge !== "gamma" && options[name] !== undefined)
      throw badInput(`${name}= has no meaning with hedge=${hedge}. Add "hedge=gamma", or leave it out.`);
  }
  checkYears("hedgeYears", typeof options.hedgeYears === "number" ? hedgeYears : 0, options.checks);
  if (hedgeYears < option.years)
    throw badInput(`hedgeYears ${hedgeYears} ends before the option that it hedges. Use ${option.years} or more.`);
  return { ...option, strike: hedgeStrike, years: hedgeYears };
}

function hedgingOf(inputs: InputsOf<typeof ARGUMENTS>, options: HedgeOptions): Hedging {
  const { drift: priceDrift, rebalances: trades, ...option } = inputs;
  const { hedge, cost, realized: realizedVol = option.vol } = options;
  if (trades === 0 && hedge !== "none")
    throw badInput('rebalances is 0 or blank. Enter 1 or more, or add "hedge=none" to the options.');
  checkVol("realized", realizedVol, option.years, options.checks);
  const second = secondOption(option, options);
  checkHedgeable(option);
  return { option, drift: priceDrift, realizedVol, periods: Math.max(1, trades), hedge, second, cost };
}

const runCost = (hedging: Hedging): RunCost => ({ setUp: 20, each: hedgeCost(hedging) });

const hedgeRun = task({
  name: "hedge outcomes",
  cost: ({ hedging, scenarios }: { hedging: Hedging; scenarios: Scenarios }) => costOfRun(runCost(hedging), scenarios),
  run: ({ hedging, scenarios }) => hedgeOutcomes(hedging, scenarios),
});

const summarised = task({
  name: "outcome summary",
  isCached: false,
  cost: ({ paths }: { runs: readonly Float64Array[]; paths: number; confidence: number }) => sortingCost(paths),
  run({ runs, paths, confidence }) {
    const outcomes = new Float64Array(paths);
    let end = 0;
    for (const run of runs) outcomes.set(run, (end += run.length) - run.length);
    const inTail = Math.max(1, tailCount(confidence, paths));
    return { mean: meanOf(outcomes), stdev: deviationOf(outcomes), ...tailOf(outcomes.sort(), inTail) };
  },
});

/** A quantile needs every outcome at once, and the page hands them from worker to worker. */
const MOST_OUTCOMES = 2_000_000;

function* simulatedHedge(hedging: Hedging, options: HedgeOptions): Job<Table> {
  const { paths, confidence } = options;
  if (options.show === "pnl") checkSpill(paths, 1);
  if (paths > MOST_OUTCOMES) {
    throw badInput(
      `paths ${withThousands(paths)} is over the limit of ${withThousands(MOST_OUTCOMES)} for a formula that keeps every outcome. Use fewer.`,
    );
  }
  const work = runsOf(options, runCost(hedging)).map((scenarios) => hedgeRun({ hedging, scenarios }));
  const runs = yield* perform(Work.all(work));
  if (options.show === "pnl") return yield* spilled(runs, 1);
  const summary = yield* perform(summarised({ runs, paths, confidence }));
  // Too few paths for the tail leave the mean and the deviation good.
  const ifInTail = (loss: number): Cell => {
    try {
      countInTail("paths", paths, confidence);
      return loss;
    } catch (thrown) {
      return errorCell(thrown);
    }
  };
  return [
    ["mean", summary.mean],
    ["stdev", summary.stdev],
    ["var", ifInTail(summary.valueAtRisk)],
    ["cvar", ifInTail(summary.conditionalValueAtRisk)],
  ];
}

export const hedgeSimulation = tableFormula({
  name: "HEDGE.SIM",
  category: "Hedging and risk",
  summary:
    "The mean, stdev, VaR and CVaR of the discounted P&L of selling a European option and hedging it, relative to its premium.",
  args: ARGUMENTS,
  options: OPTIONS,
  example: ["call", 100, 100, 0.25, 0.05, 0.2, 0.08, 13],
  compute: (inputs, options) => simulatedHedge(hedgingOf(inputs, options), options),
});
