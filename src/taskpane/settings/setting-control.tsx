import type { JSX } from "preact";
import { type Setting, type SettingName, SETTINGS } from "../../settings/schema";
import { usePane } from "../context";

const SEEDS = 1_000_000;

/** One setting's label, control and line of help, all from its declaration. */
export function SettingControl({ name }: { readonly name: SettingName }): JSX.Element {
  const { draft } = usePane();
  const { label, help, kind, choices }: Setting = SETTINGS[name];
  const text = draft.texts[name];
  const error = draft.errors[name];
  const id = `setting-${name}`;
  const shared = { id, name, "aria-describedby": `${id}-help` };
  const onInput = (event: Event): void => draft.type(name, (event.target as HTMLInputElement).value);

  function control(): JSX.Element {
    if (kind === "flag") {
      const toggle = (): void => draft.type(name, text === "yes" ? "no" : "yes");
      return <input {...shared} type="checkbox" role="switch" checked={text === "yes"} onChange={toggle} />;
    }
    if (!choices) {
      return (
        <input
          {...shared}
          type="text"
          value={text}
          aria-invalid={!!error}
          autocomplete="off"
          spellcheck={false}
          onInput={onInput}
        />
      );
    }
    return (
      <select {...shared} value={text} onChange={onInput}>
        {choices.map((choice) => (
          <option key={choice}>{choice}</option>
        ))}
      </select>
    );
  }

  // Short enough to read out, and never the one that is there.
  const newSeed = (): void =>
    draft.set({ seed: ((Number(text) || 0) + 1 + Math.floor(Math.random() * (SEEDS - 1))) % SEEDS });

  return (
    <div class={draft.changed.includes(name) ? "setting changed" : "setting"}>
      <label for={id}>{label}</label>
      {name === "seed" && (
        <button type="button" class="link" onClick={newSeed}>
          New seed
        </button>
      )}
      {control()}
      <p id={`${id}-help`} class={error ? "help invalid" : "help"} aria-live="polite">
        {error ?? help}
      </p>
    </div>
  );
}
