import {
  BooleanNumber,
  BorderStyleTypes,
  CellValueType,
  generateRandomId,
  HorizontalAlign,
  type ICellData,
  type IStyleData,
  type IWorkbookData,
  type IWorksheetData,
  LocaleType,
  VerticalAlign,
} from "@univerjs/core";
import { positionOf } from "../host/address";
import { type CellStyle, isFormula, type SheetPlan, type SheetValue } from "../host/sheet-plan";
import { MOST_COLUMNS, MOST_ROWS, SPARE_COLUMNS, SPARE_ROWS } from "./calculation/area";

const ALIGNMENTS = { left: HorizontalAlign.LEFT, center: HorizontalAlign.CENTER, right: HorizontalAlign.RIGHT };
const LEAST_ROWS = 1000;
export const LEAST_COLUMNS = 26;
const PIXELS_PER_POINT_OF_FONT = 2.2;

/** Univer's own default is Arial, or a serif where that is missing. */
export const DEFAULT_STYLE: IStyleData = {
  ff: "Calibri, Segoe UI, Inter, Arial, sans-serif",
  fs: 10,
  vt: VerticalAlign.MIDDLE,
};

export function cellData(value: SheetValue): ICellData {
  if (isFormula(value)) return { f: value.formula };
  // Forced text stays text when its cell is edited, or pasted elsewhere.
  if (typeof value === "string")
    return { v: value, t: value.startsWith("=") ? CellValueType.FORCE_STRING : CellValueType.STRING };
  if (typeof value === "boolean") return { v: Number(value), t: CellValueType.BOOLEAN };
  return value === null ? {} : { v: value, t: CellValueType.NUMBER };
}

const styleData = (style: CellStyle, isTopRow: boolean): IStyleData => ({
  ...(style.isBold && { bl: BooleanNumber.TRUE }),
  ...(style.fontSize && { fs: style.fontSize }),
  ...(style.color && { cl: { rgb: style.color } }),
  ...(style.fill && { bg: { rgb: style.fill } }),
  ...(style.align && { ht: ALIGNMENTS[style.align] }),
  ...(style.numberFormat && { n: { pattern: style.numberFormat } }),
  ...(style.ruleAbove && isTopRow && { bd: { t: { s: BorderStyleTypes.THIN, cl: { rgb: style.ruleAbove } } } }),
});

/** A planned sheet as Univer stores one. The preview has no charts, so the plan's is left out. */
export function sheetData(plan: SheetPlan): Partial<IWorksheetData> {
  const cells: Record<number, Record<number, ICellData>> = {};
  const rowData: Record<number, { h: number }> = {};
  const size = { rowCount: LEAST_ROWS, columnCount: LEAST_COLUMNS };
  function cellAt(row: number, column: number): ICellData {
    size.rowCount = Math.max(size.rowCount, row + 1);
    size.columnCount = Math.max(size.columnCount, column + 1);
    return ((cells[row] ??= {})[column] ??= {});
  }

  for (const [corner, rows] of Object.entries(plan.blocks)) {
    const { row, column } = positionOf(corner);
    rows.forEach((values, down) =>
      values.forEach((value, across) => Object.assign(cellAt(row + down, column + across), cellData(value))),
    );
  }
  for (const [range, style] of plan.styles) {
    const [first, last = first] = range.split(":").map(positionOf);
    for (let row = first.row; row <= last.row; row++) {
      if (style.fontSize) rowData[row] = { h: Math.round(style.fontSize * PIXELS_PER_POINT_OF_FONT) };
      for (let column = first.column; column <= last.column; column++) {
        const cell = cellAt(row, column);
        cell.s = { ...(cell.s as IStyleData), ...styleData(style, row === first.row) };
      }
    }
  }
  return {
    ...size,
    defaultStyle: DEFAULT_STYLE,
    cellData: cells,
    rowData,
    columnData: Object.fromEntries(plan.columnWidths.map((w, column) => [column, { w }])),
    showGridlines: BooleanNumber.FALSE,
  };
}

export type SheetData = Partial<IWorksheetData> & { readonly id: string; readonly name: string };

/** An empty sheet with room beyond that many rows and columns. */
export const blankSheet = (name: string, rows = 0, columns = 0): SheetData => ({
  id: generateRandomId(),
  name,
  rowCount: Math.min(Math.max(LEAST_ROWS, rows + SPARE_ROWS), MOST_ROWS),
  columnCount: Math.min(Math.max(LEAST_COLUMNS, columns + SPARE_COLUMNS), MOST_COLUMNS),
  defaultStyle: DEFAULT_STYLE,
});

export const workbookOf = (name: string, sheets: readonly SheetData[]): Partial<IWorkbookData> => ({
  name,
  locale: LocaleType.EN_US,
  sheetOrder: sheets.map(({ id }) => id),
  sheets: Object.fromEntries(sheets.map((sheet) => [sheet.id, sheet])),
});
