import type { Table } from "../../cells/cell";
import { withThousands } from "../../cells/numbers";
import { type Chart, type ChartView, constant } from "../charts/chart";
import { figure } from "../figures";
import { columnOf, numberIn } from "../study/bench";

/** Past this many paths in all, a chart looks no further ahead and tries fewer seeds. */
const MOST_PATHS_IN_CHART = 1e8;
const SEEDS = { most: 20, fewest: 3 };

/** Rows that hold price, stderr, low and high from column `first`, against the closed form. */
function estimates(
  table: Table,
  first: number,
  exact: number[],
  look: "dotted" | "points",
): Pick<Chart, "y" | "series" | "shade"> {
  return {
    y: { title: "European price" },
    series: [
      { label: "Estimate", values: columnOf(table, first), look },
      { label: "High", values: columnOf(table, first + 3), look: "edge", color: 0 },
      { label: "Low", values: columnOf(table, first + 2), look: "edge", color: 0 },
      { label: "Closed form", values: exact, look: "dashed", color: 2 },
    ],
    shade: { label: "95% interval", from: 1, to: 2 },
  };
}

export const pathsConvergence: ChartView = {
  title: "Monte Carlo against paths",
  dependsOn: ["Monte Carlo"],
  async compute(bench) {
    const { paths } = bench.settings;
    const [exact, [now], table] = await Promise.all([
      bench.value("BS.PRICE"),
      bench.table("MC.STATS"),
      bench.table("MC.CONVERGE", { settings: { paths: 8 * paths <= MOST_PATHS_IN_CHART ? 4 * paths : paths } }),
    ]);
    const [price, , , high] = now.map(numberIn);
    const xs = table.map(([count]) => numberIn(count));
    return {
      x: { title: "Paths", isLog: true, values: xs },
      ...estimates(table, 1, constant(xs, exact), "dotted"),
      marks: [{ x: paths, label: "Now" }],
      finding: `On ${withThousands(paths)} paths the estimate is ${figure(price, 6)} ± ${figure(high - price, 2)}, and the closed form ${figure(exact, 6)}. Four times the paths halve the band.`,
    };
  },
};

export const seedSpread: ChartView = {
  title: "Monte Carlo across seeds",
  dependsOn: ["Monte Carlo"],
  async compute(bench) {
    const { paths, seed } = bench.settings;
    const count = Math.max(SEEDS.fewest, Math.min(SEEDS.most, Math.floor(MOST_PATHS_IN_CHART / paths)));
    const first = Math.min(seed, 2 ** 32 - count);
    const seeds = Array.from({ length: count }, (_, index) => first + index);
    const [exact, tables] = await Promise.all([
      bench.value("BS.PRICE"),
      Promise.all(seeds.map((value) => bench.table("MC.STATS", { settings: { seed: value } }))),
    ]);
    const rows = tables.map(([row]) => row.map(numberIn));
    const prices = rows.map(([price]) => price);
    const covering = rows.filter(([, , low, high]) => low <= exact && exact <= high).length;
    return {
      x: { title: "Seed", values: seeds },
      ...estimates(rows, 0, constant(seeds, exact), "points"),
      marks: [{ x: seed, label: "Now" }],
      finding: `Over ${count} seeds the estimates span ${figure(Math.max(...prices) - Math.min(...prices), 2)}. The closed form lies in ${covering} of the ${count} intervals, where 95% is expected.`,
    };
  },
};
