import { useEffect, useRef } from "preact/hooks";
import { usePane } from "../context";
import { useIsVisible } from "../visibility";

/** Lets the selection come to rest, so that holding an arrow key or dragging computes nothing. */
const SETTLE_MILLISECONDS = 250;

/**
 * Calls `read` when the pane comes into sight, and after each change to the workbook. Excel tells only of moves of the
 * selection, so one who `awaitsCells` also hears of their progress. Gives a way to drop a call that is due.
 */
export function useChanges(read: () => Promise<unknown>, awaitsCells = false): () => void {
  const { addIn } = usePane();
  const isVisible = useIsVisible();
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  const latest = useRef({ read, awaitsCells });
  latest.current = { read, awaitsCells };
  const drop = (): void => clearTimeout(timer.current);

  useEffect(() => {
    if (!isVisible) return;
    // Excel refuses to be read while a cell is being edited.
    const readNow = (): void => void latest.current.read().catch(() => undefined);
    function readSoon(): void {
      drop();
      timer.current = setTimeout(readNow, SETTLE_MILLISECONDS);
    }
    const stops = [
      addIn.workbook.onChange(readSoon),
      addIn.calculator.onProgress(() => latest.current.awaitsCells && readSoon()),
      drop,
    ];
    readNow();
    return () => stops.forEach((stop) => stop());
  }, [addIn, isVisible]);
  return drop;
}
