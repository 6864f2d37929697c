import {
  type ICellData,
  ICommandService,
  type Injector,
  type IRange,
  type Workbook,
  type Worksheet,
} from "@univerjs/core";
import {
  SetArrayFormulaDataMutation,
  SetRangeValuesMutation,
  SetWorksheetColumnCountMutation,
  SetWorksheetRowCountMutation,
} from "@univerjs/preset-sheets-core";
import { cellName } from "../../host/address";
import { type Area, MOST_COLUMNS, MOST_ROWS, overlaps, positionsIn, sizeOf, SPARE_COLUMNS, SPARE_ROWS } from "./area";
import { isFilled } from "./contents";
import type { FormulaCell, FormulaCells } from "./formula-cells";

/** Marks a change as a result, which is neither an edit nor a step to undo. */
export const AS_RESULT = { onlyLocal: true, fromFormula: true };

type Grid<Item> = Record<number, Record<number, Item>>;

/** Why a result cannot spill over an area, if so. */
export function obstacleIn(sheet: Worksheet, area: Area): string | undefined {
  if (area.endRow >= MOST_ROWS || area.endColumn >= MOST_COLUMNS) return "It runs off the sheet. Move it up or left.";
  if (sheet.getMergeData().some((merge) => overlaps({ ...merge, sheet: area.sheet }, area)))
    return "Some of them are merged. Unmerge them.";
  for (const [row, column] of positionsIn(area)) {
    if ((row !== area.startRow || column !== area.startColumn) && isFilled(sheet.getCellRaw(row, column)))
      return `${cellName({ row, column })} is in the way. Clear it, or move the formula.`;
  }
  return undefined;
}

/** Makes a sheet large enough for an area, with room to type beyond it. */
export function growToFit(injector: Injector, sheet: Worksheet, { endRow, endColumn }: Area): void {
  const commands = injector.get(ICommandService);
  const target = { unitId: sheet.getUnitId(), subUnitId: sheet.getSheetId() };
  const [rowCount, columnCount] = [
    Math.min(endRow + SPARE_ROWS, MOST_ROWS),
    Math.min(endColumn + SPARE_COLUMNS, MOST_COLUMNS),
  ];
  if (rowCount > sheet.getRowCount())
    commands.syncExecuteCommand(SetWorksheetRowCountMutation.id, { ...target, rowCount }, AS_RESULT);
  if (columnCount > sheet.getColumnCount())
    commands.syncExecuteCommand(SetWorksheetColumnCountMutation.id, { ...target, columnCount }, AS_RESULT);
}

/** Gives a function that shows the grid what has changed. It is told which sheets have been edited since. */
export function publisher(injector: Injector, book: Workbook, cells: FormulaCells): (edited: Iterable<string>) => void {
  const commands = injector.get(ICommandService);
  const unitId = book.getUnitId();
  const spills = new Map<string, { ranges: Grid<IRange>; values: Grid<ICellData> }>();

  function spillsOn(sheet: Worksheet, all: readonly FormulaCell[]): { ranges: Grid<IRange>; values: Grid<ICellData> } {
    const [ranges, values]: [Grid<IRange>, Grid<ICellData>] = [{}, {}];
    for (const cell of all) {
      const { sheet: id, ...range } = cell.area;
      if (id !== sheet.getSheetId() || sizeOf(cell.area) === 1) continue;
      (ranges[cell.row] ??= {})[cell.column] = range;
      for (const [row, column] of positionsIn(range)) {
        if ((row === cell.row && column === cell.column) || !isFilled(sheet.getCellRaw(row, column)))
          (values[row] ??= {})[column] = cells.shownValue(cell, row, column);
      }
    }
    return { ranges, values };
  }

  function firstCell(cell: FormulaCell): ICellData {
    const { v, t } = cells.shownValue(cell, cell.row, cell.column);
    return { v, t };
  }

  return (edited) => {
    const firstCells = new Map<string, Grid<ICellData>>([...edited].map((id) => [id, {}]));
    for (const cell of cells.changed) {
      const sheet = book.getSheetBySheetId(cell.sheet);
      const grid = firstCells.get(cell.sheet) ?? {};
      firstCells.set(cell.sheet, grid);
      if (sheet && cells.formulaAt(cell.sheet, cell.row, cell.column) === cell)
        (grid[cell.row] ??= {})[cell.column] = firstCell(cell);
    }
    cells.changed.clear();
    if (firstCells.size === 0) return;

    const all = cells.all();
    for (const id of firstCells.keys()) {
      const sheet = book.getSheetBySheetId(id);
      if (sheet) spills.set(id, spillsOn(sheet, all));
      else spills.delete(id);
    }
    const bySheet = (part: "ranges" | "values"): object => ({
      [unitId]: Object.fromEntries([...spills].map(([id, spill]) => [id, spill[part]])),
    });
    const spilled = { arrayFormulaRange: bySheet("ranges"), arrayFormulaCellData: bySheet("values") };
    commands.syncExecuteCommand(SetArrayFormulaDataMutation.id, spilled, AS_RESULT);
    for (const [subUnitId, cellValue] of firstCells) {
      if (book.getSheetBySheetId(subUnitId))
        commands.syncExecuteCommand(SetRangeValuesMutation.id, { unitId, subUnitId, cellValue }, AS_RESULT);
    }
  };
}
