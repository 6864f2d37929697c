import { type ArgumentValue, isCellError, type Range, type Table } from "../../cells/cell";
import { datedIn } from "../../cells/times";
import type { Workbook } from "../../host/workbook";
import { badInput } from "../../refusal";
import { argumentFor, callText, fromAnySheet } from "../explore/references";
import { constantIn, isReference } from "../selection/calls-in-text";
import type { Bench } from "../study/bench";
import { type SelectedBook, type Terms, TODAY, today } from "./selected-book";

/** One of the BOOK formulas, with the options that it adds to the book's own. */
export interface BookCall {
  readonly name: string;
  readonly options?: readonly string[];
  /** Keeps one underlying. */
  readonly underlying?: string;
}

/** A book that can be computed in the pane, and written as a formula that follows its cells. */
export class Book {
  private constructor(
    readonly source: string,
    private readonly values: readonly ArgumentValue[],
    private readonly texts: readonly string[],
    private readonly options: string,
  ) {}

  static async of(workbook: Workbook, selected: SelectedBook, terms: Terms): Promise<Book> {
    const { positions, reference, sheet, source } = selected;
    async function read(name: "market" | "asOf" | "dividends"): Promise<[ArgumentValue, string]> {
      const text = terms[name].trim().replace(/^=/, "");
      const typed = fromAnySheet(text, sheet);
      if (selected.values && text === selected.terms[name]) return [selected.values[name], typed];
      if (text.toUpperCase() === TODAY) return [today(), TODAY];
      const constant = constantIn(text);
      if (constant !== undefined) return [constant, text];
      if (name === "asOf" && datedIn(text)) return [text, argumentFor(text)];
      const cells: Range | undefined = isReference(text)
        ? await workbook.readRange(text, sheet).catch(() => undefined)
        : undefined;
      if (cells) return [cells, typed];
      throw badInput(`${name} "${text}" is not ${name === "asOf" ? "a date or a cell" : "a range, such as M1:P4"}.`);
    }
    const rest = await Promise.all((["market", "asOf", "dividends"] as const).map(read));
    return new Book(
      source,
      [positions, ...rest.map(([value]) => value)],
      [reference, ...rest.map(([, text]) => text)],
      terms.options,
    );
  }

  equals(other: Book): boolean {
    return JSON.stringify(this.values) === JSON.stringify(other.values);
  }

  private optionsFor({ options = [], underlying }: BookCall): string {
    const isKept = /\bunderlying\s*=/i.test(this.options);
    return [this.options, underlying && !isKept && `underlying=${underlying}`, ...options].filter(Boolean).join("; ");
  }

  /** A result that is one error is thrown. `moves` are BOOK.PNL's three. */
  async calculate(bench: Bench, call: BookCall, moves: readonly ArgumentValue[] = []): Promise<Table> {
    const table = await bench.calculate(call.name, [...this.values, ...moves, this.optionsFor(call)]);
    const [[first]] = table;
    if (isCellError(first) && table.every((row) => row.every(isCellError))) throw badInput(first.message);
    return table;
  }

  formula(call: BookCall, moves: readonly string[] = []): { readonly formula: string } {
    return { formula: `=${callText(call.name, [...this.texts, ...moves, argumentFor(this.optionsFor(call))])}` };
  }
}
