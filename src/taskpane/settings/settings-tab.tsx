import type { JSX } from "preact";
import { PRESETS } from "../../settings/presets";
import { DEFAULT_SETTINGS, SETTING_NAMES, type SettingName, SETTINGS } from "../../settings/schema";
import { usePane } from "../context";
import { StudyCard } from "../study/study-card";
import { SettingsGroup } from "./settings-group";

const GROUPS = [...new Set(SETTING_NAMES.map((name) => SETTINGS[name].group))];

function Presets(): JSX.Element {
  const { draft } = usePane();
  return (
    <div class="segments" role="group" aria-label="Presets">
      {Object.entries(PRESETS).map(([label, values]) => (
        <button
          key={label}
          type="button"
          aria-pressed={Object.entries(values).every(
            ([name, value]) => draft.settings?.[name as SettingName] === value,
          )}
          onClick={() => draft.set(values)}
        >
          {label}
        </button>
      ))}
    </div>
  );
}

function Actions(): JSX.Element {
  const { draft } = usePane();
  const wrong = SETTING_NAMES.find((name) => draft.errors[name]);
  const count = draft.changed.length;
  return (
    <div class="actions">
      <button type="submit" form="settings" class="primary" disabled={!draft.settings}>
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
  function onSubmit(event: Event): void {
    event.preventDefault();
    void draft.apply();
  }
  return (
    <>
      <div class="scroller">
        {draft.notice && (
          <div class="message warning" role="alert">
            <p>{draft.notice}</p>
          </div>
        )}
        <StudyCard />
        <form id="settings" onSubmit={onSubmit}>
          <Presets />
          {GROUPS.map((group) => (
            <SettingsGroup key={group} group={group} />
          ))}
        </form>
      </div>
      <Actions />
    </>
  );
}
