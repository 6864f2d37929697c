import type { Job } from "../../batch/task";
import { type Cell, type InputCell, isBlank, isCellError, type Range, type Table } from "../../cells/cell";
import { withThousands } from "../../cells/numbers";
import { noAnswer } from "../../refusal";
import { fewestOutcomes, sortedCopy, type Tail, tailCount, tailOf } from "../../engine/risk/tail";
import { type CellArgument, PLAIN_CONTEXT, type RangeArgument, readCell } from "../core/argument";
import { errorCell } from "../core/errors";
import { checkCellCount, type Formula } from "../core/formula";
import { tableFormula } from "../core/table-formula";
import { perform, task } from "../core/work";
import { CONFIDENCE_OPTION } from "../core/simulated";
import { forEachRow, largeRange, readOutcomes } from "./numbers";

export const TAIL_CONFIDENCE = {
  ...CONFIDENCE_OPTION.confidence,
  help: "The confidence of VaR and CVaR: at 95%, they describe the worst 5% of the outcomes.",
};

export const confidence: CellArgument<"confidence", number> = {
  key: "confidence",
  name: "confidence",
  help: "0.99 or 99% looks at the worst 1% of the outcomes. 95% if omitted.",
  isOptional: true,
  readCell: (cell) => (isBlank(cell) ? TAIL_CONFIDENCE.default : TAIL_CONFIDENCE.read("confidence", cell)),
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

function* measured(measure: keyof Tail, pnl: Range, levels: Range): Job<Table> {
  checkCellCount(levels.length * levels[0].length);
  const outcomes = yield* readOutcomes("pnl", pnl);
  const counts: number[] = [];
  /** The place of a confidence's count among the counts, or its error. */
  const placeOf = (cell: InputCell): Cell => {
    try {
      return counts.push(countInTail("pnl", outcomes.length, readCell(confidence, cell, PLAIN_CONTEXT) as number)) - 1;
    } catch (thrown) {
      return errorCell(thrown);
    }
  };
  const places: Table = [];
  yield* forEachRow(levels, 0, (cells) => places.push(cells.map(placeOf)));
  const found = counts.length > 0 ? yield* perform(tails({ outcomes, counts })) : [];
  return places.map((row) => row.map((place) => (isCellError(place) ? place : found[place as number][measure])));
}

const tailFormula = (name: string, summary: string, measure: keyof Tail): Formula =>
  tableFormula({
    name,
    category: "Hedging and risk",
    summary,
    args: [largeRange("pnl", "The outcomes, with profits positive. Text is skipped."), confidences],
    takesNoOptions: true,
    example: [[[-12, -7, -3, -1, 1, 2, 4, 5, 8, 11]], 0.8],
    compute: ({ pnl, confidence: levels }) => measured(measure, pnl, levels),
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
