import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { AddIn } from "../host/add-in";
import type { SheetPlan } from "../host/sheet-plan";
import type { SettingsDraft } from "./settings/draft";
import type { Study } from "./study/study";

/** What every part of the pane can reach. */
export interface PaneState {
  readonly addIn: AddIn;
  readonly draft: SettingsDraft;
  readonly study: Study;
  setStudy(study: Study): void;
  readonly isDark: boolean;
  /** Adds a sheet, and reports how that went. */
  addSheet(plan: SheetPlan): Promise<void>;
  /** Does something to the workbook, and reports at the foot of the pane what it returns, or why it failed. */
  attempt(what: string, action: () => Promise<string | undefined>): Promise<void>;
}

export const PaneContext = createContext<PaneState | undefined>(undefined);

export const usePane = (): PaneState => useContext(PaneContext)!;
