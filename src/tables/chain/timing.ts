// A chain's quote time and expiries, settled together, since each may be counted from the other.
import { dateText, type Moment } from "../../cells/calendar";
import { quoted } from "../../cells/cell";
import { badInput } from "../../refusal";
import { withDayAndMonthSwapped } from "../dates";
import { type Paced, paced } from "../paced";
import { textOf } from "../rows";
import { rawCell } from "../scan";
import type { ContractName } from "../symbols";
import { expiriesOf, type Expiry, expiryColumnAmong, isTimeLeft, timeLeftIn } from "./expiries";
import { type ChainEntry, type ChainTable, type Listing, spoilt } from "./listing";
import { quoteTimeOf, refuseOtherDays } from "./quote-time";
import type { Section } from "./sections";
import type { SpareColumn } from "./spare-columns";

export interface Timing {
  readonly asOf: Moment;
  /** One for each entry. */
  readonly expiries: readonly Pick<Listing, "expiry" | "years">[];
  /** False where one expiry was taken for the whole table. */
  readonly hasOwnExpiries: boolean;
  readonly caveat?: string;
}

export interface Evidence {
  readonly names: readonly (ContractName | undefined)[];
  readonly sections: readonly Section[];
  readonly spare: readonly SpareColumn[];
  /** The entries whose quote time counts. */
  readonly wanted: readonly ChainEntry[];
}

const DAYS_A_YEAR = 365;
/** A download made over a long weekend holds quotes this many days old. */
const MOST_DAYS_OFF = 4;

const keyOf = (expiry: Expiry): unknown => (isTimeLeft(expiry) ? Math.round(DAYS_A_YEAR * expiry.years) : expiry);

function* hasRepeats({ entries }: ChainTable, expiries: readonly Expiry[], { sections }: Evidence): Paced<boolean> {
  const roles = ["root", "symbol", "description", "type", "strike"] as const;
  const keys = yield* paced(entries, (entry, at) =>
    [
      entry.layout.blocks.indexOf(entry.block),
      keyOf(expiries[at]),
      sections[at].side,
      ...roles.map((role) => textOf(rawCell(entry, role))),
    ].join(),
  );
  return new Set(keys).size < keys.length;
}

/** The day of the quotes, from the days left to an expiry. Counts that disagree are of several days. */
function* dayCountedFrom(table: ChainTable, expiries: readonly Expiry[]): Paced<Moment | undefined> {
  const tally = new Map<number, number>();
  yield* paced(table.entries, (entry, at) => {
    const [expiry, left] = [expiries[at], timeLeftIn(table, entry, "years")];
    if (typeof expiry !== "number" || !left?.isInDays || !left.years) return;
    const day = expiry - Math.round(DAYS_A_YEAR * left.years);
    tally.set(day, (tally.get(day) ?? 0) + 1);
  });
  const days = [...tally.keys()];
  if (days.length === 0) return undefined;
  const [first, last] = [days.reduce((a, b) => Math.min(a, b)), days.reduce((a, b) => Math.max(a, b))];
  // Vendors count a morning expiry a day short.
  if (last - first <= 1) return { serial: days[0] };
  throw badInput(
    `table's days to expiry count from ${dateText(first)} in some rows and ${dateText(last)} in others. Select the quotes of one day. If they are trading days, give asOf.`,
  );
}

/** Refuses dates that agree with the days to expiry only once their day and month are swapped back. */
function refuseSwapped(table: ChainTable, expiries: readonly Expiry[], asOf: Moment, isGiven: boolean): void {
  if (!table.has("years") || table.contracts.some(Boolean)) return;
  const today = Math.floor(asOf.serial);
  const swapped = (day: number): number => withDayAndMonthSwapped(day) ?? day;
  for (const expiry of new Set(expiries)) {
    const left = typeof expiry === "number" && timeLeftIn(table, table.entries[expiries.indexOf(expiry)], "years");
    if (!left || !left.isInDays) continue;
    const fits = (from: number, to: number): boolean => Math.abs(to - from - DAYS_A_YEAR * left.years) < 1.5;
    if (fits(today, expiry) || !fits(isGiven ? today : swapped(today), swapped(expiry))) continue;
    throw badInput(
      `table's days to expiry fit its dates only with day and month swapped, as Excel does to another country's dates: ${dateText(expiry)} was ${dateText(swapped(expiry))}. Import the file again with its dates as text.`,
    );
  }
}

function settled(expiry: Expiry, entry: ChainEntry, asOf: Moment): Pick<Listing, "expiry" | "years"> {
  if (!isTimeLeft(expiry)) return { expiry: expiry ?? spoilt(entry, "the expiry is missing. Mend that row.") };
  // Dividing by 365 and multiplying again may lose the last digit of a whole day.
  const days = Number((DAYS_A_YEAR * expiry.years).toPrecision(12));
  if (expiry.isInDays) return { expiry: Math.floor(asOf.serial + days) };
  return { expiry: Math.floor(asOf.serial) + Math.round(days), years: expiry.years };
}

const NO_EXPIRY =
  'table gives no expiry, in a column, a symbol or a heading. If a column holds it, name that in the options, as in "columns=expiry:Header". If the whole table has one expiry, add "expiry=2026-03-20".';

export function* timingOf(
  table: ChainTable,
  evidence: Evidence,
  given: { readonly asOf?: Moment; readonly expiry?: number },
): Paced<Timing> {
  const { names, sections, spare, wanted } = evidence;
  let expiries = yield* expiriesOf(table, names, sections);
  const isListed = table.has("expiry") || names.some(Boolean);
  if (!isListed && expiries.every((expiry) => !expiry) && given.expiry === undefined) yield* table.trust(["years"]);
  let hasOwnExpiries = isListed || new Set(expiries.map(keyOf)).size > 1;
  const inTable = yield* quoteTimeOf(table, wanted, {
    isGiven: given.asOf !== undefined,
    hasOwnExpiries: isListed || given.expiry !== undefined || expiries.some(isTimeLeft),
    hasRepeats: table.has("asOf") && hasOwnExpiries && (yield* hasRepeats(table, expiries, evidence)),
  });
  if (!hasOwnExpiries && given.expiry) expiries = expiries.map(() => given.expiry);
  const asOf = given.asOf ?? inTable ?? (yield* dayCountedFrom(table, expiries));
  const isUndated = expiries.every((expiry) => !expiry);
  if (!asOf) {
    const hint = table.has("lastTraded") ? " A last trade's date is not the time of the quotes." : "";
    throw badInput(
      `asOf is omitted, and the table does not say when it was quoted.${hint} Give asOf, such as NOW().${isUndated ? ` Also, the ${NO_EXPIRY}` : ""}`,
    );
  }

  refuseOtherDays(table, wanted, spare, asOf);
  refuseSwapped(table, expiries, asOf, given.asOf !== undefined);
  const caveats: string[] = [];
  const unnamed = hasOwnExpiries ? undefined : expiryColumnAmong(table, spare, asOf);
  const hasSeveral = new Set(unnamed?.days).size > 1;
  if (unnamed && (hasSeveral || isUndated)) {
    [expiries, hasOwnExpiries] = [unnamed.days, true];
    if (!hasSeveral) caveats.push(`expiry assumed: it is the date under ${quoted(unnamed.column.name)}.`);
  } else if (isUndated) throw badInput(NO_EXPIRY);
  if (inTable && Math.abs(inTable.serial - asOf.serial) > MOST_DAYS_OFF)
    caveats.push(`time assumed: asOf is ${dateText(asOf.serial)}, but the table is of ${dateText(inTable.serial)}.`);
  return {
    asOf,
    expiries: yield* paced(table.entries, (entry, at) => settled(expiries[at], entry, asOf)),
    hasOwnExpiries,
    caveat: caveats.join(" ") || undefined,
  };
}
