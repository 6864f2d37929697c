import { quoted } from "../../cells/cell";
import { readNumber, withThousands } from "../../cells/numbers";
import { badInput, noAnswer } from "../../refusal";
import { MOST_PATHS, type Settings } from "../../settings/schema";
import { figure } from "../figures";
import { type Bench, numberIn, PRECISE_ERROR } from "../study/bench";

const CENTS = /\s*(cents?|c|¢)\s*$/i;

/** An accuracy in the price's own units, typed as "0.001" or "0.1 cent". */
export function readAccuracy(text: string): number {
  if (text.includes("%"))
    throw badInput(`accuracy ${quoted(text)} is a percentage. Enter an amount, such as 0.001 or 0.1 cent.`);
  const value = readNumber("accuracy", text.replace(CENTS, "")) / (CENTS.test(text) ? 100 : 1);
  if (value > 0) return value;
  throw badInput(`accuracy ${quoted(text)} must be above 0. Enter an amount, such as 0.001 or 0.1 cent.`);
}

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
export async function cheapestGrid(bench: Bench, accuracy: number): Promise<Grid> {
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

  for (;;) {
    const ladder = ladders.reduce((cheapest, other) => (candidate(other) < candidate(cheapest) ? other : cheapest));
    const grid = gridOn(ladder);
    if (candidate(ladder) > MOST_POINTS)
      throw noAnswer(
        "No grid within reach meets it. Ask for less, check the grid's other settings, or use AMER.PRICE.",
      );
    const prices = await bench.table("AMER.PSOR", { spots, settings: grid });
    const error = Math.max(
      ...prices.map(([price], index) => (typeof price === "number" ? Math.abs(price - precise[index]) : Infinity)),
    );
    if (error <= accuracy && ladder.passed) return ladder.passed;
    ladder.passed = error <= accuracy ? grid : undefined;
    // A doubling at best quarters the error, so a grid that is far off can skip half the rungs that this implies.
    const rungsShort = (RUNGS_PER_DOUBLING * Math.log2(error / accuracy)) / 2;
    ladder.rung += Math.max(1, Math.min(RUNGS_PER_DOUBLING, Math.floor(rungsShort / 2)));
  }
}

const PILOT_PATHS = 100_000;
/** With fewer, the interval's own width is too rough to go by. */
const FEWEST_PATHS = 1000;

function roundedUp(count: number): number {
  const unit = 10 ** (Math.floor(Math.log10(count)) - 1);
  return unit * Math.ceil(count / unit);
}

/** The fewest paths, to two digits, whose 95% interval reaches no further than the accuracy on either side. */
export async function fewestPaths(bench: Bench, accuracy: number): Promise<Pick<Settings, "paths">> {
  const run = async (paths: number) =>
    (await bench.table("MC.PRICE", { settings: { paths }, options: { show: "price,high" } }))[0];
  // The interval narrows with the root of the paths.
  function needed(paths: number, row: Awaited<ReturnType<typeof run>>): number {
    const [price, high] = row.map(numberIn);
    return paths * ((high - price) / accuracy) ** 2;
  }
  let paths = roundedUp(Math.max(FEWEST_PATHS, needed(PILOT_PATHS, await run(PILOT_PATHS))));
  while (paths <= MOST_PATHS) {
    const row = await run(paths);
    // Too few paths for a far strike are refused. The pilot was not, so doubling ends.
    const next = typeof row[0] !== "number" && paths < PILOT_PATHS ? 2 * paths : needed(paths, row);
    if (next <= paths) return { paths };
    paths = roundedUp(next);
  }
  throw noAnswer(
    `It would take about ${figure(paths, 2)} paths, and the limit is ${withThousands(MOST_PATHS)}. Ask for less.`,
  );
}
