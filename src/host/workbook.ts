import type { InputCell, Range } from "../cells/cell";
import type { StoredSettings } from "../settings/stored";
import type { Place } from "./address";
import type { SheetPlan } from "./sheet-plan";

export interface SelectedCell {
  readonly place: Place;
  readonly value: InputCell;
  /** Why it is an error, where the spreadsheet knows. */
  readonly reason?: string;
  /** The formula that fills the cell, and where it is typed: in another cell, if it spills into this one. */
  readonly formula?: { readonly text: string; readonly place: Place };
}

export interface SelectedRange {
  /** As in "Book!A1:V900". */
  readonly address: string;
  readonly values: Range;
}

/** Whether the pane is open, where its page keeps running while it is not. */
export interface PaneVisibility {
  isOpen(): boolean;
  /** Returns how to stop listening. */
  onChange(listener: () => void): () => void;
}

/** All that the pane asks of a spreadsheet. Excel and the preview each implement it. */
export interface Workbook {
  /** Whatever is stored as the settings, unchecked. `undefined` or `null` if nothing is. */
  readSettings(): Promise<unknown>;
  /** Where others can change the workbook too: fetches their settings, for `readSettings` to give. */
  fetchSettings?(): Promise<void>;
  saveSettings(stored: StoredSettings): Promise<void>;
  /** Reruns every formula of this workbook. */
  recalculate(): Promise<void>;

  selectedCell(): Promise<SelectedCell>;
  /** The same for any cell. `undefined` if its sheet is gone. */
  readCell(place: Place): Promise<SelectedCell | undefined>;
  /** The part of the selection that is in use, so that whole columns can be selected. `undefined` if none is. */
  selectedRange(): Promise<SelectedRange | undefined>;
  /** Listens for a move of the selection, and for edits where they are cheap to hear. Returns how to stop listening. */
  onChange(listener: () => void): () => void;
  /**
   * The values at an A1 reference or a defined name, as a formula on `sheet` sees it; with # after either, the values
   * that spill from there. `undefined` if there is none.
   */
  readRange(reference: string, sheet: string): Promise<Range | undefined>;

  writeFormula(place: Place, formula: string): Promise<void>;
  /** Adds a sheet under a name that is free, shows it, and gives that name. */
  addSheet(plan: SheetPlan): Promise<string>;

  /** Whether the spreadsheet's own theme is dark, where it has one. */
  isDark(): boolean | undefined;
  readonly pane?: PaneVisibility;
}
