import { withThousands } from "../../cells/numbers";
import { noAnswer } from "../../refusal";
import type { Settings } from "../../settings/schema";
import { figure } from "../figures";
import { type Bench, PRECISE_ERROR } from "../study/bench";
import type { OnProgress } from "./search";

type Grid = Pick<Settings, "nodes" | "steps">;

/** Grids of one shape, each a rung finer than the one before. */
interface Ladder {
  readonly stepsPerNode: number;
  rung: number;
  /** The grid on the rung below, if it met the accuracy. */
  passed?: Grid;
}

const SHAPES = [1 / 16, 1 / 8, 1 / 4, 1 / 2, 1];
const RUNGS_PER_DOUBLING = 4;
const FIRST_RUNG_NODES = 12;
/** Nodes times steps, about half a minute's search. */
const MOST_POINTS = 8e6;
/** The spots beside the option's own that must pass too, in standard deviations. */
const NEIGHBOURS = [0, -0.1, 0.1];

function gridOn({ stepsPerNode, rung }: Ladder): Grid {
  const nodes = Math.round(FIRST_RUNG_NODES * 2 ** (rung / RUNGS_PER_DOUBLING));
  return { nodes, steps: Math.ceil(nodes * stepsPerNode) };
}

const points = ({ nodes, steps }: Grid): number => nodes * steps;

/**
 * The grid with the fewest points that meets the accuracy. Errors in spot and in time can cancel by luck on a coarse
 * grid, so one counts only if the spots on either side pass too, and so does the next finer grid.
 */
export async function cheapestGrid(bench: Bench, accuracy: number, onProgress?: OnProgress): Promise<Grid> {
  const { spot, strike, vol, years } = bench.study;
  const finest = 2 * PRECISE_ERROR * strike;
  if (accuracy < finest * (1 - 1e-9))
    throw noAnswer(
      `The precise price cannot confirm so small an error. Ask for ${figure(finest, 2)} or more, or use AMER.PRICE.`,
    );
  const spots = NEIGHBOURS.map((distance) => spot * Math.exp(distance * vol * Math.sqrt(years)));
  const precise = await bench.precisePrices(spots);
  const ladders: Ladder[] = SHAPES.map((stepsPerNode) => ({ stepsPerNode, rung: 0 }));
  const candidate = (ladder: Ladder): number => points(ladder.passed ?? gridOn(ladder));

  for (let pointsToGo = MOST_POINTS, fraction = 0; ;) {
    const ladder = ladders.reduce((cheapest, other) => (candidate(other) < candidate(cheapest) ? other : cheapest));
    const grid = gridOn(ladder);
    if (candidate(ladder) > MOST_POINTS)
      throw noAnswer(
        "No grid within reach meets it. Ask for less, check the grid's other settings, or use AMER.PRICE.",
      );
    // The grids grow by a steady factor, so the work done is in proportion to the latest one's points.
    fraction = Math.max(fraction, candidate(ladder) / (candidate(ladder) + pointsToGo));
    onProgress?.(`${withThousands(grid.nodes)} nodes, ${withThousands(grid.steps)} steps`, fraction);
    const prices = await bench.table("AMER.PSOR", { spots, settings: grid });
    const error = Math.max(
      ...prices.map(([price], index) => (typeof price === "number" ? Math.abs(price - precise[index]) : Infinity)),
    );
    if (error <= accuracy && ladder.passed) return ladder.passed;
    ladder.passed = error <= accuracy ? grid : undefined;
    pointsToGo = Math.min(MOST_POINTS, points(grid) * Math.max(0.25, error / accuracy - 1));
    // A doubling at best quarters the error, so a grid that is far off can skip half the rungs that this implies.
    const rungsShort = (RUNGS_PER_DOUBLING * Math.log2(error / accuracy)) / 2;
    ladder.rung += Math.max(1, Math.min(RUNGS_PER_DOUBLING, Math.floor(rungsShort / 2)));
  }
}
