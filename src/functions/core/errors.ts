import { type CellError, type InputCell, isCellError, type Range } from "../../cells/cell";
import { Refusal } from "../../refusal";

/** Carries an error cell, such as one found in an argument, to the cells that depend on it. */
export class PassedError extends Error {
  constructor(readonly cell: CellError) {
    super(cell.message);
  }
}

/** Throws the error that a cell holds, if it holds one. */
export function passError(name: string, cell: InputCell): void {
  if (!isCellError(cell)) return;
  const message =
    typeof cell.message === "string" && cell.message ? cell.message : `${name} is ${cell.error}. Mend that cell first.`;
  throw new PassedError({ error: cell.error, message });
}

export function passErrors(name: string, range: Range): void {
  for (const row of range) for (const cell of row) passError(name, cell);
}

/** The cell for whatever was thrown. Excel shows a message for these two codes only. */
export function errorCell(thrown: unknown): CellError {
  // A copy, since the original may be in the cache.
  if (thrown instanceof PassedError) return { ...thrown.cell };
  if (thrown instanceof Refusal)
    return { error: thrown.kind === "bad-input" ? "#VALUE!" : "#N/A", message: thrown.message };
  const reason = thrown instanceof Error ? thrown.message : "unknown";
  return { error: "#N/A", message: `Internal fault (${reason}). Please report it with the formula's inputs.` };
}

/** Excel shows NaN and infinity as 0, so every number is checked on its way out. */
export const finiteCell = (value: number): number | CellError =>
  Number.isFinite(value)
    ? value + 0
    : { error: "#N/A", message: "There is no finite answer for these inputs. Check their sizes and units." };
