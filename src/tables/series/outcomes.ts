// Profits and losses, as one sample or as several.
import { quoted, type Range } from "../../cells/cell";
import { withThousands } from "../../cells/numbers";
import { badInput } from "../../refusal";
import type { Assignment } from "../assignments";
import { keyOf } from "../heading";
import type { Paced } from "../paced";
import { placeIn } from "./frame";
import { seriesAt } from "./grid";
import { refuseLongForm, refuseSecondBlock } from "./keys";
import { refuseMixedCurrencies, refuseOtherFigures, refuseTotals } from "./outcome-checks";
import { refuseProbabilities } from "./probabilities";
import { readSeries } from "./read";
import type { Series } from "./series";
import { inOneUnit } from "./units";

/** What to do with several columns: a sample of each, one of their sums, or one of every number. */
export type Grouping = "column" | "sum" | "all";

/**
 * Blank cells under the outcomes arrive as zeros, and would thin out the tail. Zeros can be real, so they are refused
 * only where chance cannot explain them: in a run at the end, after gains and losses with no zero among them.
 */
function checkPadding(name: string, outcomes: Float64Array): void {
  const firstZero = outcomes.indexOf(0);
  const zeros = outcomes.length - firstZero;
  if (firstZero < 20 || zeros < 5 || outcomes.subarray(firstZero).some(Boolean)) return;
  if (!outcomes.some((outcome) => outcome > 0) || !outcomes.some((outcome) => outcome < 0)) return;
  throw badInput(
    `${name} ends in ${withThousands(zeros)} zeros, which is how Excel sends blank cells. Select only its ${withThousands(firstZero)} outcomes. If the zeros are real, move one of them to the top.`,
  );
}

function sumsOf(name: string, { frame, rows, columns, values }: Series): Float64Array {
  return Float64Array.from(rows, (row, at) => {
    const cells = values.subarray(at * columns.length, (at + 1) * columns.length);
    const gap = cells.findIndex(Number.isNaN);
    if (gap < 0 || cells.every(Number.isNaN)) return cells.reduce((sum, value) => sum + value);
    const cell = frame.rows[row][columns[gap]];
    // A blank adds nothing, as it does when Excel sends it. Text may stand for anything.
    if (cell === null || cell === "") return cells.reduce((sum, value) => sum + (value || 0), 0);
    throw badInput(
      `${placeIn(frame, name, row, columns[gap])} ${quoted(cell)} is not a number, so its row has no sum. Mend it, or clear the row.`,
    );
  });
}

function samplesOf(name: string, series: Series, by: Grouping | undefined): Float64Array[] {
  if (by === "column") return series.columns.map((_, column) => seriesAt(series, column));
  if (by === "sum") return [sumsOf(name, inOneUnit(name, series))];
  const [first, second] = series.headers.filter(
    (header, at, all) => all.findIndex((one) => keyOf(one) === keyOf(header)) === at,
  );
  // Headers over one row name its scenarios.
  if (by || second === undefined || series.rows.length === 1) return [inOneUnit(name, series).values];
  throw badInput(
    `${name} has columns under different headers, such as ${quoted(first)} and ${quoted(second)}. Add "by=column" to the options for a figure for each, or "by=sum" if they are parts of one P&L. If only one is a P&L, select it alone.`,
  );
}

function* checkOutcomes(name: string, series: Series, by: Grouping | undefined): Paced<void> {
  if (by !== "all") {
    const parts = ' Then "by=sum" adds them up. If each row is an outcome by itself, add "by=all" to the options.';
    yield* refuseLongForm(name, series, parts);
    refuseSecondBlock(name, series);
  }
  yield* refuseOtherFigures(name, series);
  if (by !== "column") refuseMixedCurrencies(name, series);
  if (by === "sum") yield* refuseTotals(name, inOneUnit(name, series));
}

/** The samples in a range. Dates, labels, row numbers, totals, text and blanks are left out. */
export function* readOutcomes(
  name: string,
  range: Range,
  by?: Grouping,
  columns?: readonly Assignment[],
): Paced<Float64Array[]> {
  const series = yield* readSeries(range, { name, columns, allowsGaps: true });
  if (series.columns.length === 0) return [series.values];
  yield* refuseProbabilities(name, series);
  const withGaps = samplesOf(name, series, by);
  yield* checkOutcomes(name, series, by);
  const samples: Float64Array[] = [];
  for (const sample of withGaps) {
    samples.push(sample.includes(NaN) ? sample.filter((value) => !Number.isNaN(value)) : sample);
    checkPadding(name, samples.at(-1)!);
    yield;
  }
  return samples;
}
