import type { ComponentChildren, JSX } from "preact";
import { useKept } from "../explore/subject";

interface FoldProps {
  /** It is found open or closed as it was left, for as long as this lasts. */
  readonly owner: object;
  readonly title: string;
  readonly isFirstOpen: boolean;
  readonly children: ComponentChildren;
}

/** A section that folds away. What is in it is computed only while it is open. */
export function Fold({ owner, title, isFirstOpen, children }: FoldProps): JSX.Element {
  const [isOpen, setOpen] = useKept(owner, isFirstOpen);
  return (
    <details class="fold" open={isOpen} aria-label={title} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{title}</summary>
      {isOpen && children}
    </details>
  );
}
