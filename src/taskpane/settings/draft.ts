import { useMemo, useState } from "preact/hooks";
import type { AddIn } from "../../host/add-in";
import { displayed } from "../../settings/fields";
import { SETTING_NAMES, type SettingName, SETTINGS, type Settings } from "../../settings/schema";
import { useCoAuthorsSettings } from "./co-authors";

type Texts = Readonly<Record<SettingName, string>>;

/** The settings as typed, which reach the cells only when they are applied. */
export interface SettingsDraft {
  readonly texts: Texts;
  readonly errors: Readonly<Partial<Record<SettingName, string>>>;
  /** What the texts say. Undefined while any of them is wrong. */
  readonly settings?: Settings;
  readonly applied: Settings;
  /** The names whose text does not say what is applied. */
  readonly changed: readonly SettingName[];
  /** What was wrong with the settings that the workbook holds. */
  readonly notice?: string;
  type(name: SettingName, text: string): void;
  set(values: Partial<Settings>): void;
  /** Saves the draft, with these values over it, and recalculates. */
  apply(values?: Partial<Settings>): Promise<void>;
}

const textsOf = (values: Partial<Settings>): Texts =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, String(displayed(value))])) as Texts;

function readTexts(texts: Texts): { values: Partial<Settings> } & Pick<SettingsDraft, "errors" | "settings"> {
  const values: Record<string, unknown> = {};
  const errors: Record<string, string> = {};
  for (const name of SETTING_NAMES) {
    try {
      values[name] = SETTINGS[name].read(name, texts[name]);
    } catch (thrown) {
      errors[name] = (thrown as Error).message;
    }
  }
  return { values, errors, settings: Object.keys(errors).length === 0 ? (values as Settings) : undefined };
}

export function useSettingsDraft(
  addIn: AddIn,
  attempt: (what: string, action: () => Promise<string>) => Promise<void>,
): SettingsDraft {
  const { settings: store, workbook } = addIn;
  const [{ settings: applied, notice }, setStored] = useState(store.current!);
  const [texts, setTexts] = useState(() => textsOf(applied));
  const { values, errors, settings } = useMemo(() => readTexts(texts), [texts]);
  const set = (changes: Partial<Settings>): void => setTexts((old) => ({ ...old, ...textsOf(changes) }));

  useCoAuthorsSettings(addIn, (before) => {
    setStored(store.current!);
    const theirs = textsOf(store.current!.settings);
    setTexts((old) => {
      // What the user has typed and not yet applied stays.
      const { values: typed } = readTexts(old);
      const kept = SETTING_NAMES.filter((name) => typed[name] !== before[name]);
      return { ...theirs, ...Object.fromEntries(kept.map((name) => [name, old[name]])) };
    });
    void attempt("recalculate with a co-author's settings. Choose Apply", async () => {
      await workbook.recalculate();
      return "A co-author changed the settings. The cells now use theirs.";
    });
  });

  async function apply(changes: Partial<Settings> = {}): Promise<void> {
    if (!settings) return;
    set(changes);
    const next = { ...settings, ...changes };
    await attempt("save the settings, so the cells still use the old ones", async () => {
      await store.save(next);
      setStored(store.current!);
      return "";
    });
    if (store.current?.settings !== next) return;
    await attempt("recalculate, though the settings are saved. Choose Apply again", async () => {
      await workbook.recalculate();
      return "Settings applied, and saved with the workbook.";
    });
  }

  return {
    texts,
    errors,
    settings,
    applied,
    changed: SETTING_NAMES.filter((name) => values[name] !== applied[name]),
    notice,
    type: (name, text) => setTexts((old) => ({ ...old, [name]: text })),
    set,
    apply,
  };
}
