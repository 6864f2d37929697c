import { type Cell, type CellError, isCellError, quoted } from "../../cells/cell";
import { alternatives, matchName, suggestion } from "../../cells/names";
import { badInput, Refusal } from "../../refusal";
import { choice, type Field, flag } from "../../settings/fields";
import { errorCell, finiteCell } from "./errors";
import type { Column } from "./formula";

/** One option's outputs by column, in plain derivatives. A refusal or an error cell spoils its own column only. */
export type Outputs<Name extends string> = { readonly [Key in Name]?: Cell | Refusal };

export const NOTE_COLUMN = { note: { help: "Why the row has no value, or empty." } };

export type ShowOptions<Name extends string> = {
  readonly show: Field<readonly (Name | "note")[]>;
  readonly headers: Field<boolean>;
  readonly units: Field<"desk" | "raw">;
};

/** The `show=` option of a formula with these columns. */
export function showField<Name extends string>(
  known: readonly Name[],
  fallback: readonly Name[],
): Field<readonly Name[]> {
  const accepts = `any of ${alternatives(known)}, separated by commas`;
  const read = (name: string, cell: unknown): Name[] => {
    const words = typeof cell === "string" ? cell.split(/[,\s]+/).filter(Boolean) : [];
    if (words.length === 0) throw badInput(`${name} ${quoted(cell)} names no column. Use ${accepts}.`);
    return words.map((word) => {
      const column = matchName(word, known);
      if (column) return column;
      throw badInput(`${name} has no column ${quoted(word)}. ${suggestion(word, known, `Use ${accepts}.`)}`);
    });
  };
  return { kind: "choice", help: "The output columns.", default: fallback, accepts, read };
}

/** The options that choose a row formula's columns. */
export function showOptions<Name extends string>(names: readonly Name[], fallback: readonly Name[]): ShowOptions<Name> {
  return {
    show: showField([...names, "note" as const], fallback),
    headers: flag("Adds a header row.", false),
    units: choice("desk: per point and per calendar day. raw: per 1.00 and per year.", ["desk", "raw"]),
  };
}

function cellFor(value: Cell | Refusal | undefined, name: string, divisor: number): Cell {
  if (typeof value === "number") return finiteCell(value / divisor);
  if (value instanceof Refusal) return errorCell(value);
  return (
    value ?? { error: "#N/A", message: `This method gives no ${name}. Take it out of show=, or choose another method.` }
  );
}

/** Lays options' outputs out as the cells that `show=` asks for. */
export class Layout {
  private readonly divisors: readonly number[];
  private readonly hasNote: boolean;

  constructor(
    private readonly show: readonly string[],
    private readonly columns: Readonly<Record<string, Column>>,
    units: "desk" | "raw",
  ) {
    this.divisors = show.map((name) => (units === "desk" && columns[name]?.divisor) || 1);
    this.hasNote = show.includes("note");
  }

  spareCells(): Cell[] {
    return this.show.map(() => "");
  }

  /** The cells of one option's outputs, or of its error. */
  cellsOf(outputs: Outputs<string> | CellError): Cell[] {
    const { show, divisors } = this;
    // A formula may have a column named "error", but never one that holds text.
    const rowError = isCellError(outputs) ? outputs : undefined;
    const values = outputs as Outputs<string>;
    const cells = new Array<Cell>(show.length);
    for (let at = 0; at < show.length; at++)
      cells[at] = show[at] === "note" ? "" : cellFor(rowError ?? values[show[at]], show[at], divisors[at]);
    if (!this.hasNote) return cells;
    // Shown alone, a note speaks for the formula's first column, where that was computed.
    const [first] = Object.keys(this.columns);
    const explained = show.length === 1 && first in values ? [cellFor(values[first], first, 1)] : cells;
    const note = (rowError ?? explained.find(isCellError))?.message ?? "";
    return cells.map((cell, at) => (show[at] === "note" ? note : cell));
  }
}
