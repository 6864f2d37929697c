import { type Injector, IUniverInstanceService, UniverInstanceType, type Workbook } from "@univerjs/core";
import { positionOf } from "../../host/address";
import { areaAt, MOST_COLUMNS, MOST_ROWS } from "../calculation/area";
import { growToFit } from "../calculation/publishing";

const LAST_CELL = /^(?:[a-z]+\d+:)?([a-z]{1,3}[1-9]\d*)$/i;

/** Univer's name box ignores a cell past the sheet's edge, and swallows what is typed next. So the sheet grows first. */
export function reachAnyCellByName(injector: Injector): void {
  function onKeyDown({ key, target }: KeyboardEvent): void {
    if (key !== "Enter" || !(target instanceof HTMLInputElement)) return;
    const name = target.closest("[data-u-comp=defined-name]") && LAST_CELL.exec(target.value.replaceAll("$", ""))?.[1];
    if (!name) return;
    const { row, column } = positionOf(name.toUpperCase());
    const book = injector.get(IUniverInstanceService).getCurrentUnitOfType<Workbook>(UniverInstanceType.UNIVER_SHEET);
    const sheet = book?.getActiveSheet();
    if (!sheet || row >= MOST_ROWS || column >= MOST_COLUMNS) return;
    if (row >= sheet.getRowCount() || column >= sheet.getColumnCount())
      growToFit(injector, sheet, areaAt(sheet.getSheetId(), row, column));
  }
  window.addEventListener("keydown", onKeyDown, { capture: true });
}
