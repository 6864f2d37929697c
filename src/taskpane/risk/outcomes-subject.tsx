import type { JSX } from "preact";
import type { ChartView } from "../charts/chart";
import { OpenChart } from "../charts/chart-list";
import { Field } from "../explore/field";
import { type Shown, type Subject, useKept } from "../explore/subject";
import { histogramOf } from "./histogram";
import { pnlInCell, pnlInRange, type SelectedPnl } from "./selected-pnl";

const TITLE = "P&L histogram";

/** The selected P&L as a histogram, with VaR and CVaR marked. */
function Histogram({ pnl }: { readonly pnl: SelectedPnl }): JSX.Element {
  const [confidence, setConfidence] = useKept(pnl, pnl.confidence);
  const view: ChartView = { title: TITLE, dependsOn: [], compute: (bench) => histogramOf(bench, pnl, confidence) };
  return (
    <section class="stack" aria-label={TITLE}>
      <div class="card study">
        <strong>{TITLE}</strong>
        <p class="help">From {pnl.source}</p>
        <div class="editor">
          <Field label="Confidence" value={confidence} onInput={setConfidence} />
        </div>
      </div>
      <OpenChart view={view} inputs={confidence} />
    </section>
  );
}

const shown = (pnl?: SelectedPnl): Shown | undefined => pnl && { content: <Histogram pnl={pnl} /> };

export const outcomesSubject: Subject = {
  name: "Outcomes",
  hint: "one column of profits and losses, or a cell of RISK.PNL or RISK.VAR",
  fromCell: async (selection) => shown(await pnlInCell(selection)),
  fromRange: async (range, selection) => shown(await pnlInRange(range, selection, selection.isAsked)),
};
