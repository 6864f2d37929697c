import type { JSX } from "preact";
import { useId, useState } from "preact/hooks";
import { SETTING_NAMES, SETTINGS } from "../../settings/schema";
import { usePane } from "../context";
import { useBench } from "../study/use-bench";
import type { ChartView } from "./chart";
import { ChartFigure } from "./chart-figure";
import { chartSheet } from "./chart-sheet";
import { Fold } from "./fold";
import "./charts.css";

/** `inputs` is whatever else the view depends on, as plain data. */
export function OpenChart({ view, inputs }: { readonly view: ChartView; readonly inputs?: unknown }): JSX.Element {
  const { study, addSheet } = usePane();
  const [choice, setChoice] = useState(view.choice?.first ?? view.choice?.values[0] ?? "");
  const choiceId = useId();
  const names = SETTING_NAMES.filter((name) => view.dependsOn.includes(SETTINGS[name].group));
  const {
    value: chart,
    error,
    isBusy,
  } = useBench(
    (bench) => view.compute(bench, choice),
    (settings) => [choice, inputs, names.map((name) => settings[name])],
  );
  return (
    <div class="chart" aria-busy={isBusy}>
      {view.choice && (
        <div class="choice">
          <label class="help" for={choiceId}>
            {view.choice.label}
          </label>
          <select id={choiceId} value={choice} onChange={(event) => setChoice(event.currentTarget.value)}>
            {view.choice.values.map((value) => (
              <option key={value}>{value}</option>
            ))}
          </select>
        </div>
      )}
      {chart ? (
        <>
          <ChartFigure chart={chart} title={view.title} />
          <button
            type="button"
            class="small"
            disabled={isBusy}
            onClick={() => addSheet(chart.sheet ?? chartSheet(view.title, chart, study))}
          >
            Send to sheet
          </button>
        </>
      ) : (
        <p class={error ? "card help" : "card help placeholder"}>{error ?? "Computing…"}</p>
      )}
    </div>
  );
}

/** Charts that fold away. Only the open ones are computed. */
export function ChartList({ views }: { readonly views: readonly ChartView[] }): JSX.Element {
  return (
    <div>
      {views.map((view, index) => (
        <Fold key={view.title} owner={view} title={view.title} isFirstOpen={index === 0}>
          <OpenChart view={view} />
        </Fold>
      ))}
    </div>
  );
}
