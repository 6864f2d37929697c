import type { IWorkbookData } from "@univerjs/core";

export const VERSION = 2;

/** A workbook and all that belongs with it. */
export interface Contents {
  readonly workbook: Partial<IWorkbookData>;
  /** As `Workbook.readSettings` gives them, unchecked. */
  readonly settings: unknown;
  /** Whether it holds work that is in no file, which opening another would lose. */
  readonly isUnsaved: boolean;
}

function hasSheets(workbook: unknown): workbook is IWorkbookData {
  const { sheetOrder, sheets } = (workbook ?? {}) as Partial<IWorkbookData>;
  return Array.isArray(sheetOrder) && sheetOrder.length > 0 && sheetOrder.every((id) => sheets?.[id]);
}

export const toRecord = (contents: Contents): object => ({ version: VERSION, ...contents });

/** `undefined` if the record is damaged or from a newer version. */
export function fromRecord(record: unknown): Contents | undefined {
  const { version, workbook, settings, isUnsaved } = (record ?? {}) as Record<string, unknown>;
  return version === VERSION && hasSheets(workbook)
    ? { workbook, settings, isUnsaved: isUnsaved !== false }
    : undefined;
}

/** What is not JSON stays text, so that the pane reports it as damaged. */
export function parsed(text: string | null): unknown {
  try {
    return JSON.parse(text ?? "null");
  } catch {
    return text;
  }
}

/** Version 1 was two texts in local storage. */
export function fromVersion1(workbookText: string, settingsText: string | null): Contents | undefined {
  const { version, workbook } = (parsed(workbookText) ?? {}) as Record<string, unknown>;
  return version === 1 && hasSheets(workbook)
    ? { workbook, settings: parsed(settingsText), isUnsaved: true }
    : undefined;
}
