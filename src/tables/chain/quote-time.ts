// When a chain was quoted. All of it must be of one time.
import { dateText, type Moment } from "../../cells/calendar";
import { type InputCell, quoted } from "../../cells/cell";
import { timeIn, type WrittenDate } from "../../cells/date-spellings";
import { badInput } from "../../refusal";
import type { CaptionDate } from "../captions";
import { type Paced, paced } from "../paced";
import { rawCell } from "../scan";
import type { ChainEntry, ChainTable } from "./listing";
import type { SpareColumn } from "./spare-columns";

const A_DAY = 1;
const A_DECADE = 3650;
const LEAST_RUN = 4;
const A_QUARTER_HOUR = 1 / 96;

function latestWithin(days: number, moments: readonly Moment[], advice = ""): Moment | undefined {
  if (moments.length === 0) return undefined;
  const first = moments.reduce((best, moment) => (moment.serial < best.serial ? moment : best));
  const last = moments.reduce((best, moment) => (moment.serial > best.serial ? moment : best));
  if (last.serial - first.serial < days) return last;
  throw badInput(
    `table has quotes from ${dateText(first.serial)} to ${dateText(last.serial)}. Select the quotes of one time.${advice}`,
  );
}

function withTime(moment: Moment, timeCell: InputCell): Moment {
  const isFraction = Number(typeof timeCell === "object" ? NaN : timeCell) < 1;
  const time = isFraction ? { serial: Number(timeCell) } : typeof timeCell === "string" && timeIn(timeCell);
  return time && Number.isInteger(moment.serial) ? { ...time, serial: moment.serial + time.serial } : moment;
}

interface Stamp {
  readonly cell: InputCell;
  readonly date: WrittenDate;
  readonly time: InputCell;
}

function* stampsOf(table: ChainTable, entries: readonly ChainEntry[]): Paced<Stamp[]> {
  const stamps = new Map<string, Stamp>();
  if (!table.has("asOf")) return [];
  yield* paced(entries, (entry) => {
    const [cell, time] = [rawCell(entry, "asOf"), rawCell(entry, "time")];
    const date = table.dates.dateOf(cell);
    if (date) stamps.set(`${String(cell)} ${String(time)}`, { cell, date, time });
  });
  return [...stamps.values()];
}

/** A chain's contracts last traded on many days, where downloads pasted together are of a few. */
const LEAST_TRADING_DAYS = 4;

/** The time in the column of them. Under a loose header such as "Date", it may be each contract's last trade. */
function* timeInColumn(
  table: ChainTable,
  entries: readonly ChainEntry[],
  { hasRepeats, isGiven }: Search,
): Paced<Moment | undefined> {
  const stamps = yield* stampsOf(table, entries);
  const column = entries[0].block.columns.asOf;
  if (!isGiven) table.dates.checkConversion("asOf");
  const moments = yield* paced(stamps, ({ cell, date, time }) => {
    // With asOf given, either order of day and month shows whether there are several days.
    const serial = table.dates.order === "mdy" ? (date.mdy ?? date.dmy) : (date.dmy ?? date.mdy);
    return withTime(isGiven ? { serial: serial! } : table.dates.settled("the quote time", cell, date), time);
  });
  const mayBeTrades = !hasRepeats && column !== undefined && column.tier > 0;
  const days = new Set(moments.map(({ serial }) => Math.floor(serial))).size;
  if (mayBeTrades && isGiven && days >= LEAST_TRADING_DAYS) return undefined;
  const advice = mayBeTrades
    ? ` If ${quoted(column.header)} is only when each contract last traded, give asOf and add "columns=asOf:none" to the options.`
    : "";
  const latest = latestWithin(hasRepeats ? A_QUARTER_HOUR : A_DAY, moments, advice);
  return isGiven && stamps.some(({ date }) => date.dmy !== date.mdy) ? undefined : latest;
}

const NOT_OF_QUOTES = /last|list|issue|start|first|creat|launch|earn|divid/i;

/** Refuses a column of past dates, under any header, that cuts the table into a few runs of rows. */
export function refuseOtherDays(
  table: ChainTable,
  entries: readonly ChainEntry[],
  spare: readonly SpareColumn[],
  asOf: Moment,
): void {
  for (const { name, cellOf } of spare.filter((column) => !NOT_OF_QUOTES.test(column.name))) {
    const days: number[] = [];
    const isOfDays = entries.every((entry) => {
      const date = table.dates.dateOf(cellOf(entry));
      const day = Math.floor(Math.min(date?.dmy ?? Infinity, date?.mdy ?? Infinity));
      if (day !== days.at(-1)) days.push(day);
      return day <= asOf.serial + A_DAY && day > asOf.serial - A_DECADE && days.length <= entries.length / LEAST_RUN;
    });
    const advice = ` If ${quoted(name)} is not when they were quoted, add "columns=ignore:${name}" to the options.`;
    if (isOfDays && new Set(days).size === days.length)
      latestWithin(
        A_DAY,
        days.map((serial) => ({ serial })),
        advice,
      );
  }
}

function timeInCaptions(table: ChainTable, hasOwnExpiries: boolean, inColumn: Moment | undefined): Moment | undefined {
  const { captions, dates } = table;
  const all = captions.flatMap((caption) => caption.dates);
  const counted = all.find(({ countedFrom }) => countedFrom)?.countedFrom?.dmy;
  const title = captions.slice(
    0,
    captions.findIndex(({ layout }) => layout),
  );
  let found = all.filter(({ meaning }) => meaning === "quote time");
  if (found.length === 0 && hasOwnExpiries) found = title.flatMap((one) => one.dates).filter(({ meaning }) => !meaning);
  // Excel will have swapped the day and month of a date in the title as it did in the columns.
  const dateOf = ({ text, date }: CaptionDate): WrittenDate => (dates.isSwapped && dates.dateOf(text)) || date;
  const day = inColumn?.serial ?? counted;
  const onThatDay = found
    .map(dateOf)
    .flatMap(({ dmy, mdy, zone }) =>
      [dmy, mdy].flatMap((serial) => (serial && Math.floor(serial) === day ? { serial, zone } : [])),
    );
  if (onThatDay.length > 0 || inColumn) return latestWithin(A_DAY, onThatDay) ?? inColumn;
  const moments = found.map((one) => dates.settled("the quote time", one.text, dateOf(one)));
  const advice = " If one of these dates is something else, give asOf.";
  return latestWithin(A_DAY, moments, advice) ?? (counted ? { serial: counted } : undefined);
}

export interface Search {
  /** Whether the caller has given a time, so that the table's need only be one time. */
  readonly isGiven: boolean;
  /** If not, a date with no label in the title is the expiry. */
  readonly hasOwnExpiries: boolean;
  /** Where a contract is listed twice, times that differ are snapshots. */
  readonly hasRepeats: boolean;
}

/** The time of the quotes, from a column or else from the title or footer. */
export function* quoteTimeOf(
  table: ChainTable,
  entries: readonly ChainEntry[],
  search: Search,
): Paced<Moment | undefined> {
  if (!search.isGiven) yield* table.trust(["asOf"]);
  const inColumn = yield* timeInColumn(table, entries, search);
  if (search.isGiven || (inColumn && !Number.isInteger(inColumn.serial))) return inColumn;
  return timeInCaptions(table, search.hasOwnExpiries, inColumn);
}
