import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { DEFAULT_SETTINGS, SETTING_NAMES, type SettingName, SETTINGS } from "../../settings/schema";
import { usePane } from "../context";
import { SettingControl } from "./setting-control";

const EVERYDAY = SETTING_NAMES.filter((name) => !SETTINGS[name].isAdvanced);
const ADVANCED = SETTING_NAMES.filter((name) => SETTINGS[name].isAdvanced);
const GROUPS = [...new Set(EVERYDAY.map((name) => SETTINGS[name].group))];

const controls = (names: readonly SettingName[]): JSX.Element[] =>
  names.map((name) => <SettingControl key={name} name={name} />);

function Actions(): JSX.Element {
  const { draft } = usePane();
  const wrong = SETTING_NAMES.find((name) => draft.errors[name]);
  const count = draft.changed.length;
  return (
    <div class="actions">
      <button type="submit" class="primary" disabled={!draft.settings}>
        Apply
      </button>
      <button type="button" title="Fill in the default settings" onClick={() => draft.set(DEFAULT_SETTINGS)}>
        Reset
      </button>
      {wrong ? (
        <span class="help invalid">Check {SETTINGS[wrong].label}</span>
      ) : (
        count > 0 && <span class="help">{count} not applied</span>
      )}
    </div>
  );
}

export function SettingsTab(): JSX.Element {
  const { draft } = usePane();
  // A value that is wrong, or that the cells do not have yet, is never out of sight on arrival.
  const [startsOpen] = useState(() => ADVANCED.some((name) => draft.changed.includes(name)));
  function onSubmit(event: Event): void {
    event.preventDefault();
    void draft.apply();
  }
  return (
    <form class="with-actions" onSubmit={onSubmit}>
      <div class="scroller">
        {draft.notice && (
          <div class="message warning" role="alert">
            <p>{draft.notice}</p>
          </div>
        )}
        {GROUPS.map((group) => (
          <section key={group}>
            <h2>{group}</h2>
            {controls(EVERYDAY.filter((name) => SETTINGS[name].group === group))}
          </section>
        ))}
        <details open={startsOpen}>
          <summary>Advanced</summary>
          {controls(ADVANCED)}
        </details>
      </div>
      <Actions />
    </form>
  );
}
