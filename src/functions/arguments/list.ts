import { type InputCell, isBlank, type Range } from "../../cells/cell";
import { badInput } from "../../refusal";
import { type RangeArgument, requiredRange, shapeOf } from "../core/argument";

/** Reads one cell of a list. `name` says which, as in "spots item 2". */
export type ItemReader<Item> = (name: string, cell: InputCell, checks: boolean) => Item;

/** The items of one row or one column. Blank cells at its end are spare. */
export function readList<Item>(name: string, given: Range | null, checks: boolean, readItem: ItemReader<Item>): Item[] {
  const range = requiredRange(name, given);
  if (range.length > 1 && range[0].length > 1)
    throw badInput(`${name} is a range of ${shapeOf(range)}. Use one row or one column.`);
  const cells = range.length > 1 ? range.map((row) => row[0]) : [...range[0]];
  while (isBlank(cells.at(-1))) cells.pop();
  return cells.map((cell, index) => readItem(cells.length > 1 ? `${name} item ${index + 1}` : name, cell, checks));
}

/** A list that every option of a formula shares, such as a basket's spots. */
export const listArgument = <Key extends string, Item>(
  key: Key,
  help: string,
  readItem: ItemReader<Item>,
): RangeArgument<Key, readonly Item[]> => ({
  key,
  name: key,
  help,
  readRange: (range, { checks }) => readList(key, range, checks, readItem),
});
