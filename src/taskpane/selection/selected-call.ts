import { type InputCell, isBlank, isCellError, type Range, toRange } from "../../cells/cell";
import type { Formula } from "../../functions/core/formula";
import type { AddIn } from "../../host/add-in";
import type { Position } from "../../host/address";
import type { LoggedCall } from "../../host/call-log";
import type { SelectedCell } from "../../host/workbook";
import { constantIn, isReference, loadedCallsIn, type TypedCall } from "./calls-in-text";

/** A call in the selected cell's formula, with its references followed. */
export interface SelectedCall {
  readonly formula: Formula;
  /** Each argument as typed, and its value: `null` if omitted, `undefined` if it cannot be known. */
  readonly args: readonly { readonly text: string; readonly value: Range | null | undefined }[];
  /** Where the selected cell lies in the call's spill. */
  readonly offset: Position;
  /** What the cell last computed, if that was from these arguments. */
  readonly logged?: LoggedCall;
}

/** Excel sends a blank as 0, and reads a percentage by dividing. */
const comparable = (cell: InputCell): unknown => {
  if (isCellError(cell)) return cell.error;
  return typeof cell === "number" || isBlank(cell) ? Number(cell).toPrecision(14) : cell;
};

export function isSame(first: Range | null, second: Range | null): boolean {
  const [these, those] = [first, second].map((range) => (range ?? [[null]]).flat());
  return these.length === those.length && these.every((cell, index) => comparable(cell) === comparable(those[index]));
}

async function follow({ workbook, calls }: AddIn, cell: SelectedCell, typed: TypedCall): Promise<SelectedCall> {
  const { place } = cell.formula!;
  const values = await Promise.all(
    typed.args.map((text) => {
      const constant = constantIn(text);
      return constant === undefined && isReference(text) ? workbook.readRange(text, place.sheet) : constant;
    }),
  );
  // Only the spreadsheet can compute an argument such as D9/365, and it did so for the cell's last call. That call is
  // trusted if it agrees with all that could be read, since cells move.
  const last = calls.find(typed.formula.name, place);
  const agrees =
    last && values.every((value, index) => value === undefined || isSame(value, toRange(last.args[index])));
  const logged = agrees ? last : undefined;
  return {
    formula: typed.formula,
    args: typed.args.map((text, index) => ({
      text,
      value: values[index] === undefined && logged ? toRange(logged.args[index]) : values[index],
    })),
    offset: { row: cell.place.row - place.row, column: cell.place.column - place.column },
    logged,
  };
}

/** The calls to our formulas in a cell, the outermost first. */
export const callsOf = async (addIn: AddIn, cell: SelectedCell): Promise<SelectedCall[]> =>
  Promise.all((await loadedCallsIn(cell.formula?.text ?? "")).map((typed) => follow(addIn, cell, typed)));
