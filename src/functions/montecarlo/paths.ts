import { type PathsRequest, samplePaths } from "../../engine/models/simulation/steps";
import { choice, count } from "../../settings/fields";
import { MOST_STEPS } from "../../settings/schema";
import { drift, spot, vol, years } from "../arguments/market";
import type { CellArgument } from "../core/argument";
import { checkCellCount } from "../core/formula";
import { tableFormula } from "../core/table-formula";
import { task } from "../core/work";

/** The columns of a worksheet. */
const MOST_COLUMNS = 16_384;

function countArgument<Key extends string>(key: Key, help: string, most: number): CellArgument<Key, number> {
  const field = count(help, 1, 1, most);
  return { key, name: key, help, readCell: (cell) => field.read(key, cell) };
}

const drawPaths = task({
  name: "sample paths",
  cost: (request: PathsRequest) => request.count * (1 + 0.1 * request.steps),
  run: samplePaths,
  isCached: false,
});

export const paths = tableFormula({
  name: "MC.PATHS",
  category: "Monte Carlo",
  summary: "Sample paths of the spot, one per column. The first row is today.",
  args: [
    spot,
    years,
    drift,
    vol,
    countArgument("count", "How many paths.", MOST_COLUMNS),
    countArgument("steps", "Equal steps along each path.", MOST_STEPS),
  ],
  options: {
    sde: choice("How a step is taken. All three draw the same random numbers.", ["exact", "euler", "milstein"]),
  },
  example: [100, 1, 0.05, 0.2, 5, 12],
  compute(inputs, { sde, seed, sampling }) {
    checkCellCount(inputs.count * (inputs.steps + 1));
    return drawPaths({ ...inputs, sde, seed, sampling });
  },
});
