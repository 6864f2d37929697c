import type { FUniver } from "@univerjs/core/facade";
import { CellAlertType } from "@univerjs/preset-sheets-core";
import type { AddIn } from "../host/add-in";
import { reasonFor } from "../taskpane/selection/reason";
import type { PreviewWorkbook } from "./workbook";

/** Shows an error's message under the pointer, as Excel does on its error flag. */
export function explainErrorsOnHover(api: FUniver, workbook: PreviewWorkbook, addIn: AddIn): void {
  let hovering = new AbortController();
  api.addEvent(api.Event.CellHover, async ({ worksheet, row, column }) => {
    hovering.abort();
    const { signal } = (hovering = new AbortController());
    const reason = await reasonFor(addIn, workbook.cellAt({ sheet: worksheet.getSheetName(), row, column }), signal);
    if (!reason || signal.aborted) return;
    const popup = worksheet.getRange(row, column).attachAlertPopup({
      key: "optionsheet-error",
      type: CellAlertType.ERROR,
      title: reason.error,
      message: reason.message,
      width: 280,
      height: 80,
    });
    signal.addEventListener("abort", () => popup.dispose());
  });
}
