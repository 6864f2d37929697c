import { CellValueType, type ICellData, isDefaultFormat, type IStyleData } from "@univerjs/core";
import { FontCache, SpreadsheetSkeleton } from "@univerjs/preset-sheets-core";
import { generalText } from "./general-text";

/** What Univer keeps to draw one cell's text. */
interface DrawnText {
  readonly cellData?: ICellData;
  readonly fontString: string;
  readonly documentSkeleton?: unknown;
  displayText?: string;
}

const PADDING_PIXELS = 8;

/** Univer gives any number that is too long for its column an exponent. This rounds it, as Excel does. */
export function roundGeneralNumbers(): void {
  const { prototype } = SpreadsheetSkeleton;
  const fitNumber = prototype["_applyNumberDisplay"];
  prototype["_applyNumberDisplay"] = function (row: number, column: number, drawn: DrawnText, style: IStyleData) {
    fitNumber.call(this, row, column, drawn, style);
    const { v, t } = drawn.cellData ?? {};
    if (typeof v !== "number" || t === CellValueType.BOOLEAN || drawn.documentSkeleton) return;
    if (!isDefaultFormat(style.n?.pattern)) return;
    const cell = this.getCellWithCoordByIndex(row, column, false);
    const { startX, endX } = cell.isMergedMainCell ? cell.mergeInfo : cell;
    const fits = (text: string): boolean =>
      Boolean(style.stf) || FontCache.getMeasureText(text, drawn.fontString).width <= endX - startX - PADDING_PIXELS;
    drawn.displayText = generalText(v, fits) ?? drawn.displayText;
  };
}
