import { bookSubject } from "../book/book-subject";
import { chainSubject } from "../chain/chain-subject";
import { fitSubject } from "../fit/fit-subject";
import { outcomesSubject } from "../risk/outcomes-subject";
import { surfaceSubject } from "../surface/surface-subject";
import { optionSubject } from "./option-subject";
import type { Selection, Shown, Subject } from "./subject";

/** All that Explore can show. The first to know a selection takes it, so the less particular come later. */
export const SUBJECTS: readonly Subject[] = [
  bookSubject,
  surfaceSubject,
  chainSubject,
  fitSubject,
  outcomesSubject,
  optionSubject,
];

export interface Taken extends Shown {
  readonly subject: Subject;
}

export async function subjectOf(selection: Selection): Promise<Taken | undefined> {
  for (const subject of SUBJECTS) {
    const shown = await subject.fromCell(selection);
    if (shown) return { ...shown, subject };
  }
  if (!selection.range) return undefined;
  for (const subject of SUBJECTS) {
    const shown = await subject.fromRange?.(selection.range, selection);
    if (shown) return { ...shown, subject };
  }
  return undefined;
}
