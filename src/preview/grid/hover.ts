import type { Injector } from "@univerjs/core";
import type { FUniver } from "@univerjs/core/facade";
import { CellAlertManagerService, CellAlertType } from "@univerjs/preset-sheets-core";
import type { CellError } from "../../cells/cell";
import type { Place } from "../../host/address";

/** Shows an error's message under the pointer, as Excel does on its error flag. */
export function explainErrorsOnHover(
  injector: Injector,
  api: FUniver,
  grid: HTMLElement,
  reasonAt: (place: Place, signal: AbortSignal) => Promise<CellError | undefined>,
): void {
  // Univer's own note says only "Error in value", and covers other cells for as long as the error is selected.
  const alerts = injector.get(CellAlertManagerService);
  const showAlert = alerts.showAlert.bind(alerts);
  alerts.showAlert = (alert) => void (alert.key.startsWith("SHEET_FORMULA_ALERT") || showAlert(alert));

  let hovering = new AbortController();
  const hide = (): void => hovering.abort();
  api.addEvent(api.Event.CellHover, async ({ worksheet, row, column }) => {
    hide();
    const { signal } = (hovering = new AbortController());
    const reason = await reasonAt({ sheet: worksheet.getSheetName(), row, column }, signal);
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
  // The grid reports no hover when the pointer leaves its cells, or when they change or move beneath it.
  grid.addEventListener("pointerout", hide, { capture: true });
  for (const type of ["keydown", "wheel", "pointerdown", "blur"])
    window.addEventListener(type, hide, { capture: true });
  api.addEvent(api.Event.ActiveSheetChanged, hide);
  api.addEvent(api.Event.SheetValueChanged, hide);
}
