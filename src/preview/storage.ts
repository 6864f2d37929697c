import type { IWorkbookData } from "@univerjs/core";

const WORKBOOK_KEY = "optionsheet.workbook";
const SETTINGS_KEY = "optionsheet.settings";
const UNREADABLE_KEY = "optionsheet.workbook.unreadable";
const VERSION = 1;

/** The preview's workbook and settings, in the browser's local storage. */
export class PreviewStorage {
  private maySave = true;

  constructor(private readonly report: (problem: string) => void) {}

  /** Opens the saved workbook with `open`. One that will not open is set aside, never written over. */
  openWorkbook<Opened>(open: (saved: IWorkbookData) => Opened): Opened | undefined {
    const text = this.read(WORKBOOK_KEY);
    if (text === null) return undefined;
    try {
      const { version, workbook } = JSON.parse(text) as { version: unknown; workbook: IWorkbookData };
      if (
        version === VERSION &&
        workbook.sheetOrder.length > 0 &&
        workbook.sheetOrder.every((id) => workbook.sheets[id])
      )
        return open(workbook);
    } catch {
      // Reported below, as a newer version is.
    }
    this.maySave = this.write(UNREADABLE_KEY, text);
    if (this.maySave) {
      this.report(
        `The saved workbook is damaged or from a newer version, so the example is open instead. It is kept in this browser's local storage as ${UNREADABLE_KEY}.`,
      );
    }
    return undefined;
  }

  saveWorkbook(workbook: IWorkbookData): void {
    if (this.maySave) this.write(WORKBOOK_KEY, JSON.stringify({ version: VERSION, workbook }));
  }

  /** Throws if what is stored is not JSON. */
  readSettings(): unknown {
    return JSON.parse(this.read(SETTINGS_KEY) ?? "null");
  }

  saveSettings(stored: unknown): void {
    localStorage.setItem(SETTINGS_KEY, JSON.stringify(stored));
  }

  private read(key: string): string | null {
    try {
      return localStorage.getItem(key);
    } catch {
      // A browser that forbids storage has nothing saved. The first write reports it.
      return null;
    }
  }

  private write(key: string, text: string): boolean {
    try {
      localStorage.setItem(key, text);
      return true;
    } catch {
      this.report("This browser's storage is full or switched off, so your edits will be lost on a reload.");
      return false;
    }
  }
}
