// How a table is read, column by column, for whoever wants to check.
import type { InputCell, Range } from "../cells/cell";
import { sideName } from "../engine/market/contract";
import { Refusal } from "../refusal";
import type { Paced } from "./paced";
import { type ReadTable, readTable, type TableRequest } from "./read-table";
import { figureIn, isFilled, isMissing, textOf } from "./rows";
import type { Column, Vocabulary } from "./vocabulary";
import { directionIn, exerciseIn, optionSideIn } from "./words";

export interface DescribedColumn {
  readonly header: string;
  /** With a question mark where it is in doubt, or has a rival. */
  readonly role: string;
  readonly value: InputCell | Refusal;
}

export const IGNORED = "ignored";

const inWords: Readonly<Record<string, (cell: InputCell) => string | undefined>> = {
  type: (cell) => optionSideIn(cell) && sideName(optionSideIn(cell)!),
  side: (cell) => directionIn(cell) && (directionIn(cell)! > 0 ? "buy" : "sell"),
  exercise: exerciseIn,
};

function firstValue<Role extends string>(
  table: ReadTable<Role>,
  index: number,
  column?: Column<Role>,
): InputCell | Refusal {
  const own = table.entries.filter(({ layout }) => layout === table.layout);
  const entry = own.find(({ row }) => isFilled(row[index] ?? null) && !isMissing(row[index])) ?? own[0];
  if (!entry || !column) return entry?.row[index] ?? null;
  try {
    const cell = table.cellUnder(entry, column);
    const isRate = table.vocabulary.roles[column.role].measure === "rate";
    return inWords[column.role]?.(cell) ?? (isRate ? (figureIn(cell) ?? cell) : cell);
  } catch (thrown) {
    if (thrown instanceof Refusal) return thrown;
    throw thrown;
  }
}

export function describeRead<Role extends string>(table: ReadTable<Role>): DescribedColumn[] {
  const { header, blocks } = table.layout;
  const claims = blocks.flatMap(({ columns, rivals, side }) => [
    ...(Object.values(columns) as Column<Role>[]).map((column) => ({ column, side, isSure: !column.doubt })),
    ...rivals.map((column) => ({ column, side, isSure: false })),
  ]);
  return header.map((cell, index) => {
    const own = claims.filter(({ column }) => column.index === index);
    const claim = own.find(({ isSure }) => isSure) ?? own[0];
    const isShared =
      own.filter(({ column }) => column.role === claim.column.role).length === blocks.length && blocks.length > 1;
    const role =
      claim &&
      `${claim.side && !isShared ? `${sideName(claim.side)} ` : ""}${claim.column.role}${claim.isSure ? "" : "?"}`;
    return { header: textOf(cell), role: role ?? IGNORED, value: firstValue(table, index, claim?.column) };
  });
}

/** Describes a table even if it lacks a column, since that is when someone asks. */
export function* describeTable<Role extends string>(
  range: Range,
  vocabulary: Vocabulary<Role>,
  request: TableRequest<Role>,
): Paced<DescribedColumn[]> {
  return describeRead(yield* readTable(range, vocabulary, { ...request, isLenient: true }));
}
