import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { AddIn } from "../host/add-in";
import type { SettingsDraft } from "./settings/draft";

/** What every part of the pane can reach. */
export interface PaneState {
  readonly addIn: AddIn;
  readonly draft: SettingsDraft;
  readonly isDark: boolean;
  /** Does something to the workbook, and reports at the foot of the pane what it returns, or why it failed. */
  attempt(what: string, action: () => Promise<string | undefined>): Promise<void>;
}

export const PaneContext = createContext<PaneState | undefined>(undefined);

export const usePane = (): PaneState => useContext(PaneContext)!;
