import { DEFAULT_SETTINGS, SETTING_NAMES, SETTINGS, type Settings } from "./schema";

type Values = Readonly<Record<string, unknown>>;

/** Turns the values of one version into those of the next. */
export type Migration = (values: Values) => Values;

/** What a workbook holds. Every setting is there, so that a later change of default moves no saved workbook's prices. */
export interface StoredSettings {
  readonly version: number;
  readonly values: Values;
}

/**
 * The first entry takes version 1 to 2, and so on. Adding a setting needs none, as long as its default computes what
 * was computed without it.
 */
const MIGRATIONS: readonly Migration[] = [];

export interface RestoredSettings {
  readonly settings: Settings;
  /** Set when some of what was stored could not be used. It says what is in force instead. */
  readonly notice?: string;
}

export const toStored = (settings: Settings): StoredSettings => ({
  version: MIGRATIONS.length + 1,
  values: { ...settings },
});

const isRecord = (value: unknown): value is Values =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const isStored = (value: unknown): value is StoredSettings =>
  isRecord(value) && Number.isInteger(value.version) && (value.version as number) >= 1;

const UNTIL_APPLY = "What is saved stays as it is until you choose Apply.";
const NEWER = "This workbook's settings were saved by a newer Optionsheet, so its prices may differ here.";

export const DAMAGED_SETTINGS: RestoredSettings = {
  settings: DEFAULT_SETTINGS,
  notice: `This workbook's settings are damaged, so the defaults are in force. ${UNTIL_APPLY}`,
};

/** Reads whatever a workbook holds, keeping each value that can be read. */
export function fromStored(stored: unknown, migrations = MIGRATIONS): RestoredSettings {
  if (stored === undefined || stored === null) return { settings: DEFAULT_SETTINGS };
  if (!isStored(stored)) return DAMAGED_SETTINGS;
  const isNewer = stored.version > migrations.length + 1;
  if (!isNewer && !isRecord(stored.values)) return DAMAGED_SETTINGS;
  const values = migrations
    .slice(stored.version - 1)
    .reduce((older, migrate) => migrate(older), isRecord(stored.values) ? stored.values : {});

  const read: Record<string, unknown> = {};
  const unreadable: string[] = [];
  for (const name of SETTING_NAMES) {
    try {
      read[name] = name in values ? SETTINGS[name].read(name, values[name]) : DEFAULT_SETTINGS[name];
    } catch {
      read[name] = DEFAULT_SETTINGS[name];
      unreadable.push(name);
    }
  }
  const settings = read as Settings;
  if (isNewer || Object.keys(values).some((name) => !Object.hasOwn(SETTINGS, name)))
    return { settings, notice: `${NEWER} Those that this version knows are in force. ${UNTIL_APPLY}` };
  if (unreadable.length === 0) return { settings };
  const names = unreadable.join(", ");
  return {
    settings,
    notice: `This workbook's settings are damaged: the default stands in for ${names}. ${UNTIL_APPLY}`,
  };
}
