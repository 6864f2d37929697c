import { dateText } from "../../cells/calendar";
import { isBlankOrZero, type Range } from "../../cells/cell";
import { dateIn } from "../../cells/dates";
import { CHAIN_FORMULAS } from "../../functions/chains";
import { CHAIN_ARGUMENTS } from "../../functions/chains/arguments";
import { PLAIN_CONTEXT, readWhole } from "../../functions/core/argument";
import { pairsIn } from "../../functions/core/options";
import { addressOf } from "../../host/address";
import type { SelectedRange } from "../../host/workbook";
import { fromAnySheet, referenceTo } from "../explore/references";
import { type Selection, topTexts } from "../explore/subject";
import { figure } from "../figures";
import type { SelectedCall } from "../selection/selected-call";
import { argumentsOf } from "../study/from-selection";

/** The arguments after the table, as the pane's fields hold them. */
export type Terms = Readonly<Record<"exercise" | "rate" | "spot" | "asOf" | "options", string>>;

export interface SelectedChain {
  readonly table: Range;
  readonly source: string;
  /** The table, as a formula on another sheet refers to it. */
  readonly reference: string;
  readonly terms: Terms;
  /** The same for the terms, where they are a formula's arguments. */
  readonly typed?: Partial<Terms>;
}

function termsOf(call: SelectedCall): Terms {
  const args = argumentsOf(call);
  const [, exercise] = CHAIN_ARGUMENTS;
  const rate = args.rate?.[0][0] ?? "";
  const [spot, asOf] = [args.spot, args.asOf].map((range) => (isBlankOrZero(range?.[0][0]) ? "" : range![0][0]));
  // The pane chooses its own columns.
  const options = (args.options ? pairsIn(args.options) : []).filter(([name]) => !/^(show|headers)$/i.test(name));
  return {
    exercise: readWhole(exercise, args.exercise, PLAIN_CONTEXT) as string,
    rate: typeof rate === "number" ? `${figure(100 * rate, 10)}%` : String(rate),
    spot: String(spot),
    asOf: typeof asOf === "number" && dateIn(asOf)?.dmy === asOf ? dateText(asOf) : String(asOf),
    options: options.map(([name, value]) => `${name}=${String(value)}`).join("; "),
  };
}

/** The table and terms of the chain formula in the selected cell. */
export function chainInCell({ cell, calls }: Selection): SelectedChain | undefined {
  const call = calls.find(({ formula }) => CHAIN_FORMULAS.includes(formula));
  const table = call && argumentsOf(call).table;
  if (!table) return undefined;
  const { place } = cell.formula!;
  const [reference, exercise, rate, spot, asOf] = call.args.map(({ text }) => fromAnySheet(text, place.sheet));
  return { table, source: addressOf(place), reference, terms: termsOf(call), typed: { exercise, rate, spot, asOf } };
}

/** Indices whose listed options are European, as a title or a contract's symbol names them; then Deribit's coins. */
const EUROPEAN =
  /(?<![A-Z])(SPXW?|XSP|NDXP?|XND|RUTW?|MRUT|VIXW?|DJX|XEO|ODAX|OESX|SX5E|ESTX50|[A-Z]*NIFTY|SENSEX)(?![A-Z])|S&P 500 (INDEX|Index)|^[A-Z_]+-\d+[A-Z]{3}\d\d-[\d.]+-[CP]$/;

/** A table that may be a chain. Unless the user asked, it must have a chain's words in it. */
export function chainInRange(range: SelectedRange, isAsked: boolean): SelectedChain | undefined {
  const { values: table, address: source } = range;
  const texts = topTexts(table);
  const has = (words: RegExp): boolean => texts.some((text) => words.test(text));
  if (table.length < 2 || table[0].length < 2) return undefined;
  if (isAsked ? texts.length === 0 : !has(/bid/i) || !has(/ask|offer/i)) return undefined;
  const terms = { exercise: has(EUROPEAN) ? "european" : "american", rate: "4%", spot: "", asOf: "", options: "" };
  return { table, source, reference: referenceTo(range), terms };
}
