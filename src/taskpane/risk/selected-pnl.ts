import type { Range } from "../../cells/cell";
import { TAIL_FORMULAS } from "../../functions/risk/tail";
import { addressOf } from "../../host/address";
import type { SelectedRange } from "../../host/workbook";
import type { Selection } from "../explore/subject";
import { confidenceOn, confidenceText } from "./confidence";

export interface SelectedPnl {
  readonly source: string;
  readonly values: Range;
  readonly confidence: string;
}

/** Fewer have no tail at 95%, and are more likely a row of Greeks or a few strikes. */
const FEWEST_OUTCOMES = 20;

/** A column or row of numbers. A short one counts only if `isMeant`. */
export async function pnlInRange(
  { address, values }: SelectedRange,
  { addIn, cell }: Selection,
  isMeant: boolean,
): Promise<SelectedPnl | undefined> {
  if (values.length > 1 && values[0].length > 1) return undefined;
  if (!isMeant && values.flat().filter((value) => typeof value === "number").length < FEWEST_OUTCOMES) return undefined;
  return { source: address, values, confidence: await confidenceOn(addIn, cell.place.sheet) };
}

/** The outcomes behind a formula: those that its RISK.VAR or RISK.CVAR reads, or its column of the spill that it is in. */
export async function pnlInCell(selection: Selection): Promise<SelectedPnl | undefined> {
  const { addIn, cell, calls, range } = selection;
  const [call] = calls;
  if (!call) return undefined;
  // A long column is outcomes whatever computes each, as when it is an option's price less its cost.
  const column = range && (await pnlInRange(range, selection, false));
  if (column) return column;
  const { formula, offset } = call;
  if (formula.category !== "Hedging and risk" || call.args.some(({ value }) => value === undefined)) return undefined;
  const args = call.args.map(({ value }) => value);
  const source = `${formula.name} in ${addressOf(cell.formula!.place)}`;
  if (TAIL_FORMULAS.includes(formula)) {
    const levels = args[1] ?? [[null]];
    const level = levels[offset.row]?.[offset.column] ?? levels[0][0];
    return args[0] ? { source, values: args[0], confidence: confidenceText(level) } : undefined;
  }
  // A spreadsheet does not say how far a spill reaches, so the call is made again. It is usually cached.
  const table = await addIn.calculator.calculate(formula.name, args, addIn.settings.current!.settings, true).result;
  const value = table[offset.row]?.[offset.column];
  // It differs if the cell does more than make this call. A table of names and values is no list of outcomes.
  const isSame = typeof value === "number" && Math.abs(value - Number(cell.value)) <= 1e-12 * Math.abs(value);
  if (!isSame || table.length < FEWEST_OUTCOMES || typeof table.at(-1)![0] === "string") return undefined;
  const values = table.map((row) => [row[offset.column]]);
  return { source, values, confidence: await confidenceOn(addIn, cell.place.sheet) };
}
