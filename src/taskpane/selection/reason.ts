import { type CellError, isCellError, type Table } from "../../cells/cell";
import type { AddIn } from "../../host/add-in";
import { cellName } from "../../host/address";
import type { SelectedCell } from "../../host/workbook";
import { callsOf, type SelectedCall } from "./selected-call";

export interface Reason extends CellError {
  readonly cell: string;
}

/** The call's last result. One that has dropped out of the log is computed again. */
async function resultOf(
  { calculator, settings }: AddIn,
  call: SelectedCall,
  signal: AbortSignal,
): Promise<Table | undefined> {
  if (call.logged) return call.logged.result;
  if (signal.aborted || call.args.some(({ value }) => value === undefined)) return undefined;
  const args = call.args.map(({ value }) => value);
  const again = calculator.calculate(call.formula.name, args, settings.current!.settings, true);
  signal.addEventListener("abort", () => again.cancel());
  return again.result;
}

/** Why a cell shows an error, if one of our formulas raised it. */
export async function reasonFor(addIn: AddIn, cell: SelectedCell, signal: AbortSignal): Promise<Reason | undefined> {
  if (!isCellError(cell.value)) return undefined;
  const { error } = cell.value;
  if (cell.reason) return { error, message: cell.reason, cell: cellName(cell.place) };
  // An inner call's error is the cause of an outer one's.
  for (const call of (await callsOf(addIn, cell)).reverse()) {
    const table = await resultOf(addIn, call, signal);
    const found = table?.[table.length > 1 ? call.offset.row : 0]?.[table[0].length > 1 ? call.offset.column : 0];
    // Excel shows an error that a formula may not return, such as an argument's #REF!, as #VALUE!.
    if (isCellError(found) && (found.error === error || (error === "#VALUE!" && found.error !== "#N/A")))
      return { error, message: found.message, cell: cellName(cell.place) };
  }
  return undefined;
}
