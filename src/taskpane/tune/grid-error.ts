import { MOST_NODES, MOST_STEPS } from "../../settings/schema";
import { type ChartView, constant, GREY } from "../charts/chart";
import { figure } from "../figures";
import { PRECISE_ERROR } from "../study/bench";

/** The grids around the draft's, each √2 times as fine as the one before. */
const SCALES = [-6, -5, -4, -3, -2, -1, 0, 1, 2, 3, 4].map((halves) => 2 ** (halves / 2));
const FEWEST_NODES = 10;
/** Nodes times steps. A grid finer than the draft's is left out past this, about a second's work. */
const MOST_POINTS = 4e6;

export const gridError: ChartView = {
  title: "Error against grid size",
  dependsOn: ["Grid"],
  async compute(bench) {
    const { nodes, steps } = bench.settings;
    const grids = SCALES.map((scale) => ({
      nodes: Math.round(scale * nodes),
      steps: Math.max(1, Math.round(scale * steps)),
    })).filter(
      (grid) =>
        grid.nodes >= FEWEST_NODES &&
        (grid.nodes <= nodes ||
          (grid.nodes <= MOST_NODES && grid.steps <= MOST_STEPS && grid.nodes * grid.steps <= MOST_POINTS)),
    );
    const [[precise], price, tables] = await Promise.all([
      bench.precisePrices(),
      bench.value("AMER.PSOR"),
      Promise.all(grids.map((settings) => bench.table("AMER.PSOR", { settings }))),
    ]);
    const xs = grids.map((grid) => grid.nodes);
    const floor = PRECISE_ERROR * bench.study.strike;
    // An error of exactly 0, as where the option is exercised at once, has no place on a log scale.
    const errors = tables.map(([[cell]]) =>
      typeof cell === "number" && Math.abs(cell - precise) > floor / 1000 ? Math.abs(cell - precise) : null,
    );
    const error = Math.abs(price - precise);
    const size = error < floor ? `within ${figure(floor, 2)} of` : `${figure(error, 2)} from`;
    return {
      x: { title: "Nodes", isLog: true, values: xs },
      y: { title: "Error in price", isLog: true },
      series: [
        { label: "AMER.PSOR's error", values: errors, look: "dotted" },
        { label: "Precise price's own accuracy", values: constant(xs, floor), look: "dashed", color: GREY },
      ],
      marks: [{ x: nodes, label: `Now ${nodes} × ${steps}` }],
      finding: `On ${nodes} nodes and ${steps} steps the price is ${size} the precise ${figure(precise, 7)}. The steps grow in proportion to the nodes.`,
    };
  },
};
