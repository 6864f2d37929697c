import { CellValueType, type ICellData, type Nullable, type Univer } from "@univerjs/core";
import type { FUniver } from "@univerjs/core/facade";
import { ERROR_TYPE_SET, type ErrorType, FormulaDataModel } from "@univerjs/preset-sheets-core";
import type { InputCell, Range } from "../cells/cell";
import { cellName, isCellReference, type Place, splitReference } from "../host/address";
import { freeSheetName } from "../host/sheet-plan";
import type { SelectedCell, Workbook } from "../host/workbook";
import { sheetData } from "./sheets";
import type { PreviewStorage } from "./storage";

export type UniverBook = ReturnType<FUniver["createWorkbook"]>;

function valueOf(cell: Nullable<ICellData>): InputCell {
  const value = cell?.v ?? cell?.p?.body?.dataStream.trimEnd() ?? null;
  if (cell?.t === CellValueType.BOOLEAN) return Boolean(value);
  return ERROR_TYPE_SET.has(value as ErrorType) ? { error: String(value) } : value;
}

export interface PreviewWorkbook extends Workbook {
  cellAt(place: Place): SelectedCell;
}
export function previewWorkbook(
  univer: Univer,
  api: FUniver,
  book: UniverBook,
  storage: PreviewStorage,
): PreviewWorkbook {
  const formulas = univer.__getInjector().get(FormulaDataModel);

  function sheetNamed(name: string) {
    const sheet = book.getSheetByName(name);
    if (!sheet) throw new Error(`There is no sheet "${name}" any more.`);
    return sheet;
  }

  /** A cell's unformatted value. Univer keeps spilled values apart from the sheet's own. */
  function valueAt({ sheet, row, column }: Place): InputCell {
    const worksheet = sheetNamed(sheet).getSheet();
    const spilled = formulas.getArrayFormulaCellData()[book.getId()]?.[worksheet.getSheetId()]?.[row]?.[column];
    return valueOf(spilled) ?? valueOf(worksheet.getCellRaw(row, column));
  }

  function spillSource(place: Place): Place {
    const spills = formulas.getArrayFormulaRange()[book.getId()]?.[sheetNamed(place.sheet).getSheetId()] ?? {};
    const spill = Object.values(spills)
      .flatMap((row) => Object.values(row as (typeof spills)[number]))
      .find(
        ({ startRow, endRow, startColumn, endColumn }) =>
          startRow <= place.row && place.row <= endRow && startColumn <= place.column && place.column <= endColumn,
      );
    return spill ? { sheet: place.sheet, row: spill.startRow, column: spill.startColumn } : place;
  }

  function cellAt(place: Place): SelectedCell {
    const source = spillSource(place);
    const text = sheetNamed(place.sheet).getRange(source.row, source.column).getFormula();
    return { place, value: valueAt(place), formula: text ? { text, place: source } : undefined };
  }

  function readRange(reference: string, ownSheet: string): Range | undefined {
    const target = book.getDefinedName(reference)?.getFormulaOrRefString().replace(/^=/, "") ?? reference;
    const { sheet, local } = splitReference(target, ownSheet);
    if (!isCellReference(local) || !book.getSheetByName(sheet)) return undefined;
    const { startRow, endRow, startColumn, endColumn } = sheetNamed(sheet).getRange(local.toUpperCase()).getRange();
    return Array.from({ length: endRow - startRow + 1 }, (_, down) =>
      Array.from({ length: endColumn - startColumn + 1 }, (_, across) =>
        valueAt({ sheet, row: startRow + down, column: startColumn + across }),
      ),
    );
  }

  return {
    readSettings: async () => storage.readSettings(),
    saveSettings: async (stored) => storage.saveSettings(stored),
    recalculate: async () => api.getFormula().executeCalculation(),
    cellAt,
    async selectedCell() {
      const sheet = book.getActiveSheet();
      const cell = sheet.getActiveCell();
      return cellAt({ sheet: sheet.getSheetName(), row: cell?.getRow() ?? 0, column: cell?.getColumn() ?? 0 });
    },
    async selectedRange() {
      const sheet = book.getActiveSheet();
      const selected = sheet.getActiveRange()?.getRange();
      if (!selected) return undefined;
      const row = Math.min(selected.endRow, sheet.getLastRow());
      const column = Math.min(selected.endColumn, sheet.getLastColumn());
      if (row < selected.startRow || column < selected.startColumn) return undefined;
      const local = `${cellName({ row: selected.startRow, column: selected.startColumn })}:${cellName({ row, column })}`;
      return { address: `${sheet.getSheetName()}!${local}`, values: readRange(local, sheet.getSheetName())! };
    },
    onChange(listener) {
      const subscription = book.onCommandExecuted(listener);
      return () => subscription.dispose();
    },
    readRange: async (reference, sheet) => readRange(reference, sheet),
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
