import type { Job } from "../../batch/task";
import { daysBetween, type Moment } from "../../cells/calendar";
import { type InputCell, isBlankOrZero, quoted, type Range, type Table } from "../../cells/cell";
import { dateIn, type DateOrder, readDate, settledOrder } from "../../cells/dates";
import { alternatives } from "../../cells/names";
import { BASES, type Basis, yearFraction } from "../../engine/market/day-count";
import { badInput } from "../../refusal";
import type { Settings } from "../../settings/schema";
import type { CellArgument, RangeArgument } from "../core/argument";
import { passErrors } from "../../cells/passed-error";
import type { Formula } from "../core/formula";
import { rowFormula } from "../core/row-formula";
import { paced } from "../../tables/paced";

const date = <Key extends string>(key: Key, help: string, order?: DateOrder): CellArgument<Key, Moment> => ({
  key,
  name: key,
  help,
  readCell: (cell) => readDate(key, cell, order),
});

const basis: CellArgument<"basis", Basis> = {
  key: "basis",
  name: "basis",
  help: "ACT/365 (the default), ACT/360, or BUS/252, which counts weekdays that are not holidays.",
  isOptional: true,
  readCell(cell) {
    if (isBlankOrZero(cell)) return "ACT/365";
    const spelt = typeof cell === "string" ? cell.toUpperCase().replace(/UAL|INESS|F(IXED)?|[^A-Z\d]/g, "") : "";
    const known = BASES.find((name) => name.replace("/", "") === spelt);
    if (known) return known;
    throw badInput(`basis ${quoted(cell)} is not a day count. Use ${alternatives(BASES)}.`);
  },
};

const isHeading = (cell: InputCell): boolean => typeof cell === "string" && !/\d/.test(cell);

const holidays: RangeArgument<"holidays", readonly number[]> = {
  key: "holidays",
  name: "holidays",
  help: "Dates that BUS/252 leaves out, beside weekends.",
  isOptional: true,
  readRange(range) {
    if (!range) return [];
    passErrors("holidays", range);
    const cells = range.flat().filter((cell) => !isBlankOrZero(cell));
    if (cells.length > 1 && isHeading(cells[0])) cells.shift();
    const order = settledOrder(cells.map((cell) => dateIn(cell)));
    return [...new Set(cells.map((cell) => Math.floor(readDate("holidays", cell, order).serial)))];
  },
};

const yearsBetween = (fromOrder?: DateOrder, toOrder?: DateOrder): Formula =>
  rowFormula({
    name: "OPT.YEARS",
    category: "Chains and dates",
    summary: "The years between two dates, with their times of day. Below 0 if the second comes first.",
    args: [
      date("from", 'The first date: a date, with or without a time, or text such as "2026-03-20 15:45".', fromOrder),
      date("to", "The second date, such as the expiry.", toOrder),
      basis,
      holidays,
    ],
    takesNoOptions: true,
    columns: { years: { help: "The year fraction." } },
    show: ["years"],
    example: ["2026-12-21", "19 Mar 2027"],
    compute: ({ from, to, basis, holidays }) => {
      const start = from.zone && to.zone ? to.serial - daysBetween(from, to) : from.serial;
      return { years: yearFraction(start, to.serial, basis, holidays) };
    },
  });

/** The order of day and month that a range's own dates prove. */
function* orderIn(range: Range | null | undefined): Job<DateOrder | undefined> {
  if (!range || range.length * range[0].length === 1) return undefined;
  const texts = new Set<string>();
  yield* paced(range, (row) => row.forEach((cell) => typeof cell === "string" && texts.add(cell)));
  return settledOrder(yield* paced([...texts], (text) => dateIn(text)));
}

const unsettled = yearsBetween();

export const optionYears: Formula = {
  ...unsettled,
  *run(args: readonly (Range | null)[], settings: Settings): Job<Table> {
    const orders = [yield* orderIn(args[0]), yield* orderIn(args[1])];
    return yield* (orders.some(Boolean) ? yearsBetween(...orders) : unsettled).run(args, settings);
  },
};
