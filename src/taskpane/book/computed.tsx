import type { JSX } from "preact";
import type { SheetPlan } from "../../host/sheet-plan";
import { usePane } from "../context";
import type { Bench } from "../study/bench";
import { useBench } from "../study/use-bench";

export interface Drawn {
  readonly content: JSX.Element;
  readonly sheet: SheetPlan;
}

interface ComputedProps {
  /** Whatever it depends on, as plain data. */
  readonly inputs?: unknown;
  draw(bench: Bench): Promise<Drawn>;
}

/** A table that is computed in the background, with the button that sends it to a sheet. */
export function ComputedTable({ draw, inputs }: ComputedProps): JSX.Element {
  const { addSheet } = usePane();
  const { value, error, isBusy } = useBench(draw, ({ accuracy }) => [inputs, accuracy]);
  return (
    <div class="chart" aria-busy={isBusy}>
      {value ? (
        <>
          {value.content}
          <button type="button" class="small" disabled={isBusy} onClick={() => addSheet(value.sheet)}>
            Send to sheet
          </button>
        </>
      ) : (
        <p class="card help">{error ?? "Computing…"}</p>
      )}
    </div>
  );
}
