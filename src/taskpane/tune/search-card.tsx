import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { withThousands } from "../../cells/numbers";
import { SETTING_NAMES, type SettingName, SETTINGS, type Settings } from "../../settings/schema";
import { usePane } from "../context";
import type { Bench } from "../study/bench";
import { type Gauge, GAUGES } from "../study/gauges";
import { Readings } from "../study/readings";
import { useBench } from "../study/use-bench";
import { cheapestGrid } from "./grid-search";
import { cheapestPaths, SAMPLING_NAMES } from "./paths-search";
import { type OnProgress, slowWarning } from "./search";

interface Search {
  readonly group: keyof typeof GAUGES;
  /** The settings that it chooses. */
  readonly names: readonly SettingName[];
  find(bench: Bench, accuracy: number, onProgress: OnProgress): Promise<Partial<Settings>>;
  summaryOf(settings: Settings): string;
  /** What to do where they are slow. */
  readonly remedy: string;
}

export const SEARCHES: readonly Search[] = [
  {
    group: "Grid",
    names: ["nodes", "steps"],
    find: cheapestGrid,
    summaryOf: ({ nodes, steps }) => `${withThousands(nodes)} nodes, ${withThousands(steps)} steps`,
    remedy: "Ask for less, or use AMER.PRICE, which needs no such grid.",
  },
  {
    group: "Monte Carlo",
    names: ["paths", "sampling"],
    find: cheapestPaths,
    summaryOf: ({ paths, sampling }) => `${withThousands(paths)} ${SAMPLING_NAMES[sampling]} paths`,
    remedy: "Ask for less, or use BS.PRICE, which is exact.",
  },
];

const STARTING = { text: "Searching…", fraction: 0 };
/** The share of the bar that is left for timing what was found. */
const TIMING_SHARE = 0.1;

interface Props {
  readonly search: Search;
  readonly accuracy: number;
  /** Takes the card away, which is what stops its work. */
  onCancel(): void;
}

/** One search: its progress, and then what it found. */
export function SearchCard({ search, accuracy, onCancel }: Props): JSX.Element {
  const { draft, study } = usePane();
  const { group, names } = search;
  const gauge: Gauge = GAUGES[group];
  const others = SETTING_NAMES.filter((name) => SETTINGS[name].group === group && !names.includes(name));
  const [progress, setProgress] = useState(STARTING);
  const { value, error, isBusy } = useBench(
    async (bench) => {
      setProgress(STARTING);
      const found = await search.find(bench, accuracy, (trying, fraction) =>
        setProgress({ text: `Trying ${trying}…`, fraction: (1 - TIMING_SHARE) * fraction }),
      );
      const summary = search.summaryOf({ ...bench.settings, ...found });
      setProgress({ text: `Timing ${summary}…`, fraction: 1 - TIMING_SHARE });
      const measured = await gauge.read(bench, found);
      setProgress(STARTING);
      return { found, summary, ...measured };
    },
    (settings) => [accuracy, others.map((name) => settings[name])],
  );
  if (isBusy || !value) {
    return (
      <div class="card found" aria-busy={isBusy}>
        <div class="row apart">
          <strong>{group}</strong>
          {isBusy && (
            <button
              key="cancel"
              type="button"
              class="small"
              aria-label={`Cancel the search: ${group}`}
              onClick={onCancel}
            >
              Cancel
            </button>
          )}
        </div>
        <p class="help">{error ?? progress.text}</p>
        {isBusy && <progress aria-label={`The search: ${group}`} value={progress.fraction} />}
      </div>
    );
  }
  const { found, summary, readings, milliseconds } = value;
  const warning = slowWarning(milliseconds, search.remedy);
  const isApplied = names.every((name) => draft.applied[name] === found[name]) && draft.changed.length === 0;
  const action = isApplied ? "Applied" : warning ? "Apply anyway" : "Apply";
  return (
    <div class="card found">
      <div class="row apart">
        <strong>{summary}</strong>
        <button
          key="apply"
          type="button"
          class="small"
          aria-label={`${action} ${summary}`}
          onClick={() => draft.apply(found)}
        >
          {action}
        </button>
      </div>
      <Readings readings={readings} />
      {gauge.noteOn && <p class="help">{gauge.noteOn(study)}</p>}
      {warning && <p class="message warning">{warning}</p>}
    </div>
  );
}
