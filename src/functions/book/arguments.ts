import { type InputCell, isBlankOrZero, quoted, type Range } from "../../cells/cell";
import { badInput } from "../../refusal";
import { type Field, optional } from "../../settings/fields";
import { textOf } from "../../tables/rows";
import { DIVIDEND_OPTIONS } from "../arguments/contract";
import { POSITION_OPTIONS, TABLE_OPTIONS, tableArgument } from "../arguments/table";
import type { CellArgument, InputsOf, RangeArgument } from "../core/argument";
import { CLOCK_OPTIONS } from "../core/clock";
import { passErrors } from "../../cells/passed-error";

const optionalTable = <Key extends string>(key: Key, help: string): RangeArgument<Key, Range | null> => ({
  key,
  name: key,
  help,
  isOptional: true,
  readRange(range) {
    if (!range || range.every((row) => row.every(isBlankOrZero))) return null;
    const [[first]] = range;
    if (range.length > 1 || range[0].length > 1 || (typeof first === "string" && first.includes("\n"))) return range;
    passErrors(key, range);
    throw badInput(
      `${key} ${quoted(first)} is not a table. Check the order of the arguments: positions, market, asOf, dividends, then the rest.`,
    );
  },
});

const asOf: CellArgument<"asOf", InputCell> = {
  key: "asOf",
  name: "asOf",
  help: "Today, such as TODAY(). Needed if the tables hold dates.",
  isOptional: true,
  readCell: (cell) => cell,
};

export const BOOK_ARGUMENTS = [
  tableArgument(
    "positions",
    "A table with its header: quantity, type, strike and expiry, or a contract symbol. Also underlying, multiplier, side, exercise, cost and price.",
  ),
  optionalTable("market", "A table with a row per underlying: underlying, spot and rate. Also yield, vol and beta."),
  asOf,
  optionalTable("dividends", "Cash dividends: ex-date and amount, with the underlying if there are several."),
] as const;

export type BookInputs = InputsOf<typeof BOOK_ARGUMENTS>;

const underlying: Field<string | undefined> = {
  kind: "choice",
  help: "Keeps the positions on one underlying.",
  default: undefined,
  accepts: "its name",
  read: (_, cell) => textOf(cell as InputCell) || undefined,
};

export const BOOK_OPTIONS = {
  underlying,
  multiplier: POSITION_OPTIONS.multiplier,
  exercise: optional({
    ...POSITION_OPTIONS.exercise,
    help: "The exercise style, where no column gives it. european unless given.",
  }),
  ...DIVIDEND_OPTIONS,
  ...CLOCK_OPTIONS,
  ...TABLE_OPTIONS,
};
