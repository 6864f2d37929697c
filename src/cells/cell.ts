/** An error in a cell. Ours are #VALUE! or #N/A; any other code came in with an argument and passes through. */
export interface CellError {
  readonly error: string;
  readonly message: string;
}

/** One cell of a result. */
export type Cell = number | string | boolean | CellError;

/** A result: always an array of rows. */
export type Table = Cell[][];

/** One cell of an argument. `null` is a blank cell. */
export type InputCell = number | string | boolean | null | { readonly error: string; readonly message?: string };

/** A rectangular argument with at least one cell. */
export type Range = readonly (readonly InputCell[])[];

/** An argument as a caller gives it: a value or an array of rows. `null` or `undefined` is an omitted one. */
export type ArgumentValue = InputCell | Range | undefined;

export const isCellError = (cell: unknown): cell is CellError =>
  typeof cell === "object" && cell !== null && typeof (cell as CellError).error === "string";

/** Trims ordinary, no-break and zero-width spaces. */
export function trimmed(text: string): string {
  // A pattern anchored at the end would take quadratic time over a long run of spaces inside the text.
  const spaced = text.replaceAll("\u200b", " ");
  return text.slice(text.length - spaced.trimStart().length, spaced.trimEnd().length);
}

export const isBlank = (cell: unknown): boolean =>
  cell === null || cell === undefined || (typeof cell === "string" && trimmed(cell) === "");

/** Excel sends a blank cell as 0, so where 0 means nothing the two are the same. A file's 0 comes as text. */
export const isBlankOrZero = (cell: unknown): boolean => cell === 0 || cell === "0" || isBlank(cell);

const LONGEST_QUOTE = 40;

/** A cell as a message quotes it. */
export function quoted(cell: unknown): string {
  if (typeof cell === "string") return `"${cell.length > LONGEST_QUOTE ? `${cell.slice(0, LONGEST_QUOTE)}…` : cell}"`;
  if (typeof cell === "number") return Number.isFinite(cell) ? String(cell) : "(not a finite number)";
  if (typeof cell === "boolean") return cell ? "TRUE" : "FALSE";
  if (isCellError(cell)) return cell.error;
  return isBlank(cell) ? "(blank)" : `(a value of type ${typeof cell})`;
}

/** Squares an argument up into a range, or gives `null` for an omitted one. A flat list is a column. */
export function toRange(value: ArgumentValue): Range | null {
  if (value === null || value === undefined) return null;
  if (!Array.isArray(value)) return [[value as InputCell]];
  let width = 0;
  let isRectangle = true;
  for (let index = 0; index < value.length; index++) {
    const row: unknown = value[index];
    const length = Array.isArray(row) ? row.length : 1;
    if (!Array.isArray(row) || (index > 0 && length !== width)) isRectangle = false;
    width = Math.max(width, length);
  }
  if (width === 0) return null;
  if (isRectangle) return value as Range;
  return Array.from(value, (row: unknown) => {
    const cells: unknown[] = Array.isArray(row) ? row : [row];
    return Array.from({ length: width }, (_, column) => (cells[column] ?? null) as InputCell);
  });
}
