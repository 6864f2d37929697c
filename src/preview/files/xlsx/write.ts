import { type WorkBook, writeXLSX } from "@e965/xlsx";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import type { OpenBook } from "../../workbook";
import { addAddIn } from "./add-in-part";
import { storedFormula } from "./stored-formula";
import { storedSheet } from "./stored-sheet";
import { StoredStyles } from "./stored-styles";
import { tag } from "./xml";

const mapValues = <From, To>(record: Record<string, From>, convert: (value: From) => To): Record<string, To> =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, convert(value)]));

/** A workbook as an .xlsx file, with its formulas, their current values and the settings. */
export function writeXlsx({ book, calculation }: OpenBook, settings: unknown): Uint8Array<ArrayBuffer> {
  const styles = new StoredStyles();
  const sheets = book.getSheets();
  const stored = sheets.map((sheet) => storedSheet(sheet.getSheet(), calculation.cells, styles));
  const placeOf = (id?: string): number => sheets.findIndex((sheet) => sheet.getSheetId() === id);
  const file: WorkBook = {
    SheetNames: sheets.map((sheet) => sheet.getSheetName()),
    Sheets: Object.fromEntries(sheets.map((sheet, index) => [sheet.getSheetName(), stored[index].data])),
    Workbook: {
      Sheets: sheets.map((sheet) => ({ Hidden: sheet.isSheetHidden() ? 1 : 0 })),
      Names: book.getDefinedNames().map((name) => ({
        Name: name.getName(),
        Ref: storedFormula(name.getFormulaOrRefString()),
        ...(placeOf(name.getLocalSheetId()) >= 0 && { Sheet: placeOf(name.getLocalSheetId()) }),
      })),
    },
  };
  const parts = mapValues(unzipSync(new Uint8Array(writeXLSX(file, { type: "array" }))), (part) => strFromU8(part));

  stored.forEach(({ finish }, index) => {
    const path = `xl/worksheets/sheet${index + 1}.xml`;
    parts[path] = finish(parts[path]);
  });
  parts["xl/styles.xml"] = styles.toXml();
  const view = tag("bookViews", {}, tag("workbookView", { activeTab: placeOf(book.getActiveSheet().getSheetId()) }));
  parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace(
    /(<bookViews>.*<\/bookViews>)?<sheets>/,
    `${view}<sheets>`,
  );
  addAddIn(parts, settings);
  return zipSync(mapValues(parts, (part) => strToU8(part))) as Uint8Array<ArrayBuffer>;
}
