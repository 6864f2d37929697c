import { type ArgumentValue, type InputCell, isCellError, type Range } from "../../cells/cell";
import { badInput } from "../../refusal";
import { CONTRACT_ARGUMENTS } from "../../functions/arguments/contract";
import { type Context, isCellArgument } from "../../functions/core/argument";
import type { Category, Formula } from "../../functions/core/formula";
import { optionsReader } from "../../functions/core/options";
import type { AddIn } from "../../host/add-in";
import { addressOf, cellName } from "../../host/address";
import type { SelectedCell } from "../../host/workbook";
import { SETTING_NAMES, type SettingName } from "../../settings/schema";
import { callsOf, type SelectedCall } from "../selection/selected-call";
import { argumentsFor, type OptionValues, readStudy, type Study } from "./study";

const VANILLA: readonly Category[] = ["European", "Early exercise", "Monte Carlo"];
const TERMS = ["exercise", "dates", "dividendModel", "checks"];
/** Stands in for the vol while the rest of a quote is read. */
const ANY_VOL = 0.2;
const PER_OPTION = new Set(["forward", "price", ...CONTRACT_ARGUMENTS.filter(isCellArgument).map(({ name }) => name)]);

export function pricesOneOption({ category, parameters }: Formula): boolean {
  const has = (name: string): boolean => parameters.some((parameter) => parameter.name === name);
  return VANILLA.includes(category) && has("type") && has("strike") && (has("vol") || has("price"));
}

/** The call's arguments by name. */
export function argumentsOf({ formula, args }: SelectedCall): Record<string, Range | null> {
  const entries = formula.parameters.map(({ name }, index) => {
    const { text, value } = args[index] ?? { value: null };
    if (value !== undefined) return [name, value];
    throw badInput(
      `The value of ${name}, ${text}, is not known here. Recalculate the cell, or put ${name} in a cell of its own.`,
    );
  });
  return Object.fromEntries(entries);
}

/** Cuts the ranges that broadcast down to the option in one row and column of the spill. */
function oneOption(args: Record<string, Range | null>, row: number, column: number): Record<string, Range | null> {
  const pick = (range: Range): InputCell =>
    range[range.length > 1 ? row : 0]?.[range[0].length > 1 ? column : 0] ?? null;
  return Object.fromEntries(
    Object.entries(args).map(([name, range]) => [name, range && PER_OPTION.has(name) ? [[pick(range)]] : range]),
  );
}

export interface SelectedStudy {
  readonly study: Study;
  /** The settings that its formula sets for itself, to other values than the pane's. */
  readonly overridden: readonly SettingName[];
}

export const overriddenNotice = (overridden: readonly SettingName[]): string | undefined =>
  overridden.length === 0
    ? undefined
    : `That formula sets its own ${overridden.join(", ")}, which the pane's settings do not override.`;

/** The option that the selected cell prices. Throws a refusal that says what to select instead. */
export async function studyFromSelection(addIn: AddIn, cell: SelectedCell): Promise<SelectedStudy> {
  const call = (await callsOf(addIn, cell)).find(({ formula }) => pricesOneOption(formula));
  if (!call) {
    throw badInput(
      `${cellName(cell.place)} does not price a plain call or put. Select a cell with a formula such as AMER.PRICE, BS.PRICE or IMPVOL.`,
    );
  }
  const { formula, offset } = call;
  const { settings } = addIn.settings.current!;
  const whole = argumentsOf(call);
  const options = optionsReader(formula.name, formula.options)(whole.options, settings) as OptionValues;
  const terms = Object.fromEntries(
    TERMS.filter((name) => options[name] !== undefined).map((name) => [name, options[name]]),
  );
  const style = formula.category === "Early exercise" ? {} : { exercise: "european" };
  const args = oneOption(whole, Math.max(0, offset.row - (options.headers ? 1 : 0)), offset.column);

  if ("forward" in args) Object.assign(args, { spot: args.forward, yield: [["future"]] });
  const studyAt = (vol: Range | null): Study =>
    readStudy(
      CONTRACT_ARGUMENTS.map(({ name }) => (name === "vol" ? vol : (args[name] ?? null))),
      { ...style, ...terms },
      options as Context,
    );
  if ("price" in args) {
    const byName = {
      ...argumentsFor(studyAt([[ANY_VOL]])),
      price: args.price,
      options: Object.entries(terms) as Range,
    };
    const row = formula.parameters.map(({ name }) => (byName as Record<string, ArgumentValue>)[name]);
    const [[vol]] = await addIn.calculator.calculate(formula.name, row, settings, true).result;
    if (isCellError(vol)) throw badInput(vol.message);
    args.vol = [[vol]];
  }
  const study = studyAt(args.vol);
  return {
    study: { ...study, source: addressOf(cell.place) },
    // A setting that a formula never follows, like AMER.PSOR's solver, is not this cell's doing.
    overridden: SETTING_NAMES.filter((name) => !(name in formula.options) && options[name] !== settings[name]),
  };
}
