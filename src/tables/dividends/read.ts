// Reads a table of cash dividends.
import { dateText } from "../../cells/calendar";
import { isBlank, isBlankOrZero, quoted, type Range } from "../../cells/cell";
import { readNumber } from "../../cells/numbers";
import { passError } from "../../cells/passed-error";
import { type Clock, datedIn, readExDate } from "../../cells/times";
import type { Dividend } from "../../engine/market/contract";
import { badInput } from "../../refusal";
import type { Paced } from "../paced";
import { type ReadTable, readTable, type TableRequest } from "../read-table";
import { figureIn, isFilled, textOf } from "../rows";
import { type Entry, rawCell } from "../scan";
import { spareColumnsIn } from "../spare-columns";
import { cashIn, isCents, isPence } from "./cash";
import { checkOrder, checkSpacing, dividendsDown } from "./layout";
import { checkSpareColumn, type Payment } from "./spare-columns";
import { type DividendRole, DIVIDENDS } from "./vocabulary";

export interface ScheduledDividend extends Dividend {
  /** The share of the spot that a year's dividends can be, before their unit is in doubt. */
  readonly mostOfSpot?: number;
}

export interface ListedDividend extends ScheduledDividend {
  /** "" where the table names none. */
  readonly underlying: string;
}

type Request = Pick<TableRequest<DividendRole>, "columns" | "besides">;
type Table = ReadTable<DividendRole>;
type Row = Entry<DividendRole>;

/** Cents against a spot in dollars make even a small yield half of it. Pence are held closer, as they are never converted. */
const MOST_OF_SPOT = { plain: 0.5, pence: 0.2 };

/** The currency or coin of a row: beside its amount, or in a column. */
const currencyOf = (table: Table, entry: Row): string =>
  cashIn(rawCell(entry, "amount")).mark ?? textOf(table.cell(entry, "currency"));

/** All that may name a row's unit. Titles count only where the row is silent. */
function unitsOf(table: Table, entry: Row): string[] {
  const own = currencyOf(table, entry);
  const titles = own ? [] : table.captions.flatMap(({ row, layout }) => (layout ? [] : row.map(textOf)));
  return [own, entry.block.columns.amount!.header, ...titles.filter((text) => text.length > 1)];
}

function cashUnder(table: Table, entry: Row, role: "amount" | "special", isDue: boolean): number {
  const column = entry.block.columns[role];
  const { figure } = cashIn(rawCell(entry, role));
  if (!column || isBlank(figure)) return 0;
  const cash = table.figures.read(figure, column);
  passError("dividends", cash);
  if (!isDue || (role === "special" && cash === null)) return figureIn(cash) ?? 0;
  const label = `dividends row ${entry.rowNumber}: amount`;
  const amount = readNumber(label, cash ?? figure);
  const units = unitsOf(table, entry);
  const percent = [String(figure), units[0]].find((text) => /%|percent|pct/i.test(text));
  if (percent && amount > 0)
    throw badInput(`${label} ${quoted(percent)} is a percentage. Enter the cash paid per share, or give a yield.`);
  return !column.unit && units.some(isCents) && !/[$€£]/.test(String(figure)) ? amount / 100 : amount;
}

/** What is paid in shares, or never paid, does not lower the spot by its amount. */
const NOT_CASH = /split|stock|share|scrip|spin|rights|bonus|cancel|omit/i;

function paymentOf(table: Table, entry: Row, clock: Clock): Payment | undefined {
  const place = `dividends row ${entry.rowNumber}:`;
  const [time, kind] = [table.cell(entry, "exDate"), table.cell(entry, "kind")];
  passError("dividends", time);
  passError("dividends", rawCell(entry, "amount"));
  const isUndated = isBlankOrZero(time) && table.entries.some((other) => datedIn(table.cell(other, "exDate")));
  if (isUndated) throw badInput(`${place} the ex-date is blank. Enter it, or clear the row.`);
  const years = readExDate(`${place} time`, time, clock);
  const [regular, special] = (["amount", "special"] as const).map((role) => cashUnder(table, entry, role, years > 0));
  const least = Math.min(regular, special);
  if (least < 0) throw badInput(`${place} amount ${least} is below 0. Enter the cash paid per share.`);
  if (years <= 0 || regular + special === 0) return undefined;
  const { columns } = entry.block;
  // An amount below the special one cannot include it.
  if (special > 0 && regular >= special && !/^(?:regular|ordinary)/i.test(columns.amount!.header))
    throw badInput(
      `${place} ${quoted(columns.amount!.header)} may or may not include ${quoted(columns.special!.header)}. If it does, add "columns=special:none" to the options. If not, head it "Regular".`,
    );
  if (NOT_CASH.test(textOf(kind)) && !/^(?!.*(?:cancel|omit)).*cash/i.test(textOf(kind)))
    throw badInput(`${place} its type is ${quoted(kind)}, which is not cash. Leave that row out.`);
  return { entry, years, amount: regular + special };
}

/** A last row with an amount and no date is a total if the others add up to it. */
function withoutTotal(table: Table): readonly Row[] {
  const { entries } = table;
  const last = entries.at(-1);
  if (!last || entries.length < 3 || isFilled(table.cell(last, "exDate"))) return entries;
  const amounts = entries.map((entry) => cashUnder(table, entry, "amount", false));
  const sum = amounts.reduce((all, amount) => all + amount);
  return Math.abs(sum - 2 * amounts.at(-1)!) < 1e-9 * sum ? entries.slice(0, -1) : entries;
}

/** Refuses a row that is listed twice, and one underlying's amounts in two currencies. */
function checkRows(table: Table, payments: readonly Payment[]): void {
  const seen = new Map<string, number>();
  const currencies = new Map<string, string>();
  for (const { entry, amount } of payments) {
    const underlying = textOf(table.cell(entry, "underlying"));
    // Two downloads pasted together repeat a row whole. A special dividend on the same date differs in amount or type.
    const date = table.cell(entry, "exDate");
    const key = [underlying, date, amount, textOf(table.cell(entry, "kind"))].join();
    if (seen.has(key) && datedIn(date))
      throw badInput(
        `dividends lists ${amount} on ${dateText(datedIn(date)!.dmy!)} twice, in rows ${seen.get(key)} and ${entry.rowNumber}. Keep one, or add them up in one row.`,
      );
    seen.set(key, entry.rowNumber);
    const currency = currencyOf(table, entry);
    if (!currency || isCents(currency)) continue;
    const first = currencies.get(underlying) ?? currency;
    if (first.toUpperCase() !== currency.toUpperCase() || isPence(first) !== isPence(currency))
      throw badInput(
        `dividends has both ${quoted(first)} and ${quoted(currency)}. Give every amount in the spot's unit.`,
      );
    currencies.set(underlying, first);
  }
}

/** The dividends still to come, in order of time. */
export function* readDividends(range: Range, clock: Clock, { columns, besides }: Request): Paced<ListedDividend[]> {
  const table = yield* readTable(dividendsDown(range), DIVIDENDS, {
    name: "dividends",
    // In a book that is the interest rate, though a download may head its amounts so.
    columns: columns?.filter(({ role }) => !besides || role.toLowerCase() !== "rate"),
    besides,
    dateOrder: clock.dateOrder,
    advice: "With no header, give two columns: the ex-date, then the cash per share.",
  });
  yield* table.trust(["exDate", "amount", "special", "underlying"]);
  const payments = withoutTotal(table)
    .flatMap((entry) => paymentOf(table, entry, clock) ?? [])
    .sort((first, second) => first.years - second.years);
  for (const layout of new Set(payments.map(({ entry }) => entry.layout))) {
    const own = payments.filter(({ entry }) => entry.layout === layout);
    for (const column of spareColumnsIn(layout, columns)) checkSpareColumn(column, own);
  }
  checkRows(table, payments);
  const isDated = payments.some(({ entry }) => datedIn(table.cell(entry, "exDate")));
  const { header, unit } = table.layout.blocks[0].columns.exDate!;
  if (clock.checks && !isDated && !header) checkOrder(payments);
  if (clock.checks && !isDated && !unit && table.captions.length > 0) checkSpacing(payments);
  return payments.map(({ entry, years, amount }) => {
    // Plain years and amounts are taken at their word, however large.
    const most = unitsOf(table, entry).some(isPence) ? MOST_OF_SPOT.pence : isDated ? MOST_OF_SPOT.plain : undefined;
    return {
      underlying: textOf(table.cell(entry, "underlying")),
      years,
      amount,
      mostOfSpot: clock.checks ? most : undefined,
    };
  });
}
