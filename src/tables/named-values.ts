// A table of names beside their values, down two columns or along two rows, as a fit spills its parameters.
import { type InputCell, isBlankOrZero, quoted, type Range } from "../cells/cell";
import { matchName, suggestion } from "../cells/names";
import { badInput } from "../refusal";
import { isWord, type Row } from "./rows";

const isName = (cell: InputCell): cell is string => isWord(cell) && /\p{L}/u.test(cell);

const namesIn = (cells: Row): number => cells.filter(isName).length;

/** The name and value of each row, if the names run down the first column or along a row, under any title. */
export function namedCells(range: Range): Range | undefined {
  if (range[0].length === 2 && namesIn(range.map((row) => row[0])) > 1) return range;
  const [header, values, other] = range.slice(range.findIndex((row) => namesIn(row) > 1));
  if (!values || namesIn(header) < 2 || other?.some((cell) => !isBlankOrZero(cell))) return undefined;
  return header.map((name, column) => [name, values[column]]);
}

export interface Naming {
  /** What messages call the table. */
  readonly table: string;
  readonly names: readonly string[];
  /** Names that may be there too, and are not wanted. */
  readonly others: readonly string[];
  /** What to say of a name that is like none of them. */
  readonly advice: string;
}

/** The value of each name, in their order. Titles, headers and notes are left out. */
export function valuesByName(pairs: Range, { table, names, others, advice }: Naming): InputCell[] {
  const given = new Map<string, InputCell>();
  for (const [text, value] of pairs) {
    const name = matchName(String(text), [...names, ...others]);
    if (!name && (isBlankOrZero(value) || isName(value))) continue;
    if (!name)
      throw badInput(
        `${table} has ${quoted(text)}, which is not one of ${names.join(", ")}. ${suggestion(String(text), names, advice)}`,
      );
    if (given.has(name)) throw badInput(`${table} has ${name} twice. Keep one.`);
    given.set(name, value);
  }
  const missing = names.filter((name) => !given.has(name));
  if (missing.length > 0) throw badInput(`${table} has no ${missing.join(" or ")}. Select all of ${names.join(", ")}.`);
  return names.map((name) => given.get(name) ?? null);
}
