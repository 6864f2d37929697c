import { type InputCell, isBlankOrZero, type Range } from "../../cells/cell";
import { numberReadings, readNumber } from "../../cells/numbers";
import type { Heston } from "../../engine/models/heston/moments";
import type { VolSurface } from "../../engine/models/local-vol/surface";
import type { Merton } from "../../engine/models/merton";
import { badInput } from "../../refusal";
import { namedCells, valuesByName } from "../../tables/named-values";
import { checkVol } from "../arguments/market";
import { type RangeArgument, requiredRange, shapeOf } from "../core/argument";

/** The rows that follow the parameters in a fit's result. */
export const FIT_ROWS = ["rmse", "quotes"] as const;

/** Throws if a parameter's value is impossible. */
type Check = (name: string, value: number) => void;

export interface ParametersArgument<Model> extends RangeArgument<"model", Model> {
  /** In the order that bare values take. */
  readonly names: readonly (keyof Model & string)[];
}

function cellsInOrder(range: Range, names: readonly string[]): InputCell[] {
  const cells = range.flat();
  // The value column of a fit ends in its rmse and its count of quotes.
  const count = cells.length === names.length + FIT_ROWS.length ? (numberReadings(String(cells.at(-1)))[0] ?? 0) : 0;
  const isFit = Number.isInteger(count) && count >= names.length;
  if (Math.min(range.length, range[0].length) === 1 && (cells.length === names.length || isFit))
    return cells.slice(0, names.length);
  throw badInput(
    `parameters is ${shapeOf(range)}. Give ${names.length} values in a row or a column (${names.join(", ")}), or names beside values as a fit spills them.`,
  );
}

function parametersArgument<Model>(
  checks: Record<keyof Model & string, Check>,
  help: string,
  checkUnits?: (model: Model, years: number, checks: boolean) => void,
): ParametersArgument<Model> {
  const names = Object.keys(checks) as (keyof Model & string)[];
  const naming = { table: "parameters", names, others: FIT_ROWS, advice: "Is this another model's fit?" };
  return {
    key: "model",
    name: "parameters",
    names,
    help: `${help} A row or a column in that order, or a fit's names and values.`,
    readRange(given, { checks: checksUnits }) {
      const range = requiredRange("parameters", given);
      const pairs = namedCells(range);
      const cells = pairs ? valuesByName(pairs, naming) : cellsInOrder(range, names);
      // A model with every parameter 0 has a vol of exactly 0.
      if (cells.every(isBlankOrZero)) checkVol("the vol of these parameters", 0, 0, checksUnits);
      const model: Record<string, number> = {};
      for (const [index, name] of names.entries()) {
        model[name] = readNumber(`parameters: ${name}`, cells[index]);
        checks[name](`parameters: ${name}`, model[name]);
      }
      return model as Model;
    },
    verify: (inputs, { checks: checksUnits }) =>
      checkUnits?.(inputs.model as Model, inputs.years as number, checksUnits),
  };
}

const anyNumber: Check = () => undefined;

const within =
  (least: number, most: number): Check =>
  (name, value) => {
    if (value >= least && value <= most) return;
    const fault = value < least ? `below ${least}` : `above ${most}`;
    throw badInput(`${name} ${value} is ${fault}. Check its sign and units, and the order of the parameters.`);
  };

const notNegative = within(0, Infinity);

export const hestonParameters = parametersArgument<Heston>(
  { v0: notNegative, kappa: notNegative, theta: notNegative, xi: notNegative, rho: within(-1, 1) },
  "v0, kappa, theta, xi, rho. v0 and theta are variances: 0.04 for a vol of 20%.",
);

export const mertonParameters = parametersArgument<Merton>(
  { vol: notNegative, intensity: notNegative, jumpMean: anyNumber, jumpVol: notNegative },
  "vol, intensity (jumps a year), jumpMean, jumpVol (of the log jump).",
  ({ vol, jumpVol }, years, checks) => {
    checkVol("parameters: vol", vol, years, checks);
    if (jumpVol > 0) checkVol("parameters: jumpVol", jumpVol, 1, checks);
  },
);

export const localVolParameters = parametersArgument<VolSurface>(
  { a: anyNumber, b: anyNumber, c: anyNumber, d: anyNumber, e: anyNumber, f: anyNumber },
  "a to f. The vol in t years, once the spot has moved by m (0.1 for 10%), is a + b·m + c·t + d·m² + e·t² + f·m·t, if above 0. a is today's vol, b the skew, d the smile.",
  ({ a }, years, checks) => a > 0 && checkVol("parameters: a", a, years, checks),
);
