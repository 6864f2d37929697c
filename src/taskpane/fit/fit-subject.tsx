import type { JSX } from "preact";
import { OpenChart } from "../charts/chart-list";
import type { Subject } from "../explore/subject";
import { useBench } from "../study/use-bench";
import { fitInCell, type SelectedFit } from "./selected-fit";
import { SMILE_TITLE, smileView } from "./smile";

/** The selected fit's smile, drawn over its quotes. */
function FittedSmile({ fit }: { readonly fit: SelectedFit }): JSX.Element {
  const {
    value: view,
    error,
    isBusy,
  } = useBench(
    (bench) => smileView(bench, fit),
    ({ accuracy }) => accuracy,
  );
  return (
    <section class="stack" aria-label={SMILE_TITLE} aria-busy={isBusy}>
      <div class="card study">
        <strong>{SMILE_TITLE}</strong>
        <p class="help">
          {fit.name} in {fit.source}
        </p>
      </div>
      {view && !isBusy ? <OpenChart view={view} /> : <p class="card help">{error ?? "Computing…"}</p>}
    </section>
  );
}

export const fitSubject: Subject = {
  name: "Fit",
  hint: "a cell of HESTON.FIT, MERTON.FIT or LOCALVOL.FIT",
  async fromCell(selection) {
    const fit = await fitInCell(selection);
    return fit && { content: <FittedSmile fit={fit} /> };
  },
};
