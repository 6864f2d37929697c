import { addressOf } from "../../host/address";
import { Refusal } from "../../refusal";
import { callsOf } from "../selection/selected-call";
import type { Selection } from "./subject";
import { subjectOf, type Taken } from "./subjects";

/** What is shown of a selection, and what its cells held then. */
export interface Seen extends Taken {
  readonly selection: Selection;
  /** Why the cells can no longer be shown, if they have changed so. */
  readonly failure?: string;
}

const contentsOf = ({ cell, calls, range }: Selection): string =>
  JSON.stringify([cell.value, cell.formula, calls.map(({ args }) => args), range?.values]);

/** An earlier selection as its cells are now. It gives the same object if they have not changed. */
export async function readAgain(seen: Seen, addIn: Selection["addIn"]): Promise<Seen> {
  const { cell: was, range: area, isAsked } = seen.selection;
  const source = area?.address ?? addressOf(was.place);
  const lost = `${source} no longer holds what was shown. Select ${seen.subject.hint}.`;
  const cell = await addIn.workbook.readCell(was.place);
  if (!cell) return seen.failure === lost ? seen : { ...seen, failure: lost };
  const values = area && (await addIn.workbook.readRange(area.address, was.place.sheet));
  const range = area && values && { ...area, values };
  const selection = { addIn, cell, calls: await callsOf(addIn, cell), range, isAsked };
  if (contentsOf(selection) === contentsOf(seen.selection)) return seen;
  try {
    const taken = await subjectOf(selection);
    if (taken?.subject === seen.subject) return { ...taken, selection };
    const isBusy = (cell.value as { error?: string } | null)?.error === "#BUSY!";
    return { ...seen, selection, failure: isBusy ? `${source} is being computed.` : lost };
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    return { ...seen, selection, failure: `${source} has changed: ${thrown.message}` };
  }
}
