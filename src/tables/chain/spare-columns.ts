// The columns that no role has taken. One of them may yet be the expiry or the underlying, under a header of its own.
import type { InputCell } from "../../cells/cell";
import { type Assignment, columnsAssigned, isIgnoring } from "../assignments";
import { textOf } from "../rows";
import type { ChainEntry, ChainTable } from "./listing";
import type { ChainRole } from "./roles";

export interface SpareColumn {
  readonly index: number;
  /** Its header, or else its number: what `columns=` calls it. */
  readonly name: string;
  cellOf(entry: ChainEntry): InputCell;
}

/** These may be passed over for a better name, or hold something other than their header suggests. */
const LOOSE: readonly ChainRole[] = ["symbol", "description", "root"];

export function spareColumnsOf({ layout }: ChainTable, assignments: readonly Assignment[] = []): SpareColumn[] {
  const { header, blocks } = layout;
  const taken = new Set([
    ...blocks.flatMap(({ columns, rivals }) =>
      [...Object.values(columns), ...rivals].flatMap(({ role, index }) => (LOOSE.includes(role) ? [] : index)),
    ),
    ...assignments.filter(isIgnoring).flatMap((assignment) => columnsAssigned(assignment, header)),
  ]);
  return header.flatMap((cell, index) =>
    taken.has(index) ? [] : { index, name: textOf(cell) || String(index + 1), cellOf: ({ row }) => row[index] ?? null },
  );
}
