import Papa from "papaparse";
import { badInput } from "../refusal";
import { type Cell, type InputCell, isBlank, isCellError, type Range, type Table, trimmed } from "./cell";
import { decodeText } from "./decode";
import { delimiterOf } from "./delimiter";

const ERROR_CODE = /^#(N\/A|(VALUE|REF|NUM|NULL|SPILL|CALC|DIV\/0)!|NAME\?)$/;

/** Numbers stay text: the formula's own reading knows when "1,234" has two meanings. */
export function cellIn(text: string): InputCell {
  if (isBlank(text)) return null;
  return ERROR_CODE.test(trimmed(text)) ? { error: trimmed(text) } : text;
}

/** Where other cells have decimal commas, 4.500 is likely to mean 4500, which one cell alone does not show. */
function checkThousands(cells: readonly string[], warn: (message: string) => void): void {
  const grouped = cells.find((cell) => /^\s*-?[1-9]\d{0,2}\.\d{3}\s*$/.test(cell));
  if (!grouped || !cells.some((cell) => /^\s*-?[\d.]+,(\d{1,2}|\d{4,})\s?%?\s*$/.test(cell))) return;
  warn(
    `"${grouped}" stands among decimal commas, and its point may be read as a decimal point. Save it without thousands marks.`,
  );
}

/**
 * The cells of a CSV or TSV file, as a sheet would hold them: title rows stay, and short rows are filled with blanks.
 * An empty file has no rows.
 */
export function readDelimited(file: string, bytes: Uint8Array, onWarning: (message: string) => void): Range {
  const warn = (message: string): void => onWarning(`${file}: ${message}`);
  const whole = decodeText(bytes).replace(/\r\n?/g, "\n");
  if (whole.includes("\0")) throw badInput(`"${file}" is not a text file. Save the sheet as CSV.`);
  // Excel's way for a file to declare its delimiter.
  const declared = /^"?sep=(.)"?\n/i.exec(whole);
  const text = whole.slice(declared?.[0].length ?? 0);
  const delimiter = declared?.[1] ?? delimiterOf(text, warn);
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: "\n" });
  if (errors.length > 0) {
    const line = whole.slice(0, whole.length - text.length + (errors[0].index ?? 0)).split("\n").length;
    throw badInput(`"${file}" has a stray quotation mark on line ${line}. Close it, or double it inside a cell.`);
  }
  checkThousands(data.flat(), warn);

  const rows = data.map((row) => row.map(cellIn));
  let height = 0;
  let width = 0;
  rows.forEach((row, rowIndex) =>
    row.forEach((cell, column) => {
      if (cell === null) return;
      height = rowIndex + 1;
      width = Math.max(width, column + 1);
    }),
  );
  return rows.slice(0, height).map((row) => Array.from({ length: width }, (_, column) => row[column] ?? null));
}

// A spreadsheet set to another delimiter starts a new cell at a semicolon, a tab or a line break too.
const FORMULA_START = /(^|[;\t\r\n])(?=[ "]*[=+\-@])/g;

function printed(cell: Cell): string {
  if (typeof cell === "number") return String(cell);
  if (typeof cell === "boolean") return cell ? "TRUE" : "FALSE";
  return (isCellError(cell) ? cell.error : cell).replace(FORMULA_START, "$1'");
}

/** A result as CSV. Text that a spreadsheet would run as a formula gets an apostrophe; numbers keep every digit. */
export const csvOf = (table: Table): string =>
  `${Papa.unparse(
    table.map((row) => row.map(printed)),
    { newline: "\n" },
  )}\n`;
