import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { usePane } from "../context";
import { useIsVisible } from "../visibility";
import { blankInputs, blankWarning } from "./blank-inputs";
import { type Reason, reasonFor } from "./reason";

const SETTLE_MILLISECONDS = 100;
// office.js holds results back for up to half a second, so a finished calculation reaches the cells later.
const RESULTS_MILLISECONDS = 800;

/** Why the selected cell is an error, and which blank cells its formula reads. */
export function SelectedCellNotes(): JSX.Element {
  const { addIn } = usePane();
  const [[reason, warning], setNotes] = useState<[Reason?, string?]>([]);
  const isVisible = useIsVisible();
  useEffect(() => {
    if (!isVisible) return;
    let looking = new AbortController();
    const timers = new Map<number, ReturnType<typeof setTimeout>>();
    async function look(): Promise<void> {
      looking.abort();
      const { signal } = (looking = new AbortController());
      // Excel refuses to be read while a cell is being edited, or a chart is selected.
      const found = await addIn.workbook
        .selectedCell()
        .then((cell) =>
          Promise.all([
            reasonFor(addIn, cell, signal),
            // A range too large to read must not hide the reason.
            blankInputs(addIn.workbook, cell).then(blankWarning, () => undefined),
          ]),
        )
        .catch(() => undefined);
      if (!signal.aborted) setNotes(found ?? []);
    }
    function lookAfter(delay: number): void {
      clearTimeout(timers.get(delay));
      timers.set(delay, setTimeout(look, delay));
    }
    const stops = [
      addIn.workbook.onChange(() => lookAfter(SETTLE_MILLISECONDS)),
      addIn.calculator.onProgress(({ pending }) => pending === 0 && lookAfter(RESULTS_MILLISECONDS)),
    ];
    lookAfter(SETTLE_MILLISECONDS);
    return () => {
      stops.forEach((stop) => stop());
      timers.forEach(clearTimeout);
      looking.abort();
    };
  }, [addIn, isVisible]);

  return (
    <>
      {reason && (
        <div class="message failure">
          <p>
            <strong>
              {reason.cell} is {reason.error}
            </strong>
            <br />
            {reason.message}
          </p>
        </div>
      )}
      {warning && (
        <div class="message warning">
          <p>{warning}</p>
        </div>
      )}
    </>
  );
}
