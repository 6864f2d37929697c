import { freeSheetName } from "../../host/sheet-plan";
import { Refusal } from "../../refusal";
import { focusGrid, onKey } from "../grid/keys";
import { EXAMPLE_SHEET } from "../keeping";
import { ask, element, notify } from "../messages";
import type { Session } from "../session";
import { blankSheet, workbookOf } from "../sheets";
import type { Contents } from "../storage/format";
import { checkFileSize } from "./limits";

const loadCsv = () => import(/* webpackChunkName: "csv" */ "./csv");
const loadReader = () => import(/* webpackChunkName: "open-xlsx" */ "./xlsx/read");
const loadWriter = () => import(/* webpackChunkName: "save-xlsx" */ "./xlsx/write");

/** Long enough for any browser to have begun the download. */
const DOWNLOAD_MILLISECONDS = 60_000;

function download(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS);
}

/** A file holds only current values. */
async function finishCalculating({ current }: Session): Promise<void> {
  await current.book.endEditingAsync(true);
  notify("file", { text: "Saving when the calculation ends…", actions: {} });
  await current.calculation.finished();
}

async function saveWorkbook(session: Session): Promise<void> {
  const { writeXlsx } = await loadWriter();
  await finishCalculating(session);
  const name = `${session.current.book.getName()}.xlsx`;
  download(name, writeXlsx(session.current, session.storedSettings()));
  session.setUnsaved(false);
  notify("file", { text: `Saved "${name}" with your downloads.` });
}

async function saveSheet(session: Session): Promise<void> {
  const { writeCsv } = await loadCsv();
  const sheet = session.current.book.getActiveSheet();
  await finishCalculating(session);
  const name = `${sheet.getSheetName()}.csv`;
  download(name, writeCsv(sheet.getSheet(), session.current.calculation.cells));
  notify("file", { text: `Saved "${name}" with your downloads. It holds values, and no formulas.` });
}

/** Opens another workbook in place of this one, unless that would lose work and the user declines. */
export async function replaceWorkbook(
  session: Session,
  contents: Contents,
  title: string,
  sheet?: string,
): Promise<boolean> {
  await session.current.book.endEditingAsync(true);
  if (session.isUnsaved) {
    const question = `This workbook has changes that are in no file. Save them before opening ${title}?`;
    const answer = await ask(question, ["Save first", "Discard them", "Cancel"]);
    if (answer === "Save first") await saveWorkbook(session);
    else if (answer !== "Discard them") return false;
  }
  if (session.isReadOnly) return false;
  const before = session.contents();
  try {
    await session.open(contents, sheet);
  } catch (thrown) {
    await session.open(before);
    throw thrown;
  }
  session.onChange();
  return true;
}

/** A table becomes a sheet of the open workbook, unless that is only the example. */
async function openTable(session: Session, file: File, bytes: Uint8Array, stem: string): Promise<void> {
  const { book } = session.current;
  const isExample = !session.isUnsaved && book.getSheets().every((sheet) => sheet.getSheetId() === EXAMPLE_SHEET);
  const name = freeSheetName(stem, isExample ? [] : book.getSheets().map((sheet) => sheet.getSheetName()));
  const { sheet, notes } = (await loadCsv()).readCsv(file.name, bytes, name);
  if (isExample) {
    const contents = { workbook: workbookOf(stem, [sheet]), settings: session.storedSettings(), isUnsaved: false };
    if (!(await replaceWorkbook(session, contents, `"${file.name}"`))) return notify("file", undefined);
  } else book.insertSheet(name, { sheet }).activate();
  notify("file", { text: `Opened "${file.name}" as the sheet "${name}".`, details: notes });
}

async function openFile(session: Session, file: File): Promise<void> {
  checkFileSize(file);
  notify("file", { text: `Opening "${file.name}"…`, actions: {} });
  const [, stem, extension = ""] = /^(.+?)(\.[^.]*)?$/s.exec(file.name)!;
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (/^\.(csv|tsv|txt|dat)$/i.test(extension)) return openTable(session, file, bytes, stem);

  const { readXlsx, changedResults } = await loadReader();
  const { contents, activeSheet, notes, formulas } = await readXlsx(file.name, bytes, stem);
  if (!(await replaceWorkbook(session, contents, `"${file.name}"`, activeSheet))) return notify("file", undefined);
  const report = (details: readonly string[]): void =>
    notify("file", {
      text: `Opened "${file.name}"${details.length > 0 ? ", but not all of it is as it was:" : "."}`,
      details,
    });
  report(notes);
  const opened = session.current;
  void opened.calculation.finished().then(() => {
    const changed = opened === session.current ? changedResults(formulas, opened.calculation.cells) : [];
    if (changed.length > 0) report([...changed, ...notes]);
  });
}

async function startAfresh(session: Session): Promise<void> {
  const workbook = workbookOf("Workbook", [blankSheet("Sheet1")]);
  const contents = { workbook, settings: undefined, isUnsaved: false };
  if (await replaceWorkbook(session, contents, "a new workbook")) notify("file", undefined);
}

/** Sets up New, Open and Save, their keys, and the opening of files that are dropped on the page. */
export function offerFiles(session: Session): void {
  let latest = Promise.resolve();
  function attempt(what: string, action: (session: Session) => Promise<void>): void {
    if (session.isReadOnly) return;
    latest = latest
      .then(() => action(session))
      .catch((thrown: Error) => {
        const text = thrown instanceof Refusal ? thrown.message : `Could not ${what}: ${thrown.message}`;
        notify("file", { text, isProblem: true });
      })
      .then(focusGrid);
  }
  function openAll(files: FileList): void {
    for (const file of Array.from(files)) attempt(`open "${file.name}"`, () => openFile(session, file));
  }

  const input = element<HTMLInputElement>("file");
  input.onchange = () => {
    openAll(input.files!);
    // Or the same file could not be chosen twice.
    input.value = "";
  };
  element("new").onclick = () => attempt("start a new workbook", startAfresh);
  element("open").onclick = () => input.click();
  element("save").onclick = () => attempt("save the workbook", saveWorkbook);
  element("save-csv").onclick = () => attempt("save the sheet", saveSheet);
  onKey("Ctrl+o", () => element("open").click());
  onKey("Ctrl+s", () => element("save").click());

  function onDrag(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.type === "drop") openAll(event.dataTransfer.files);
  }
  window.addEventListener("dragover", onDrag, { capture: true });
  window.addEventListener("drop", onDrag, { capture: true });
}
