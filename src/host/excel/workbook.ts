import { FORMULA_NAMES } from "../../functions/formula-names";
import { SETTINGS_KEY } from "../identity";
import type { Workbook } from "../workbook";
import { paneVisibility } from "./pane-visibility";
import { readCell, readRange, selectedCell, selectedRange } from "./reading";
import { addSheet } from "./sheets";

/** Puts the manifest's namespace, if it has one, before each of our formulas' names. Quoted text is left alone. */
const speller =
  (namespace: string | null) =>
  (formula: string): string =>
    formula.replace(/"[^"]*"|[\w.]+(?=\()/g, (word) =>
      namespace && FORMULA_NAMES.includes(word.toUpperCase()) ? `${namespace}.${word}` : word,
    );

function saveSettings(stored: unknown): Promise<void> {
  const { settings } = Office.context.document;
  const previous: unknown = settings.get(SETTINGS_KEY);
  settings.set(SETTINGS_KEY, stored);
  return new Promise((resolve, reject) =>
    settings.saveAsync(({ error }) => {
      if (!error) return resolve();
      if (previous === null) settings.remove(SETTINGS_KEY);
      else settings.set(SETTINGS_KEY, previous);
      reject(new Error(error.message));
    }),
  );
}

const fetchSettings = (): Promise<void> =>
  new Promise((resolve, reject) =>
    Office.context.document.settings.refreshAsync(({ error }) =>
      error ? reject(new Error(error.message)) : resolve(),
    ),
  );

/** Sheet by sheet, since the application's own calculation takes in every open workbook. */
const recalculate = (): Promise<void> =>
  Excel.run({ delayForCellEdit: true }, async (context) => {
    const { worksheets } = context.workbook;
    worksheets.load("items/name");
    await context.sync();
    // Unless every cell is marked as changed, Excel skips our formulas, whose inputs have not.
    for (const sheet of worksheets.items) sheet.calculate(true);
    await context.sync();
  });

function onChange(listener: () => void): () => void {
  const { document } = Office.context;
  document.addHandlerAsync(Office.EventType.DocumentSelectionChanged, listener);
  return () => document.removeHandlerAsync(Office.EventType.DocumentSelectionChanged, { handler: listener });
}

function isDark(): boolean | undefined {
  try {
    const background = Office.context.officeTheme.bodyBackgroundColor;
    // Office's backgrounds are greys, so one channel tells.
    return /^#[\da-f]{6}$/i.test(background) ? parseInt(background.slice(3, 5), 16) < 128 : undefined;
  } catch {
    // Older versions of Excel have no theme, or throw when asked for it.
    return undefined;
  }
}

export function excelWorkbook(): Workbook {
  const spell = speller(new URLSearchParams(location.search).get("namespace"));
  return {
    async readSettings() {
      await Office.onReady();
      return Office.context.document.settings.get(SETTINGS_KEY);
    },
    saveSettings,
    fetchSettings,
    recalculate,
    selectedCell,
    readCell,
    selectedRange,
    onChange,
    readRange,
    writeFormula: ({ sheet, row, column }, formula) =>
      Excel.run(async (context) => {
        context.workbook.worksheets.getItem(sheet).getCell(row, column).formulas = [[spell(formula)]];
        await context.sync();
      }),
    addSheet: (plan) => addSheet(plan, spell),
    isDark,
    pane: paneVisibility(),
  };
}
