import { useRef, useState } from "preact/hooks";
import { cellName } from "../../host/address";
import { badInput } from "../../refusal";
import { usePane } from "../context";
import { callsOf } from "../selection/selected-call";
import { optionSubject } from "./option-subject";
import { readAgain, type Seen } from "./read-again";
import type { Subject } from "./subject";
import { subjectOf, SUBJECTS } from "./subjects";
import { useChanges } from "./use-changes";

interface Explored {
  readonly subject: Subject;
  /** The last selection of each kind. Each has its own number, so that it starts afresh. */
  readonly latest: ReadonlyMap<Subject, Seen & { readonly number: number }>;
}

/** These outlast the tab, so that it is found as it was left unless the selection has moved. */
let remembered: Explored = { subject: optionSubject, latest: new Map() };
let lastSeen = "";
let looks = 0;
let showings = 0;

const without = (latest: Explored["latest"], subject: Subject): Explored["latest"] =>
  new Map([...latest].filter(([kind]) => kind !== subject));

export interface Exploring extends Explored {
  choose(subject: Subject): void;
  /** Reads the selection again, and says why if it cannot be shown. */
  take(): Promise<void>;
}

/** Follows the selection. What is shown stays, and follows its cells, until something else that can be shown is selected. */
export function useSelection(): Exploring {
  const { addIn, study, setStudy, attempt } = usePane();
  const [explored, setExplored] = useState(remembered);
  const studied = useRef(study);
  studied.current = study;
  const isRefused = useRef(false);
  const update = (next: Explored): void => setExplored((remembered = next));

  function show(seen: Seen): void {
    if (seen.study && !seen.failure) setStudy((studied.current = seen.study));
    const latest = new Map(remembered.latest).set(seen.subject, { ...seen, number: ++showings });
    update({ subject: seen.subject, latest });
  }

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
    const selection = { addIn, cell, calls: await callsOf(addIn, cell), range, isAsked };
    const taken = await subjectOf(selection);
    if (number !== looks) return undefined;
    if (!taken) {
      const hints = SUBJECTS.map(({ hint }) => hint).reverse();
      throw badInput(
        `There is nothing to show in ${range?.address ?? cellName(cell.place)}. Select ${hints.join("; or ")}.`,
      );
    }
    show({ ...taken, selection });
    // The refusal of an earlier selection would read as this one's.
    if (isRefused.current && !isAsked) await attempt("read the selection", async () => taken.notice);
    isRefused.current = false;
    return taken.notice;
  }

  async function keepCurrent(): Promise<void> {
    const inSight = () => remembered.latest.get(remembered.subject);
    const seen = inSight();
    if (!seen) return;
    const now = await readAgain(seen, addIn);
    // An option that was edited in the pane, or taken from another cell, is no longer this cell's.
    const isParted = seen.study && seen.study.source !== studied.current.source;
    if (inSight() !== seen) return;
    if (isParted && seen.failure) update({ ...remembered, latest: without(remembered.latest, seen.subject) });
    else if (!isParted && now !== seen) show(now);
  }

  const dropDueLook = useChanges(
    // Most selections are of nothing to show.
    () => look(false).finally(keepCurrent),
    Boolean(explored.latest.get(explored.subject)?.failure),
  );

  return {
    ...explored,
    choose(subject) {
      update({ ...remembered, subject });
      void keepCurrent().catch(() => undefined);
    },
    take() {
      dropDueLook();
      isRefused.current = true;
      return attempt("read the selection", () => look(true));
    },
  };
}
