import { CommandType, type IWorkbookData } from "@univerjs/core";
import { createAddIn } from "../host/add-in";
import { addressOf } from "../host/address";
import { EXAMPLES } from "../taskpane/examples";
import { showPane } from "../taskpane/pane";
import { reasonFor } from "../taskpane/selection/reason";
import { calculate } from "./calculation/calculation";
import { adaptInterpreter } from "./calculation/evaluation";
import { copySpills } from "./grid/clipboard";
import { explainErrorsOnHover } from "./grid/hover";
import { onKey, switchPanes } from "./grid/keys";
import { showResultFormats } from "./grid/result-formats";
import { startUniver } from "./grid/univer";
import "./preview.css";
import { sheetData } from "./sheets";
import { PreviewStorage } from "./storage";
import { previewWorkbook, type UniverBook } from "./workbook";

const SAVE_AFTER_MILLISECONDS = 500;

const element = (id: string): HTMLElement => document.getElementById(id)!;

const exampleWorkbook = (): Partial<IWorkbookData> => ({
  id: "optionsheet",
  name: "Optionsheet",
  sheetOrder: ["example"],
  sheets: { example: { ...sheetData(EXAMPLES[0]), id: "example", name: EXAMPLES[0].name } },
});

function saveEdits(book: UniverBook, storage: PreviewStorage): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  function save(): void {
    if (timer === undefined) return;
    clearTimeout(timer);
    timer = undefined;
    storage.saveWorkbook(book.save());
  }
  book.onCommandExecuted(({ type }) => {
    if (type === CommandType.MUTATION) timer ??= setTimeout(save, SAVE_AFTER_MILLISECONDS);
  });
  window.addEventListener("pagehide", save);
}

const { injector, api } = startUniver(element("sheet"));
const storage = new PreviewStorage((problem) =>
  Object.assign(element("storage-notice"), { textContent: problem, hidden: false }),
);
const book = storage.openWorkbook((saved) => api.createWorkbook(saved)) ?? api.createWorkbook(exampleWorkbook());
adaptInterpreter(injector);
const calculation = calculate(injector, book.getWorkbook(), (name, args, { sheet, row, column }) => {
  const call = addIn.calculator.calculate(name, args, addIn.settings.current!.settings);
  const address = addressOf({ sheet: book.getSheetBySheetId(sheet)?.getSheetName() ?? "", row, column });
  void call.result.then((table) => addIn.calls.record(name, address, args, table));
  return call;
});
const workbook = previewWorkbook(
  { book, calculation },
  { readSettings: async () => storage.readSettings(), saveSettings: async (stored) => storage.saveSettings(stored) },
);
const created = createAddIn(workbook);
const addIn = { ...created, calculator: { ...created.calculator, cancelAll: calculation.cancel } };

saveEdits(book, storage);
showResultFormats(injector, () => calculation.cells);
copySpills(() => calculation.cells);
explainErrorsOnHover(injector, api, element("sheet"), (place, signal) =>
  reasonFor(addIn, workbook.cellAt(place), signal),
);
onKey("F6", () => switchPanes(element("pane")));
onKey("F9", calculation.recalculate);
void showPane(element("pane"), addIn);

// The grid is a canvas, so this is how a script or the browser's console reads and writes its cells.
Object.assign(window, { univerAPI: api, workbook });
