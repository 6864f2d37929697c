import { type ChartView, constant } from "../charts/chart";
import { figure } from "../figures";
import { columnOf, numberIn } from "../study/bench";

/** Past this many paths in all, the chart tries fewer seeds. */
const MOST_PATHS_IN_CHART = 1e8;
const SEEDS = { most: 20, fewest: 3 };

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
      y: { title: "European price" },
      series: [
        { label: "Estimate", values: prices, look: "points" },
        { label: "High", values: columnOf(rows, 3), look: "edge", color: 0 },
        { label: "Low", values: columnOf(rows, 2), look: "edge", color: 0 },
        { label: "Closed form", values: constant(seeds, exact), look: "dashed", color: 2 },
      ],
      shade: { label: "95% interval", from: 1, to: 2 },
      marks: [{ x: seed, label: "Now" }],
      finding: `Over ${count} seeds the estimates span ${figure(Math.max(...prices) - Math.min(...prices), 2)}. The closed form lies in ${covering} of the ${count} intervals, where 95% is expected.`,
    };
  },
};
