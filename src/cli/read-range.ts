import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { type InputCell, isBlank, type Range, trimmed } from "../cells/cell";
import { delimiterOf } from "../cells/delimiter";
import { decodeText } from "./decode";
import { codeOf, Failure } from "./failure";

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

function readText(file: string): string {
  let text: string;
  try {
    text = decodeText(readFileSync(file));
  } catch (thrown) {
    const reasons: Record<string, string> = { ENOENT: "there is no such file", EISDIR: "it is a folder" };
    const reason = reasons[codeOf(thrown) ?? ""] ?? (thrown as Error).message;
    throw new Failure(`Cannot read "${file}": ${reason}. Put the path of a CSV or TSV file after the @.`);
  }
  if (text.includes("\0")) throw new Failure(`"${file}" is not a text file. Save the sheet as CSV.`);
  return text.replace(/\r\n?/g, "\n");
}

/** The cells of a CSV or TSV file, as a sheet would hold them: title rows stay, and short rows are filled with blanks. */
export function readRange(file: string, onWarning: (message: string) => void): Range {
  const warn = (message: string): void => onWarning(`${file}: ${message}`);
  const whole = readText(file);
  // Excel's way for a file to declare its delimiter.
  const declared = /^"?sep=(.)"?\n/i.exec(whole);
  const text = whole.slice(declared?.[0].length ?? 0);
  const delimiter = declared?.[1] ?? delimiterOf(text, warn);
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: "\n" });
  if (errors.length > 0) {
    const line = whole.slice(0, whole.length - text.length + (errors[0].index ?? 0)).split("\n").length;
    throw new Failure(`"${file}" has a stray quotation mark on line ${line}. Close it, or double it inside a cell.`);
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
  if (height === 0) throw new Failure(`"${file}" is empty. To omit an argument, pass "" in its place.`);
  return rows.slice(0, height).map((row) => Array.from({ length: width }, (_, column) => row[column] ?? null));
}
