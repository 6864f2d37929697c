import { CellModeEnum, type ICellDataWithSpanAndDisplay, type ObjectMatrix, Worksheet } from "@univerjs/core";
import { areaAt, overlaps, positionsIn } from "../calculation/area";
import { isFilled } from "../calculation/contents";
import type { FormulaCells } from "../calculation/formula-cells";
import { broughtFormat } from "./result-formats";

type Copied = ObjectMatrix<ICellDataWithSpanAndDisplay>;

/** Univer copies only the cells that were typed in. This adds those that a formula spills into. */
export function copySpills(currentCells: () => FormulaCells): void {
  const { prototype } = Worksheet;
  const readCells = prototype.getMatrixWithMergedCells as (this: Worksheet, ...args: unknown[]) => Copied;

  function withSpills(
    this: Worksheet,
    top: number,
    left: number,
    bottom: number,
    right: number,
    mode?: CellModeEnum,
  ): Copied {
    const copied = readCells.call(this, top, left, bottom, right, mode);
    if (mode !== CellModeEnum.Both) return copied;
    const cells = currentCells();
    const area = areaAt(this.getSheetId(), top, left, bottom - top + 1, right - left + 1);
    for (const [row, column] of positionsIn(area)) {
      const filler = cells.fillerOf(area.sheet, row, column);
      if (!filler || isFilled(this.getCellRaw(row, column))) continue;
      const { v, t } = cells.shownValue(filler, row, column);
      const n = broughtFormat(this, cells, row, column);
      // A copied formula spills again where it is pasted, and values would be in its way.
      const value = overlaps(area, areaAt(area.sheet, filler.row, filler.column))
        ? {}
        : { v, t, ...(n && { s: { ...this.getCellStyle(row, column), n } }) };
      copied.setValue(row, column, {
        ...copied.getValue(row, column),
        ...value,
        displayV: String(this.getCell(row, column)?.v),
      });
    }
    return copied;
  }
  prototype.getMatrixWithMergedCells = withSpills as typeof prototype.getMatrixWithMergedCells;
}
