import type { Job } from "../../batch/task";
import type { Table } from "../../cells/cell";
import { withThousands } from "../../cells/numbers";
import { BLOCK, spanLength } from "../../engine/montecarlo/simulation";
import { badInput } from "../../refusal";
import type { Scenarios } from "../../engine/risk/scenarios";
import type { Settings } from "../../settings/schema";
import { MOST_CELLS } from "../core/formula";

/** Every task carries the whole input, which the page has to copy. */
const MOST_RUNS = 32;

/** Estimated microseconds: to set up a run of scenarios, and for each of them. */
export interface RunCost {
  readonly setUp: number;
  readonly each: number;
}

/** A whole block is drawn, however few of its scenarios are wanted. */
export const costOfRun = ({ setUp, each }: RunCost, { count }: Scenarios): number =>
  setUp + each * Math.max(count, BLOCK / 4);

/** Splits the scenarios for the workers, into runs that are worth setting up. No outcome depends on the split. */
export function runsOf(
  { paths, seed, sampling }: Pick<Settings, "paths" | "seed" | "sampling">,
  { setUp, each }: RunCost,
): Scenarios[] {
  const shortest = Math.max(spanLength(each), setUp / each, paths / MOST_RUNS);
  const length = BLOCK * Math.ceil(shortest / BLOCK);
  return Array.from({ length: Math.ceil(paths / length) }, (_, run) => ({
    seed,
    sampling,
    first: run * length,
    count: Math.min(length, paths - run * length),
  }));
}

/** Refuses more scenarios than can be spilled. */
export function checkSpill(paths: number, columns: number, headerRows = 0): void {
  const cells = (paths + headerRows) * columns;
  if (cells <= MOST_CELLS) return;
  throw badInput(
    `paths ${withThousands(paths)} would spill ${withThousands(cells)} cells; the limit is ${withThousands(MOST_CELLS)} a formula. Add "paths=${Math.floor(MOST_CELLS / columns) - headerRows}" or fewer to the options.`,
  );
}

/** The runs' outcomes as a row for each scenario. */
export function* spilled(runs: readonly Float64Array[], columns: number): Job<Table> {
  const table: Table = [];
  for (const outcomes of runs) {
    for (let at = 0; at < outcomes.length; at += columns)
      table.push(columns === 1 ? [outcomes[at]] : Array.from(outcomes.subarray(at, at + columns)));
    yield;
  }
  return table;
}
