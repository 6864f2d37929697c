import type { Cell } from "../../cells/cell";
import { withThousands } from "../../cells/numbers";
import { SOBOL_COST } from "../../functions/core/simulated";
import { noAnswer } from "../../refusal";
import { MOST_PATHS, type Settings } from "../../settings/schema";
import { figure } from "../figures";
import { type Bench, numberIn } from "../study/bench";
import type { OnProgress } from "./search";

type Paths = Pick<Settings, "paths" | "sampling">;

export const SAMPLING_NAMES = { random: "random", sobol: "Sobol" } as const;

const PILOT_PATHS = 100_000;
/** With fewer, the interval's own width is too rough to go by. */
const FEWEST_PATHS = 1000;
/** An interval narrows with this power of the paths. Sobol's does so at best. */
const ORDERS = { random: 0.5, sobol: 1.5 };

function toTwoDigits(count: number): number {
  const unit = 10 ** (Math.floor(Math.log10(count)) - 1);
  return unit * Math.ceil(count / unit);
}

/** Sobol's interval is rough, so its paths aim short and go on by doubling, which steps over no count that would do. */
const nextPaths = ({ paths, sampling }: Paths, needed: number): number =>
  sampling === "random" ? toTwoDigits(needed) : Math.max(2 * paths, 2 ** Math.floor(Math.log2(needed / 2)));

const costOf = ({ paths, sampling }: Paths): number => paths * (sampling === "sobol" ? SOBOL_COST : 1);

/**
 * The sampling and paths that cost least, of those whose 95% interval reaches no further than the accuracy on either
 * side. The two samplings take turns, the cheaper first, so the dearer is never run at its full size.
 */
export async function cheapestPaths(bench: Bench, accuracy: number, onProgress?: OnProgress): Promise<Paths> {
  const run = async (settings: Paths): Promise<readonly Cell[]> =>
    (await bench.table("MC.PRICE", { settings, options: { show: "price,high" } }))[0];
  function neededAfter({ paths, sampling }: Paths, row: readonly Cell[]): number {
    const [price, high] = row.map(numberIn);
    return paths * ((high - price) / accuracy) ** (1 / ORDERS[sampling]);
  }
  const pilot: Paths = { paths: PILOT_PATHS, sampling: "random" };
  const candidates: Paths[] = [
    { paths: toTwoDigits(Math.max(FEWEST_PATHS, neededAfter(pilot, await run(pilot)))), sampling: "random" },
    { paths: 2 ** Math.ceil(Math.log2(FEWEST_PATHS)), sampling: "sobol" },
  ];
  for (let fraction = 0; ;) {
    const [tried] = candidates.filter(({ paths }) => paths <= MOST_PATHS).sort((a, b) => costOf(a) - costOf(b));
    if (!tried) {
      const fewest = Math.min(...candidates.map(({ paths }) => paths));
      throw noAnswer(
        `It would take at least ${figure(fewest, 2)} paths, and the limit is ${withThousands(MOST_PATHS)}. Ask for less.`,
      );
    }
    onProgress?.(`${withThousands(tried.paths)} ${SAMPLING_NAMES[tried.sampling]} paths`, fraction);
    const row = await run(tried);
    // Too few paths for a far strike are refused. The pilot was not, so doubling ends.
    const isTooFew = typeof row[0] !== "number" && tried.paths < PILOT_PATHS;
    const needed = isTooFew ? 2 * tried.paths : neededAfter(tried, row);
    if (needed <= tried.paths) return tried;
    fraction = Math.max(fraction, tried.paths / (tried.paths + needed));
    candidates[candidates.indexOf(tried)] = { ...tried, paths: nextPaths(tried, needed) };
  }
}
