// A side is what takes turns in a race: a formula, a kernel, or `quantLib` in peer.js. `open()` gives
// `{ items, turn(least), close() }`. A turn repeats the side's pass until `least` microseconds of processor time are
// spent, and gives the mean time of a pass on both clocks, with the values of the side's very first pass.
import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { clocked } from "./clock.js";

const THIS_BUILD = "dist/node/index.js";

/** `prepare(pass)` is not timed. It gives the function that is. */
function turnsOf(prepare) {
  let pass = 0;
  let first;
  return async (least) => {
    let [passes, processor, elapsed] = [0, 0, 0];
    do {
      const timed = await clocked(prepare(pass++));
      if (pass === 1) first = timed.result;
      passes++;
      processor += timed.processor;
      elapsed += timed.elapsed;
    } while (processor < least);
    return { processor: processor / passes, elapsed: elapsed / passes, values: first };
  };
}

/** Any code on this thread. `run(pass)` does `items` of the job, and may give their values. */
export const code = (items, run) => ({
  open: async () => ({ items, turn: turnsOf((pass) => () => run(pass)), close() {} }),
});

/** The mathematics alone, without arguments, queue or workers. The report labels it. */
export const kernel = (items, run) => ({ ...code(items, run), isKernel: true });

/** One call in a new process: its microseconds on both clocks, and the peak `megabytes` of that process. */
export function firstCall(name, args, { settings, workers, build = THIS_BUILD } = {}) {
  const input = JSON.stringify({ build, workers, name, args, settings });
  return JSON.parse(execFileSync(process.execPath, ["bench/support/first-call.js"], { input, encoding: "utf8" }));
}

/**
 * A formula as it ships: the built package's `evaluate`, with its workers. `argsFor(pass)` must give other inputs on each
 * pass, so that no cache answers. The time is for one of `items`, by default the rows of the result. The values are
 * `read(table)`, by default its first column.
 */
export function formula(name, argsFor, options = {}) {
  const { settings, workers, items, build = THIS_BUILD, read = (table) => table.map(([value]) => value) } = options;
  return {
    firstCall: () => firstCall(name, argsFor(0), options),
    async open() {
      if (isDeepStrictEqual(argsFor(0), argsFor(1)))
        throw new Error(`${name} has the same arguments on every pass, so the cache would answer. Nudge one.`);
      const { createEvaluator } = await import(/* webpackIgnore: true */ pathToFileURL(build).href);
      const { evaluate, close } = createEvaluator({ workers });
      const turn = turnsOf((pass) => {
        const args = argsFor(pass);
        return () => evaluate(name, args, settings);
      });
      return {
        items,
        close,
        async turn(least) {
          const { values: table, ...times } = await turn(least);
          // A refusal is quick, and must not pass for speed.
          if (table[0][0]?.error && !options.isRefused) throw new Error(`${name}: ${table[0][0].message}`);
          this.items ??= table.length;
          return { ...times, values: read(table) };
        },
      };
    },
  };
}
