import { SETTING_NAMES, type Settings } from "../settings/schema";
import { DAMAGED_SETTINGS, fromStored, type RestoredSettings, toStored } from "../settings/stored";
import type { Workbook } from "./workbook";

/** The settings in force, which are always those that the workbook holds. */
export class SettingsStore {
  /** Undefined until the workbook has been read. No cell may be computed before then. */
  current?: RestoredSettings;
  readonly loaded: Promise<RestoredSettings>;
  private latest: Promise<unknown>;

  constructor(private readonly workbook: Pick<Workbook, "readSettings" | "fetchSettings" | "saveSettings">) {
    this.loaded = workbook
      .readSettings()
      .then(fromStored)
      .catch(() => DAMAGED_SETTINGS)
      .then((restored) => (this.current = restored));
    this.latest = this.loaded;
  }

  /** Rejects, and leaves the old settings in force, if the workbook will not take the new. */
  save(settings: Settings): Promise<void> {
    return this.inTurn(async () => {
      await this.workbook.saveSettings(toStored(settings));
      this.current = { settings };
    });
  }

  /** Takes up what a co-author has saved. If that changes the settings, it gives those that were in force before. */
  refresh(): Promise<Settings | undefined> {
    return this.inTurn(async () => {
      if (!this.workbook.fetchSettings) return undefined;
      await this.workbook.fetchSettings();
      const restored = fromStored(await this.workbook.readSettings());
      const before = this.current!.settings;
      if (SETTING_NAMES.every((name) => restored.settings[name] === before[name])) return undefined;
      this.current = restored;
      return before;
    });
  }

  /** A click on Apply also gives the pane focus, and the reading that this starts must not undo the saving. */
  private inTurn<Value>(step: () => Promise<Value>): Promise<Value> {
    const done = this.latest.then(step);
    this.latest = done.catch(() => {});
    return done;
  }
}
