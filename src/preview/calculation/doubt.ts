import type { Workbook, Worksheet } from "@univerjs/core";
import { type Area, areaAt, overlaps, positionsIn } from "./area";
import { isFilled } from "./contents";
import type { FormulaCell, FormulaCells } from "./formula-cells";

/** Until it has had a result that is no error, nothing says how far a formula will spill. */
const isUnsized = ({ values }: FormulaCell): boolean => values.length === 1 && "reason" in values[0][0];

/** The formulas that read empty cells into which a cell could spill. */
function readersInReach(sheet: Worksheet, cells: FormulaCells, cell: FormulaCell): FormulaCell[] {
  const isFree = (row: number, column: number): boolean =>
    (row === cell.row && column === cell.column) || !isFilled(sheet.getCellRaw(row, column));
  let [rows, columns] = [1, 1];
  while (cell.row + rows < sheet.getRowCount() && isFree(cell.row + rows, cell.column)) rows++;
  while (cell.column + columns < sheet.getColumnCount() && isFree(cell.row, cell.column + columns)) columns++;
  const reach = areaAt(cell.sheet, cell.row, cell.column, rows, columns);

  function couldFill(read: Area): boolean {
    if (!overlaps(read, reach)) return false;
    const least = {
      ...reach,
      endRow: Math.max(read.startRow, cell.row),
      endColumn: Math.max(read.startColumn, cell.column),
    };
    for (const [row, column] of positionsIn(least)) if (!isFree(row, column)) return false;
    return true;
  }
  return cells.readersOf(reach).filter((reader) => !cells.stale.has(reader) && cells.readsOf(reader).some(couldFill));
}

/** The cells that have a value, but may get another when a spill arrives: a total over it would read 0 until then. */
export function doubtfulCells(book: Workbook, cells: FormulaCells): Set<FormulaCell> {
  const doubtful = new Set<FormulaCell>();
  if (cells.stale.size === 0 || cells.stale.size === cells.count()) return doubtful;
  for (const cell of cells.stale) {
    if (!isUnsized(cell)) continue;
    for (const reader of readersInReach(book.getSheetBySheetId(cell.sheet)!, cells, cell)) doubtful.add(reader);
  }
  for (const cell of doubtful) for (const reader of cells.readersOf(cell.area)) doubtful.add(reader);
  return doubtful;
}
