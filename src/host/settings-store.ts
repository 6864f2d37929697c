import type { Settings } from "../settings/schema";
import { DAMAGED_SETTINGS, fromStored, type RestoredSettings, toStored } from "../settings/stored";
import type { Workbook } from "./workbook";

/** The settings in force, which are always those that the workbook holds. */
export class SettingsStore {
  /** Undefined until the workbook has been read. No cell may be computed before then. */
  current?: RestoredSettings;
  readonly loaded: Promise<RestoredSettings>;

  constructor(private readonly workbook: Pick<Workbook, "readSettings" | "saveSettings">) {
    this.loaded = workbook
      .readSettings()
      .then(fromStored)
      .catch(() => DAMAGED_SETTINGS)
      .then((restored) => (this.current = restored));
  }

  /** Rejects, and leaves the old settings in force, if the workbook will not take the new. */
  async save(settings: Settings): Promise<void> {
    await this.workbook.saveSettings(toStored(settings));
    this.current = { settings };
  }
}
