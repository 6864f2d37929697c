import { type InputCell, isBlank, type Range } from "../../cells/cell";
import { badInput } from "../../refusal";
import { shapeOf } from "../../functions/core/argument";
import { TAIL_FORMULAS } from "../../functions/risk/tail";
import type { AddIn } from "../../host/add-in";
import { addressOf } from "../../host/address";
import type { Settings } from "../../settings/schema";
import { callsOf } from "../selection/selected-call";

export interface SelectedPnl {
  readonly source: string;
  readonly values: Range;
  /** The confidence, if the selection came with one. */
  readonly confidence?: InputCell;
}

/** The outcomes behind one cell: those that its RISK.VAR or RISK.CVAR reads, or its column of the spill that it is in. */
async function behindCell(addIn: AddIn, settings: Settings): Promise<SelectedPnl | undefined> {
  const cell = await addIn.workbook.selectedCell();
  const [call] = await callsOf(addIn, cell);
  if (!call || call.args.some(({ value }) => value === undefined)) return undefined;
  const { formula, offset } = call;
  const args = call.args.map(({ value }) => value);
  const source = `${formula.name} in ${addressOf(cell.formula!.place)}`;
  if (TAIL_FORMULAS.includes(formula)) {
    const confidence = args[1]?.[offset.row]?.[offset.column];
    return args[0] ? { source, values: args[0], confidence: isBlank(confidence) ? "95%" : confidence } : undefined;
  }
  // A spreadsheet does not say how far a spill reaches, so the call is made again. It is usually cached.
  const table = await addIn.calculator.calculate(formula.name, args, settings, true).result;
  const value = table[offset.row]?.[offset.column];
  // It differs if the cell does more than make this call. A table of names and values is no list of outcomes.
  const isSame = typeof value === "number" && Math.abs(value - Number(cell.value)) <= 1e-12 * Math.abs(value);
  if (!isSame || table.length === 1 || typeof table.at(-1)![0] === "string") return undefined;
  return { source, values: table.map((row) => [row[offset.column]]) };
}

/** The P&L that the user has selected. `settings` are those that the cells were computed with. */
export async function pnlFromSelection(addIn: AddIn, settings: Settings): Promise<SelectedPnl> {
  const { address = "", values = [[null]] } = (await addIn.workbook.selectedRange()) ?? {};
  const lines = [values.length, values[0].length].filter((length) => length > 1).length;
  if (lines === 2) throw badInput(`${address} has ${shapeOf(values)}. Select one column of outcomes.`);
  const selected = lines === 1 ? { source: address, values } : await behindCell(addIn, settings);
  if (selected) return selected;
  throw badInput('Select a column of outcomes, or a cell of RISK.PNL, RISK.VAR, or HEDGE.SIM with "show=pnl".');
}
