import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { type CellError, isCellError, type Table } from "../../cells/cell";
import type { AddIn } from "../../host/add-in";
import { cellName } from "../../host/address";
import { usePane } from "../context";
import { callsOf, type SelectedCall } from "./selected-call";

interface Reason extends CellError {
  readonly cell: string;
}

const SETTLE_MILLISECONDS = 100;
// office.js holds results back for up to half a second, so a finished calculation reaches the cells later.
const RESULTS_MILLISECONDS = 800;

/** The call's last result. One that has dropped out of the log is computed again. */
async function resultOf({ calculator, settings }: AddIn, call: SelectedCall, signal: AbortSignal): Promise<Table | undefined> {
  if (call.logged) return call.logged.result;
  if (signal.aborted || call.args.some(({ value }) => value === undefined)) return undefined;
  const args = call.args.map(({ value }) => value);
  const again = calculator.calculate(call.formula.name, args, settings.current!.settings, true);
  signal.addEventListener("abort", () => again.cancel());
  return again.result;
}

async function reasonForSelection(addIn: AddIn, signal: AbortSignal): Promise<Reason | undefined> {
  const cell = await addIn.workbook.selectedCell();
  if (!isCellError(cell.value)) return undefined;
  const { error } = cell.value;
  // An inner call's error is the cause of an outer one's.
  for (const call of (await callsOf(addIn, cell)).reverse()) {
    const table = await resultOf(addIn, call, signal);
    const found = table?.[table.length > 1 ? call.offset.row : 0]?.[table[0].length > 1 ? call.offset.column : 0];
    if (isCellError(found) && found.error === error) return { ...found, cell: cellName(cell.place) };
  }
  return undefined;
}

/** Why the selected cell shows an error, if one of our formulas raised it. */
export function SelectedCellError(): JSX.Element | null {
  const { addIn } = usePane();
  const [reason, setReason] = useState<Reason>();
  useEffect(() => {
    let looking = new AbortController();
    const timers = new Map<number, ReturnType<typeof setTimeout>>();
    async function look(): Promise<void> {
      looking.abort();
      const { signal } = (looking = new AbortController());
      // Excel refuses to be read while a cell is being edited, or a chart is selected.
      const found = await reasonForSelection(addIn, signal).catch(() => undefined);
      if (!signal.aborted) setReason(found);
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
  }, [addIn]);

  if (!reason) return null;
  return (
    <div class="message failure">
      <p>
        <strong>
          {reason.cell} is {reason.error}
        </strong>
        <br />
        {reason.message}
      </p>
    </div>
  );
}
