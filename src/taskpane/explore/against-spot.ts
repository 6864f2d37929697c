import { findFormula } from "../../functions/catalogue";
import { ALL_GREEK_COLUMNS } from "../../functions/core/columns";
import { type ChartView, GREY } from "../charts/chart";
import { capitalised, figure } from "../figures";
import { styleOf } from "../study/study";
import { levelsAround } from "./around";

export const priceAgainstSpot: ChartView = {
  title: "Price against spot",
  dependsOn: ["American"],
  async compute(bench) {
    const { study } = bench;
    const spots = levelsAround(study);
    const [early, european, premium] = await Promise.all([
      bench.column("AMER.PRICE", { spots }),
      bench.column("BS.PRICE", { spots }),
      bench.value("AMER.PRICE", { options: { show: "premium" } }),
    ]);
    const style = styleOf(study);
    return {
      x: { title: "Spot", values: spots },
      y: { title: "Price" },
      series: [
        ...(style === "European" ? [] : [{ label: style, values: early }]),
        { label: "European", values: european, color: 1 },
        {
          label: "Payoff",
          values: spots.map((spot) => Math.max(0, study.side * (spot - study.strike))),
          look: "dashed",
          color: GREY,
        },
      ],
      marks: [{ x: study.spot, label: "Spot" }],
      finding:
        style === "European"
          ? "Its price today, and its payoff at expiry."
          : `At today's spot, early exercise adds ${premium > 1e-9 * study.strike ? figure(premium, 4) : "nothing"} to the European price.`,
    };
  },
};

type Greek = keyof typeof ALL_GREEK_COLUMNS;

const GREEKS = Object.keys(ALL_GREEK_COLUMNS).filter((name) => name !== "price");

export const greekAgainstSpot: ChartView = {
  title: "Greeks against spot",
  dependsOn: ["American"],
  choice: { label: "Greek", values: GREEKS },
  async compute(bench, greek) {
    const spots = levelsAround(bench.study);
    const variation = { spots, options: { show: greek } };
    const style = styleOf(bench.study);
    const isKnown = greek in findFormula("AMER.PRICE")!.columns;
    const [early, european] = await Promise.all([
      isKnown && style !== "European" && bench.column("AMER.PRICE", variation),
      bench.column("BS.PRICE", variation),
    ]);
    return {
      x: { title: "Spot", values: spots },
      y: { title: capitalised(greek) },
      series: [...(early ? [{ label: style, values: early }] : []), { label: "European", values: european, color: 1 }],
      marks: [{ x: bench.study.spot, label: "Spot" }],
      finding: `${ALL_GREEK_COLUMNS[greek as Greek].help}${isKnown ? "" : " It is given for the European option only."}`,
    };
  },
};
