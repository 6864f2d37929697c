// The columns that no role has taken. One of them may yet change the answer, under a header of its own.
import type { InputCell } from "../cells/cell";
import { type Assignment, columnsAssigned, isIgnoring } from "./assignments";
import { type Row, textOf } from "./rows";
import type { Layout } from "./scan";
import type { Column } from "./vocabulary";

export interface SpareColumn {
  readonly index: number;
  /** Its header, or else its number: what `columns=` calls it. */
  readonly name: string;
  readonly cellOf: (entry: { readonly row: Row }) => InputCell;
}

/** Columns with one of the `loose` roles count as spare. */
export function spareColumnsIn<Role extends string>(
  { header, blocks }: Layout<Role>,
  assignments: readonly Assignment[] = [],
  loose: readonly Role[] = [],
): SpareColumn[] {
  const taken = new Set([
    ...blocks.flatMap(({ columns, rivals }) =>
      [...(Object.values(columns) as Column<Role>[]), ...rivals].flatMap(({ role, index }) =>
        loose.includes(role) ? [] : index,
      ),
    ),
    ...assignments.filter(isIgnoring).flatMap((assignment) => columnsAssigned(assignment, header)),
  ]);
  return header.flatMap((cell, index) =>
    taken.has(index) ? [] : { index, name: textOf(cell) || String(index + 1), cellOf: ({ row }) => row[index] ?? null },
  );
}
