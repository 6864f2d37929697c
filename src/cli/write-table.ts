import Papa from "papaparse";
import { type Cell, isCellError, type Table } from "../cells/cell";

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

/** A line for each error, placed by row and column. An error that fills a row is told once. */
export function errorLines(table: Table): string[] {
  const isOneCell = table.length === 1 && table[0].length === 1;
  return table.flatMap((row, rowIndex) => {
    const told = new Set<string>();
    return row.flatMap((cell, column) => {
      if (!isCellError(cell) || told.has(cell.message)) return [];
      told.add(cell.message);
      return `${isOneCell ? "" : `row ${rowIndex + 1}, column ${column + 1}: `}${cell.error} ${cell.message}`;
    });
  });
}
