import type { Moment } from "../../cells/calendar";
import { type InputCell, isBlankOrZero, quoted } from "../../cells/cell";
import { type DateOrder, readDate } from "../../cells/dates";
import { matchName } from "../../cells/names";
import { EARLIEST_DATE } from "../../cells/times";
import type { Market } from "../../engine/market/quotes";
import { badInput } from "../../refusal";
import { choice, type Field, flag } from "../../settings/fields";
import { readPositive } from "../arguments/market";
import { TABLE_OPTIONS, tableArgument } from "../arguments/table";
import type { CellArgument, InputsOf } from "../core/argument";
import { CLOCK_OPTIONS } from "../core/clock";
import type { Column } from "../core/formula";
import type { Options } from "../core/options";
import { showField } from "../core/show";
import { chainRate, yieldOption } from "./rates";

const table = tableArgument("table", "The option chain as it was downloaded, with its title and header rows.");

const exercise: CellArgument<"exercise", Market["exercise"]> = {
  key: "exercise",
  name: "exercise",
  help: '"american", as for most stocks and ETFs, or "european", as for most indices.',
  readCell(cell) {
    const style = typeof cell === "string" && matchName(cell, ["american", "european", "a", "e"]);
    if (style) return style.startsWith("a") ? "american" : "european";
    throw badInput(`exercise ${quoted(cell)} is not an exercise style. Use "american" or "european".`);
  },
};

const spot: CellArgument<"spot", number | undefined> = {
  key: "spot",
  name: "spot",
  help: "The underlying's price. If omitted, the table's, or else the one that its quotes imply.",
  isOptional: true,
  readCell: (cell) => (isBlankOrZero(cell) ? undefined : readPositive("spot", cell)),
};

// It is read once the options are, since dateOrder applies to it.
const asOf: CellArgument<"asOf", InputCell> = {
  key: "asOf",
  name: "asOf",
  help: "When the quotes were made; a date with no time means that day's close. If omitted, the table's.",
  isOptional: true,
  readCell: (cell) => cell,
};

export const CHAIN_ARGUMENTS = [table, exercise, chainRate, spot, asOf] as const;
export type ChainInputs = InputsOf<typeof CHAIN_ARGUMENTS>;

export function readChainDate(name: string, cell: unknown, order?: DateOrder): Moment {
  const moment = readDate(name, cell, order);
  if (moment.serial >= EARLIEST_DATE) return moment;
  throw badInput(`${name} ${quoted(cell)} is too early to be a date of this chain. Enter a date.`);
}

function textField<Value>(help: string, accepts: string, parse: (cell: unknown) => Value | undefined) {
  const read = (name: string, cell: unknown): Value => {
    const value = parse(cell);
    if (value === undefined) throw badInput(`${name} ${quoted(cell)} is not allowed. Use ${accepts}.`);
    return value;
  };
  return { kind: "choice", help, default: undefined, accepts, read } as Field<Value | undefined>;
}

export const QUOTE_OPTION = {
  quote: choice("Which price gives the vol. The forward always comes from mids.", ["mid", "bid", "ask", "last"]),
};

export const CHAIN_OPTIONS = {
  expiry: textField("The expiry of a table that does not give it.", "a date such as 2026-03-20", (cell) => cell),
  ...CLOCK_OPTIONS,
  asOf: { ...CLOCK_OPTIONS.asOf, help: "The same as the argument asOf." },
  close: {
    ...CLOCK_OPTIONS.close,
    help: "When options stop trading on their expiry date. 16:00 in New York unless given.",
  },
  ...TABLE_OPTIONS,
  root: textField("Keeps the contracts of one root or underlying.", "a root such as SPXW", (cell) =>
    typeof cell === "string" || typeof cell === "number" ? String(cell).trim().toUpperCase() : undefined,
  ),
  yield: yieldOption,
};

export type ChainOptions = Options<typeof CHAIN_OPTIONS>;

const COLUMN_HELP = {
  expiry: "The expiry, as a date serial.",
  type: "call or put.",
  strike: "The strike.",
  root: "The root of the contract's symbol, such as SPXW, or its underlying, where the table gives it.",
  years: "Years from the time of the quotes to the close on the expiry date.",
  spot: "The spot used: the one given, unless there is none or American quotes rule it out.",
  forward: "The expiry's forward, from put-call parity near the money.",
  yield: "The continuous yield that takes the spot to the forward.",
  price: "The price that quote= picks.",
  vol: "The implied volatility, as a decimal a year.",
  delta: "Change in price per 1.00 of spot, at that vol.",
  rate: "The zero rate to the expiry: the one given, the curve's, or the implied one.",
  bid: "The bid, or 0 if there is none.",
  ask: "The ask, or 0 if there is none.",
  fittedVol: "The vol of SURFACE.FIT's surface at that strike and expiry.",
  fittedPrice: "The price at that vol.",
  edge: "The fitted price beyond the ask (above 0: cheap) or the bid (below 0: rich). 0 inside the spread.",
  atmVol: "The vol at the forward, between the nearest strikes on either side.",
  rule: "bounds, parity, monotonicity or convexity.",
  amount: "The profit locked in today for each unit, before fees.",
  trade: "The trade that locks it in.",
  note: "Why the row has no vol or no fit, or what was assumed to get one. Otherwise empty.",
};

type ColumnName = keyof typeof COLUMN_HELP;

export interface ResultLayout<Name extends ColumnName> {
  readonly columns: Readonly<Record<string, Column>>;
  readonly options: { readonly show: Field<readonly Name[]>; readonly headers: Field<boolean> };
}

/** A result's columns, with `show=` and `headers=`. The `usual` ones are shown unless `show=` says otherwise. */
export function resultLayout<const Name extends ColumnName>(
  usual: readonly Name[],
  others: readonly Name[],
): ResultLayout<Name> {
  const names = [...usual, ...others];
  return {
    columns: Object.fromEntries(names.map((name) => [name, { help: COLUMN_HELP[name] }])),
    options: { show: showField(names, usual), headers: flag("no leaves the header row out.", true) },
  };
}
