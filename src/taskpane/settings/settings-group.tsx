import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { SETTING_NAMES, type SettingGroup, type SettingName, SETTINGS } from "../../settings/schema";
import { usePane } from "../context";
import { type Gauge, GAUGES, TIME } from "../study/gauges";
import { Readings } from "../study/readings";
import { useBench } from "../study/use-bench";
import { SettingControl } from "./setting-control";

/** What the draft values of a group's settings mean for the option under study. */
function Readout({ gauge, names }: { readonly gauge: Gauge; readonly names: readonly SettingName[] }): JSX.Element {
  const { study } = usePane();
  const { value, error, isBusy } = useBench(
    (bench) => gauge.read(bench),
    (settings) => names.map((name) => settings[name]),
  );
  const blanks = [gauge.formula, gauge.measure, TIME].map((name) => [name, "…"] as const);
  return (
    <div class="card readout" aria-live="polite" aria-busy={isBusy}>
      {error ? <p class="help">{error}</p> : <Readings readings={value?.readings ?? blanks} />}
      {gauge.noteOn && !error && <p class="help">{gauge.noteOn(study)}</p>}
    </div>
  );
}

const controls = (names: readonly SettingName[]): JSX.Element[] =>
  names.map((name) => <SettingControl key={name} name={name} />);

export function SettingsGroup({ group }: { readonly group: SettingGroup }): JSX.Element {
  const { draft } = usePane();
  const names = SETTING_NAMES.filter((name) => SETTINGS[name].group === group);
  const advanced = names.filter((name) => SETTINGS[name].isAdvanced);
  // A value that is wrong, or that the cells do not have yet, is never out of sight on arrival.
  const [startsOpen] = useState(() => advanced.some((name) => draft.changed.includes(name)));
  const gauge = (GAUGES as Partial<Record<SettingGroup, Gauge>>)[group];
  return (
    <section class="group" aria-label={group}>
      <div class="group-head">
        <h2>{group}</h2>
        {gauge && <Readout gauge={gauge} names={names} />}
      </div>
      {controls(names.filter((name) => !advanced.includes(name)))}
      {advanced.length > 0 && (
        <details open={startsOpen}>
          <summary aria-label={`More settings: ${group}`}>More settings</summary>
          {controls(advanced)}
        </details>
      )}
    </section>
  );
}
