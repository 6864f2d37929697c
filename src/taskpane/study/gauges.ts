import type { SettingGroup, Settings } from "../../settings/schema";
import { duration, figure } from "../figures";
import { type Bench, numberIn, PRECISE_ERROR } from "./bench";
import type { Reading } from "./readings";
import { timed } from "./timing";

/** Measures what a group of settings buys for the option under study. */
export interface Gauge {
  readonly formula: string;
  /** The name of its measure of accuracy. */
  readonly measure: string;
  read(bench: Bench, settings?: Partial<Settings>): Promise<Reading[]>;
}

export const TIME = "Time per cell";

function errorGauge(formula: string): Gauge {
  const measure = "Error";
  return {
    formula,
    measure,
    async read(bench, settings) {
      const [precise] = await bench.precisePrices();
      const { row, milliseconds } = await timed(bench, formula, { settings });
      const price = numberIn(row[0]);
      const error = Math.abs(price - precise);
      const floor = PRECISE_ERROR * bench.study.strike;
      return [
        [formula, figure(price, 6)],
        [measure, error < floor ? `< ${figure(floor, 2)}` : figure(error, 2)],
        [TIME, duration(milliseconds)],
      ];
    },
  };
}

const simulationGauge: Gauge = {
  formula: "MC.PRICE",
  measure: "95% interval",
  async read(bench, settings) {
    const { row, milliseconds } = await timed(bench, this.formula, { settings, options: { show: "price,high" } });
    const [price, high] = row.map(numberIn);
    return [
      [this.formula, figure(price, 6)],
      [this.measure, `± ${figure(high - price, 2)}`],
      [TIME, duration(milliseconds)],
    ];
  },
};

export const GAUGES = {
  Grid: errorGauge("AMER.PSOR"),
  American: errorGauge("AMER.PRICE"),
  "Monte Carlo": simulationGauge,
} satisfies Partial<Record<SettingGroup, Gauge>>;
