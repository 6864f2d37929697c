import { type ChartView, GREY } from "../charts/chart";
import { columnOf } from "../study/bench";
import { styleOf } from "../study/study";
import { levelsAround } from "./around";

export const priceAgainstStrike: ChartView = {
  title: "Price against strike",
  dependsOn: ["American"],
  async compute(bench) {
    const strikes = levelsAround(bench.study);
    const style = styleOf(bench.study);
    const [early, european, bounds] = await Promise.all([
      style !== "European" && bench.column("AMER.PRICE", { strikes }),
      bench.column("BS.PRICE", { strikes }),
      bench.table("BS.BOUNDS", { strikes }),
    ]);
    return {
      x: { title: "Strike", values: strikes },
      y: { title: "Price" },
      series: [
        { label: "Upper bound", values: columnOf(bounds, 1), look: "dashed", color: GREY },
        { label: "Lower bound", values: columnOf(bounds, 0), look: "dashed", color: GREY },
        ...(early ? [{ label: style, values: early, color: 0 }] : []),
        { label: "European", values: european, color: 1 },
      ],
      shade: { label: "Possible European prices", from: 0, to: 1 },
      marks: [{ x: bench.study.strike, label: "Strike" }],
      finding: "A European price outside the bounds is an arbitrage at any vol, and has no implied vol.",
    };
  },
};
