import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Range } from "../../cells/cell";
import type { AddIn } from "../../host/add-in";
import type { SelectedCell, SelectedRange } from "../../host/workbook";
import type { SelectedCall } from "../selection/selected-call";
import type { Study } from "../study/study";

export interface Selection {
  readonly addIn: AddIn;
  /** The active cell, and our calls in its formula, the outermost first. */
  readonly cell: SelectedCell;
  readonly calls: readonly SelectedCall[];
  /** The selected cells, if there are several. */
  readonly range?: SelectedRange;
  /** False while the pane is only following the selection, when a subject takes nothing that it is unsure of. */
  readonly isAsked: boolean;
}

/** What a subject makes of a selection. */
export interface Shown {
  readonly content: JSX.Element;
  /** Becomes the option under study, on every tab. */
  readonly study?: Study;
  /** For the foot of the pane. */
  readonly notice?: string;
}

type Found = Shown | undefined | Promise<Shown | undefined>;

/**
 * A kind of thing that Explore shows. Every subject is offered the active cell's formula, and then the selected range.
 * It gives `undefined` for what is not its own, and throws a refusal for what is its own but cannot be shown.
 */
export interface Subject {
  readonly name: string;
  /** What to select, as the end of the sentence "Select …". */
  readonly hint: string;
  /** What it shows before anything of its kind is selected. */
  readonly atFirst?: JSX.Element;
  fromCell(selection: Selection): Found;
  fromRange?(range: SelectedRange, selection: Selection): Found;
}

const TOP_ROWS = 40;

/** The text in a table's first rows, where its title and header are. */
export const topTexts = (table: Range): string[] =>
  table.slice(0, TOP_ROWS).flatMap((row) => row.filter((cell) => typeof cell === "string"));

const kept = new WeakMap<object, unknown>();

/** State that lasts as long as `owner` does, so that a subject is found as it was left. */
export function useKept<State>(owner: object, first: State): [State, (state: State) => void] {
  const [state, setState] = useState(kept.has(owner) ? (kept.get(owner) as State) : first);
  kept.set(owner, state);
  return [state, setState];
}
