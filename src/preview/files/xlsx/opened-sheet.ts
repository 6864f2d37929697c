import { BooleanNumber, type ICellData, type IColumnData, type IRange, type IRowData, numfmt } from "@univerjs/core";
import { addressOf, cellName, positionOf } from "../../../host/address";
import { positionsIn } from "../../calculation/area";
import { blankSheet, cellData, type SheetData } from "../../sheets";
import { checkCellCount } from "../limits";
import type { FileBook, FileCell, FileSheet } from "./converted";
import { openedFormula } from "./opened-formula";
import type { Findings } from "./report";
import { POINTS_PER_PIXEL } from "./style-names";

/** 1 January 1904, as a serial of the usual system. */
const START_OF_1904 = 1462;

function rangeOf(reference: string): IRange {
  const [first, last = first] = reference.split(":").map(positionOf);
  return { startRow: first.row, startColumn: first.column, endRow: last.row, endColumn: last.column };
}

/** The cells that hold only a copy of another's result, which is to spill there afresh. */
function spilledCells({ cells }: FileSheet, book: FileBook): Set<string> {
  const spilled = new Set<string>();
  for (const { f, F } of Object.values(cells)) {
    if (typeof f !== "string" || !F || openedFormula(f, book.tables ?? []).isLinked) continue;
    const range = rangeOf(F);
    checkCellCount(
      book.name,
      spilled.size + (range.endRow - range.startRow + 1) * (range.endColumn - range.startColumn + 1),
    );
    for (const [row, column] of positionsIn(range)) spilled.add(cellName({ row, column }));
  }
  return spilled;
}

function constantOf({ v, s }: FileCell, book: FileBook): ICellData {
  const format = book.calculationProperties?.epoch === 1904 && book.styles?.[s ?? 0]?.numberFormat;
  const isShifted = typeof v === "number" && v >= 1 && format && numfmt.isDateFormat(format);
  return cellData(isShifted ? v + START_OF_1904 : (v ?? null));
}

/** Widths or heights by column or row, each with its style. */
function lineData(
  lines: FileSheet["columns"],
  count: number,
  sized: (size: number) => object,
): Record<number, IColumnData & IRowData> {
  const data: Record<number, IColumnData & IRowData> = {};
  for (const { start, end, size, s } of lines ?? []) {
    for (let line = start - 1; line < Math.min(end, count); line++)
      data[line] = { ...(size === 0 ? { hd: BooleanNumber.TRUE } : size && sized(size)), ...(s && { s: String(s) }) };
  }
  return data;
}

/** A file's sheet as Univer's. Its styles go by their places in the file's list. */
export function openedSheet(sheet: FileSheet, book: FileBook, findings: Findings): SheetData {
  const entries = Object.entries(sheet.cells).map(([name, cell]) => ({ name, cell, ...positionOf(name) }));
  const mergeData = (sheet.merges ?? []).map(rangeOf);
  const corners = [...entries, ...mergeData.map(({ endRow, endColumn }) => ({ row: endRow, column: endColumn }))];
  const extent = (axis: "row" | "column"): number =>
    corners.reduce((most, corner) => Math.max(most, corner[axis] + 1), 0);
  const blank = blankSheet(sheet.name, extent("row"), extent("column"));
  const spilled = spilledCells(sheet, book);

  const cells: Record<number, Record<number, ICellData>> = {};
  for (const { name, cell, row, column } of entries) {
    const place = { sheet: sheet.name, row, column };
    const formula = typeof cell.f === "string" && cell.f ? openedFormula(cell.f, book.tables ?? [], place) : undefined;
    let content: ICellData = spilled.has(name) ? {} : constantOf(cell, book);
    if (cell.dt) findings.dataTables.push(addressOf(place));
    if (formula?.isLinked) findings.links.push(addressOf(place));
    else if (formula) {
      content = { f: formula.text };
      findings.formulas.push({
        ...formula,
        place,
        sheetId: blank.id,
        stored: constantOf(cell, book).v,
        isArray: Boolean(cell.F),
      });
    }
    (cells[row] ??= {})[column] = cell.s ? { ...content, s: String(cell.s) } : content;
  }

  const [view] = sheet.views ?? [];
  const [xSplit, ySplit] = [view?.panes?.columns ?? 0, view?.panes?.rows ?? 0];
  return {
    ...blank,
    cellData: cells,
    mergeData,
    columnData: lineData(sheet.columns, blank.columnCount!, (w) => ({ w })),
    rowData: lineData(sheet.rows, blank.rowCount!, (points) => ({ h: points / POINTS_PER_PIXEL })),
    freeze: { xSplit, ySplit, startRow: ySplit || -1, startColumn: xSplit || -1 },
    hidden: sheet.hidden ? BooleanNumber.TRUE : BooleanNumber.FALSE,
    showGridlines: view?.showGridLines === false ? BooleanNumber.FALSE : BooleanNumber.TRUE,
  };
}
