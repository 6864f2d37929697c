import type { JSX } from "preact";
import { usePane } from "../context";

/** Warns, away from the Settings tab, that the pane and the cells are computing with different settings. */
export function DraftNote(): JSX.Element | null {
  const { changed } = usePane().draft;
  if (changed.length === 0) return null;
  return (
    <div class="message warning">
      <p>This tab uses your draft of {changed.join(", ")}, which the cells do not have until you apply it.</p>
    </div>
  );
}
