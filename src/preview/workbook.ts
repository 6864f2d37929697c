import type { Worksheet } from "@univerjs/core";
import type { FUniver } from "@univerjs/core/facade";
import type { Range } from "../cells/cell";
import { cellName, isCellReference, type Place, positionOf, splitReference } from "../host/address";
import { freeSheetName } from "../host/sheet-plan";
import type { SelectedCell, Workbook } from "../host/workbook";
import { type Area, areaAt } from "./calculation/area";
import type { Calculation } from "./calculation/calculation";
import { currentCell, usedArea, valueOf } from "./calculation/contents";
import { sheetData } from "./sheets";

export type UniverBook = ReturnType<FUniver["createWorkbook"]>;

/** The cells at "B5", "$B$5:$C$9" or "B:C". */
function areaNamed(sheet: Worksheet, local: string): Area | undefined {
  const columns = /^\$?([A-Z]{1,3}):\$?([A-Z]{1,3})$/i.exec(local);
  const corners = columns ? `${columns[1]}1:${columns[2]}${sheet.getRowCount()}` : local;
  if (!isCellReference(corners)) return undefined;
  const [first, last = first] = corners.replaceAll("$", "").toUpperCase().split(":").map(positionOf);
  const [rows, width] = [Math.abs(last.row - first.row) + 1, Math.abs(last.column - first.column) + 1];
  return areaAt(sheet.getSheetId(), Math.min(first.row, last.row), Math.min(first.column, last.column), rows, width);
}

export interface PreviewWorkbook extends Workbook {
  cellAt(place: Place): SelectedCell;
}

/** A workbook in the grid, with its calculation. */
export interface OpenBook {
  readonly book: UniverBook;
  readonly calculation: Calculation;
}

export function previewWorkbook(
  { book, calculation }: OpenBook,
  settings: Pick<Workbook, "readSettings" | "saveSettings">,
): PreviewWorkbook {
  const { cells } = calculation;

  function sheetNamed(name: string) {
    const sheet = book.getSheetByName(name);
    if (!sheet) throw new Error(`There is no sheet "${name}" any more.`);
    return sheet;
  }

  function cellAt(place: Place): SelectedCell {
    const sheet = sheetNamed(place.sheet).getSheet();
    const filler = cells.fillerOf(sheet.getSheetId(), place.row, place.column);
    const cell = currentCell(sheet, cells, place.row, place.column);
    return {
      place,
      value: valueOf(cell),
      ...(cell?.reason && { reason: cell.reason }),
      formula: filler && { text: filler.text, place: { sheet: place.sheet, row: filler.row, column: filler.column } },
    };
  }

  function readRange(reference: string, ownSheet: string): Range | undefined {
    const name = reference.replace(/#$/, "");
    const named = book.getDefinedName(name)?.getFormulaOrRefString().replace(/^=/, "") ?? name;
    const { sheet: sheetName, local } = splitReference(named.replace(/#$/, ""), ownSheet);
    const sheet = book.getSheetByName(sheetName)?.getSheet();
    if (!sheet) return undefined;
    const typed = areaNamed(sheet, local);
    const isSpill = name !== reference || named.endsWith("#");
    const area = isSpill ? typed && cells.formulaAt(typed.sheet, typed.startRow, typed.startColumn)?.area : typed;
    if (!area) return undefined;
    return Array.from({ length: area.endRow - area.startRow + 1 }, (_, down) =>
      Array.from({ length: area.endColumn - area.startColumn + 1 }, (_, across) =>
        valueOf(currentCell(sheet, cells, area.startRow + down, area.startColumn + across)),
      ),
    );
  }

  return {
    ...settings,
    recalculate: async () => calculation.recalculate(),
    cellAt,
    async selectedCell() {
      await calculation.shown();
      const sheet = book.getActiveSheet();
      const cell = sheet.getActiveCell();
      return cellAt({ sheet: sheet.getSheetName(), row: cell?.getRow() ?? 0, column: cell?.getColumn() ?? 0 });
    },
    readCell: (place) => calculation.shown().then(() => (book.getSheetByName(place.sheet) ? cellAt(place) : undefined)),
    async selectedRange() {
      await calculation.shown();
      const sheet = book.getActiveSheet();
      const selected = sheet.getActiveRange()?.getRange();
      if (!selected) return undefined;
      const used = usedArea(sheet.getSheet(), cells);
      const row = Math.min(selected.endRow, used.endRow);
      const column = Math.min(selected.endColumn, used.endColumn);
      if (row < selected.startRow || column < selected.startColumn) return undefined;
      const local = `${cellName({ row: selected.startRow, column: selected.startColumn })}:${cellName({ row, column })}`;
      return { address: `${sheet.getSheetName()}!${local}`, values: readRange(local, sheet.getSheetName())! };
    },
    onChange(listener) {
      const subscription = book.onCommandExecuted(listener);
      return () => subscription.dispose();
    },
    readRange: (reference, sheet) => calculation.shown().then(() => readRange(reference, sheet)),
    writeFormula: async ({ sheet, row, column }, formula) =>
      void sheetNamed(sheet).getRange(row, column).setFormula(formula),
    async addSheet(plan) {
      const name = freeSheetName(
        plan.name,
        book.getSheets().map((sheet) => sheet.getSheetName()),
      );
      book.insertSheet(name, { sheet: sheetData(plan) }).activate();
      return name;
    },
    isDark: () => undefined,
  };
}
