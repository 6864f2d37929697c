// Reads an option chain as it was saved.
import type { Moment } from "../../cells/calendar";
import { quoted, type Range } from "../../cells/cell";
import { alternatives } from "../../cells/names";
import { badInput } from "../../refusal";
import { type Paced, paced } from "../paced";
import { readTable, type TableRequest } from "../read-table";
import { textOf } from "../rows";
import { missingHeaders, rawCell } from "../scan";
import type { ContractName } from "../symbols";
import type { Has } from "../vocabulary";
import { type ExerciseStyle, exerciseUnder } from "../words";
import { forwardIn, yieldIn } from "./carry";
import { type Chain, type ChainEntry, type ChainTable, type Listing, orMissing, spoilt } from "./listing";
import { withRepeatsChecked, withSpotsChecked } from "./repeats";
import { type Section, sectionsOf, titleSpotOf } from "./sections";
import { spareColumnsOf } from "./spare-columns";
import { figureOf, leftSideOf, nameOf, sideOf, strikeOf } from "./terms";
import { timingOf } from "./timing";
import { withUnderlyingsApart } from "./underlyings";
import { type ChainRole, PRICE_ROLES } from "./roles";
import { CHAIN } from "./vocabulary";

/** What the formula's caller says, which overrides the table or fills its gaps. */
export interface Given extends Pick<TableRequest<ChainRole>, "columns" | "dateOrder" | "checkCount"> {
  readonly exercise: ExerciseStyle;
  readonly asOf?: Moment;
  readonly expiry?: number;
  readonly root?: string;
}

/** The columns that a table with no symbols will need. */
const termsMissing = (has: Has<ChainRole>, given: Given): ChainRole[] => [
  ...(has("type") ? [] : (["type"] as const)),
  ...(has("expiry") || has("years") || given.expiry ? [] : (["expiry"] as const)),
];

function noContracts({ layout, has }: ChainTable, given: Given): Error {
  if (has("strike")) return badInput("table has a header but no contracts under it. Select the whole chain.");
  const symbol = layout.blocks[0].columns.symbol;
  const doubt = symbol?.doubt && `Its column ${quoted(symbol.header)} ${symbol.doubt}`;
  return missingHeaders("table", ["strike", ...termsMissing(has, given)], doubt);
}

function rootOf(entry: ChainEntry, name: ContractName | undefined): string {
  // Each half of a row may have a code of its own, so only a shared column counts.
  const isShared = entry.layout.blocks.every(({ columns }) => columns.root?.index === entry.block.columns.root?.index);
  const column = entry.block.columns.root;
  const written = isShared || (column && column.tier < 2) ? textOf(rawCell(entry, "root")) : "";
  return (name?.root || written).normalize("NFKC").toUpperCase();
}

/** A merged cell has its value in its first row only. */
function* rootsOf(
  { entries }: ChainTable,
  names: readonly (ContractName | undefined)[],
  sections: readonly Section[],
): Paced<string[]> {
  const isHeaded = new Set(sections.map(({ ticker }) => ticker)).size > 1;
  let above = "";
  return yield* paced(
    entries,
    (entry, at) => (above = rootOf(entry, names[at]) || (isHeaded && sections[at].ticker) || above),
  );
}

function ofOneRoot(listings: readonly Listing[], root: string | undefined): readonly Listing[] {
  const kept = root === undefined ? listings : listings.filter((listing) => listing.root === root);
  if (kept.length > 0) return kept;
  const roots = [...new Set(listings.map((listing) => listing.root))].filter(Boolean).slice(0, 8);
  const advice = roots[0]
    ? `Use ${alternatives(roots)}`
    : 'Name the column that holds it, as in "columns=root:Header", or select its rows alone';
  throw badInput(`root ${quoted(root)} is not in the table. ${advice}.`);
}

function* checkExercise(table: ChainTable, listings: readonly Listing[], exercise: ExerciseStyle): Paced<void> {
  if (!table.has("exercise")) return;
  yield* table.trust(["exercise"]);
  const styles = yield* paced(listings, ({ entry }) =>
    exerciseUnder(entry.block.columns.exercise, rawCell(entry, "exercise")),
  );
  const at = styles.findIndex((style) => style && style !== exercise);
  if (at < 0) return;
  const { entry } = listings[at];
  const advice = styles.includes(exercise)
    ? 'Take one style at a time: select its rows, or add "root=" to the options'
    : `Give "${styles[at]}" as the exercise`;
  throw badInput(
    `exercise is "${exercise}", but the column ${quoted(entry.block.columns.exercise!.header)} says ${styles[at]} in row ${entry.rowNumber}. ${advice}.`,
  );
}

export function* readChain(range: Range, given: Given): Paced<Chain> {
  const table = yield* readTable(range, CHAIN, {
    ...given,
    name: "table",
    alsoMissing: (has) => (has("symbol") ? [] : termsMissing(has, given)),
  });
  const { entries, has } = table;
  if (entries.length === 0) throw noContracts(table, given);
  yield* table.trust(["strike", "type", "spot", "ratio", ...PRICE_ROLES]);
  const names = yield* paced(entries, (_, at) => nameOf(table, at));
  const sections = sectionsOf(table);
  const spare = spareColumnsOf(table, given.columns);
  const roots = yield* rootsOf(table, names, sections);
  const left = yield* leftSideOf(table);
  const sides = yield* paced(entries, (entry, at) => sideOf(entry, names[at], sections[at], left));
  if (sides.includes(undefined) && !names.some(Boolean)) {
    const isDated = sections.some(({ expiry }) => expiry);
    const missing = termsMissing((role) => role !== "type" && (isDated || has(role)), given);
    throw missingHeaders("table", missing, "Nothing else says which rows are calls and which are puts.");
  }
  const wanted = roots.includes(given.root!) ? entries.filter((_, at) => roots[at] === given.root) : entries;
  const timing = yield* timingOf(table, { names, sections, spare, wanted }, given);

  const all = yield* paced(entries, (entry, at): Listing => ({
    entry,
    root: roots[at],
    expiry: timing.expiries[at].expiry,
    years: timing.expiries[at].years,
    side: sides[at] ?? spoilt(entry, `symbol ${quoted(rawCell(entry, "symbol"))} names no contract. Mend that cell.`),
    strike: strikeOf(table, entry, names[at]),
    spot: orMissing(figureOf(table, entry, "spot")),
    bid: figureOf(table, entry, "bid"),
    ask: figureOf(table, entry, "ask"),
    mid: figureOf(table, entry, "mid"),
    last: figureOf(table, entry, "last"),
  }));
  // A symbol has already named its underlying.
  const parted = names.every((name) => name?.root)
    ? all
    : yield* withUnderlyingsApart(all, spare, timing.hasOwnExpiries);
  const listings = ofOneRoot(parted, given.root);
  yield* checkExercise(table, listings, given.exercise);
  return {
    listings: withSpotsChecked(yield* withRepeatsChecked(listings, spare)),
    asOf: timing.asOf,
    caveat: timing.caveat,
    titleSpot: titleSpotOf(table),
    venue: names.find((name) => name?.venue)?.venue,
    isInCoin: table.layout.blocks.some(({ columns }) => PRICE_ROLES.some((role) => columns[role]?.unit === "coin")),
    has,
    yieldOf: (some) => yieldIn(table, some),
    forwardOf: (some) => forwardIn(table, some),
  };
}
