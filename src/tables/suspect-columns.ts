// The columns of positions or a market that have no role, and what to say of one that may change the answer.
import { quoted } from "../cells/cell";
import { badInput, type Refusal } from "../refusal";
import { type Assignment, isNone } from "./assignments";
import { type Paced, paced } from "./paced";
import { figureIn, isFilled, type Row, textOf } from "./rows";
import type { Entry } from "./scan";
import { spareColumnsIn } from "./spare-columns";

export interface Spare<Role extends string = string> {
  readonly index: number;
  readonly header: string;
  /** The header in lower case, with a space between its words. */
  readonly words: string;
  /** The entries under its header. */
  readonly entries: readonly Entry<Role>[];
  /** Its first few different cells, other than blanks. */
  readonly values: Row;
}

export interface Suspect {
  readonly column: Pick<Spare, "index" | "header">;
  /** What it may be, and the role to give it if so. */
  readonly role?: string;
  /** Follows "which", and ends with what to do if it is so. */
  readonly doubt: string;
}

const MOST_VALUES = 40;

export function valuesUnder(entries: readonly Pick<Entry<string>, "row">[], index: number): Row {
  const values = new Set<Row[number]>();
  for (let at = 0; at < entries.length && values.size < MOST_VALUES; at++) {
    const cell = entries[at].row[index] ?? null;
    if (typeof cell !== "object" && isFilled(cell)) values.add(cell);
  }
  return [...values];
}

export const wordsOf = (header: string): string =>
  header
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .replace(/[^\p{L}\d%#&]+/gu, " ")
    .trim();

/** Words that say what a column is, so that its cells prove nothing by looking like a side, a size or a ticker. */
const ORDINARY = new RegExp(
  `[%#]|(?:^| )(?:${[
    "id|no|nr|num|number|ref|row|line|rank|order|ticket|tag|group|version|score|priority|weight|count",
    "trader|owner|user|pm|manager|analyst|desk|book|account|acct|portfolio|fund|entity|broker|counterparty|cpty|client",
    "strategy|sector|industry|region|country|exchange|exch|venue|source|benchmark|hedge|rating|signal|view|status",
    "notes?|comments?|remarks?|memo|p&l|pnl|pl|p l|profit|loss|gain|change|chg|return|margin|fees?|commissions?|comm",
    "delta|gamma|vega|theta|rho|vanna|volga|charm|beta|iv|vol|volume|oi|interest|bid|ask|tick|discount|moneyness",
    "price|px|spot|strike|forward|fwd|close|open|high|low|last|mark|cost|premium|value|notional|exposure|intrinsic",
    "limit|stop|target|max|min|var|days?|dte|age|date|time|term|tenor|period|horizon|bucket|steps|paths|pct|percent",
  ].join("|")})(?: |$)`,
);

export const isOrdinary = ({ words }: Pick<Spare, "words">): boolean => ORDINARY.test(words);

/** Those that no role has taken and `columns=` has not left out. A description is one, as nothing rests on it. */
export function* sparesIn<Role extends string>(
  entries: readonly Entry<Role>[],
  assignments: readonly Assignment[] = [],
): Paced<Spare<Role>[]> {
  const byLayout = new Map<Entry<Role>["layout"], Entry<Role>[]>();
  for (const entry of entries) if (!byLayout.get(entry.layout)?.push(entry)) byLayout.set(entry.layout, [entry]);
  const places = [...byLayout].flatMap(([layout, under]) =>
    spareColumnsIn<string>(layout, assignments, ["description"]).map(({ index }) => ({
      index,
      header: textOf(layout.header[index]),
      under,
    })),
  );
  return yield* paced(
    places,
    ({ index, header, under }) => ({
      index,
      header,
      words: wordsOf(header),
      entries: under,
      values: valuesUnder(under, index),
    }),
    4,
  );
}

export const isWaived = (role: string | undefined, assignments: readonly Assignment[] = []): boolean =>
  assignments.some((one) => isNone(one) && one.role.toLowerCase() === role);

/** The option that gives a column a role, in quotes. */
export const assigning = (role: string, { header, index }: Suspect["column"]): string =>
  `"columns=${role}:${/^[^:;=]*\p{L}[^:;=]*$/u.test(header) ? header : index + 1}"`;

export function refusalOf(table: string, { column, doubt }: Suspect): Refusal {
  const named = column.header ? `the column ${quoted(column.header)}` : `no header over column ${column.index + 1}`;
  return badInput(`${table} has ${named}, which ${doubt} If not, add ${assigning("ignore", column)}.`);
}

const USUAL_SIZES = [10, 20, 25, 50, 100, 200, 250, 500, 1000, 5000, 10_000];
const SIZE_WORD = /\b(?:ratio|factor|size|sz|lots?|units?|parity|scale|scaling|deliverable)\b|verhältnis|größe|quotit/;

/** A column with one figure for each underlying may be the size of a contract. `known` is a size that is allowed for. */
export function sizeSuspect<Role extends string>(
  spare: Spare<Role>,
  entries: readonly Entry<Role>[],
  nameOf: (entry: Entry<Role>) => string,
  known = 1,
): Suspect | undefined {
  if (isOrdinary(spare) && !/^(?:contract|tick|point|index) value$/.test(spare.words)) return undefined;
  const sizes = new Map<string, number>();
  for (const entry of entries) {
    const cell = entry.row[spare.index] ?? null;
    if (!isFilled(cell)) continue;
    const size = figureIn(/^[x×]? ?([\d.,]+) ?(?:[x×]|shares|shs|units)?$/i.exec(textOf(cell))?.[1] ?? null);
    if (!size || size !== (sizes.get(nameOf(entry)) ?? size)) return undefined;
    sizes.set(nameOf(entry), size);
  }
  const others = [...sizes.values()].filter((size) => size !== 1 && size !== known);
  // One row is too few to show that a figure is constant.
  const isUsual = (size: number): boolean => (entries.length > 1 ? USUAL_SIZES.includes(size) : size === 100);
  if (others.length === 0 || !(SIZE_WORD.test(spare.words) || others.every(isUsual))) return undefined;
  return {
    column: spare,
    role: "multiplier",
    doubt: `holds ${others[0]} and may be a multiplier. If a quantity of 1 is ${others[0]} units of the underlying, add ${assigning("multiplier", spare)} to the options.`,
  };
}
