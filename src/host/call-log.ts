import { type ArgumentValue, isCellError, type Table } from "../cells/cell";
import { cellName, type Place } from "./address";

export interface LoggedCall {
  readonly args: readonly ArgumentValue[];
  /** Kept only if it holds an error. */
  readonly result?: Table;
}

/** Calls by formula and address. */
type Generation = Map<string, Map<string, LoggedCall>>;

// About 12,000 ordinary calls, or 10 MB.
const CELLS_PER_GENERATION = 500_000;
const CELLS_PER_CALL = 25;

const cellsIn = (value: ArgumentValue | Table): number =>
  Array.isArray(value) ? value.length * (1 + (value[0]?.length ?? 0)) : 1;

const prefixesOf = (sheet: string): string[] => [`${sheet}!`, `'${sheet.replaceAll("'", "''")}'!`];

/**
 * The latest call from each cell, since a spreadsheet gives back neither an error's message nor an expression's value.
 * It forgets the older half when it is full, which costs a cell far less than keeping an order of use.
 */
export class CallLog {
  private recent: Generation = new Map();
  private older: Generation = new Map();
  private cells = 0;

  /** `address` is as Excel gives it, such as Book!B5. */
  record(name: string, address: string, args: readonly ArgumentValue[], table: Table): void {
    if (this.cells > CELLS_PER_GENERATION) [this.older, this.recent, this.cells] = [this.recent, new Map(), 0];
    const result = table.some((row) => row.some(isCellError)) ? table : undefined;
    this.cells += CELLS_PER_CALL + cellsIn(result);
    for (const value of args) this.cells += cellsIn(value);
    if (!this.recent.has(name)) this.recent.set(name, new Map());
    this.recent.get(name)!.set(address, { args, result });
  }

  /** For a formula with a call that goes unrecorded, whose cell would otherwise be found with its earlier arguments. */
  forget(name: string): void {
    this.recent.delete(name);
    this.older.delete(name);
  }

  /** A formula's calls from one sheet, the newer generation first. */
  onSheet(name: string, sheet: string): LoggedCall[] {
    const prefixes = prefixesOf(sheet);
    return [this.recent, this.older]
      .flatMap((calls) => [...(calls.get(name) ?? [])])
      .filter(([address]) => prefixes.some((prefix) => address.startsWith(prefix)))
      .map(([, call]) => call);
  }

  find(name: string, place: Place): LoggedCall | undefined {
    const addresses = prefixesOf(place.sheet).map((prefix) => prefix + cellName(place));
    return [this.recent, this.older]
      .flatMap((calls) => addresses.map((address) => calls.get(name)?.get(address)))
      .find(Boolean);
  }
}
