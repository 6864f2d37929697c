import { type ICellData, numfmt, type Worksheet } from "@univerjs/core";
import { type Cell, isCellError, quoted } from "../../cells/cell";
import { csvOf, readDelimited } from "../../cells/delimited";
import { cellName } from "../../host/address";
import { badInput } from "../../refusal";
import { MOST_COLUMNS } from "../calculation/area";
import { currentCell, usedArea, valueOf } from "../calculation/contents";
import type { FormulaCells } from "../calculation/formula-cells";
import { blankSheet, cellData, type SheetData } from "../sheets";
import { checkCellCount, checkSpan } from "./limits";
import { type TypedValue, typedColumns } from "./typed-values";

const PIXELS_PER_CHARACTER = 8.5;
const [LEAST_WIDTH, MOST_WIDTH] = [88, 220];
const BYTE_ORDER_MARK = "\ufeff";

/** Wide enough for most of a column's text. A title above the table may run over. */
function widthOf(column: readonly TypedValue[]): number {
  const lengths = column
    .map(({ value }) => (typeof value === "string" ? value.length : 0))
    .sort((first, second) => first - second);
  const heading = column.find(
    ({ value }, row) => typeof value === "string" && typeof column[row + 1]?.value === "number",
  )?.value;
  const length = Math.max(lengths[Math.floor(0.8 * (lengths.length - 1))], String(heading ?? "").length);
  return Math.min(MOST_WIDTH, Math.max(LEAST_WIDTH, Math.ceil((length + 1) * PIXELS_PER_CHARACTER)));
}

/** A CSV or TSV file as a sheet, and what the user should know of its reading. */
export function readCsv(file: string, bytes: Uint8Array, name: string): { sheet: SheetData; notes: string[] } {
  const notes: string[] = [];
  const range = readDelimited(file, bytes, (warning) => notes.push(warning.slice(`${file}: `.length)));
  if (range.length === 0) throw badInput(`"${file}" is empty.`);
  if (range[0].length > MOST_COLUMNS) throw badInput(`"${file}" has more columns than a sheet can hold.`);
  checkCellCount(file, range.length * range[0].length);

  const columns = typedColumns(range);
  const cells: Record<number, Record<number, ICellData>> = {};
  columns.forEach((values, column) =>
    values.forEach(({ value, format }, row) => {
      if (value === null) return;
      const cell = cellData(typeof value === "object" ? value.error : value);
      (cells[row] ??= {})[column] = format ? { ...cell, s: { n: { pattern: format } } } : cell;
    }),
  );
  const column = columns.findIndex((values) => values.some(({ isAmbiguous }) => isAmbiguous));
  if (column >= 0) {
    const row = columns[column].findIndex(({ isAmbiguous }) => isAmbiguous);
    notes.push(
      `${quoted(range[row][column])} in ${cellName({ row, column })} has two readings, so it stays text, with others like it and those that could settle them.`,
    );
  }
  const columnData = Object.fromEntries(columns.map((values, index) => [index, { w: widthOf(values) }]));
  return { sheet: { ...blankSheet(name, range.length, columns.length), cellData: cells, columnData }, notes };
}

/** A sheet's values. Numbers keep every digit, and dates are written year first. */
export function writeCsv(sheet: Worksheet, cells: FormulaCells): string {
  const { endRow, endColumn } = usedArea(sheet, cells);
  checkSpan(sheet.getName(), endRow + 1, endColumn + 1);
  function cellAt(row: number, column: number): Cell {
    const value = valueOf(currentCell(sheet, cells, row, column)) ?? "";
    if (typeof value !== "number") return isCellError(value) ? value : (value as string | boolean);
    const pattern = sheet.getComposedCellStyleByCellData(row, column, sheet.getCell(row, column)).n?.pattern;
    if (!pattern || value < 1 || !numfmt.isDateFormat(pattern)) return value;
    return numfmt.format(Number.isInteger(value) ? "yyyy-mm-dd" : "yyyy-mm-dd hh:mm:ss", value);
  }
  const text = csvOf(
    Array.from({ length: endRow + 1 }, (_, row) =>
      Array.from({ length: endColumn + 1 }, (_, column) => cellAt(row, column)),
    ),
  );
  // Without the mark, Excel reads UTF-8 as Windows-1252.
  return /\P{ASCII}/u.test(text) ? BYTE_ORDER_MARK + text : text;
}
