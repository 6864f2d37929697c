import { type Injector, InterceptorEffectEnum, type IStyleData, type Worksheet } from "@univerjs/core";
import { InterceptCellContentPriority, INTERCEPTOR_POINT, SheetInterceptorService } from "@univerjs/preset-sheets-core";
import type { FormulaCells } from "../calculation/formula-cells";

/** The number format that a result brings to a cell, if the cell has no number format of its own. */
export function broughtFormat(sheet: Worksheet, cells: FormulaCells, row: number, column: number): IStyleData["n"] {
  const filler = cells.fillerOf(sheet.getSheetId(), row, column);
  const format = filler && (cells.shownValue(filler, row, column).s as IStyleData | undefined)?.n;
  if (!format) return undefined;
  return sheet.getComposedCellStyleByCellData(row, column, sheet.getCellRaw(row, column)).n?.pattern
    ? undefined
    : format;
}

/** Shows the dates in results as dates, and so on. Nothing is written to the cells, so no format outlives its result. */
export function showResultFormats(injector: Injector, currentCells: () => FormulaCells): void {
  injector.get(SheetInterceptorService).intercept(INTERCEPTOR_POINT.CELL_CONTENT, {
    priority: InterceptCellContentPriority.NUMFMT + 1,
    effect: InterceptorEffectEnum.Value | InterceptorEffectEnum.Style,
    handler(cell, { workbook, worksheet, row, col }, next) {
      const n = cell && broughtFormat(worksheet, currentCells(), row, col);
      return next(n ? { ...cell, s: { ...workbook.getStyles().getStyleByCell(cell), n } } : cell);
    },
  });
}
