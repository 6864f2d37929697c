import { LRUCache } from "lru-cache";
import { type ArgumentValue, isCellError, type Table } from "../cells/cell";

export interface LoggedCall {
  readonly args: readonly ArgumentValue[];
  /** Kept only if it holds an error. */
  readonly result?: Table;
}

// About 20,000 ordinary calls, or 20 MB.
const MOST_CELLS = 1e6;
const CELLS_PER_ENTRY = 40;

const cellsIn = (value: ArgumentValue | Table): number =>
  Array.isArray(value) ? value.length * (1 + (value[0]?.length ?? 0)) : 1;

// Excel quotes some sheets' names, and the quotes tell none apart.
const keyOf = (name: string, address: string): string => `${name} ${address.replaceAll("'", "")}`;

/** The latest call from each cell. A spreadsheet gives back neither an error's message nor an expression's value. */
export class CallLog {
  private readonly calls = new LRUCache<string, LoggedCall>({
    maxSize: MOST_CELLS,
    sizeCalculation: ({ args, result }) =>
      args.reduce((sum: number, value) => sum + cellsIn(value), CELLS_PER_ENTRY + cellsIn(result)),
  });

  record(name: string, address: string, args: readonly ArgumentValue[], result: Table): void {
    const hasError = result.some((row) => row.some(isCellError));
    this.calls.set(keyOf(name, address), { args, result: hasError ? result : undefined });
  }

  find(name: string, address: string): LoggedCall | undefined {
    return this.calls.get(keyOf(name, address));
  }
}
