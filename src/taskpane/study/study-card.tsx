import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { usePane } from "../context";
import { overriddenNotice, studyFromSelection } from "./from-selection";
import { marketOf, titleOf } from "./study";
import { StudyEditor } from "./study-editor";

/** A line would otherwise break at a date's hyphen. */
const withWholeDates = (text: string): (JSX.Element | string)[] =>
  text.split(/(\d{4}-\d\d-\d\d)/).map((part, index) => (index % 2 ? <time key={index}>{part}</time> : part));

/** The option under study, and the two ways to change it. A tab that follows the selection needs only one. */
export function StudyCard({ followsSelection }: { readonly followsSelection?: boolean }): JSX.Element {
  const { addIn, study, setStudy, attempt } = usePane();
  const [isEditing, setEditing] = useState(false);

  const takeSelection = (): Promise<void> =>
    attempt("read the selected cell", async () => {
      const { study: selected, overridden } = await studyFromSelection(addIn, await addIn.workbook.selectedCell());
      setEditing(false);
      setStudy(selected);
      return overriddenNotice(overridden);
    });

  return (
    <section class="card study" aria-label="Option under study">
      <div aria-live="polite">
        <strong>{withWholeDates(titleOf(study))}</strong>
        <p class="help">{withWholeDates(marketOf(study))}</p>
        {study.source && <p class="help">From {study.source}</p>}
      </div>
      <div class="row">
        {!followsSelection && (
          <button type="button" class="small" onClick={takeSelection}>
            Use selected cell
          </button>
        )}
        <button type="button" class="small" aria-expanded={isEditing} onClick={() => setEditing(!isEditing)}>
          Edit option
        </button>
      </div>
      {isEditing && <StudyEditor />}
    </section>
  );
}
