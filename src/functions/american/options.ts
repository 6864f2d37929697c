import type { Detail } from "../../engine/greeks/valuation";
import type { Exercise } from "../../engine/market/contract";
import type { GridSettings } from "../../engine/grid/problem";
import { badInput } from "../../refusal";
import { choice, count, flag, optional, type ValuesOf } from "../../settings/fields";
import { MOST_STEPS, type Settings } from "../../settings/schema";
import { DIVIDEND_OPTIONS } from "../arguments/contract";
import { oncePerShow, showsAny } from "../core/columns";

/** The options of every early-exercise formula. */
export const EXERCISE_OPTIONS = {
  ...DIVIDEND_OPTIONS,
  exercise: choice("When the option can be exercised: at any time, at expiry, or on dates.", [
    "american",
    "european",
    "bermudan",
  ]),
  dates: optional(
    count("For exercise=bermudan: how many equally spaced dates, the last at expiry.", 50, 1, MOST_STEPS),
  ),
};

export function exerciseOf({ exercise, dates }: ValuesOf<typeof EXERCISE_OPTIONS>): Exercise {
  if (exercise === "bermudan") {
    if (dates === undefined)
      throw badInput('exercise=bermudan needs its number of dates. Add them, as in "exercise=bermudan; dates=12".');
    return dates;
  }
  if (dates !== undefined)
    throw badInput(
      `dates=${dates} has no meaning with exercise=${exercise}. Add "exercise=bermudan", or leave dates out.`,
    );
  return exercise;
}

/** The settings that a grid depends on, and no others, since they become part of a cache key. */
export function gridSettingsOf(settings: Settings, solver: GridSettings["solver"]): GridSettings {
  const { nodes, steps, rannacher, omega, tolerance, iterations, width, spacing, stepping } = settings;
  return { nodes, steps, rannacher, omega, tolerance, iterations, width, spacing, stepping, solver, refinement: 1 };
}

/** The option of the formulas that let users choose the grid's scheme. */
export const UPWIND_OPTION = {
  upwind: flag("no keeps central differences where drift outweighs vol, to show how they oscillate on the grid.", true),
};

export type GridOptions = Settings & ValuesOf<typeof UPWIND_OPTION>;

/** The grid with the scheme and the solver that the user chose, where `gridSettingsOf` is always Crank-Nicolson. */
export const chosenGrid = (settings: GridOptions): GridSettings => ({
  ...gridSettingsOf(settings, settings.solver),
  scheme: settings.scheme,
  upwind: settings.upwind,
});

export const detailOf = oncePerShow((show): Detail => {
  if (showsAny(show, ["vega", "rho"])) return "all-greeks";
  return showsAny(show, ["delta", "gamma", "theta"]) ? "spot-greeks" : "price";
});
