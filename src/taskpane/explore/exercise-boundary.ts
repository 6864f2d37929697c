import { CALL } from "../../engine/market/contract";
import { type ChartView, constant, GREY, type Series } from "../charts/chart";
import { figure } from "../figures";
import { columnOf, numberIn } from "../study/bench";
import { paidDividends, styleOf } from "../study/study";

export const exerciseBoundary: ChartView = {
  title: "Exercise boundary",
  dependsOn: ["American"],
  async compute(bench) {
    const { study } = bench;
    const table = await bench.table("AMER.BOUNDARY");
    const times = table.map(([yearsLeft]) => Number((study.years - numberIn(yearsLeft)).toPrecision(12)));
    const look = styleOf(study) === "American" ? undefined : "points";
    const critical = columnOf(table, 1);
    const far: Series[] = table[0].length > 2 ? [{ label: "Far edge", values: columnOf(table, 2), look }] : [];
    const [edge, side] = study.side === CALL ? (["top", "above"] as const) : (["bottom", "below"] as const);
    const today = times[0] === 0 ? critical[0] : null;
    const where = far.length > 0 ? `between ${figure(far[0].values[0] ?? 0, 5)} and` : `at or ${side}`;
    return {
      x: { title: "Years from today", values: times },
      y: { title: "Spot" },
      series: [
        { label: "Critical spot", values: critical, look },
        ...far,
        { label: "Today's spot", values: constant(times, study.spot), look: "dashed", color: GREY },
      ],
      shade: { label: "Exercise region", from: 0, to: far.length > 0 ? 1 : edge },
      marks: paidDividends(study).map(({ years, amount }) => ({ x: years, label: `Dividend ${figure(amount, 4)}` })),
      finding:
        today === null
          ? "Exercising today is not best at any spot. Later it is, inside the shaded region."
          : `Exercising today is best with the spot ${where} ${figure(today, 5)}.`,
    };
  },
};
