import type { PoolOptions } from "../batch/pool";
import { type Call, type Progress, Scheduler } from "../batch/scheduler";
import type { Job } from "../batch/task";
import { type ArgumentValue, quoted, type Range, type Table, toRange } from "../cells/cell";
import { suggestion } from "../cells/names";
import { badInput, noAnswer } from "../refusal";
import type { Settings } from "../settings/schema";
import { isCellArgument } from "./core/argument";
import { MOST_CHEAP_COST } from "./core/bundles";
import { errorCell } from "./core/errors";
import { checkPlaces } from "./core/misplaced";
import { runTask } from "./core/work";
import { findFormula, registeredNames } from "./registry";

export interface CalculatorOptions extends PoolOptions {
  /** With no worker, a task that would block this thread for more microseconds than this is refused. */
  readonly longestBlock?: number;
  /** For callers that may refill their arrays once `calculate` returns. It then throws what is wrong with a call. */
  readonly copiesArguments?: boolean;
}

/** The one way in for cells, the pane, `evaluate` and the command line. */
export interface Calculator {
  /** Starts a formula. A background call, such as a chart's, gives way to every cell and is left out of the progress. */
  calculate(name: string, args: readonly ArgumentValue[], settings: Settings, isBackground?: boolean): Call<Table>;
  /** The same in the background, for a value that is only glanced at. It refuses before it starts any long work. */
  glance(name: string, args: readonly ArgumentValue[], settings: Settings): Call<Table>;
  /** `calculate` for one of very many cells. Its cheap results are not cached, where they would push out the dear ones. */
  calculateInFlood(name: string, args: readonly ArgumentValue[], settings: Settings): Call<Table>;
  /** Listens to the cells' progress, and returns how to stop listening. */
  onProgress(listener: (progress: Progress) => void): () => void;
  /** Cancels every cell in progress. Each becomes #N/A. */
  cancelAll(): void;
  /** Cancels everything and stops the workers. */
  close(): void;
}

const copied = (range: Range | null): Range | null => range && range.map((row) => row.slice());

function begin(name: string, args: readonly ArgumentValue[], settings: Settings, copies = false): Job<Table> {
  const formula = typeof name === "string" ? findFormula(name) : undefined;
  if (!formula) {
    const advice = suggestion(typeof name === "string" ? name : "", registeredNames(), "See the list of formulas.");
    throw badInput(`There is no formula ${quoted(name)}. ${advice}`);
  }
  if (!Array.isArray(args)) throw badInput(`The arguments of ${formula.name} are not an array. Pass them as one.`);
  const ranges = args.map(toRange);
  const { parameters } = formula;
  if (ranges.some((range, index) => range && index >= parameters.length)) {
    const names = parameters.map((parameter) => parameter.name).join(", ");
    throw badInput(`Too many arguments for ${formula.name}(${names}). Remove those after number ${parameters.length}.`);
  }
  checkPlaces(formula, ranges);
  if (!copies) return formula.run(ranges, settings);
  const isCopiedThere = (index: number): boolean | undefined =>
    formula.run.copiesCells && parameters[index] && isCellArgument(parameters[index]);
  return formula.run(
    ranges.map((range, index) => (isCopiedThere(index) ? range : copied(range))),
    settings,
  );
}

/** In microseconds of one core. */
const LONGEST_GLANCE = 200_000;

function* briefly(job: Job<Table>): Job<Table> {
  let cost = 0;
  let next = job.next([]);
  while (!next.done) {
    for (const task of next.value ?? []) cost += task.cost;
    if (cost > LONGEST_GLANCE) throw noAnswer("This takes too long to preview. Enter the formula to compute it.");
    next = job.next(yield next.value);
  }
  return next.value;
}

function* forgetfully(job: Job<Table>): Job<Table> {
  let next = job.next([]);
  while (!next.done)
    next = job.next(
      yield next.value?.map((task) => (task.cost > MOST_CHEAP_COST ? task : { ...task, isCached: false })),
    );
  return next.value;
}

export function createCalculator(options: CalculatorOptions): Calculator {
  const scheduler = new Scheduler<Table>({
    ...options,
    runTask,
    cancelled: () => [[{ error: "#N/A", message: "The calculation was cancelled. Recalculate to run it again." }]],
    failed: (thrown) => [[errorCell(thrown)]],
  });
  return {
    calculate(name, args, settings, isBackground) {
      const job = options.copiesArguments ? begin(name, args, settings, true) : undefined;
      return scheduler.submit(() => job ?? begin(name, args, settings), isBackground);
    },
    glance: (name, args, settings) => scheduler.submit(() => briefly(begin(name, args, settings)), true),
    calculateInFlood: (name, args, settings) => scheduler.submit(() => forgetfully(begin(name, args, settings))),
    onProgress: (listener) => scheduler.onProgress(listener),
    cancelAll: () => scheduler.cancelAll(),
    close: () => scheduler.close(),
  };
}
