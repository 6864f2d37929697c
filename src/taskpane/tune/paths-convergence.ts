import { withThousands } from "../../cells/numbers";
import { type Chart, type ChartView, GREY } from "../charts/chart";
import { figure } from "../figures";
import { type Bench, numberIn } from "../study/bench";

/** The chart ends at about four times the paths that are set, within these. */
const LAST_PATHS = { fewest: 2 ** 12, most: 2 ** 25 };

interface Estimate {
  readonly paths: number;
  readonly price: number;
  readonly low: number;
  readonly high: number;
}

type Look = (random: Estimate[], sobol: Estimate[], exact: number) => Pick<Chart, "y" | "series" | "shade">;

const reachOf = ({ price, high }: Estimate): number => high - price;

const errors: Look = (random, sobol, exact) => ({
  y: { title: "Error in European price", isLog: true },
  series: Object.entries({ Random: random, Sobol: sobol }).flatMap(([name, rows], color) => [
    // A log axis has no place for 0.
    { label: `${name}, 95% ±`, values: rows.map((row) => reachOf(row) || null), color },
    {
      label: `${name}'s error`,
      values: rows.map(({ price }) => Math.abs(price - exact) || null),
      look: "points",
      color,
    },
  ]),
});

const prices: Look = (random, sobol, exact) => ({
  y: { title: "European price" },
  series: [
    { label: "Random", values: random.map(({ price }) => price), look: "dotted" },
    { label: "High", values: random.map(({ high }) => high), look: "edge", color: 0 },
    { label: "Low", values: random.map(({ low }) => low), look: "edge", color: 0 },
    { label: "Sobol", values: sobol.map(({ price }) => price), look: "dotted", color: 1 },
    { label: "Closed form", values: sobol.map(() => exact), look: "dashed", color: GREY },
  ],
  shade: { label: "Random, 95%", from: 1, to: 2 },
});

const LOOKS: Record<string, Look> = { Error: errors, Estimate: prices };

/** On powers of two, where both samplings take the very same paths. */
async function doublings(bench: Bench, sampling: "random" | "sobol"): Promise<Estimate[]> {
  const wanted = 2 ** Math.round(Math.log2(4 * bench.settings.paths));
  const last = Math.max(LAST_PATHS.fewest, Math.min(LAST_PATHS.most, wanted));
  const table = await bench.table("MC.CONVERGE", { settings: { paths: last, sampling } });
  return table.map((row) => {
    const [paths, price, , low, high] = row.map(numberIn);
    return { paths, price, low, high };
  });
}

export const pathsConvergence: ChartView = {
  title: "Monte Carlo against paths",
  dependsOn: ["Monte Carlo"],
  choice: { label: "Show", values: Object.keys(LOOKS) },
  async compute(bench, choice) {
    const { paths } = bench.settings;
    const [exact, random, sobol] = await Promise.all([
      bench.value("BS.PRICE"),
      doublings(bench, "random"),
      doublings(bench, "sobol"),
    ]);
    const xs = random.map((row) => row.paths);
    const gaps = xs.map((count) => Math.abs(count - paths));
    const nearest = gaps.indexOf(Math.min(...gaps));
    const [randomReach, sobolReach] = [random, sobol].map((rows) => figure(reachOf(rows[nearest]), 2));
    return {
      x: { title: "Paths", isLog: true, values: xs },
      ...LOOKS[choice](random, sobol, exact),
      marks: paths >= xs[0] && paths <= xs[xs.length - 1] ? [{ x: paths, label: "Now" }] : [],
      finding: `The closed form is ${figure(exact, 6)}. On ${withThousands(xs[nearest])} paths the 95% interval is ± ${randomReach} with random sampling, and ± ${sobolReach} with Sobol. Four times the paths halve the first.`,
    };
  },
};
