import type { Job } from "../../batch/task";
import { type Cell, type InputCell, isBlankOrZero, isCellError, type Range, type Table } from "../../cells/cell";
import { withThousands } from "../../cells/numbers";
import { noAnswer } from "../../refusal";
import { fewestOutcomes, sortedCopy, type Tail, tailCount, tailOf } from "../../engine/risk/tail";
import { choice, optional, type ValuesOf } from "../../settings/fields";
import { type Paced, paced } from "../../tables/paced";
import { readOutcomes } from "../../tables/series/outcomes";
import { TABLE_OPTIONS, tableArgument } from "../arguments/table";
import { type CellArgument, PLAIN_CONTEXT, type RangeArgument, readCell } from "../core/argument";
import { errorCell } from "../core/errors";
import { checkCellCount, type Formula } from "../core/formula";
import { tableFormula } from "../core/table-formula";
import { perform, task, Work } from "../core/work";
import { CONFIDENCE_OPTION } from "../core/simulated";

export const TAIL_CONFIDENCE = {
  ...CONFIDENCE_OPTION.confidence,
  help: "The confidence of VaR and CVaR: at 95%, they describe the worst 5% of the outcomes.",
};

export const confidence: CellArgument<"confidence", number> = {
  key: "confidence",
  name: "confidence",
  help: "0.99 or 99% looks at the worst 1% of the outcomes. 95% if omitted.",
  isOptional: true,
  readCell: (cell) => (isBlankOrZero(cell) ? TAIL_CONFIDENCE.default : TAIL_CONFIDENCE.read("confidence", cell)),
};

/** How many outcomes are in the tail, or a refusal if none is. `name` is what holds them. */
export function countInTail(name: string, outcomes: number, level: number): number {
  const count = tailCount(level, outcomes);
  if (count > 0) return count;
  throw noAnswer(
    `${name} gives too few outcomes, ${withThousands(outcomes)}: a confidence of ${level} needs at least ${withThousands(fewestOutcomes(level))}. Use more, or lower the confidence.`,
  );
}

/** Estimated microseconds to sort that many numbers. */
export const sortingCost = (count: number): number => 5 + 0.1 * count;

const tails = task({
  name: "tails",
  isCached: false,
  cost: ({ outcomes, counts }: { outcomes: Float64Array; counts: readonly number[] }) =>
    counts.reduce((sum, count) => sum + 0.001 * count, sortingCost(outcomes.length)),
  run({ outcomes, counts }) {
    const sorted = sortedCopy(outcomes);
    return counts.map((count) => tailOf(sorted, count));
  },
});

const confidences: RangeArgument<"confidence", Range> = {
  key: "confidence",
  name: "confidence",
  help: `${confidence.help} A range gives a result for each.`,
  isOptional: true,
  readRange: (range) => range ?? [[null]],
};

const OPTIONS = {
  by: optional(
    choice(
      "For several columns. column gives a figure for each, sum adds them first, and all takes them as one sample.",
      ["column", "sum", "all"],
    ),
  ),
  ...TABLE_OPTIONS,
};

/** One sample's measure at each confidence, or the error in its place. */
function* measuresOf(measure: keyof Tail, outcomes: Float64Array, levels: Range): Paced<Work<Table>> {
  const counts: number[] = [];
  /** The place of a confidence's count among the counts, or its error. */
  const placeOf = (cell: InputCell): Cell => {
    try {
      return counts.push(countInTail("pnl", outcomes.length, readCell(confidence, cell, PLAIN_CONTEXT) as number)) - 1;
    } catch (thrown) {
      return errorCell(thrown);
    }
  };
  const places = yield* paced(levels, (cells) => cells.map(placeOf));
  const work = counts.length > 0 ? tails({ outcomes, counts }) : Work.of<Tail[]>([]);
  return work.map((found) =>
    places.map((row) => row.map((place) => (isCellError(place) ? place : found[place as number][measure]))),
  );
}

function* measured(
  measure: keyof Tail,
  pnl: Range,
  given: Range,
  { by, columns }: ValuesOf<typeof OPTIONS>,
): Job<Table> {
  checkCellCount(given.length * given[0].length);
  const samples = yield* readOutcomes("pnl", pnl, by, columns);
  // Each column's figures stand under it, a row for each confidence.
  const levels = samples.length > 1 ? given.flat().map((level) => [level]) : given;
  checkCellCount(levels.length * samples.length);
  const work: Work<Table>[] = [];
  for (const outcomes of samples) work.push(yield* measuresOf(measure, outcomes, levels));
  const tables = yield* perform(Work.all(work));
  return levels.map((_, row) => tables.flatMap((table) => table[row]));
}

const tailFormula = (name: string, summary: string, measure: keyof Tail): Formula =>
  tableFormula({
    name,
    category: "Hedging and risk",
    summary,
    args: [
      tableArgument("pnl", "The outcomes, with profits positive. Text, dates and totals are left out."),
      confidences,
    ],
    options: OPTIONS,
    example: [[[-12, -7, -3, -1, 1, 2, 4, 5, 8, 11]], 0.8],
    compute: ({ pnl, confidence: levels }, options) => measured(measure, pnl, levels, options),
  });

export const TAIL_FORMULAS = [
  tailFormula(
    "RISK.VAR",
    "Value at risk: the k-th worst loss of M outcomes, with k = floor((1 - confidence)·M). A loss is positive.",
    "valueAtRisk",
  ),
  tailFormula(
    "RISK.CVAR",
    "Conditional value at risk, or expected shortfall: the mean of the k worst losses. A loss is positive.",
    "conditionalValueAtRisk",
  ),
];
