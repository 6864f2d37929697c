import { DocumentDataModel, ICommandService, type Injector, LocaleService, LocaleType, Univer } from "@univerjs/core";
import { FUniver } from "@univerjs/core/facade";
import {
  CalculationMode,
  DocumentSkeleton,
  DocumentViewModel,
  type IInsertSheetMutationParams,
  InsertSheetMutation,
  UniverSheetsCorePreset,
} from "@univerjs/preset-sheets-core";
import "@univerjs/preset-sheets-core/lib/index.css";
import english from "@univerjs/preset-sheets-core/locales/en-US";
import { DEFAULT_STYLE, LEAST_COLUMNS } from "../sheets";
import { roundGeneralNumbers } from "./general-format";
import { readSignedAmounts } from "./signed-amounts";

/** The cell editor guesses a language at each key and fetches its hyphenation patterns, which the build leaves out. */
function stopHyphenating(injector: Injector): void {
  const layout = DocumentSkeleton.create(new DocumentViewModel(new DocumentDataModel({})), injector.get(LocaleService));
  // Every layout shares this one.
  Object.assign(layout["_hyphen"], { loadPattern: async () => {} });
}

function furnishNewSheets(injector: Injector): void {
  injector.get(ICommandService).beforeCommandExecuted(({ id, params }) => {
    if (id !== InsertSheetMutation.id) return;
    const { sheet } = params as IInsertSheetMutationParams;
    sheet.defaultStyle ??= DEFAULT_STYLE;
    sheet.columnCount = Math.max(sheet.columnCount, LEAST_COLUMNS);
  });
}

/** Starts the grid, with no workbook yet. */
export function startUniver(container: HTMLElement): { injector: Injector; api: FUniver } {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const locale = LocaleType.EN_US;
  english["sheets-formula"].progress.analyzing = "Calculating…";
  const univer = new Univer({ locale, locales: { [locale]: english }, darkMode: dark.matches });
  const { plugins } = UniverSheetsCorePreset({
    container,
    ribbonType: "simple",
    formula: { initialFormulaComputing: CalculationMode.FORCED },
  });
  for (const plugin of plugins) {
    const [constructor, configuration] = Array.isArray(plugin) ? plugin : [plugin];
    univer.registerPlugin(constructor, configuration);
  }
  const [injector, api] = [univer.__getInjector(), FUniver.newAPI(univer)];
  dark.addEventListener("change", () => api.toggleDarkMode(dark.matches));
  stopHyphenating(injector);
  furnishNewSheets(injector);
  readSignedAmounts(injector);
  roundGeneralNumbers();
  return { injector, api };
}
