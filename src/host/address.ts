/** A cell's row and column, counted from 0. */
export interface Position {
  readonly row: number;
  readonly column: number;
}

export interface Place extends Position {
  readonly sheet: string;
}

const LETTERS = 26;
const LETTER_A = 65;

export const columnName = (column: number): string =>
  (column >= LETTERS ? columnName(Math.floor(column / LETTERS) - 1) : "") +
  String.fromCharCode(LETTER_A + (column % LETTERS));

/** "B5". */
export const cellName = ({ row, column }: Position): string => `${columnName(column)}${row + 1}`;

/** "Book!B5", with the sheet's name unquoted. */
export const addressOf = (place: Place): string => `${place.sheet}!${cellName(place)}`;

/** The position of "B5". */
export function positionOf(name: string): Position {
  const letters = [...name.replace(/\d/g, "")];
  const column = letters.reduce((sum, letter) => sum * LETTERS + letter.charCodeAt(0) - LETTER_A + 1, 0);
  return { row: Number(name.slice(letters.length)) - 1, column: column - 1 };
}

/** Parts "'My book'!B5:B9" into its sheet, which may be left out, and the rest. */
export function splitReference(reference: string, ownSheet: string): { sheet: string; local: string } {
  const mark = reference.lastIndexOf("!");
  if (mark < 0) return { sheet: ownSheet, local: reference };
  const sheet = reference.slice(0, mark).replace(/^'(.*)'$/, (_, inner: string) => inner.replace(/''/g, "'"));
  return { sheet, local: reference.slice(mark + 1) };
}

/** True for "B5" or "$B$5:$C$9", as opposed to a defined name. */
export const isCellReference = (local: string): boolean => /^\$?[A-Z]{1,3}\$?\d+(:\$?[A-Z]{1,3}\$?\d+)?$/i.test(local);
