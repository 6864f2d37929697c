import { useEffect, useRef, useState } from "preact/hooks";
import { cellName } from "../../host/address";
import { badInput } from "../../refusal";
import { usePane } from "../context";
import { callsOf } from "../selection/selected-call";
import { useIsVisible } from "../visibility";
import { optionSubject } from "./option-subject";
import type { Shown, Subject } from "./subject";
import { subjectOf, SUBJECTS } from "./subjects";

interface Explored {
  readonly subject: Subject;
  /** The last selection of each kind. Each has its own number, so that it starts afresh. */
  readonly latest: ReadonlyMap<Subject, Shown & { readonly number: number }>;
}

/** These outlast the tab, so that it is found as it was left unless the selection has moved. */
let remembered: Explored = { subject: optionSubject, latest: new Map() };
let lastSeen = "";
let looks = 0;

/** Lets the selection come to rest, so that holding an arrow key or dragging computes nothing. */
const SETTLE_MILLISECONDS = 250;

export interface Exploring extends Explored {
  choose(subject: Subject): void;
  /** Reads the selection again, and says why if it cannot be shown. */
  take(): Promise<void>;
}

/** Follows the selection. What is shown stays until something else that can be shown is selected. */
export function useSelection(): Exploring {
  const { addIn, setStudy, attempt } = usePane();
  const [explored, setExplored] = useState(remembered);
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  const isVisible = useIsVisible();
  const update = (next: Explored): void => setExplored((remembered = next));

  async function look(isAsked: boolean): Promise<string | undefined> {
    const [cell, selected] = await Promise.all([
      addIn.workbook.selectedCell(),
      // Excel refuses to give several areas at once, or millions of cells. The active cell may still be enough.
      addIn.workbook.selectedRange().catch((thrown) => (isAsked ? Promise.reject(thrown) : undefined)),
    ]);
    const range = selected && selected.values.length * selected.values[0].length > 1 ? selected : undefined;
    const seen = JSON.stringify([cell, range?.address]);
    if (seen === lastSeen && !isAsked) return undefined;
    lastSeen = seen;
    const number = ++looks;
    const taken = await subjectOf({ addIn, cell, calls: await callsOf(addIn, cell), range, isAsked });
    if (number !== looks) return undefined;
    if (!taken) {
      const hints = SUBJECTS.map(({ hint }) => hint).reverse();
      throw badInput(
        `There is nothing to show in ${range?.address ?? cellName(cell.place)}. Select ${hints.join("; or ")}.`,
      );
    }
    if (taken.study) setStudy(taken.study);
    update({ subject: taken.subject, latest: new Map(remembered.latest).set(taken.subject, { ...taken, number }) });
    return taken.notice;
  }

  useEffect(() => {
    if (!isVisible) return;
    // Most selections are of nothing to show, and Excel refuses to be read while a cell is being edited.
    const follow = (): void => void look(false).catch(() => undefined);
    const stop = addIn.workbook.onChange(() => {
      clearTimeout(timer.current);
      timer.current = setTimeout(follow, SETTLE_MILLISECONDS);
    });
    follow();
    return () => {
      stop();
      clearTimeout(timer.current);
    };
  }, [addIn, isVisible]);

  return {
    ...explored,
    choose: (subject) => update({ ...remembered, subject }),
    take() {
      clearTimeout(timer.current);
      return attempt("read the selection", () => look(true));
    },
  };
}
