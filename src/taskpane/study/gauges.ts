import type { SettingGroup, Settings } from "../../settings/schema";
import { duration, figure } from "../figures";
import { type Bench, numberIn, PRECISE_ERROR } from "./bench";
import type { Reading } from "./readings";
import { type Study, typeOf } from "./study";
import { timed } from "./timing";

export interface Measured {
  readonly readings: readonly Reading[];
  /** For one cell. */
  readonly milliseconds: number;
}

/** Measures what a group of settings buys for the option under study. */
export interface Gauge {
  readonly formula: string;
  /** The name of its measure of accuracy. */
  readonly measure: string;
  /** What it prices, where that need not be the option under study. */
  noteOn?(study: Study): string;
  read(bench: Bench, settings?: Partial<Settings>): Promise<Measured>;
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
      const readings: Reading[] = [
        [formula, figure(price, 6)],
        [measure, error < floor ? `< ${figure(floor, 2)}` : figure(error, 2)],
        [TIME, duration(milliseconds)],
      ];
      return { readings, milliseconds };
    },
  };
}

const simulationGauge: Gauge = {
  formula: "MC.PRICE",
  measure: "95% interval",
  noteOn: (study) => `As a European ${typeOf(study)}, with no early exercise.`,
  async read(bench, settings) {
    const { row, milliseconds } = await timed(bench, this.formula, { settings, options: { show: "price,high" } });
    const [price, high] = row.map(numberIn);
    const readings: Reading[] = [
      [this.formula, figure(price, 6)],
      [this.measure, `± ${figure(high - price, 2)}`],
      [TIME, duration(milliseconds)],
    ];
    return { readings, milliseconds };
  },
};

export const GAUGES = {
  Grid: errorGauge("AMER.PSOR"),
  American: errorGauge("AMER.PRICE"),
  "Monte Carlo": simulationGauge,
} satisfies Partial<Record<SettingGroup, Gauge>>;
