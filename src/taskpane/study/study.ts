import { dateText } from "../../cells/calendar";
import type { ArgumentValue, InputCell, Range } from "../../cells/cell";
import { momentOf } from "../../cells/dates";
import { type Clock, datedIn } from "../../cells/times";
import { CALL } from "../../engine/market/contract";
import type { RateCurve } from "../../engine/market/curves";
import { badInput } from "../../refusal";
import { CURVED_ARGUMENTS } from "../../functions/arguments/contract";
import { curveText, readRateCurve, readYieldCurve } from "../../functions/arguments/rates";
import type { Context, InputsOf } from "../../functions/core/argument";
import { Broadcast } from "../../functions/core/broadcast";
import { capitalised, figure, percent } from "../figures";

/** Options by name, as a formula's `options` argument takes them. */
export type OptionValues = Readonly<Record<string, InputCell | undefined>>;

/** The option that the pane's readouts and charts are about. Its rate and yield are the zero rates to expiry. */
export interface Study extends InputsOf<typeof CURVED_ARGUMENTS> {
  /** Those of its formula's options that say what the contract is: exercise, dates, dividendModel and checks. */
  readonly terms: OptionValues;
  /** What stands in a formula for its rate and its yield: a number, a curve or "future". */
  readonly rates: { readonly rate: number | string; readonly yield: number | string };
  /** What its dates were counted from, if it had any. */
  readonly clock?: Pick<Clock, "asOf" | "close" | "dateOrder">;
  /** Set where it was given as a date. */
  readonly expiry?: number;
  /** The cell that it was taken from. */
  readonly source?: string;
}

const cellFor = (curve: RateCurve | "future"): number | string =>
  typeof curve === "object" ? curveText(curve) : curve;

/** Checks one option as a formula would, and that it has something to study. Throws a refusal. */
export function readStudy(args: readonly (Range | null)[], terms: OptionValues, given?: Context): Study {
  const context = { ...given, checks: terms.checks !== false };
  const inputs = new Broadcast(CURVED_ARGUMENTS, args, context).read(0, 0) as Study | undefined;
  if (!inputs) throw badInput("That row has no option in it. Select one with a type.");
  const { side, spot, strike, years, rate, vol, dividendYield, dividends } = inputs;
  if (years === 0 || vol === 0)
    throw badInput(
      `With ${years === 0 ? "no time left" : "no vol"} there is nothing to study. Use years and a vol above 0.`,
    );
  const cellOf = (name: string): InputCell =>
    args[CURVED_ARGUMENTS.findIndex((one) => one.name === name)]?.[0][0] ?? null;
  const rates = {
    rate: cellFor(readRateCurve("rate", cellOf("rate"), context)),
    yield: cellFor(readYieldCurve("yield", cellOf("yield"), context)),
  };
  const { asOf, close, dateOrder } = context as Context;
  const date = datedIn(cellOf("years"));
  const dated = { clock: asOf && { asOf, close, dateOrder }, expiry: date && momentOf(date, dateOrder)?.serial };
  return { side, spot, strike, years, rate, vol, dividendYield, dividends, terms, rates, ...dated };
}

/** The study as a formula's arguments, by name. They hold no dates. */
export const argumentsFor = (study: Study): Record<string, ArgumentValue> => ({
  type: typeOf(study),
  spot: study.spot,
  forward: study.spot,
  strike: study.strike,
  years: study.years,
  vol: study.vol,
  ...study.rates,
  dividends: study.dividends.map(({ years, amount }) => [years, amount]),
});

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

const lifeOf = ({ years, expiry }: Study): string =>
  expiry ? `to ${dateText(expiry)}` : `${figure(years)} ${years === 1 ? "year" : "years"}`;

export const titleOf = (study: Study): string =>
  `${styleOf(study)} ${typeOf(study)}, strike ${figure(study.strike, 7)}, ${lifeOf(study)}`;

const onCurve = (cell: number | string): string => (typeof cell === "string" ? " on a curve" : "");

export function marketOf(study: Study): string {
  const { spot, vol, rate, dividendYield, terms, rates, clock } = study;
  const isFuture = rates.yield === "future";
  const dividends = paidDividends(study).length;
  return [
    `${isFuture ? "Future" : "Spot"} ${figure(spot, 7)}`,
    `vol ${percent(vol)}`,
    `rate ${percent(rate)}${onCurve(rates.rate)}`,
    dividendYield !== 0 && !isFuture && `yield ${percent(dividendYield)}${onCurve(rates.yield)}`,
    dividends > 0 &&
      `${dividends} ${terms.dividendModel === "escrowed" ? "escrowed " : ""}dividend${dividends > 1 ? "s" : ""}`,
    terms.dates && `${terms.dates} exercise dates`,
    study.expiry && clock?.asOf && `as of ${dateText(clock.asOf.serial)}`,
  ]
    .filter(Boolean)
    .join(", ");
}
