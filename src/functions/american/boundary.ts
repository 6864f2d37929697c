import type { CellError } from "../../cells/cell";
import { autoCost } from "../../engine/american/auto";
import { criticalSpots } from "../../engine/american/critical-spots";
import { boundaryCount } from "../../engine/american/region";
import type { Accuracy } from "../../engine/greeks/valuation";
import type { Contract, Exercise } from "../../engine/market/contract";
import { CURVED_ARGUMENTS, contractOf } from "../arguments/contract";
import { tableFormula } from "../core/table-formula";
import { task } from "../core/work";
import { EXERCISE_OPTIONS, exerciseOf } from "./options";

const traced = task({
  name: "exercise boundary",
  cost: ({ contract, exercise }: { contract: Contract; exercise: Exercise; accuracy: Accuracy }) =>
    autoCost(contract, exercise, "precise"),
  run: ({ contract, exercise, accuracy }) => criticalSpots(contract, exercise, accuracy),
});

const NO_EDGE: CellError = {
  error: "#N/A",
  message: "At this time no spot within reach makes exercise worthwhile. Hold the option.",
};

export const boundary = tableFormula({
  name: "AMER.BOUNDARY",
  category: "Early exercise",
  summary:
    "Rows of years left and the critical spot for exercise, from today to expiry, with a third column where the region has two edges.",
  args: CURVED_ARGUMENTS,
  options: EXERCISE_OPTIONS,
  header: ["years left", "critical spot", "far edge"],
  example: ["put", 100, 100, 1, 0.05, 0.2],
  compute(inputs, options) {
    const contract = contractOf(inputs, options);
    const columns = boundaryCount(contract) === 2 ? [0, 1] : [0];
    return traced({ contract, exercise: exerciseOf(options), accuracy: options.accuracy }).map((rows) =>
      rows.map(({ yearsLeft, edges }) => [yearsLeft, ...columns.map((edge) => edges[edge] ?? NO_EDGE)]),
    );
  },
});
