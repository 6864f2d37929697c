import { type CellError, type InputCell, isCellError, type Range } from "./cell";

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
