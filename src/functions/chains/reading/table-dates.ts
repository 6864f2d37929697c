// The dates of a table: each contract's expiry, and the time of its quotes.
import type { Job } from "../../../batch/task";
import { dateText, type Moment, partsOf, serialOf } from "../../../cells/calendar";
import { type CellError, type InputCell, isBlankOrZero, quoted } from "../../../cells/cell";
import { dayAndMonthIn, timeIn, type WrittenDate } from "../../../cells/date-spellings";
import { dateIn, type DateOrder, momentOf, orderOf, settledOrder, twoReadings } from "../../../cells/dates";
import { badInput } from "../../../refusal";
import { EARLIEST_DATE } from "../arguments";
import { paced } from "../../../tables/paced";
import { spoilt } from "./figures";
import { cellOf, type Entry, type Scan } from "./scan";
import type { ContractName } from "../../../tables/symbols";

/** Until 2015 a symbol gave the Saturday after the last day of trading. */
const WEEKEND = 2;
const A_DAY = 1;
const A_QUARTER_HOUR = 1 / 96;

function withDayAndMonthSwapped(serial: number): number | undefined {
  const { year, month, day } = partsOf(serial);
  return serialOf(year, day, month);
}

export class TableDates {
  private readonly known = new Map<InputCell, WrittenDate | undefined>();
  private order?: DateOrder;

  private constructor(private readonly scan: Scan) {}

  /** Settles the order of day and month from every date in the table, unless it is given. */
  static *of(scan: Scan, names: readonly (ContractName | undefined)[], order?: DateOrder): Job<TableDates> {
    const dates = new TableDates(scan);
    const unnamed = new Set<InputCell>();
    const proofs = new Set<DateOrder | undefined>();
    yield* paced(scan.entries, (entry, index) => {
      const written = dates.dateOf(cellOf(entry, "expiry"));
      const named = names[index]?.expiry;
      dates.dateOf(cellOf(entry, "asOf"));
      if (!named) return void unnamed.add(cellOf(entry, "expiry"));
      proofs.add(orderOf(named));
      if (written && written.dmy !== written.mdy && named.dmy === named.mdy)
        proofs.add(written.dmy === named.dmy ? "dmy" : written.mdy === named.dmy ? "mdy" : undefined);
    });
    proofs.add(settledOrder([...dates.known.values(), ...scan.dates.map(({ date }) => date)]));
    proofs.delete(undefined);
    dates.order = order ?? (proofs.size === 1 ? [...proofs][0] : undefined);
    dates.refuseHalfConverted([...unnamed]);
    return dates;
  }

  /** The day that a contract expires, or why it cannot be told. `undefined` if the table does not say. */
  expiryOf(entry: Entry, name: ContractName | undefined): number | CellError | undefined {
    const cell = cellOf(entry, "expiry");
    const written = this.dateOf(cell);
    if (name) {
      const named = this.dayOf("the expiry in", cellOf(entry, "symbol"), name.expiry);
      const days = [written?.dmy, written?.mdy].flatMap((serial) => (serial ? Math.floor(serial) : []));
      const near = days.find((day) => day === named) ?? days.find((day) => day < named && named - day <= WEEKEND);
      // Excel may have swapped the day and month, or filled in a missing year, so the symbol is the surer.
      return near ?? named;
    }
    const heading = entry.section.expiry;
    const headed = (): number | undefined => heading && this.dayOf("the expiry", heading.text, heading.date);
    if (isBlankOrZero(cell)) return headed();
    const day = written && this.dayOf("the expiry", cell, written);
    // "Oct 2" under the heading "October 2, 2027" has no year, or has been given this year's by Excel.
    const parts = typeof cell === "string" ? dayAndMonthIn(cell) : day ? partsOf(day) : undefined;
    const full = parts && heading && momentOf(heading.date, this.order);
    if (full && serialOf(partsOf(full.serial).year, parts.month, parts.day) === full.serial) return full.serial;
    return day ?? spoilt(entry, `expiry ${quoted(cell)} ${parts ? "has no year" : "is not a date"}. Mend that cell.`);
  }

  /** The time of the quotes, from a column or else from the title or footer. Where a contract is listed twice, times that differ are snapshots. */
  *quoteTime(hasOwnExpiries: boolean, hasRepeats: boolean): Job<Moment | undefined> {
    const stamps = new Map<InputCell, InputCell>();
    yield* paced(this.scan.entries, (entry) => stamps.set(cellOf(entry, "asOf"), cellOf(entry, "time")));
    const moments = yield* paced([...stamps], ([cell, time]) => this.stampOf(cell, time));
    const inColumn = latestWithin(
      hasRepeats ? A_QUARTER_HOUR : A_DAY,
      moments.flatMap((moment) => moment ?? []),
    );
    if (inColumn && !Number.isInteger(inColumn.serial)) return inColumn;

    const { dates } = this.scan;
    const counted = dates.find(({ countedFrom }) => countedFrom)?.countedFrom?.dmy;
    let found = dates.filter(({ meaning }) => meaning === "quote time");
    if (found.length === 0 && hasOwnExpiries) found = dates.filter(({ meaning, isInTitle }) => isInTitle && !meaning);
    const day = inColumn?.serial ?? counted;
    const onThatDay = found.flatMap(({ date }) =>
      [date.dmy, date.mdy].flatMap((serial) =>
        serial && Math.floor(serial) === day ? { serial, zone: date.zone } : [],
      ),
    );
    if (onThatDay.length > 0 || inColumn) return latestWithin(A_DAY, onThatDay) ?? inColumn;
    const inTitle = latestWithin(
      A_DAY,
      found.map(({ text, date }) => this.settled("the quote time", text, date)),
    );
    return inTitle ?? (counted ? { serial: counted } : undefined);
  }

  private stampOf(cell: InputCell, timeCell: InputCell): Moment | undefined {
    const date = this.dateOf(cell);
    if (!date) return undefined;
    const moment = this.settled("the quote time", cell, date);
    const isFraction = Number(typeof timeCell === "object" ? NaN : timeCell) < 1;
    const time = isFraction ? { serial: Number(timeCell) } : typeof timeCell === "string" && timeIn(timeCell);
    return time && Number.isInteger(moment.serial) ? { ...time, serial: moment.serial + time.serial } : moment;
  }

  private dateOf(cell: InputCell): WrittenDate | undefined {
    if (this.known.has(cell)) return this.known.get(cell);
    const date = dateIn(cell, true);
    this.known.set(cell, date && (date.dmy ?? date.mdy)! >= EARLIEST_DATE ? date : undefined);
    return this.known.get(cell);
  }

  private settled(what: string, cell: InputCell, date: WrittenDate): Moment {
    const moment = momentOf(date, this.order);
    if (moment) return moment;
    throw badInput(
      `In the table, ${twoReadings(what, cell, date)} Its other dates do not settle which: add "dateOrder=dmy" or "dateOrder=mdy" to the options.`,
    );
  }

  private dayOf(what: string, cell: InputCell, date: WrittenDate): number {
    return Math.floor(this.settled(what, cell, date).serial);
  }

  /** Given dates in the other country's order, Excel swaps day and month where it can and leaves the rest as text. */
  private refuseHalfConverted(cells: readonly InputCell[]): void {
    const dated = cells.filter((cell) => this.dateOf(cell));
    const texts = dated.filter((cell) => typeof cell === "string");
    const serials = dated.filter((cell) => typeof cell === "number");
    const swappable = serials.find((serial) => withDayAndMonthSwapped(serial) !== Math.floor(serial));
    if (!swappable || texts.length === 0 || !serials.every(withDayAndMonthSwapped)) return;
    if (!texts.every((text) => orderOf(this.dateOf(text)!))) return;
    throw badInput(
      `table has some expiries as text, such as ${quoted(texts[0])}, and some as dates, such as ${dateText(swappable)}, whose day and month Excel may have swapped. Import that column as text.`,
    );
  }
}

function latestWithin(days: number, moments: readonly Moment[]): Moment | undefined {
  if (moments.length === 0) return undefined;
  const first = moments.reduce((best, moment) => (moment.serial < best.serial ? moment : best));
  const last = moments.reduce((best, moment) => (moment.serial > best.serial ? moment : best));
  if (last.serial - first.serial < days) return last;
  throw badInput(
    `table has quotes from ${dateText(first.serial)} to ${dateText(last.serial)}. Select the quotes of one time, or give asOf to price them all at one time.`,
  );
}
