import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { withThousands } from "../../cells/numbers";
import { ChartList } from "../charts/chart-list";
import { usePane } from "../context";
import { Field } from "../explore/field";
import { type Shown, type Subject, useKept } from "../explore/subject";
import { useBench } from "../study/use-bench";
import { chainInCell, chainInRange, type SelectedChain, type Terms } from "./selected-chain";
import { type Surface, surfaceOf } from "./surface";
import { viewsOf } from "./views";
import { surfaceSheet, volsSheet } from "./vols-sheet";

function tally({ contracts, smiles, notes }: Surface): string {
  const priced = smiles.reduce((sum, { points }) => sum + points.length, 0);
  const reasons = notes.map(([reason, count]) => `${reason} (${withThousands(count)})`).join(", ");
  return `${withThousands(priced)} of ${withThousands(contracts)} contracts have a vol.${reasons && ` Notes: ${reasons}.`}`;
}

function ChainCharts({ chain }: { readonly chain: SelectedChain }): JSX.Element {
  const { addSheet } = usePane();
  const [terms, setTerms] = useKept(chain, chain.terms);
  const [isEditing, setEditing] = useState(false);
  const { value, error, isBusy } = useBench(
    (bench) => surfaceOf(bench, chain, terms),
    ({ accuracy }) => [terms, accuracy],
  );
  const views = useMemo(() => value && viewsOf(value), [value]);
  const bound = (name: keyof Terms) => ({
    value: terms[name],
    onInput: (text: string) => setTerms({ ...terms, [name]: text }),
  });

  // A term that is in force is never out of sight.
  const isMoreShown = isEditing || Boolean(terms.spot || terms.asOf || terms.options);
  return (
    <>
      <section class="card study" aria-label="Option chain">
        <strong>From {chain.source}</strong>
        <div class="editor" onFocusIn={() => isMoreShown && setEditing(true)}>
          <Field label="Exercise" choices={["american", "european"]} {...bound("exercise")} />
          <Field label="Rate" {...bound("rate")} />
          {isMoreShown && (
            <>
              <Field label="Spot" placeholder="from the chain" {...bound("spot")} />
              <Field label="As of" placeholder="from the chain" {...bound("asOf")} />
              <Field label="Options" placeholder="quote=bid; expiry=2027-03-19" isWide {...bound("options")} />
            </>
          )}
        </div>
        <div class="row wraps">
          <button
            type="button"
            class="small"
            disabled={isBusy || !value}
            onClick={() => addSheet(volsSheet(chain, terms, value!))}
          >
            Send vols to sheet
          </button>
          <button
            type="button"
            class="small"
            disabled={isBusy || !value}
            onClick={() => addSheet(surfaceSheet(chain, terms, value!))}
          >
            Fit a surface
          </button>
          {!isMoreShown && (
            <button type="button" class="small" onClick={() => setEditing(true)}>
              Spot, time and options
            </button>
          )}
        </div>
      </section>
      <div aria-busy={isBusy}>
        <p class={error ? "card help invalid" : "card help"} role="status">
          {isBusy ? "Computing…" : (error ?? tally(value!))}
        </p>
        {views && !isBusy && <ChartList views={views} />}
      </div>
    </>
  );
}

const shown = (chain?: SelectedChain): Shown | undefined => chain && { content: <ChainCharts chain={chain} /> };

export const chainSubject: Subject = {
  name: "Chain",
  hint: "a pasted chain with its title and header, or a CHAIN formula",
  fromCell: (selection) => shown(chainInCell(selection)),
  fromRange: (range, { isAsked }) => shown(chainInRange(range, isAsked)),
};
