import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { withThousands } from "../../cells/numbers";
import { ChartList } from "../charts/chart-list";
import { usePane } from "../context";
import { useBench } from "../study/use-bench";
import { chainFromSelection, FIRST_TERMS, type SelectedChain, type Terms } from "./selected-chain";
import { type Surface, surfaceOf } from "./surface";
import { viewsOf } from "./views";

interface Chosen {
  readonly chain?: SelectedChain;
  readonly terms: Terms;
  /** Counts the selections, so that a large table need not be compared with the last. */
  readonly version: number;
}

/** So that the tab is found as it was left. */
let remembered: Chosen = { terms: FIRST_TERMS, version: 0 };

function tally({ contracts, smiles, notes }: Surface): string {
  const priced = smiles.reduce((sum, { points }) => sum + points.length, 0);
  const reasons = notes.map(([reason, count]) => `${reason} ${withThousands(count)}`).join(", ");
  return `${withThousands(priced)} of ${withThousands(contracts)} contracts have a vol.${reasons && ` Notes: ${reasons}.`}`;
}

function ChainCharts({ chain, terms, version }: Required<Chosen>): JSX.Element {
  const { value, error, isBusy } = useBench(
    (bench) => surfaceOf(bench, chain, terms),
    ({ accuracy }) => [version, terms, accuracy],
  );
  const views = useMemo(() => value && viewsOf(value), [value]);
  const message = isBusy ? "Computing…" : (error ?? tally(value!));
  return (
    <div aria-busy={isBusy}>
      <p class={error ? "card help invalid" : "card help"} role="status">
        {message}
      </p>
      {views && !isBusy && <ChartList views={views} />}
    </div>
  );
}

export function ChainTab(): JSX.Element {
  const { addIn, attempt } = usePane();
  const [chosen, setChosen] = useState(remembered);
  const [isEditing, setEditing] = useState(false);
  remembered = chosen;
  const { chain, terms, version } = chosen;

  const takeSelection = (): Promise<void> =>
    attempt("read the selection", async () => {
      const selected = await chainFromSelection(addIn);
      setChosen((last) => ({ chain: selected.chain, terms: selected.terms ?? last.terms, version: last.version + 1 }));
      return undefined;
    });

  function field(name: keyof Terms, label: string, placeholder?: string): JSX.Element {
    const bound = {
      id: `chain-${name}`,
      value: terms[name],
      onInput: ({ target }: Event) =>
        setChosen({ ...chosen, terms: { ...terms, [name]: (target as HTMLInputElement).value } }),
    };
    return (
      <div class={name === "options" ? "wide" : undefined}>
        <label class="help" for={bound.id}>
          {label}
        </label>
        {name === "exercise" ? (
          <select {...bound}>
            <option>american</option>
            <option>european</option>
          </select>
        ) : (
          <input {...bound} type="text" placeholder={placeholder} autocomplete="off" />
        )}
      </div>
    );
  }

  // A term that is in force is never out of sight.
  const isMoreShown = isEditing || Boolean(terms.spot || terms.asOf || terms.options);
  return (
    <div class="scroller">
      <section class="card study" aria-label="Option chain">
        <strong>{chain ? `From ${chain.source}` : "No chain yet"}</strong>
        {!chain && <p class="help">Select a pasted chain with its title and header, or a cell with a CHAIN formula.</p>}
        <div class="editor" onFocusIn={() => isMoreShown && setEditing(true)}>
          {field("exercise", "Exercise")}
          {field("rate", "Rate")}
          {isMoreShown && field("spot", "Spot", "from the chain")}
          {isMoreShown && field("asOf", "As of", "from the chain")}
          {isMoreShown && field("options", "Options", "quote=bid; expiry=2027-03-19")}
        </div>
        <div class="row">
          <button type="button" class="small" onClick={takeSelection}>
            Use selection
          </button>
          {!isMoreShown && (
            <button type="button" class="small" onClick={() => setEditing(true)}>
              Spot, time and options
            </button>
          )}
        </div>
      </section>
      {chain && <ChainCharts chain={chain} terms={terms} version={version} />}
    </div>
  );
}
