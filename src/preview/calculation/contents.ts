import { CellValueType, type ICellData, type Nullable, type Worksheet } from "@univerjs/core";
import { ERROR_TYPE_SET, type ErrorType } from "@univerjs/preset-sheets-core";
import type { InputCell } from "../../cells/cell";
import { type Area, areaAt } from "./area";
import { BUSY, type FormulaCells, type Value } from "./formula-cells";

/** Whether someone has put something in a cell, as opposed to formatting it. */
export const isFilled = (cell: Nullable<ICellData>): boolean =>
  Boolean(cell && ((cell.v ?? "") !== "" || cell.f || cell.si || cell.p?.body?.dataStream.trim()));

/** What a cell holds now: a formula's result, a spilled one, or what was typed. */
export function currentCell(sheet: Worksheet, cells: FormulaCells, row: number, column: number): Value | undefined {
  const typed = sheet.getCellRaw(row, column) ?? undefined;
  const filler = cells.fillerOf(sheet.getSheetId(), row, column);
  if (!filler || (isFilled(typed) && (filler.row !== row || filler.column !== column))) return typed;
  return cells.shownValue(filler, row, column);
}

/** A cell's unformatted value. */
export function valueOf(cell: Nullable<ICellData>): InputCell {
  const value = cell?.v ?? cell?.p?.body?.dataStream.trimEnd().replaceAll("\r", "\n") ?? null;
  if (value === null || cell!.t === CellValueType.FORCE_STRING) return value;
  if (cell!.t === CellValueType.BOOLEAN) return Boolean(value);
  return ERROR_TYPE_SET.has(value as ErrorType) || value === BUSY.v ? { error: String(value) } : value;
}

/** From A1 to the last row and column with anything typed or spilled. It has no cells if the sheet is empty. */
export function usedArea(sheet: Worksheet, cells: FormulaCells): Area {
  let [endRow, endColumn] = [-1, -1];
  function reach(row: number, column: number): void {
    endRow = Math.max(endRow, row);
    endColumn = Math.max(endColumn, column);
  }
  sheet.getCellMatrix().forValue((row, column, cell) => void (isFilled(cell) && reach(row, column)));
  for (const { area } of cells.all()) if (area.sheet === sheet.getSheetId()) reach(area.endRow, area.endColumn);
  return areaAt(sheet.getSheetId(), 0, 0, endRow + 1, endColumn + 1);
}
