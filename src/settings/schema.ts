import { quoted } from "../cells/cell";
import { alternatives, matchName, suggestion } from "../cells/names";
import { MOST_STEPS, SCHEME_NAMES, SOLVER_NAMES } from "../engine/grid/problem";
import { badInput } from "../refusal";
import { choice, count, defaultsOf, type Field, flag, number, orAuto, type ValuesOf } from "./fields";

export type SettingGroup = "Grid" | "American" | "Monte Carlo";

/** A field that the pane sets for a whole workbook. It changes how accurately formulas compute, never their meaning. */
export interface Setting<Value = unknown> extends Field<Value> {
  readonly label: string;
  readonly group: SettingGroup;
  /** Folded away in the pane. */
  readonly isAdvanced: boolean;
}

const everyday = <Value>(group: SettingGroup, label: string, field: Field<Value>): Setting<Value> => ({
  ...field,
  label,
  group,
  isAdvanced: false,
});

const advanced = <Value>(group: SettingGroup, label: string, field: Field<Value>): Setting<Value> => ({
  ...everyday(group, label, field),
  isAdvanced: true,
});

export const MOST_NODES = 20_000;
export { MOST_STEPS };
export const MOST_PATHS = 1e9;

export const SETTINGS = {
  nodes: everyday(
    "Grid",
    "Nodes",
    count("Grid points in spot. Doubling them quarters their error.", 280, 10, MOST_NODES),
  ),
  steps: everyday("Grid", "Time steps", count("Grid steps from expiry back to today.", 90, 1, MOST_STEPS)),
  rannacher: everyday(
    "Grid",
    "Rannacher steps",
    count(
      "First steps taken as two implicit halves, to keep gamma smooth. 0 is plain Crank-Nicolson.",
      2,
      0,
      MOST_STEPS,
    ),
  ),
  omega: advanced(
    "Grid",
    "Omega",
    orAuto(
      number(
        "The relaxation of PSOR and of solver=syh. It changes the speed, not the answer.",
        1.5,
        "a number above 0 and below 2",
        (value) => value > 0 && value < 2,
      ),
    ),
  ),
  tolerance: advanced(
    "Grid",
    "Tolerance",
    orAuto(
      number(
        "How far an iterative solver may leave the price from the grid's own, over all steps, relative to the strike.",
        1e-8,
        "a number from 1e-15 to 0.001",
        (value) => value >= 1e-15 && value <= 1e-3,
      ),
    ),
  ),
  iterations: advanced(
    "Grid",
    "Iteration cap",
    orAuto(count("Most solver iterations on one step before the cell is #N/A.", 1000, 1, 1_000_000)),
  ),
  width: advanced(
    "Grid",
    "Width",
    number(
      "How far the grid reaches, in standard deviations.",
      3.5,
      "a number from 2 to 12",
      (value) => value >= 2 && value <= 12,
    ),
  ),
  spacing: advanced(
    "Grid",
    "Spacing",
    choice("Nodes packed around the strike, or evenly in log spot.", ["concentrated", "uniform"]),
  ),
  stepping: advanced(
    "Grid",
    "Stepping",
    choice("Short steps near expiry, steps of one length, or steps that follow how fast the values change.", [
      "quadratic",
      "uniform",
      "adaptive",
    ]),
  ),
  scheme: advanced(
    "Grid",
    "Scheme",
    choice("How method=grid steps through time. Front-fixing is implicit unless this is explicit.", SCHEME_NAMES),
  ),
  solver: advanced(
    "Grid",
    "Solver",
    orAuto(choice("How method=grid applies early exercise. auto is the fastest that is exact.", SOLVER_NAMES)),
  ),
  accuracy: everyday("American", "Accuracy", {
    ...choice("AMER.PRICE's target on a strike of 100: 0.001, 0.0001 or 0.00001.", ["fast", "standard", "precise"]),
    default: "standard" as const,
  }),
  depth: advanced(
    "American",
    "Lattice depth",
    count("Time steps of a lattice: method=crr, trinomial or ckl.", 1000, 1, MOST_STEPS),
  ),
  paths: everyday(
    "Monte Carlo",
    "Paths",
    count(
      "Simulated paths, antithetic twins included. Four times as many halve a random error.",
      100_000,
      10,
      MOST_PATHS,
    ),
  ),
  seed: everyday("Monte Carlo", "Seed", count("The same seed always gives the same numbers.", 1, 0, 2 ** 32 - 1)),
  antithetic: everyday("Monte Carlo", "Antithetic paths", flag("Pair each path with its mirror image.", true)),
  control: everyday(
    "Monte Carlo",
    "Control variate",
    flag("Correct the estimate with a quantity whose mean is known.", true),
  ),
  timeSteps: advanced(
    "Monte Carlo",
    "Steps a path",
    count("Steps along a simulated path, where the payoff or the model needs them.", 100, 1, MOST_STEPS),
  ),
  sampling: everyday(
    "Monte Carlo",
    "Sampling",
    choice("sobol spreads the paths evenly, for far less error. It rounds them up a little, and needs no twins.", [
      "random",
      "sobol",
    ]),
  ),
} satisfies Record<string, Setting>;

export type Settings = ValuesOf<typeof SETTINGS>;
export type SettingName = keyof Settings;

export const SETTING_NAMES = Object.keys(SETTINGS) as SettingName[];
export const DEFAULT_SETTINGS: Settings = Object.freeze(defaultsOf(SETTINGS));

/** Checks named values and fills in the rest with defaults. Throws a refusal at the first that is wrong. */
export function readSettings(given: unknown): Settings {
  if (given === undefined || given === null) return DEFAULT_SETTINGS;
  if (typeof given !== "object" || Array.isArray(given)) {
    throw badInput(`settings ${quoted(given)} is not a set of names and values. Use an object such as { seed: 7 }.`);
  }
  const settings: Record<string, unknown> = { ...DEFAULT_SETTINGS };
  for (const [text, value] of Object.entries(given)) {
    const name = matchName(text, SETTING_NAMES);
    if (!name) {
      const advice = suggestion(text, SETTING_NAMES, `Use ${alternatives(SETTING_NAMES)}.`);
      throw badInput(`${quoted(text)} is not a setting. ${advice}`);
    }
    if (value !== undefined && value !== null) settings[name] = SETTINGS[name].read(name, value);
  }
  return settings as Settings;
}
