// What the formulas that read a table share.
import type { InputCell, Range } from "../../cells/cell";
import { badInput } from "../../refusal";
import { choice, type Field, number, optional, type ValuesOf } from "../../settings/fields";
import { type Assignment, ASSIGNMENTS_FORM, readAssignments } from "../../tables/assignments";
import type { RangeArgument } from "../core/argument";

const columns: Field<readonly Assignment[]> = {
  kind: "choice",
  help: "Gives roles to a table's columns, where its headers are not understood. OPT.COLUMNS shows how it is read.",
  default: [],
  accepts: ASSIGNMENTS_FORM,
  read: (name, cell) => readAssignments(name, cell as InputCell),
};

export const TABLE_OPTIONS = { columns };
export type TableOptions = ValuesOf<typeof TABLE_OPTIONS>;

/** The options that fill in for a column of positions. */
export const POSITION_OPTIONS = {
  multiplier: optional(
    number(
      "The size of a contract, where no column gives it. 1 unless given; it does not apply to stock.",
      1,
      "a number above 0, such as 100",
      (value) => value > 0,
    ),
  ),
  exercise: choice("The exercise style, where no column gives it.", ["european", "american"]),
};

/** A table that the formula reads for itself, in stages, since it may be large. */
export const tableArgument = <Key extends string>(key: Key, help: string): RangeArgument<Key, Range> => ({
  key,
  name: key,
  help,
  readRange(range) {
    if (range) return range;
    throw badInput(`${key} is blank. Select its range.`);
  },
});
