import type { JSX } from "preact";
import { useId, useMemo, useState } from "preact/hooks";
import type { ChartView } from "../charts/chart";
import { OpenChart } from "../charts/chart-list";
import { usePane } from "../context";
import { figure } from "../figures";
import { histogramOf } from "./histogram";
import { pnlFromSelection, type SelectedPnl } from "./selected-pnl";
import "./pnl-card.css";

const TITLE = "P&L histogram";

interface Chosen {
  readonly pnl?: SelectedPnl;
  readonly confidence: string;
  /** Counts the selections, so that a large range need not be compared with the last. */
  readonly version: number;
}

/** So that the tab is found as it was left. */
let remembered: Chosen = { confidence: "95%", version: 0 };

/** The selected P&L as a histogram, with VaR and CVaR marked. */
export function PnlCard(): JSX.Element {
  const { addIn, draft, attempt } = usePane();
  const [chosen, setChosen] = useState(remembered);
  const fieldId = useId();
  remembered = chosen;
  const { pnl, confidence, version } = chosen;
  const view = useMemo<ChartView | undefined>(
    () => pnl && { title: TITLE, dependsOn: [], compute: (bench) => histogramOf(bench, pnl, confidence) },
    [chosen],
  );

  const takeSelection = (): Promise<void> =>
    attempt("read the selection", async () => {
      const selected = await pnlFromSelection(addIn, draft.applied);
      const given = selected.confidence;
      const text =
        typeof given === "number" ? `${figure(100 * given, 12)}%` : typeof given === "string" ? given : undefined;
      setChosen((last) => ({ pnl: selected, confidence: text ?? last.confidence, version: last.version + 1 }));
      return undefined;
    });

  return (
    <section aria-label={TITLE}>
      <div class="card study pnl">
        <strong>{TITLE}</strong>
        <p class="help">
          {pnl ? `From ${pnl.source}` : "Select a column of profits and losses, or a cell of RISK.PNL or RISK.VAR."}
        </p>
        <div class="row">
          <button type="button" class="small" onClick={takeSelection}>
            Use selection
          </button>
          <label class="help" for={fieldId}>
            Confidence
          </label>
          <input
            id={fieldId}
            type="text"
            value={confidence}
            autocomplete="off"
            onInput={({ currentTarget }) => setChosen({ ...chosen, confidence: currentTarget.value })}
          />
        </div>
      </div>
      {view && <OpenChart view={view} inputs={[version, confidence]} />}
    </section>
  );
}
