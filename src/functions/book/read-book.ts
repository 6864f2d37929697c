// Joins a book's three tables, and gives each option its vol.
import type { Job } from "../../batch/task";
import { quoted } from "../../cells/cell";
import { alternatives } from "../../cells/names";
import { datedIn } from "../../cells/times";
import type { OptionLeg } from "../../engine/book/leg";
import { badInput } from "../../refusal";
import { type Paced, paced } from "../../tables/paced";
import { tickerKey, underlyingOf } from "../../tables/positions/holding";
import { optionSizeIn } from "../../tables/positions/money";
import { type PositionsTable, readPositionsTable } from "../../tables/positions/read";
import { offScale } from "../../tables/positions/scale";
import { POSITIONS } from "../../tables/positions/vocabulary";
import { figureIn } from "../../tables/rows";
import { rawCell } from "../../tables/scan";
import { americanVolOf } from "../american/implied-vol";
import { withAsOf } from "../core/clock";
import { PassedError } from "../../cells/passed-error";
import { errorCell } from "../core/errors";
import type { Options } from "../core/options";
import { Work } from "../core/work";
import { europeanVolOf } from "../european/implied-vol";
import type { BOOK_OPTIONS, BookInputs } from "./arguments";
import { besides, type MarketRow, readMarket, readSchedules } from "./market";
import { type BookRow, isSpoilt, type Position, spoilt } from "./position";
import { expiryLabel, type Quoted, readRow, type Reading, spotShownBy, type Underlying } from "./read-row";
import { forEachSound } from "./valued";

type BookOptions = Options<typeof BOOK_OPTIONS>;

const MOST_NAMED = 6;

/** The options that pick each of several underlyings, for a message. */
export const underlyingChoices = (names: readonly string[]): string =>
  alternatives(names.slice(0, MOST_NAMED).map((name) => quoted(`underlying=${name}`)));

/** Each row's underlying. A market of one row serves those that name none; with no names at all, a spot is a name. */
function* namesIn(table: PositionsTable, market: ReadonlyMap<string, MarketRow>): Paced<string[]> {
  const sole = market.size === 1 ? [...market.values()][0].name : "";
  const names = yield* paced(table.entries, (_, at) => {
    try {
      return underlyingOf(table, at);
    } catch {
      // The row is refused when it is read.
      return "";
    }
  });
  const named = [...new Set(names)].filter(Boolean);
  if (sole && named.every((name) => tickerKey(name) === tickerKey(sole))) return names.map((name) => name || sole);
  if (named.length > 0) return names;
  const spots = table.entries.map((entry) => figureIn(rawCell(entry, "spot")));
  return new Set(spots.filter(Boolean)).size > 1 ? spots.map((spot) => (spot ? `spot ${spot}` : "")) : names;
}

function checkClock(table: PositionsTable, { asOf }: BookOptions): void {
  if (asOf || table.has("years")) return;
  if (table.entries.some((entry, at) => table.contracts[at] ?? datedIn(rawCell(entry, "expiry"))))
    throw badInput("positions has dates, and there is no asOf to count from. Give TODAY() as the third argument.");
}

/** The entries on each underlying, under the key of its name. */
function groupsOf(names: readonly string[]): Map<string, number[]> {
  const keys = new Map([...new Set(names)].map((name) => [name, tickerKey(name)]));
  const groups = new Map<string, number[]>();
  for (const [at, name] of names.entries())
    if (!groups.get(keys.get(name)!)?.push(at)) groups.set(keys.get(name)!, [at]);
  return groups;
}

function keptBy(wanted: string | undefined, groups: Map<string, number[]>, names: readonly string[]): string[] {
  const keys = [...groups.keys()];
  if (wanted === undefined) return keys;
  // A row with no name may be on this underlying.
  if (groups.has(tickerKey(wanted))) return keys.filter((key) => key === "" || key === tickerKey(wanted));
  const known = keys.filter(Boolean).map((key) => names[groups.get(key)![0]]);
  throw badInput(
    `underlying ${quoted(wanted)} is not in positions. ${known.length > 0 ? `Use ${underlyingChoices(known)}.` : "They name none, so leave it out."}`,
  );
}

/** Spoils the options of an underlying whose strikes are all in another unit than its spot. */
function heldToScale(rows: (BookRow | Quoted)[]): (BookRow | Quoted)[] {
  const contractIn = (row: BookRow): OptionLeg["contract"] | undefined =>
    !isSpoilt(row) && row.leg?.kind === "option" ? row.leg.contract : undefined;
  for (const places of groupsOf(rows.map(({ underlying }) => underlying)).values()) {
    const refusal = offScale(places.flatMap((at) => contractIn(rows[at]) ?? []));
    if (refusal) for (const at of places) if (contractIn(rows[at])) rows[at] = spoilt(rows[at], refusal);
  }
  return rows;
}

function* readRows(inputs: BookInputs, options: BookOptions, usesCost: boolean): Paced<(BookRow | Quoted)[]> {
  const { columns, dateOrder, checks, multiplier } = options;
  const market = yield* readMarket(inputs, options);
  const table = yield* readPositionsTable(inputs.positions, {
    columns,
    dateOrder,
    checks,
    multiplier,
    besides: besides(POSITIONS),
    market: { lists: (name) => market.has(tickerKey(name)), hasSpots: [...market.values()].some((row) => row.hasSpot) },
  });
  yield* table.trust(["spot", "rate", "vol", "yield", "beta", ...(usesCost ? (["cost", "totalCost"] as const) : [])]);
  if (!inputs.dividends) yield* table.trust(["dividend"]);
  checkClock(table, options);
  const names = yield* namesIn(table, market);
  const groups = groupsOf(names);
  const kept = keptBy(options.underlying, groups, names);
  const held = groups.size > 1 ? kept.filter(Boolean) : kept;
  const schedules = yield* readSchedules(
    inputs.dividends,
    held,
    new Set([...groups.keys(), ...market.keys()]),
    options,
  );
  if (groups.size === 1 && groups.has("") && market.size > 1)
    throw badInput('market has several underlyings, and positions names none. Add a column headed "underlying".');

  const reading: Reading = { table, options, usesCost, optionSize: yield* optionSizeIn(table), usesPrices: false };
  const underlyings = new Array<Underlying | undefined>(names.length);
  yield* paced(kept, (key) => {
    const places = groups.get(key)!;
    const underlying: Underlying = {
      name: names[places[0]],
      isOneOfSeveral: groups.size > 1,
      market: market.get(key) ?? (market.size === 1 ? market.get("") : undefined),
      dividends: schedules.get(key) ?? [],
      spotShown: spotShownBy(reading, places),
    };
    for (const at of places) underlyings[at] = underlying;
  });
  const rows = yield* paced(table.entries, ({ rowNumber }, at) => {
    const underlying = underlyings[at];
    if (!underlying) return [];
    try {
      return readRow(reading, at, underlying);
    } catch (thrown) {
      return spoilt({ row: rowNumber, underlying: underlying.name, expiry: expiryLabel(table, at, options) }, thrown);
    }
  });
  if (reading.usesPrices) yield* table.trust(["price", "bid", "ask"]);
  return checks ? heldToScale(rows.flat()) : rows.flat();
}

function withImpliedVol({ quote: price, ...position }: Quoted, { accuracy }: BookOptions): Work<Position> {
  const leg = position.leg as OptionLeg;
  const { contract: terms, exercise } = leg;
  const explained = (thrown: unknown): never => {
    const { error, message } = errorCell(thrown);
    throw new PassedError({ error, message: `${message} Or give the row a vol.` });
  };
  try {
    const found =
      exercise === "american" ? americanVolOf({ terms, price, exercise, accuracy }) : europeanVolOf(terms, price);
    return (found instanceof Work ? found : Work.of(found)).orError().map((result) => {
      if ("error" in result) return explained(new PassedError(result));
      return { ...position, vol: result.vol, leg: { ...leg, contract: { ...terms, vol: result.vol } } };
    });
  } catch (thrown) {
    return explained(thrown);
  }
}

/** The book's rows in the table's order. A cost is read only where it is used, so that a bad one spoils nothing else. */
export function* readBook(inputs: BookInputs, given: BookOptions, usesCost: boolean): Job<BookRow[]> {
  const options = withAsOf(given, inputs.asOf);
  const rows = yield* readRows(inputs, options, usesCost);
  if (!rows.some((row) => "quote" in row)) return rows;
  return yield* forEachSound<Position, Position>(rows, (row) =>
    "quote" in row ? withImpliedVol(row as Quoted, options) : Work.of(row),
  );
}
