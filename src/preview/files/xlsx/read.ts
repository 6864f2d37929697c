import { convertBinary } from "@borgar/xlsx-convert";
import { generateRandomId, type IWorkbookData } from "@univerjs/core";
import { type SheetData, workbookOf } from "../../sheets";
import type { Contents } from "../../storage/format";
import { checkCellCount } from "../limits";
import { ADD_IN_PARTS, settingsIn } from "./add-in-part";
import { checkArchive, damaged } from "./archive";
import type { FileBook } from "./converted";
import { openedFormula } from "./opened-formula";
import { openedSheet } from "./opened-sheet";
import { openedStyle } from "./opened-style";
import { type FileFormula, type Findings, openingNotes } from "./report";
import { PIXELS_PER_DIGIT, WHOLE_WORKBOOK } from "./style-names";

export { changedResults } from "./report";

export interface OpenedFile {
  readonly contents: Contents;
  /** The id of the sheet that the file was saved on. */
  readonly activeSheet?: string;
  /** What could not be brought in. */
  readonly notes: readonly string[];
  readonly formulas: readonly FileFormula[];
}

/** The defined names, less Excel's own for print areas and filters, as Univer stores them. */
function namesOf(book: FileBook, sheets: readonly SheetData[]): IWorkbookData["resources"] {
  const names = (book.names ?? [])
    .filter(({ name }) => !name.startsWith("_xl"))
    .map(({ name, value, scope, comment }) => ({
      id: generateRandomId(),
      name,
      formulaOrRefString: openedFormula(value, book.tables ?? []).text,
      localSheetId: sheets.find((sheet) => sheet.name === scope)?.id ?? WHOLE_WORKBOOK,
      comment,
    }));
  return [
    {
      name: "SHEET_DEFINED_NAME_PLUGIN",
      data: JSON.stringify(Object.fromEntries(names.map((name) => [name.id, name]))),
    },
  ];
}

/** Reads an .xlsx file as a workbook with that name. Throws a refusal if it is damaged or too large. */
export async function readXlsx(file: string, bytes: Uint8Array<ArrayBuffer>, name: string): Promise<OpenedFile> {
  const addIns = await checkArchive(file, bytes, ADD_IN_PARTS);
  const options = { cellFormulas: true, skipMerged: false, resolveMdw: () => PIXELS_PER_DIGIT };
  const book = await convertBinary(bytes.buffer, file, options).catch(() => undefined);
  const fileSheets = book?.sheets.filter(Boolean) ?? [];
  if (!book || fileSheets.every(({ hidden }) => hidden)) throw damaged(file);
  checkCellCount(
    file,
    fileSheets.reduce((sum, { cells }) => sum + Object.keys(cells).length, 0),
  );

  const findings: Findings = { links: [], dataTables: [], formulas: [] };
  const sheets = fileSheets.map((sheet) => openedSheet(sheet, book, findings));
  const styles = Object.fromEntries((book.styles ?? []).map((style, place) => [place, openedStyle(style, book)]));
  const workbook = { ...workbookOf(name, sheets), styles, resources: namesOf(book, sheets) };
  return {
    contents: { workbook, settings: settingsIn(addIns), isUnsaved: false },
    activeSheet: sheets[book.views?.[0]?.activeSheet ?? 0]?.id,
    notes: openingNotes({ ...book, sheets: fileSheets }, findings),
    formulas: findings.formulas,
  };
}
