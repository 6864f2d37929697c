import type { JSX } from "preact";
import { SUBJECTS } from "./subjects";
import { useSelection } from "./use-selection";
import "./explore.css";

export function ExploreTab(): JSX.Element {
  const { subject, latest, choose, take } = useSelection();
  const shown = latest.get(subject);
  return (
    <>
      <div class="subjects">
        <select
          id="explore-subject"
          aria-label="Showing"
          value={subject.name}
          onChange={({ currentTarget }) => choose(SUBJECTS.find(({ name }) => name === currentTarget.value)!)}
        >
          {SUBJECTS.map(({ name }) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        <button type="button" onClick={take}>
          Use selection
        </button>
      </div>
      <div class="scroller" key={`${subject.name} ${shown?.number}`}>
        {shown && !shown.failure ? (
          shown.content
        ) : (
          <>
            <p class={shown ? "help invalid" : "help"}>
              {shown?.failure ?? `Select ${subject.hint}. This tab follows the selection.`}
            </p>
            {subject.atFirst}
          </>
        )}
      </div>
    </>
  );
}
