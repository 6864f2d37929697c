import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { ChartView } from "../charts/chart";
import { OpenChart } from "../charts/chart-list";
import { usePane } from "../context";
import { fitFromSelection } from "./selected-fit";
import { SMILE_TITLE, smileView } from "./smile";
import "./fit-card.css";

interface Chosen {
  readonly view: ChartView;
  readonly origin: string;
  /** Counts the selections, so that each starts a chart afresh. */
  readonly version: number;
}

/** So that the tab is found as it was left. */
let remembered: Chosen | undefined;

/** The selected fit's smile, drawn over its quotes. */
export function FitCard(): JSX.Element {
  const { addIn, attempt } = usePane();
  const [chosen, setChosen] = useState(remembered);
  remembered = chosen;

  const takeSelection = (): Promise<void> =>
    attempt("read the selected fit", async () => {
      const fit = await fitFromSelection(addIn);
      const origin = `${fit.name} in ${fit.source}`;
      setChosen((last) => ({ view: smileView(fit), origin, version: (last?.version ?? 0) + 1 }));
      return undefined;
    });

  return (
    <section aria-label={SMILE_TITLE}>
      <div class="card study fit">
        <strong>{SMILE_TITLE}</strong>
        <p class="help">{chosen?.origin ?? "Select a cell of HESTON.FIT, MERTON.FIT or LOCALVOL.FIT."}</p>
        <div class="row">
          <button type="button" class="small" onClick={takeSelection}>
            Use selected fit
          </button>
        </div>
      </div>
      {chosen && <OpenChart key={chosen.version} view={chosen.view} />}
    </section>
  );
}
