import { createEvaluator } from "../../dist/node/index.js";

/** Microseconds an item in the fastest of several passes, as the peers are timed. Each pass is told its number. */
export async function timeEach(items, pass, repeats = 5) {
  let best = Infinity;
  for (let repeat = 0; repeat < repeats; repeat++) {
    const start = performance.now();
    await pass(repeat);
    best = Math.min(best, performance.now() - start);
  }
  return (1000 * best) / items;
}

/** The largest miss. A value that is not a number misses by infinity. */
export const worstError = (values, references, isRelative = false) =>
  values.reduce((worst, value, row) => {
    const error = Math.abs(value - references[row]) / (isRelative ? references[row] : 1);
    return Math.max(worst, Number.isNaN(error) ? Infinity : error);
  }, 0);

/** A list of options as the columns of a formula's contract. `nudge` moves each vol, so that no pass finds another's in a cache. */
export function contractColumns(options, nudge = 0) {
  const column = (read) => options.map((option) => [read(option)]);
  return ["side", "spot", "strike", "years", "rate", "vol", "dividendYield"].map((key) =>
    column((option) => (key === "vol" ? option.vol * (1 + nudge * 1e-12) : option[key])),
  );
}

/**
 * Times a formula through `evaluate` on one core: argument reading, batching, cache and all, with no worker.
 * `argsFor(pass)` must give other inputs on each pass. Gives the microseconds a row, and the first column of the result.
 */
export async function timeFormula(name, argsFor, { workers = 0, repeats = 5, settings } = {}) {
  const { evaluate, close } = createEvaluator({ workers });
  const passes = Array.from({ length: repeats }, (_, pass) => argsFor(pass));
  let table;
  const time = await timeEach(1, async (pass) => (table = await evaluate(name, passes[pass], settings)), repeats);
  close();
  return { time: time / table.length, values: table.map(([value]) => value) };
}
