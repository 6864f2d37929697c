import type { Cell } from "../../cells/cell";
import { type Bench, numberIn, quiet, type Variation } from "./bench";

export interface Timed {
  /** The formula's row for the option under study. */
  readonly row: readonly Cell[];
  /** For each cell of a column of them, spread over this machine's workers. */
  readonly milliseconds: number;
}

/** Long enough to dwarf the clock's grain and the trip to a worker. */
const TRIAL_MILLISECONDS = 25;
/** After this long no further trial starts, so a slow setting is computed once. */
const BUDGET_MILLISECONDS = 1000;
const TRIALS = 4;
const MOST_ROWS = 512;
/**
 * Each row's vol moves by one more of these: too little to show in a price, and enough to miss every cache. Moving the
 * spot would not do, since options that differ only in spot share one solution.
 */
const NUDGE = 4 * Number.EPSILON;

let nudges = 0;
let lastTiming: Promise<unknown> = Promise.resolve();

async function measure(bench: Bench, name: string, variation: Variation): Promise<Timed> {
  let spent = 0;
  let best = Infinity;
  for (let rows = 1, trials = 0; ;) {
    const vols = Array.from({ length: rows }, () => bench.study.vol * (1 + ++nudges * NUDGE));
    await quiet();
    const start = performance.now();
    const [row] = await bench.table(name, { ...variation, vols });
    const elapsed = performance.now() - start;
    numberIn(row[0]);
    spent += elapsed;
    // The quickest trial is the one that waited least for cells, for a worker to start or for the compiler.
    best = Math.min(best, elapsed / rows);
    if (elapsed < TRIAL_MILLISECONDS && rows < MOST_ROWS) rows = Math.min(MOST_ROWS, 4 * rows);
    else if (++trials === TRIALS || spent > BUDGET_MILLISECONDS) return { row, milliseconds: best };
  }
}

/** Computes a formula and measures how long a cell of it takes. Timings take turns, so that none slows another. */
export function timed(bench: Bench, name: string, variation: Variation = {}): Promise<Timed> {
  const timing = lastTiming.then(() => measure(bench, name, variation));
  lastTiming = timing.catch(() => undefined);
  return timing;
}
