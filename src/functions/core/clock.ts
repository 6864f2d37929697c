import type { Moment } from "../../cells/calendar";
import { type InputCell, isBlankOrZero, quoted } from "../../cells/cell";
import { timeIn } from "../../cells/date-spellings";
import type { DateOrder } from "../../cells/dates";
import { type Clock, datedIn, readAsOf, readTime, tenorIn } from "../../cells/times";
import { badInput } from "../../refusal";
import { choice, type Field, optional } from "../../settings/fields";

const asOf: Field<Moment | undefined> = {
  kind: "choice",
  help: "Today, for a formula that is given dates. A date by itself in options means the same.",
  default: undefined,
  accepts: "a date, with or without a time of day",
  read: (_, cell, { dateOrder } = {}) =>
    isBlankOrZero(cell) ? undefined : readAsOf(cell, dateOrder as DateOrder | undefined),
};

const close: Field<Moment | undefined> = {
  kind: "choice",
  help: "When an expiry date ends, if asOf has a time of day. 16:00 unless given.",
  default: undefined,
  accepts: "a time such as 15:30 or 08:00 UTC",
  read(name, cell) {
    if (isBlankOrZero(cell)) return undefined;
    // Excel holds a time as a fraction of a day, and "close="&A1 writes that fraction out.
    const fraction = typeof cell === "string" && /^0?[.,]\d+$/.test(cell) ? Number(cell.replace(",", ".")) : cell;
    if (typeof fraction === "number" && fraction > 0 && fraction < 1) return { serial: fraction };
    const time = typeof cell === "string" && timeIn(cell);
    if (time) return time;
    throw badInput(`${name} ${quoted(cell)} is not allowed. Use ${close.accepts}.`);
  },
};

/** The options of every formula that takes a time. */
export const CLOCK_OPTIONS = {
  asOf,
  close,
  dateOrder: optional(choice("How to read 03/04/2027, where no other date settles it.", ["dmy", "mdy"])),
};

/** The clock of a formula that has `asOf` as an argument too, given that argument's cell. */
export function withAsOf<Given extends Clock>(clock: Given, cell: InputCell): Given {
  if (isBlankOrZero(cell)) return clock;
  const given = readAsOf(cell, clock.dateOrder);
  if (clock.asOf && clock.asOf.serial !== given.serial)
    throw badInput(`asOf ${quoted(cell)} differs from the asOf in the options. Keep one.`);
  return { ...clock, asOf: given };
}

/** A date in an option, which waits for the clock. */
export interface DateGiven {
  readonly date: unknown;
}

/** An option in years, which then takes a tenor or a date too. */
export const orDated = (field: Field<number | undefined>): Field<number | DateGiven | undefined> => ({
  ...field,
  accepts: `${field.accepts}, a tenor or a date`,
  read: (name, cell) => (datedIn(cell) ? { date: cell } : field.read(name, tenorIn(cell) ?? cell)),
});

/** The years in such an option. `direction` is -1 for one that counts back from today. */
export const yearsIn = (
  name: string,
  value: number | DateGiven | undefined,
  clock: Clock,
  direction = 1,
): number | undefined => (typeof value === "object" ? direction * readTime(name, value.date, clock) : value);
