// The market and dividends tables, by underlying.
import { isBlankOrZero, quoted, type Range } from "../../cells/cell";
import { readNumber } from "../../cells/numbers";
import type { Clock } from "../../cells/times";
import type { Dividend } from "../../engine/market/contract";
import { badInput } from "../../refusal";
import { checkOneOf, checkSpelling } from "../../tables/checks";
import { readDividends } from "../../tables/dividends/read";
import { DIVIDENDS } from "../../tables/dividends/vocabulary";
import { MARKET, type MarketRole, marketSuspects, upright } from "../../tables/market";
import { type Paced, paced } from "../../tables/paced";
import { tickerKey } from "../../tables/positions/holding";
import { yieldBeside } from "../../tables/positions/neighbours";
import { checkPoints } from "../../tables/positions/scale";
import { POSITIONS } from "../../tables/positions/vocabulary";
import { readTable } from "../../tables/read-table";
import { isFilled, textOf } from "../../tables/rows";
import { refusalOf } from "../../tables/suspect-columns";
import type { CellIn, Vocabulary } from "../../tables/vocabulary";
import { type ExerciseStyle, exerciseUnder } from "../../tables/words";
import type { TableOptions } from "../arguments/table";
import { passError } from "../../cells/passed-error";
import type { BookInputs } from "./arguments";

export interface MarketRow {
  /** "" where the table names none. */
  readonly name: string;
  /** An error in a cell is thrown, and so is an underlying that is listed twice with different terms. */
  readonly cellIn: CellIn<MarketRole>;
  readonly hasSpot: boolean;
  exercise(): ExerciseStyle | undefined;
}

/** `columns=` serves all three of a book's tables. */
export const besides = (own: object): Vocabulary<string>[] =>
  ([POSITIONS, MARKET, DIVIDENDS] as Vocabulary<string>[]).filter((other) => other !== own);

const ROLES = Object.keys(MARKET.roles) as MarketRole[];

/** The market's rows under the keys of their names. */
export function* readMarket(
  { market: range, dividends }: BookInputs,
  { columns, dateOrder, checks, multiplier }: Clock & TableOptions & { readonly multiplier?: number },
): Paced<Map<string, MarketRow>> {
  const rows = new Map<string, MarketRow>();
  if (!range) return rows;
  const request = { name: "market", columns, dateOrder, besides: besides(MARKET) };
  const table = yield* readTable(upright(range), MARKET, request);
  if (table.entries.length === 0) throw badInput("market has no rows under its headers. Select the whole table.");
  checkSpelling(table, ["yield", "underlying", "multiplier", "exercise"], columns);
  yield* table.trust(ROLES.filter((role) => role !== "dividend" || !dividends));
  yield* checkOneOf(table, "asOf");
  yield* checkOneOf(table, "currency");
  if (checks) checkPoints(table, ["foreignrate"]);
  const [suspect] = yield* marketSuspects(table, columns, multiplier);
  if (suspect) throw refusalOf("market", suspect);
  const entriesOf = new Map<string, (typeof table.entries)[number][]>();
  yield* paced(table.entries, (entry) => {
    const name = textOf(table.cell(entry, "underlying"));
    const key = tickerKey(name);
    if (entriesOf.get(key)?.push(entry)) return;
    const entries = [entry];
    entriesOf.set(key, entries);
    const agreed: CellIn<MarketRole> = (role) => {
      const cell = table.cell(entry, role);
      passError(`market row ${entry.rowNumber}: ${role}`, cell);
      const other = entries.find((twin) => {
        const own = table.cell(twin, role);
        return own !== cell && !(isBlankOrZero(own) && isBlankOrZero(cell));
      });
      if (!other) return cell;
      throw badInput(
        `market rows ${entry.rowNumber} and ${other.rowNumber} give ${name ? quoted(name) : "an unnamed underlying"} two values of ${role}. Keep one row for each underlying, with its name.`,
      );
    };
    const cellIn: CellIn<MarketRole> = (role) => {
      const cell = agreed(role);
      if (role === "yield") return yieldBeside(entry.block.columns.spot, cell);
      if (role !== "spot" || isFilled(cell) || !isFilled(agreed("bid")) || !isFilled(agreed("ask"))) return cell;
      return (readNumber("bid", agreed("bid")) + readNumber("ask", agreed("ask"))) / 2;
    };
    const hasSpot = table.has("spot") || table.has("ask");
    rows.set(key, {
      name,
      cellIn,
      hasSpot,
      exercise: () => exerciseUnder(entry.block.columns.exercise, cellIn("exercise")),
    });
  });
  return rows;
}

/** The dividends to come of each underlying that is `held`. `known` are the others that the tables name. All are keys. */
export function* readSchedules(
  range: Range | null,
  held: readonly string[],
  known: ReadonlySet<string>,
  options: Clock & TableOptions,
): Paced<Map<string, Dividend[]>> {
  const schedules = new Map(held.map((key): [string, Dividend[]] => [key, []]));
  const listed = range ? yield* readDividends(range, options, { ...options, besides: besides(DIVIDENDS) }) : [];
  const named = new Set(listed.map(({ underlying }) => tickerKey(underlying)));
  const isUnnamedBook = held.length === 1 && held[0] === "";
  if (named.has("") && (held.length > 1 || named.size > 1))
    throw badInput(
      'dividends does not say whose each one is. Give every row its ticker, under the header "underlying".',
    );
  if (isUnnamedBook && named.size > 1)
    throw badInput(
      "dividends has several underlyings, and positions names none. Add a column of them to the positions.",
    );
  if (!isUnnamedBook && listed.length > 0 && ![...named].some((key) => key === "" || known.has(key)))
    throw badInput(
      `dividends is for ${quoted(listed[0].underlying)}, which is in neither positions nor market. Spell the underlying as they do.`,
    );
  for (const { underlying, ...dividend } of listed)
    schedules.get(isUnnamedBook || !underlying ? held[0] : tickerKey(underlying))?.push(dividend);
  return schedules;
}
