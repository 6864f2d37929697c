// Cash dividends: two bare columns, or a download with its record and payment dates.
import { dateText } from "../cells/calendar";
import { type InputCell, isBlank, isBlankOrZero, quoted, type Range } from "../cells/cell";
import { readNumber } from "../cells/numbers";
import { passError } from "../cells/passed-error";
import { type Clock, datedIn, MOST_YEARS, readExDate } from "../cells/times";
import { badInput } from "../refusal";
import { UNDERLYING } from "./common-roles";
import { headingOf } from "./heading";
import type { Paced } from "./paced";
import { type ReadTable, readTable, type TableRequest } from "./read-table";
import { figureIn, isDateOrTenor, isFigure, isFilled, isSummaryLabel, isWord, mostly, type Row, textOf } from "./rows";
import type { Entry } from "./scan";
import type { RoleDeclaration, Vocabulary } from "./vocabulary";

const OTHER_DATE = /pay|paid|record|declar|announc/;

const ROLES = {
  exDate: {
    measure: "time",
    names:
      "exdate exdividenddate exdivdate exeffdate exdividend exdiv exday xddate xd ex exdates dividendexdate " +
      "| years yrs yearstoexdate days daystoexdate months weeks | date dividenddate effectivedate time t when",
    like: /^(?:years|days|months|weeks|time)(?:to|until)ex|^ex(?!p).*date$/,
  },
  amount: {
    measure: "money",
    names:
      "amount cashamount dividendamount dividend dividends divs cashdividend dividendpershare amountpershare dps " +
      "grossamount grossdividend | cash payout payment value adjdividend adjustedamount adjamount",
    holds: (cells) => mostly(cells, (cell) => !datedIn(cell)),
  },
  kind: { measure: "text", names: "type dividendtype distributiontype kind" },
  underlying: { ...UNDERLYING, names: `${UNDERLYING.names} symbol` },
} satisfies Record<string, RoleDeclaration>;

export type DividendRole = keyof typeof ROLES;

// A heading may hold a digit ("Q1 amount"), but does not start with one as a mistyped number or date would.
const isHeading = (cell: InputCell): boolean => isWord(cell) && /^\s*\p{L}{2}/u.test(cell) && !isDateOrTenor(cell);

/** Two columns are the time and then the amount, unless their headers or their dates say otherwise. */
function unheaded(rows: readonly Row[]): (DividendRole | undefined)[] | undefined {
  const data = rows.filter((row) => row.some((cell) => isFigure(cell) || isDateOrTenor(cell)));
  const width = rows[0].length;
  const used = rows[0]
    .map((_, index) => index)
    .filter((index) => width === 2 || data.some((row) => isFilled(row[index])));
  if (used.length !== 2) return undefined;
  const headings = used.map(
    (index) =>
      rows.flatMap((row) => (isHeading(row[used[0]]) && isHeading(row[used[1]]) ? [headingOf(row[index])] : []))[0],
  );
  // These need saying in so many words: a payment date is no ex-date, and a percentage no amount.
  if (headings.some((heading) => heading && (heading.unit ? heading.unit !== "years" : /yield/.test(heading.whole))))
    return undefined;
  const isTime = (place: number): boolean =>
    data.some((row) => isDateOrTenor(row[used[place]])) || headings[place]?.unit === "years";
  const isTurned =
    !isTime(0) &&
    (isTime(1) || (/amount|cash|divid/.test(headings[0]?.whole ?? "") && !/date|time/.test(headings[0]!.whole)));
  const [time, amount] = isTurned ? [1, 0] : [0, 1];
  if (OTHER_DATE.test(headings[time]?.whole ?? "") && data.some((row) => datedIn(row[used[time]]))) return undefined;
  return rows[0].map((_, index) => (index === used[time] ? "exDate" : index === used[amount] ? "amount" : undefined));
}

export const DIVIDENDS: Vocabulary<DividendRole> = {
  roles: ROLES,
  missing: (has) => (["exDate", "amount"] as const).filter((role) => !has(role)),
  holdsEntry(cellIn, row, { entriesAbove }) {
    const [time, amount] = [cellIn("exDate"), cellIn("amount")];
    if (isFigure(time) || isDateOrTenor(time)) return !isHeading(amount) || entriesAbove > 0;
    if (row.some(isSummaryLabel) || isBlankOrZero(amount)) return false;
    return typeof amount === "object" || figureIn(amount) !== undefined;
  },
  unheaded,
};

export interface ListedDividend {
  /** "" where the table names none. */
  readonly underlying: string;
  readonly years: number;
  readonly amount: number;
}

type Request = Pick<TableRequest<DividendRole>, "columns" | "besides">;

/** What is paid in shares, or never paid, does not lower the spot by its amount. */
const NOT_CASH = /split|stock|share|scrip|spin|rights|bonus|cancel|omit/i;

function dividendOf(
  table: ReadTable<DividendRole>,
  entry: Entry<DividendRole>,
  clock: Clock,
): ListedDividend | undefined {
  const place = `dividends row ${entry.rowNumber}:`;
  const [time, cash, kind] = (["exDate", "amount", "kind"] as const).map((role) => table.cell(entry, role));
  passError("dividends", time);
  passError("dividends", cash);
  const isUndated = isBlankOrZero(time) && table.entries.some((other) => datedIn(table.cell(other, "exDate")));
  if (isUndated) throw badInput(`${place} the ex-date is blank. Enter it, or clear the row.`);
  const years = readExDate(`${place} time`, time, clock);
  const written = entry.row[entry.block.columns.amount!.index];
  const amount = isBlank(written)
    ? 0
    : years > 0
      ? readNumber(`${place} amount`, cash ?? written)
      : (figureIn(cash) ?? 0);
  if (amount < 0) throw badInput(`${place} amount ${amount} is below 0. Enter the cash paid per share.`);
  if (years <= 0 || amount === 0) return undefined;
  if (String(written).includes("%"))
    throw badInput(
      `${place} amount ${quoted(written)} is a percentage. Enter the cash paid per share, or give a yield.`,
    );
  if (NOT_CASH.test(textOf(kind)) && !/cash/i.test(textOf(kind)))
    throw badInput(`${place} its type is ${quoted(kind)}, which is not cash. Leave that row out.`);
  return { underlying: textOf(table.cell(entry, "underlying")), years, amount };
}

/** A last row with an amount and no date is a total if the others add up to it. */
function withoutTotal(table: ReadTable<DividendRole>): readonly Entry<DividendRole>[] {
  const { entries } = table;
  const last = entries.at(-1);
  if (!last || entries.length < 3 || isFilled(table.cell(last, "exDate"))) return entries;
  const amounts = entries.map((entry) => figureIn(table.cell(entry, "amount")) ?? 0);
  const sum = amounts.reduce((all, amount) => all + amount);
  return Math.abs(sum - 2 * amounts.at(-1)!) < 1e-9 * sum ? entries.slice(0, -1) : entries;
}

/** The dividends still to come, in order of time. */
export function* readDividends(range: Range, clock: Clock, { columns, besides }: Request): Paced<ListedDividend[]> {
  const table = yield* readTable(range, DIVIDENDS, {
    name: "dividends",
    columns,
    besides,
    dateOrder: clock.dateOrder,
    advice: "With no header, give two columns: the ex-date, then the cash per share.",
  });
  yield* table.trust(["exDate", "amount", "underlying"]);
  const listed: ListedDividend[] = [];
  const seen = new Map<string, number>();
  for (const entry of withoutTotal(table)) {
    const dividend = dividendOf(table, entry, clock);
    if (!dividend) continue;
    listed.push(dividend);
    // Two downloads pasted together repeat a row whole. A special dividend on the same date differs in amount or type.
    const date = table.cell(entry, "exDate");
    const key = [dividend.underlying, date, dividend.amount, textOf(table.cell(entry, "kind"))].join();
    if (seen.has(key) && datedIn(date))
      throw badInput(
        `dividends lists ${dividend.amount} on ${dateText(datedIn(date)!.dmy!)} twice, in rows ${seen.get(key)} and ${entry.rowNumber}. Keep one, or add them up in one row.`,
      );
    seen.set(key, entry.rowNumber);
  }
  return listed.sort((first, second) => first.years - second.years);
}

/** Two columns of plain years and amounts, in which there is nothing to find or settle. `undefined` for any other table. */
export function bareDividends(range: Range): Omit<ListedDividend, "underlying">[] | undefined {
  const isBare = ([years, amount]: Row): boolean =>
    typeof years === "number" &&
    typeof amount === "number" &&
    years <= MOST_YEARS &&
    amount >= 0 &&
    Number.isFinite(years + amount);
  if (range[0].length !== 2 || !range.every(isBare)) return undefined;
  return (range as readonly (readonly number[])[])
    .filter(([years, amount]) => years > 0 && amount > 0)
    .map(([years, amount]) => ({ years, amount }))
    .sort((first, second) => first.years - second.years);
}
