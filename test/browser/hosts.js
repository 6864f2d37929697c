import { valuesAt } from "./preview-grid.js";

/** The same few things done to either spreadsheet, so that one test serves both. They act on the active sheet. */
export const HOSTS = [
  {
    name: "under office.js",
    open: (site, options) => site.excel(options),
    select: (page, cell) => page.evaluate((address) => window.workbook.select(address), cell),
    enter: (page, range, rows) =>
      page.evaluate(
        ([address, entries]) => {
          window.workbook.range(address).Formulas = entries;
          return window.workbook.calculated;
        },
        [range, rows],
      ),
    defineName: (page, name, cell) =>
      page.evaluate(
        ([key, address]) => void (window.workbook.names[key] = window.workbook.range(address)),
        [name, cell],
      ),
    values: (page, range) =>
      page.evaluate((address) => window.workbook.range(address).map(({ value }) => value ?? null), range),
    sheetNames: (page) => page.evaluate(() => window.workbook.sheets.map(({ Name }) => Name)),
    addBlankSheet: (page, name) =>
      page.evaluate((given) => window.workbook.root.Worksheets.Add(given).Activate(), name),
  },
  {
    name: "in the preview",
    open: (site, options) => site.preview(options),
    select: (page, cell) =>
      page.evaluate(
        (address) => void window.univerAPI.getActiveWorkbook().getActiveSheet().getRange(address).activate(),
        cell,
      ),
    enter: (page, range, rows) =>
      page.evaluate(
        ([address, entries]) => {
          window.univerAPI.getActiveWorkbook().getActiveSheet().getRange(address).setValues(entries);
          return window.univerAPI.getFormula().onCalculationResultApplied();
        },
        [range, rows],
      ),
    defineName: (page, name, cell) =>
      page.evaluate(
        ([key, address]) => void window.univerAPI.getActiveWorkbook().insertDefinedName(key, address),
        [name, cell],
      ),
    values: valuesAt,
    sheetNames: (page) =>
      page.evaluate(() =>
        window.univerAPI
          .getActiveWorkbook()
          .getSheets()
          .map((sheet) => sheet.getSheetName()),
      ),
    addBlankSheet: (page, name) =>
      page.evaluate((given) => void window.univerAPI.getActiveWorkbook().insertSheet(given), name),
  },
];

export const [EXCEL, PREVIEW] = HOSTS;
