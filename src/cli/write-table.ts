import { isCellError, type Table } from "../cells/cell";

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
