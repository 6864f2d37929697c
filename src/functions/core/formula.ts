import type { Job } from "../../batch/task";
import type { ArgumentValue, InputCell, Range, Table } from "../../cells/cell";
import { withThousands } from "../../cells/numbers";
import { badInput } from "../../refusal";
import type { Fields } from "../../settings/fields";
import type { Settings } from "../../settings/schema";
import type { Parameter } from "./argument";

export type Category =
  | "European"
  | "Early exercise"
  | "Monte Carlo"
  | "Other payoffs"
  | "Models"
  | "Chains and dates"
  | "Surfaces"
  | "Books"
  | "Hedging and risk";

/** An output that `show=` can pick. */
export interface Column {
  readonly help: string;
  /** A plain derivative is divided by this to give the desk's unit. */
  readonly divisor?: number;
}

export interface Description {
  readonly name: string;
  readonly category: Category;
  readonly summary: string;
  /** The arguments of a call that works. */
  readonly example: readonly ArgumentValue[];
}

export interface Run {
  (args: readonly (Range | null)[], settings: Settings): Job<Table>;
  /** Set if it has copied the ranges of its one-value arguments by the time that it returns. */
  readonly copiesCells?: true;
}

/** All there is to know about a formula. Excel's metadata, the preview, the pane and the reference are made from it. */
export interface Formula extends Description {
  readonly parameters: readonly Parameter[];
  /** Its own options, beside the settings and `checks`. */
  readonly options: Fields;
  /** What `show=` knows; empty where the result has a fixed layout. */
  readonly columns: Readonly<Record<string, Column>>;
  /** Takes one range per parameter. What it throws becomes the error of the whole formula. */
  readonly run: Run;
  /** What `run` would give, if that is one option's closed form with nothing wrong. It spares such a cell the queue. */
  atOnce?(cells: readonly InputCell[], settings: Settings): Table | undefined;
}

/** What workbooks store for a formula. It never changes. */
export const idOf = (formula: Pick<Description, "name">): string => formula.name.replace(/\./g, "_");

export const MOST_CELLS = 200_000;

export function checkCellCount(cells: number, qualifier: "" | "at least " = ""): void {
  if (cells <= MOST_CELLS) return;
  throw badInput(
    `The result would have ${qualifier}${withThousands(cells)} cells; the limit is ${withThousands(MOST_CELLS)} a formula. Use smaller ranges, not whole columns.`,
  );
}
