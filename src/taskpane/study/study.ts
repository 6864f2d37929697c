import type { InputCell, Range } from "../../cells/cell";
import { CALL } from "../../engine/market/contract";
import { badInput } from "../../refusal";
import { CONTRACT_ARGUMENTS } from "../../functions/arguments/contract";
import type { InputsOf } from "../../functions/core/argument";
import { Broadcast } from "../../functions/core/broadcast";
import { capitalised, figure, percent } from "../figures";

/** Options by name, as a formula's `options` argument takes them. */
export type OptionValues = Readonly<Record<string, InputCell | undefined>>;

/** The option that the pane's readouts and charts are about. */
export interface Study extends InputsOf<typeof CONTRACT_ARGUMENTS> {
  /** Those of its formula's options that say what the contract is: exercise, dates, dividendModel and checks. */
  readonly terms: OptionValues;
  /** The cell that it was taken from. */
  readonly source?: string;
}

/** Checks one option as a formula would, and that it has something to study. Throws a refusal. */
export function readStudy(args: readonly (Range | null)[], terms: OptionValues): Study {
  const inputs = new Broadcast(CONTRACT_ARGUMENTS, args, { checks: terms.checks !== false }).read(0, 0) as
    Study | undefined;
  if (!inputs) throw badInput("That row has no option in it. Select one with a type.");
  if (inputs.years === 0 || inputs.vol === 0)
    throw badInput(
      `With ${inputs.years === 0 ? "no time left" : "no vol"} there is nothing to study. Use years and a vol above 0.`,
    );
  return { ...inputs, terms };
}

/** A put, because a call without dividends is never exercised early and would leave the grid little to do. */
export const EXAMPLE_STUDY = readStudy(
  ["put", 100, 100, 1, 0.05, 0.2].map((value) => [[value]]),
  {},
);

export const typeOf = (study: Study): string => (study.side === CALL ? "call" : "put");

/** "American", "European" or "Bermudan". */
export const styleOf = (study: Study): string => capitalised(String(study.terms.exercise ?? "american"));

export const paidDividends = (study: Study): Study["dividends"] =>
  study.dividends.filter(({ years }) => years <= study.years);

export const titleOf = (study: Study): string =>
  `${styleOf(study)} ${typeOf(study)}, strike ${figure(study.strike, 7)}, ${figure(study.years)} ${study.years === 1 ? "year" : "years"}`;

export function marketOf(study: Study): string {
  const { spot, vol, rate, dividendYield, terms } = study;
  const dividends = paidDividends(study).length;
  return [
    `Spot ${figure(spot, 7)}`,
    `vol ${percent(vol)}`,
    `rate ${percent(rate)}`,
    dividendYield !== 0 && `yield ${percent(dividendYield)}`,
    dividends > 0 &&
      `${dividends} ${terms.dividendModel === "escrowed" ? "escrowed " : ""}dividend${dividends > 1 ? "s" : ""}`,
    terms.dates && `${terms.dates} exercise dates`,
  ]
    .filter(Boolean)
    .join(", ");
}
