import type { Job } from "../../batch/task";
import type { ArgumentValue, Table } from "../../cells/cell";
import { exactErrors, type Fittable, fitProblem } from "../../engine/models/fit/fit";
import {
  type Descent,
  descend,
  FIRST_DAMPING,
  type Patience,
  type Point,
  rootMeanSquare,
} from "../../engine/models/fit/least-squares";
import { HESTON_FIT, LOCAL_VOL_FIT, MERTON_FIT } from "../../engine/models/fit/models";
import { byExpiry, type Expiry, quotesOf, sampleOf } from "../../engine/models/fit/quotes";
import { noAnswer, rounded } from "../../refusal";
import type { Formula } from "../core/formula";
import { tableFormula } from "../core/table-formula";
import { checkCost, perform, task, Work } from "../core/work";
import {
  FIT_ROWS,
  hestonParameters,
  localVolParameters,
  mertonParameters,
  type ParametersArgument,
} from "./parameters";
import { FIT_ARGUMENTS, readQuotes } from "./quotes";

/** Every start is tried on a sample of the quotes; the best go on to all of them. */
const TRIAL: Patience = { iterations: 25, share: 1e-3, floor: 1e-7 };
const FINISH: Patience = { iterations: 300, share: 1e-6, floor: 2e-9 };
const TYPICAL_ITERATIONS = 20;
/** Microseconds in one stage of a long fit, between which it shows progress and can be cancelled. */
const STAGE = 250_000;
/** How much finer than a fit's own pricing the check of its result may be. */
const CHECK_COST = 16;

const EXAMPLE: readonly ArgumentValue[] = [
  "call",
  100,
  [[90], [95], [100], [105], [110]],
  [[0.5, 1]],
  0.05,
  [
    [13.97, 17.2],
    [10.2, 13.67],
    [6.89, 10.45],
    [4.21, 7.66],
    [2.31, 5.35],
  ],
];

/** The best trial, and the next one that ended somewhere else if the sample cannot tell them apart. */
function finalists(trials: readonly Descent[]): Descent[] {
  const [best, ...others] = [...trials].sort((first, second) => first.rmse - second.rmse);
  const rival = others.find(
    ({ point, rmse }) =>
      rmse < 1.25 * best.rmse && point.some((value, axis) => Math.abs(value - best.point[axis]) > 0.3),
  );
  return rival ? [best, rival] : [best];
}

function fitFormula<Model>(
  name: string,
  title: string,
  fittable: Fittable<Model>,
  { names }: ParametersArgument<Model>,
): Formula {
  const pricingCost = (expiries: readonly Expiry[]): number =>
    expiries.reduce((sum, expiry) => sum + fittable.cost(expiry.vols.length), 0);
  const iterationCost = (expiries: readonly Expiry[]): number => (names.length + 2) * pricingCost(expiries);
  type Stage = { expiries: readonly Expiry[]; point: Point; damping: number; patience: Patience; isTame: boolean };
  const runStage = task({
    name,
    cost: ({ expiries, patience }: Stage) =>
      Math.min(TYPICAL_ITERATIONS, patience.iterations) * iterationCost(expiries),
    run: (stage) => descend(fitProblem(fittable, stage.expiries, stage.isTame), stage, stage.patience),
  });
  const exactRmse = task({
    name: `${name} check`,
    cost: ({ expiries }: { expiries: readonly Expiry[]; model: Model }) => CHECK_COST * pricingCost(expiries),
    run({ expiries, model }) {
      const errors = exactErrors(fittable, model, expiries);
      return errors ? rootMeanSquare(errors) : Infinity;
    },
  });

  function* search(expiries: readonly Expiry[], isTame: boolean): Job<Descent> {
    checkCost(TYPICAL_ITERATIONS * iterationCost(expiries));
    const sample = sampleOf(expiries);
    const trials = fittable
      .starts(quotesOf(sample))
      .map((start) => runStage({ expiries: sample, point: start, damping: FIRST_DAMPING, patience: TRIAL, isTame }));
    let descents = finalists(yield* perform(Work.all(trials))).map((trial) => ({ ...trial, isSettled: false }));
    const iterations = Math.min(2 * TYPICAL_ITERATIONS, Math.ceil(STAGE / iterationCost(expiries)));
    for (let done = 0; done < FINISH.iterations && !descents[0].isSettled; done += iterations) {
      checkCost(done * iterationCost(expiries));
      const stages = descents.map(({ point, damping }) =>
        runStage({ expiries, point, damping, patience: { ...FINISH, iterations }, isTame }),
      );
      const reached = [...(yield* perform(Work.all(stages)))].sort((first, second) => first.rmse - second.rmse);
      descents = reached.filter((descent, rank) => rank === 0 || !descent.isSettled);
    }
    return descents[0];
  }

  /** The best model that its price formula can price at every quote. */
  function* priceableFit(expiries: readonly Expiry[]): Job<{ model: Model; rmse: number }> {
    for (const isTame of fittable.tameBounds ? [false, true] : [false]) {
      const best = yield* search(expiries, isTame);
      if (!best.isSettled) continue;
      const model = fittable.modelAt(best.point);
      const rmse = fittable.exactSmile ? yield* perform(exactRmse({ expiries, model })) : best.rmse;
      if (rmse < Infinity) return { model, rmse };
    }
    throw noAnswer(
      "The fit did not converge. Check the quotes for outliers, or leave out the longest expiries and the furthest strikes.",
    );
  }

  return tableFormula({
    name,
    category: "Models",
    summary: `${title} fitted to European quotes. Rows of name and value: ${names.join(", ")}, rmse (in vol), quotes (used).`,
    args: FIT_ARGUMENTS,
    header: ["name", "value"],
    example: EXAMPLE,
    *compute(inputs, options): Job<Table> {
      const { quotes, rows } = yield* readQuotes(
        FIT_ARGUMENTS.map(({ key }) => inputs[key]),
        options,
      );
      if (quotes.length < names.length) {
        throw noAnswer(
          `prices has ${quotes.length} usable quotes in ${rows}, and ${names.length} parameters need at least ${names.length}. A usable quote has years above 0 and a price that IMPVOL finds a vol for.`,
        );
      }
      const { model, rmse } = yield* priceableFit(byExpiry(quotes));
      const meanVol = quotes.reduce((sum, quote) => sum + quote.vol, 0) / quotes.length;
      if (!(rmse < meanVol / 2)) {
        throw noAnswer(
          `The fit failed: at best it misses the quotes by ${rounded(rmse, 3)} in vol, and their mean vol is ${rounded(meanVol, 3)}. Check that types, strikes, years and prices line up, and the spot.`,
        );
      }
      const values = [...names.map((parameter) => model[parameter] as number), rmse, quotes.length];
      return [...names, ...FIT_ROWS].map((row, index) => [row, values[index]]);
    },
  });
}

export const FIT_FORMULAS = [
  fitFormula("HESTON.FIT", "Heston's model", HESTON_FIT, hestonParameters),
  fitFormula("MERTON.FIT", "Merton's model", MERTON_FIT, mertonParameters),
  fitFormula("LOCALVOL.FIT", "A local vol surface", LOCAL_VOL_FIT, localVolParameters),
];
