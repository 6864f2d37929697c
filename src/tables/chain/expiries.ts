// When each contract expires: by its symbol, its column, its heading, or the time that it has left.
import { type Moment, partsOf, serialOf } from "../../cells/calendar";
import { type CellError, type InputCell, isBlankOrZero, quoted } from "../../cells/cell";
import { dayAndMonthIn, type WrittenDate } from "../../cells/date-spellings";
import { momentOf } from "../../cells/dates";
import { EARLIEST_DATE, MOST_YEARS, tenorIn } from "../../cells/times";
import { badInput } from "../../refusal";
import { type Paced, paced } from "../paced";
import { isFilled } from "../rows";
import { rawCell } from "../scan";
import type { ContractName } from "../symbols";
import { type ChainEntry, type ChainTable, spoilt } from "./listing";
import type { Section } from "./sections";
import type { SpareColumn } from "./spare-columns";

/** A day, the time left to one, why neither can be told, or nothing if the table does not say. */
export type Expiry = number | TimeLeft | CellError | undefined;

export interface TimeLeft {
  readonly years: number;
  /** A count of days leads to a date, which then has its close. */
  readonly isInDays: boolean;
}

export const isTimeLeft = (expiry: Expiry): expiry is TimeLeft => typeof expiry === "object" && "years" in expiry;

/** Until 2015 a symbol gave the Saturday after the last day of trading. */
const WEEKEND = 2;

const dayOf = (table: ChainTable, what: string, cell: InputCell, date: WrittenDate): number =>
  Math.floor(table.dates.settled(what, cell, date).serial);

export function timeLeftIn(table: ChainTable, entry: ChainEntry, role: "expiry" | "years"): TimeLeft | undefined {
  const column = entry.block.columns[role];
  const written = rawCell(entry, role);
  if (!column || column.doubt || table.dates.dateOf(written)) return undefined;
  const tenor = tenorIn(written);
  if (tenor !== undefined) return { years: tenor, isInDays: /[dw]/i.test(String(written)) };
  const years = table.figures.read(written, column);
  const isInDays = column.unit === "days";
  if (typeof years !== "number" || (!isInDays && (years === 0 || years > MOST_YEARS))) return undefined;
  return { years, isInDays };
}

function namedDay(table: ChainTable, entry: ChainEntry, name: ContractName): number {
  const written = table.dates.dateOf(rawCell(entry, "expiry"));
  const named = dayOf(table, "the expiry in", rawCell(entry, "symbol"), name.expiry);
  const days = [written?.dmy, written?.mdy].flatMap((serial) => (serial ? Math.floor(serial) : []));
  // Excel may have swapped the day and month, or filled in a missing year, so the symbol is the surer.
  return days.find((day) => day === named) ?? days.find((day) => day < named && named - day <= WEEKEND) ?? named;
}

function writtenDay(table: ChainTable, entry: ChainEntry, { expiry: heading }: Section): Expiry {
  const cell = rawCell(entry, "expiry");
  if (isBlankOrZero(cell)) return heading && dayOf(table, "the expiry", heading.text, heading.date);
  const written = table.dates.dateOf(cell);
  const day = written && dayOf(table, "the expiry", cell, written);
  // "Oct 2" under the heading "October 2, 2027" has no year, or has been given this year's by Excel.
  const parts = typeof cell === "string" ? dayAndMonthIn(cell) : day ? partsOf(day) : undefined;
  const full = parts && heading && momentOf(heading.date, table.dates.order);
  if (full && serialOf(partsOf(full.serial).year, parts.month, parts.day) === full.serial) return full.serial;
  return (
    day ??
    timeLeftIn(table, entry, "expiry") ??
    spoilt(entry, `expiry ${quoted(cell)} ${parts ? "has no year" : "is not a date"}. Mend that cell.`)
  );
}

/** What each entry's own cells and headings say. */
export function* expiriesOf(
  table: ChainTable,
  names: readonly (ContractName | undefined)[],
  sections: readonly Section[],
): Paced<Expiry[]> {
  if (!names.every(Boolean)) yield* table.trust(["expiry"]);
  const hasColumn = table.has("expiry");
  let above: Expiry;
  return yield* paced(table.entries, (entry, at) => {
    const name = names[at];
    if (name) return (above = namedDay(table, entry, name));
    if (!hasColumn) return timeLeftUnder(table, entry, sections[at]);
    // A merged cell has its value in its first row only.
    const isNew = isFilled(rawCell(entry, "expiry")) || (sections[at].expiry && sections[at] !== sections[at - 1]);
    return isNew || !above ? (above = writtenDay(table, entry, sections[at])) : above;
  });
}

/** A date in the title with no label may be that of the quotes, so it gives way to a column of the time left. */
function timeLeftUnder(table: ChainTable, entry: ChainEntry, section: Section): Expiry {
  const written = table.dates.dateOf(rawCell(entry, "years"));
  if (written) return dayOf(table, "the expiry", rawCell(entry, "years"), written);
  const left = section.expiry?.meaning ? undefined : timeLeftIn(table, entry, "years");
  return left ?? writtenDay(table, entry, section);
}

const OTHER_EVENT = /earn|divid|div\b|ex.?date|report|announc|pay|deliver|meeting|event/i;
const A_WEEK = 7;

/** The spare column whose every cell is a day from the quotes' own onward, if there is just one. */
export function expiryColumnAmong(
  table: ChainTable,
  spare: readonly SpareColumn[],
  asOf: Moment,
): { column: SpareColumn; days: number[] } | undefined {
  const isAhead = (serial: number | undefined, least: number): boolean =>
    serial !== undefined && serial >= least && serial < asOf.serial + 365 * MOST_YEARS;
  const found = spare.filter(({ name, cellOf }) => {
    const areAhead = (least: number) => (entry: ChainEntry) => {
      const date = table.dates.dateOf(cellOf(entry));
      return isAhead(date?.dmy, least) || isAhead(date?.mdy, least);
    };
    const { entries } = table;
    return (
      !OTHER_EVENT.test(name) &&
      entries.every(areAhead(Math.max(EARLIEST_DATE, asOf.serial - A_WEEK))) &&
      entries.some(areAhead(Math.floor(asOf.serial) + 1))
    );
  });
  if (found.length === 0) return undefined;
  const [column, other] = found;
  if (other) {
    throw badInput(
      `table has no header "expiry", and two columns of dates to come, ${quoted(column.name)} and ${quoted(other.name)}. Name the expiry in the options, as in "columns=expiry:${column.name}".`,
    );
  }
  const cells = table.entries.map(column.cellOf);
  return { column, days: cells.map((cell) => dayOf(table, "the expiry", cell, table.dates.dateOf(cell)!)) };
}
