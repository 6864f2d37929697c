import { type InputCell, trimmed } from "./cell";

const SIDES = new Map<unknown, 1 | -1>([
  ...["call", "calls", "c", "ce", "1", "+1", 1].map((word) => [word, 1] as const),
  ...["put", "puts", "p", "pe", "-1", -1].map((word) => [word, -1] as const),
]);

/** 1 for a cell that names a call, and -1 for a put. */
export const sideIn = (cell: InputCell): 1 | -1 | undefined =>
  SIDES.get(cell) ?? (typeof cell === "string" ? SIDES.get(trimmed(cell).toLowerCase()) : undefined);
