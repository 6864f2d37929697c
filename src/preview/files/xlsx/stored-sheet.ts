import { type CellObject, utils, type WorkSheet } from "@e965/xlsx";
import { CellValueType, type IRange, type IStyleData, type Worksheet } from "@univerjs/core";
import type { InputCell } from "../../../cells/cell";
import { cellName } from "../../../host/address";
import { positionsIn, sizeOf } from "../../calculation/area";
import { currentCell, valueOf } from "../../calculation/contents";
import type { FormulaCells } from "../../calculation/formula-cells";
import { broughtFormat } from "../../grid/result-formats";
import { checkSpan } from "../limits";
import { mayUseArrays, storedFormula } from "./stored-formula";
import type { StoredStyles } from "./stored-styles";
import { PIXELS_PER_DIGIT, POINTS_PER_PIXEL } from "./style-names";
import { tag } from "./xml";

/** A file has no code for newer errors such as #SPILL!. Excel too stores those as #VALUE!. */
const ERROR_CODES: Readonly<Record<string, number>> = {
  "#NULL!": 0,
  "#DIV/0!": 7,
  "#VALUE!": 15,
  "#REF!": 23,
  "#NAME?": 29,
  "#NUM!": 36,
  "#N/A": 42,
};

/** A file spells odd characters as _x000D_, so text that looks like that needs its own first mark spelled so. */
const literal = (text: string): string => text.replace(/_(?=x[\da-f]{4}_)/gi, "_x005F_");

function cellObject(value: InputCell): CellObject {
  // SheetJS writes an empty cell only if it has a format.
  if (value === null) return { t: "z", z: "General" };
  if (typeof value === "object") return { t: "e", v: ERROR_CODES[value.error] ?? ERROR_CODES["#VALUE!"] };
  if (typeof value === "string") return { t: "s", v: literal(value) };
  return { t: typeof value === "number" ? "n" : "b", v: value };
}

const rangeOf = ({ startRow, startColumn, endRow, endColumn }: IRange) => ({
  s: { r: startRow, c: startColumn },
  e: { r: endRow, c: endColumn },
});

function viewTag(sheet: Worksheet): string {
  const { freeze, showGridlines } = sheet.getConfig();
  const { xSplit, ySplit } = freeze;
  const activePane = `${ySplit ? "bottom" : "top"}${xSplit ? "Right" : "Left"}`;
  const splits = { xSplit: xSplit || undefined, ySplit: ySplit || undefined };
  const topLeftCell = cellName({ row: ySplit, column: xSplit });
  const pane = xSplit || ySplit ? tag("pane", { ...splits, topLeftCell, activePane, state: "frozen" }) : "";
  return tag("sheetView", { showGridLines: showGridlines ? undefined : 0, workbookViewId: 0 }, pane);
}

export interface StoredSheet {
  readonly data: WorkSheet;
  /** Adds to the XML that SheetJS has written what it cannot: styles, frozen panes and gridlines. */
  finish(xml: string): string;
}

export function storedSheet(sheet: Worksheet, cells: FormulaCells, styles: StoredStyles): StoredSheet {
  const { columnData, rowData, mergeData, defaultColumnWidth } = sheet.getConfig();
  const data: WorkSheet = {};
  const styleAt = new Map<string, number>();
  const end = { r: 0, c: 0 };

  function store(row: number, column: number): void {
    const name = cellName({ row, column });
    const cell = currentCell(sheet, cells, row, column);
    const value = valueOf(cell);
    const n = broughtFormat(sheet, cells, row, column);
    const own = sheet.getComposedCellStyleByCellData(row, column, sheet.getCellRaw(row, column));
    const isQuoted = cell?.t === CellValueType.FORCE_STRING && !cells.fillerOf(sheet.getSheetId(), row, column);
    const style = styles.placeOf(n ? { ...own, n } : own, isQuoted);
    if (value === null && style === 0) return;
    data[name] = cellObject(value);
    styleAt.set(name, style);
    Object.assign(end, { r: Math.max(end.r, row), c: Math.max(end.c, column) });
  }

  sheet.getCellMatrix().forValue(store);
  for (const { sheet: id, row, column, text, area } of cells.all()) {
    if (id !== sheet.getSheetId()) continue;
    for (const position of positionsIn(area)) store(...position);
    const f = literal(storedFormula(text));
    const isDynamic = sizeOf(area) > 1 || mayUseArrays(f);
    Object.assign(
      data[cellName({ row, column })],
      { f },
      isDynamic && { F: utils.encode_range(rangeOf(area)), D: true },
    );
  }
  checkSpan(sheet.getName(), end.r + 1, end.c + 1);
  data["!ref"] = utils.encode_range({ s: { r: 0, c: 0 }, e: end });
  data["!merges"] = mergeData.map(rangeOf);
  const rows = (data["!rows"] = [] as NonNullable<WorkSheet["!rows"]>);
  for (const [row, { h, hd } = {}] of Object.entries(rowData))
    if (h || hd) rows[Number(row)] = { hpt: h && h * POINTS_PER_PIXEL, hidden: Boolean(hd) };

  const columns = Array.from({ length: sheet.getColumnCount() }, (_, column) => {
    const { w = defaultColumnWidth, hd } = columnData[column] ?? {};
    const style = styles.placeOf((sheet.getColumnStyle(column) as IStyleData | undefined) ?? {}) || undefined;
    const width = (w / PIXELS_PER_DIGIT).toFixed(3);
    return tag("col", { min: column + 1, max: column + 1, width, style, hidden: hd ? 1 : undefined, customWidth: 1 });
  });
  return {
    data,
    finish: (xml) =>
      xml
        .replace(/<sheetView [^>]*\/>/, () => viewTag(sheet))
        .replace("<sheetData", (opening) => tag("cols", {}, columns.join("")) + opening)
        .replace(/<c r="(\w+)"/g, (opening, name: string) =>
          styleAt.get(name) ? `${opening} s="${styleAt.get(name)}"` : opening,
        ),
  };
}
