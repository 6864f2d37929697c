import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { withThousands } from "../../cells/numbers";
import { SETTING_NAMES, type SettingName, SETTINGS, type Settings } from "../../settings/schema";
import { usePane } from "../context";
import type { Bench } from "../study/bench";
import { GAUGES } from "../study/gauges";
import { Readings } from "../study/readings";
import { useBench } from "../study/use-bench";
import { cheapestGrid, fewestPaths, readAccuracy } from "./search";

interface Search {
  readonly group: keyof typeof GAUGES;
  /** The settings that it chooses. */
  readonly names: readonly SettingName[];
  find(bench: Bench, accuracy: number): Promise<Partial<Settings>>;
}

const SEARCHES: readonly Search[] = [
  { group: "Grid", names: ["nodes", "steps"], find: cheapestGrid },
  { group: "Monte Carlo", names: ["paths"], find: fewestPaths },
];

function Found({ search, accuracy }: { readonly search: Search; readonly accuracy: number }): JSX.Element {
  const { draft } = usePane();
  const { group, names } = search;
  const others = SETTING_NAMES.filter((name) => SETTINGS[name].group === group && !names.includes(name));
  const { value, error, isBusy } = useBench(
    async (bench) => {
      const found = await search.find(bench, accuracy);
      return { found, readings: await GAUGES[group].read(bench, found) };
    },
    (settings) => [accuracy, others.map((name) => settings[name])],
  );
  if (isBusy || !value) {
    return (
      <div class="card found" aria-busy={isBusy}>
        <strong>{group}</strong>
        <p class="help">{error ?? "Searching…"}</p>
      </div>
    );
  }
  const { found, readings } = value;
  const summary = names.map((name) => `${withThousands(found[name] as number)} ${name}`).join(", ");
  const isApplied = names.every((name) => draft.applied[name] === found[name]) && draft.changed.length === 0;
  return (
    <div class="card found">
      <div class="row apart">
        <strong>{summary}</strong>
        <button
          type="button"
          class="small"
          aria-label={`${isApplied ? "Applied" : "Apply"} ${summary}`}
          onClick={() => draft.apply(found)}
        >
          {isApplied ? "Applied" : "Apply"}
        </button>
      </div>
      <Readings readings={readings} />
    </div>
  );
}

/** Turns an accuracy into the cheapest settings that meet it. */
export function FindSettings(): JSX.Element {
  const [text, setText] = useState("0.001");
  const [asked, setAsked] = useState<{ accuracy?: number; error?: string }>({});
  const { accuracy, error } = asked;

  function onSubmit(event: Event): void {
    event.preventDefault();
    try {
      setAsked({ accuracy: readAccuracy(text) });
    } catch (thrown) {
      setAsked({ error: (thrown as Error).message });
    }
  }
  function onInput(event: Event): void {
    setText((event.target as HTMLInputElement).value);
    setAsked({});
  }

  return (
    <form class="find" onSubmit={onSubmit}>
      <div class="row">
        <label for="accuracy">Price within</label>
        <input
          id="accuracy"
          type="text"
          value={text}
          autocomplete="off"
          aria-invalid={!!error}
          aria-describedby="accuracy-help"
          onInput={onInput}
        />
        <button type="submit" class="primary">
          Find settings
        </button>
      </div>
      <div aria-live="polite">
        <p id="accuracy-help" class={error ? "help invalid" : "help"}>
          {error ?? "The cheapest grid and paths that meet it for this option. 0.001 is a tenth of a cent."}
        </p>
        {accuracy !== undefined &&
          SEARCHES.map((search) => <Found key={search.group} search={search} accuracy={accuracy} />)}
      </div>
    </form>
  );
}
