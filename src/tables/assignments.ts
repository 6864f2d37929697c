// The `columns=` option: roles given by header or by column number, for a layout that no vocabulary knows.
import { type InputCell, isBlankOrZero, quoted, trimmed } from "../cells/cell";
import { badInput } from "../refusal";
import { keyOf } from "./heading";
import { type Row, textOf } from "./rows";

export interface Assignment {
  /** A role, any of its names, or "ignore". */
  readonly role: string;
  /** A header, a column's number from 1, or "none". */
  readonly column: string;
}

export const ASSIGNMENTS_FORM =
  "role:header or role:number, separated by commas, such as strike:Basis, bid:3, vol:none";

export function readAssignments(name: string, cell: InputCell): Assignment[] {
  if (isBlankOrZero(cell)) return [];
  // A header may hold a comma, so one ends it only before the next role.
  const parts = typeof cell === "string" ? cell.split(/,(?=[^,:]*:)/) : [""];
  return parts.map((part) => {
    const colon = part.indexOf(":");
    const [role, column] = [part.slice(0, Math.max(colon, 0)), part.slice(colon + 1).replace(/,\s*$/, "")].map(trimmed);
    if (role && column) return { role, column };
    throw badInput(`${name} ${quoted(cell)} is not allowed. Use ${ASSIGNMENTS_FORM}.`);
  });
}

export const isNone = ({ column }: Assignment): boolean => column.toLowerCase() === "none";

export const isIgnoring = ({ role }: Assignment): boolean => /^(?:ignored?|none|skip)$/i.test(role);

export const isByNumber = ({ column }: Assignment): boolean => /^\d{1,3}$/.test(column);

/** The columns of a row that an assignment points to. Calls and puts may both have one under the same header. */
export function columnsAssigned(assignment: Assignment, header: Row): number[] {
  const { column } = assignment;
  if (isByNumber(assignment)) return Number(column) >= 1 && Number(column) <= header.length ? [Number(column) - 1] : [];
  const under = (isSame: (text: string) => boolean): number[] =>
    header.flatMap((cell, index) => (isSame(textOf(cell)) ? [index] : []));
  const exact = under((text) => text === column);
  return exact.length > 0 || !keyOf(column) ? exact : under((text) => keyOf(text) === keyOf(column));
}

export const notInTable = (table: string, { role, column }: Assignment): Error =>
  badInput(
    `columns has ${quoted(`${role}:${column}`)}, but ${table} has no column ${quoted(column)}. Use a header as it is written, or a column's number, counting from 1.`,
  );
