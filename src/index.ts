import { availableParallelism } from "node:os";
import type { ArgumentValue, Table } from "./cells/cell";
import { createCalculator } from "./functions/calculator";
import "./functions/catalogue";
import { errorCell } from "./functions/core/errors";
import { threadsFrom } from "./node/threads";
import { readSettings, type Settings } from "./settings/schema";

export type { ArgumentValue, Cell, CellError, Table } from "./cells/cell";
export type { Settings };

/**
 * Computes a formula as a cell would. Arguments are values or arrays of rows, and `null` is an omitted one; `settings`
 * stands for the pane. The result is always an array of rows, and an error is a cell in it, never a rejection.
 */
export type Evaluate = (name: string, args?: readonly ArgumentValue[], settings?: Partial<Settings>) => Promise<Table>;

/** An `evaluate` with a cache and workers of its own. */
export interface Evaluator {
  readonly evaluate: Evaluate;
  /** Cancels the calls in progress, which become #N/A, and stops the workers. */
  close(): void;
}

const MOST_WORKERS = 8;

/** `workers` defaults to one a core, up to eight. With 0 everything is computed on the calling thread. */
export function createEvaluator({ workers = Math.min(MOST_WORKERS, availableParallelism()) } = {}): Evaluator {
  if (!Number.isInteger(workers) || workers < 0)
    throw new RangeError(`workers ${workers} is not a whole number from 0 up.`);
  const startWorker = threadsFrom(new URL("./worker.js", import.meta.url));
  const calculator = createCalculator({ workers, startWorker, copiesArguments: true });
  const evaluate: Evaluate = (name, args = [], settings) => {
    try {
      return calculator.calculate(name, args, readSettings(settings)).result;
    } catch (thrown) {
      return Promise.resolve([[errorCell(thrown)]]);
    }
  };
  return { evaluate, close: calculator.close };
}

export const evaluate: Evaluate = createEvaluator().evaluate;
