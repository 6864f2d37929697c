import { CommandType, type IWorkbookData, LocaleType, Univer } from "@univerjs/core";
import { FUniver } from "@univerjs/core/facade";
import { CalculationMode, UniverSheetsCorePreset } from "@univerjs/preset-sheets-core";
import "@univerjs/preset-sheets-core/lib/index.css";
import english from "@univerjs/preset-sheets-core/locales/en-US";
import { createAddIn } from "../host/add-in";
import { addressOf } from "../host/address";
import { EXAMPLES } from "../taskpane/examples";
import { showPane } from "../taskpane/pane";
import { spanningPasses } from "./calculation";
import { registerFunctions } from "./functions";
import { explainErrorsOnHover } from "./hover";
import "./preview.css";
import { sheetData } from "./sheets";
import { PreviewStorage } from "./storage";
import { previewWorkbook, type UniverBook } from "./workbook";

const SAVE_AFTER_MILLISECONDS = 500;

const element = (id: string): HTMLElement => document.getElementById(id)!;

function startUniver(): { univer: Univer; api: FUniver } {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const locale = LocaleType.EN_US;
  const univer = new Univer({ locale, locales: { [locale]: english }, darkMode: dark.matches });
  const { plugins } = UniverSheetsCorePreset({
    container: element("sheet"),
    ribbonType: "simple",
    formula: { initialFormulaComputing: CalculationMode.FORCED },
  });
  for (const plugin of plugins) {
    const [constructor, configuration] = Array.isArray(plugin) ? plugin : [plugin];
    univer.registerPlugin(constructor, configuration);
  }
  const api = FUniver.newAPI(univer);
  dark.addEventListener("change", () => api.toggleDarkMode(dark.matches));
  return { univer, api };
}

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

/** The grid keeps Tab for itself, so F6 moves between it and the pane, as in Excel. */
function switchPanesOnF6(): void {
  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== "F6") return;
    event.preventDefault();
    const target = element("pane").contains(document.activeElement)
      ? document.querySelector<HTMLElement>("[id^=__editor___INTERNAL_EDITOR__DOCS_NORMAL]")
      : element("pane").querySelector<HTMLElement>("[role=tab][aria-selected=true]");
    target?.focus();
  }
  window.addEventListener("keydown", onKeyDown, { capture: true });
}

const { univer, api } = startUniver();
const storage = new PreviewStorage((problem) =>
  Object.assign(element("storage-notice"), { textContent: problem, hidden: false }),
);
const book = storage.openWorkbook((saved) => api.createWorkbook(saved)) ?? api.createWorkbook(exampleWorkbook());
const workbook = previewWorkbook(univer, api, book, storage);
const created = createAddIn(workbook);
const addIn = { ...created, calculator: spanningPasses(created.calculator, api) };

registerFunctions(univer, async (name, args, sheetId, position) => {
  const { settings } = addIn.settings.current ?? (await addIn.settings.loaded);
  const table = await addIn.calculator.calculate(name, args, settings).result;
  const sheet = book.getSheetBySheetId(sheetId)?.getSheetName() ?? "";
  addIn.calls.record(name, addressOf({ sheet, ...position }), args, table);
  return table;
});
saveEdits(book, storage);
explainErrorsOnHover(api, workbook, addIn);
switchPanesOnF6();
void showPane(element("pane"), addIn);

// The grid is a canvas, so this is how a script or the browser's console reads and writes its cells.
Object.assign(window, { univerAPI: api, workbook });
