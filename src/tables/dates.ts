// A table's dates: which comes first of day and month, and whether Excel has swapped them.
import { dateText, type Moment, partsOf, serialOf } from "../cells/calendar";
import { type InputCell, quoted } from "../cells/cell";
import type { WrittenDate } from "../cells/date-spellings";
import { dateIn, type DateOrder, exactly, momentOf, orderOf, settledOrder, twoReadings } from "../cells/dates";
import { EARLIEST_DATE } from "../cells/times";
import { badInput } from "../refusal";
import { isDated } from "./heading";
import { type Paced, paced } from "./paced";
import type { Entry } from "./scan";
import type { ContractName } from "./symbols";
import type { Column, Vocabulary } from "./vocabulary";

export function withDayAndMonthSwapped(serial: number): number | undefined {
  const { year, month, day } = partsOf(serial);
  const swapped = serialOf(year, day, month);
  return swapped && swapped + (serial % 1);
}

/** The serial in a cell that Excel has made a date of, which a saved file holds as text. */
function serialIn(cell: InputCell): number | undefined {
  const value = typeof cell === "string" && /^\d{5}(?:\.\d+)?$/.test(cell) ? Number(cell) : cell;
  return typeof value === "number" && value >= EARLIEST_DATE && value < 1e5 ? value : undefined;
}

const isInFigures = (cell: InputCell): cell is string =>
  typeof cell === "string" && /^\s*\d{1,2}([-/.])\d{1,2}\1\d{2,4}\s*$/.test(cell);

const OTHER_COLUMN_ROWS = 200;

export class TableDates<Role extends string> {
  order?: DateOrder;
  /** True where symbols prove that Excel took days for months. */
  isSwapped = false;
  /** A date that Excel left as text because it could not read it, while it read the others. */
  private leftAsText?: string;
  private readonly known = new Map<InputCell, WrittenDate | undefined>();
  private readonly cellsOf = new Map<Role, Set<InputCell>>();

  private constructor(private readonly name: string) {}

  /** Settles the order of day and month from every date in the table, unless it is given. */
  static *of<Role extends string>(
    name: string,
    { roles }: Vocabulary<Role>,
    entries: readonly Entry<Role>[],
    contracts: readonly (ContractName | undefined)[],
    inCaptions: readonly WrittenDate[],
    order?: DateOrder,
  ): Paced<TableDates<Role>> {
    const dates = new TableDates<Role>(name);
    const dated = (Object.keys(roles) as Role[]).filter((role) => isDated(roles[role].measure));
    const proofs = new Set<DateOrder | undefined>();
    const tally = { swapped: 0, straight: 0 };
    yield* paced(entries, ({ row, block }, at) => {
      const named = contracts[at]?.expiry;
      for (const role of dated) {
        const column = block.columns[role] as Column | undefined;
        const cell = column ? (row[column.index] ?? null) : null;
        const written = dates.dateOf(cell);
        if (!written) continue;
        if (!dates.cellsOf.get(role)?.add(cell)) dates.cellsOf.set(role, new Set([cell]));
        if (role !== "expiry" || !named || named.dmy !== named.mdy) continue;
        if (written.dmy !== written.mdy)
          proofs.add(written.dmy === named.dmy ? "dmy" : written.mdy === named.dmy ? "mdy" : undefined);
        const serial = Math.floor(serialIn(cell) ?? 0);
        const swapped = serial && withDayAndMonthSwapped(serial);
        if (serial && swapped !== serial) tally.swapped += Number(swapped === named.dmy);
        if (serial && swapped !== serial) tally.straight += Number(serial === named.dmy);
      }
      if (named) proofs.add(orderOf(named));
    });
    proofs.add(settledOrder([...dates.known.values(), ...inCaptions]));
    proofs.delete(undefined);
    const others = entries.slice(0, OTHER_COLUMN_ROWS).flatMap(({ row }) => row.filter(isInFigures));
    const texts = [...new Set([...[...dates.cellsOf.values()].flatMap((cells) => [...cells]), ...others])];
    const proven = proofs.size === 0 ? settledOrder(others.map((cell) => dates.dateOf(cell))) : undefined;
    dates.order = order ?? (proofs.size === 1 ? [...proofs][0] : proven);
    dates.isSwapped = tally.swapped > 0 && tally.straight === 0;
    // Given dates in the other country's order, Excel swaps day and month where it can and leaves the rest as text.
    const figured = texts.filter(isInFigures).filter((text) => dates.dateOf(text));
    const serials = texts.flatMap((cell) => serialIn(cell) ?? []);
    const isHalfConverted =
      tally.straight === 0 &&
      figured.every((text) => orderOf(dates.dateOf(text)!)) &&
      serials.every(withDayAndMonthSwapped);
    dates.leftAsText = isHalfConverted && !dates.isSwapped ? figured[0] : undefined;
    if (dates.isSwapped) dates.known.clear();
    return dates;
  }

  /** The date in a cell, which may have words around it. */
  dateOf(cell: InputCell): WrittenDate | undefined {
    if (cell === null || typeof cell === "object" || (typeof cell === "number" && cell < EARLIEST_DATE))
      return undefined;
    if (!this.known.has(cell)) {
      const serial = this.isSwapped && serialIn(cell);
      const date = serial ? exactly(withDayAndMonthSwapped(serial) ?? serial) : dateIn(cell, true);
      this.known.set(cell, date && (date.dmy ?? date.mdy)! >= EARLIEST_DATE ? date : undefined);
    }
    return this.known.get(cell);
  }

  /** The moment that a date means. `what` and `cell` are for the refusal, if it has two readings. */
  settled(what: string, cell: InputCell, date: WrittenDate): Moment {
    const moment = momentOf(date, this.order);
    if (moment) return moment;
    throw badInput(
      `In ${this.name}, ${twoReadings(what, cell, date)} Its other dates do not settle which: add "dateOrder=dmy" or "dateOrder=mdy" to the options.`,
    );
  }

  /** Refuses a role's dates if Excel read some of the table's dates and not others, so may have misread those. */
  checkConversion(role: Role): void {
    const serials = this.leftAsText ? [...(this.cellsOf.get(role) ?? [])].flatMap((cell) => serialIn(cell) ?? []) : [];
    const doubtful = serials.find((serial) => withDayAndMonthSwapped(serial) !== serial);
    if (!doubtful) return;
    throw badInput(
      `${this.name} has some dates as text, such as ${quoted(this.leftAsText)}, and some as dates, such as ${dateText(doubtful)}, whose day and month Excel may have swapped. Import the file again with its dates as text.`,
    );
  }
}
