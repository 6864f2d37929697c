import { exactly, gridCost } from "../../engine/american/grid/valuation";
import { valueOnGrid } from "../../engine/american/grid/on-grid";
import type { Detail } from "../../engine/greeks/valuation";
import type { Contract, Exercise } from "../../engine/market/contract";
import type { GridSettings } from "../../engine/grid/problem";
import { badInput } from "../../refusal";
import { choice, type Field } from "../../settings/fields";
import { SETTINGS } from "../../settings/schema";
import { CURVED_ARGUMENTS, contractOf } from "../arguments/contract";
import { GREEK_COLUMNS, withFiniteGreeks } from "../core/columns";
import { rowFormula } from "../core/row-formula";
import { task, Work } from "../core/work";
import { spotDropCost } from "../european/price";
import { automatic } from "./automatic";
import { detailOf, EXERCISE_OPTIONS, exerciseOf, gridSettingsOf } from "./options";

interface GridRequest {
  readonly contract: Contract;
  readonly exercise: Exercise;
  readonly settings: GridSettings;
  readonly detail: Detail;
}

export const onGrid = task({
  name: "grid",
  cost: ({ contract, exercise, settings, detail }: GridRequest) =>
    gridCost(contract, exercise, settings) +
    spotDropCost(contract.dividends) +
    (detail === "all-greeks" ? 4 * gridCost(contract, exercise, exactly(settings)) : 0),
  run: ({ contract, exercise, settings, detail }) => valueOnGrid(contract, exercise, settings, detail),
});

/** Stands in for a setting that AMER.PSOR does not follow: the pane's is left aside, and another in `options` is refused. */
function always<const Value extends string>(setting: "scheme" | "solver", value: Value): Field<Value> {
  return {
    ...choice(`Always ${value}, whatever the pane holds. AMER.PRICE with method=grid takes the others.`, [value]),
    read(name, cell) {
      const asked = SETTINGS[setting].read(name, cell);
      if (asked === value || asked === "auto") return value;
      throw badInput(
        `AMER.PSOR is always Crank-Nicolson with PSOR, so it cannot take ${name}=${asked}. Use AMER.PRICE with "method=grid; ${name}=${asked}".`,
      );
    },
  };
}

export const psor = rowFormula({
  name: "AMER.PSOR",
  category: "Early exercise",
  summary: "An American option's price by Crank-Nicolson with a Rannacher start and PSOR, on the pane's grid.",
  args: CURVED_ARGUMENTS,
  options: { ...EXERCISE_OPTIONS, scheme: always("scheme", "crank-nicolson"), solver: always("solver", "psor") },
  columns: {
    ...GREEK_COLUMNS,
    error: { help: "An estimate of the price's error: its distance from AMER.PRICE at accuracy=precise." },
    iterations: { help: "PSOR's mean sweeps a time step. 0 where there is no early exercise to solve for." },
  },
  show: ["price"],
  example: ["put", 100, 100, 1, 0.05, 0.2],
  compute(inputs, options) {
    const contract = contractOf(inputs, options);
    const exercise = exerciseOf(options);
    const settings = gridSettingsOf(options, "psor");
    const valuation = onGrid({ contract, exercise, settings, detail: detailOf(options.show) });
    if (!options.show.includes("error")) return withFiniteGreeks(valuation);
    // A finer copy of this grid would share its width, and with it that part of the error.
    const precise = automatic({ contract, exercise, accuracy: "precise", detail: "price" });
    return withFiniteGreeks(
      Work.all([valuation, precise]).map(([value, { price }]) => ({ ...value, error: Math.abs(value.price - price) })),
    );
  },
});
