import type { Job } from "../../batch/task";
import type { Cell, CellError, Table } from "../../cells/cell";
import { choice, flag, optional } from "../../settings/fields";
import { paced } from "../../tables/paced";
import { GREEK_COLUMNS } from "../core/columns";
import type { Options } from "../core/options";
import { showField } from "../core/show";
import { tableFormula } from "../core/table-formula";
import { BOOK_ARGUMENTS, BOOK_OPTIONS, type BookInputs } from "./arguments";
import { BOOK_EXAMPLE } from "./example";
import { isSpoilt, labelOf, noteOn, type Remark, type Spoilt } from "./position";
import { readBook } from "./read-book";
import { gainOf, type Valued, valued } from "./valued";

const FIGURE_COLUMNS = {
  value: { help: "What the positions are worth. A future is settled daily, so it is worth nothing." },
  delta: { help: "In units of the underlying. Empty in a row of several underlyings, whose units do not add up." },
  cashDelta: { help: "delta times the spot." },
  cashGamma: { help: "gamma times the spot squared, over 100: the cash delta gained in a move of 1%." },
  vega: GREEK_COLUMNS.vega,
  theta: GREEK_COLUMNS.theta,
  rho: GREEK_COLUMNS.rho,
  gamma: { help: "Change in delta per 1.00 of spot. Empty where delta is." },
  pnl: { help: "The value less the cost. For a future, its price less the price traded." },
};

const COLUMNS = {
  underlying: { help: "The row's underlying." },
  expiry: { help: "The row's expiry, as a date serial if the table has dates and otherwise in years; or stock." },
  position: { help: "The position's row number and terms." },
  ...FIGURE_COLUMNS,
  note: { help: "Why the row has no value, or what to know of it, such as how many of its positions have expired." },
};

type FigureName = keyof typeof FIGURE_COLUMNS;
type ColumnName = keyof typeof COLUMNS;

const LABELS = ["underlying", "expiry", "position"] as const;
type Label = (typeof LABELS)[number];

const USUAL = ["value", "delta", "cashDelta", "cashGamma", "vega", "theta", "rho", "note"] as const;

const OPTIONS = {
  ...BOOK_OPTIONS,
  by: choice("What each row adds up.", LABELS),
  show: optional(showField(Object.keys(COLUMNS) as ColumnName[], [])),
  headers: flag("no leaves the header row out.", true),
  units: choice("desk: per point and per calendar day. raw: per 1.00 and per year.", ["desk", "raw"]),
};

type GreeksOptions = Options<typeof OPTIONS>;
type Row = Valued | Spoilt;

function figureOf(position: Valued, name: FigureName): number {
  const { quantity, unit, leg, type } = position;
  const spot = leg?.spot ?? 0;
  if (name === "pnl") return gainOf(position);
  if (quantity === 0) return 0;
  if (name === "value") return type === "future" ? 0 : quantity * unit.price;
  if (name === "cashDelta") return quantity * unit.delta! * spot;
  return name === "cashGamma" ? (quantity * unit.gamma! * spot * spot) / 100 : quantity * unit[name]!;
}

/** What the rows have in common under a label, if anything. */
function shared(rows: readonly Row[], label: Label): Cell | undefined {
  if (label === "position") return rows.length === 1 ? labelOf(rows[0]) : undefined;
  return rows.every((row) => row[label] === rows[0][label]) ? rows[0][label] : undefined;
}

function figureCell(rows: readonly Valued[], name: FigureName, units: GreeksOptions["units"]): Cell {
  if ((name === "delta" || name === "gamma") && shared(rows, "underlying") === undefined) return "";
  const sum = rows.reduce((total, position) => total + figureOf(position, name), 0);
  const column = FIGURE_COLUMNS[name];
  if (Number.isFinite(sum)) return units === "desk" && "divisor" in column ? sum / column.divisor : sum;
  const { row } = rows.find((position) => !Number.isFinite(figureOf(position, name))) ?? rows[0];
  const message = `positions row ${row}: ${name} has no finite value, as happens exactly at the money with no time left. Give asOf a time of day.`;
  return { error: "#N/A", message };
}

/** One row of the result. `doubts` are bad rows that may belong to it. */
function cellsOf(
  rows: readonly Row[],
  doubts: readonly Spoilt[],
  show: readonly ColumnName[],
  options: GreeksOptions,
): Cell[] {
  const error = (rows.find(isSpoilt) ?? doubts[0])?.error;
  const sound = rows as readonly Valued[];
  const cells = show.map((name): Cell => {
    if (name === "note") return "";
    if (!(name in FIGURE_COLUMNS)) return shared(rows, name as Label) ?? "";
    return error ? { ...error } : figureCell(sound, name as FigureName, options.units);
  });
  if (!show.includes("note")) return cells;
  const costless = show.includes("pnl") ? sound.filter(({ cost }) => cost === undefined) : [];
  const remarks = [...sound.flatMap(({ remarks = [] }) => remarks), ...costless.map((): Remark => "costless")];
  const fault = error ?? cells.find((cell): cell is CellError => typeof cell === "object");
  return cells.map((cell, index) => (show[index] === "note" ? (fault?.message ?? noteOn(remarks)) : cell));
}

/** Underlyings and positions come as the table has them, and expiries in order of date. */
function groupsOf(rows: readonly Row[], by: Label): Row[][] {
  const groups = new Map<unknown, Row[]>();
  for (const row of rows) {
    const key = by === "position" ? row : row[by];
    if (key !== undefined && !groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  const placeOf = ([{ expiry }]: Row[]): number => (typeof expiry === "number" ? expiry : Number.MAX_VALUE);
  const found = [...groups.values()];
  return by === "expiry" ? found.sort((first, second) => placeOf(first) - placeOf(second)) : found;
}

function* greeksTable(inputs: BookInputs, options: GreeksOptions): Job<Table> {
  const { by, headers, accuracy } = options;
  const show = options.show ?? [by, ...USUAL];
  const wantsGreeks = show.some((name) => name in FIGURE_COLUMNS && name !== "value" && name !== "pnl");
  const rows = yield* valued(yield* readBook(inputs, options, show.includes("pnl")), wantsGreeks, accuracy);
  // A row whose expiry cannot be read may belong to any of them.
  const doubts = by === "expiry" ? rows.filter(isSpoilt).filter(({ expiry }) => expiry === undefined) : [];
  const body = yield* paced(groupsOf(rows, by), (group) => cellsOf(group, doubts, show, options));
  const isLabel = (name: ColumnName): boolean => LABELS.some((label) => label === name);
  const total = cellsOf(rows, [], show, options).map((cell, index) =>
    isLabel(show[index]) ? (index === show.findIndex(isLabel) ? "Total" : "") : cell,
  );
  return [...(headers ? [[...show]] : []), ...body, total];
}

export const bookGreeks = tableFormula({
  name: "BOOK.GREEKS",
  category: "Books",
  summary: "A book's value and net Greeks from a table of positions: a row for each underlying, then the total.",
  args: BOOK_ARGUMENTS,
  options: OPTIONS,
  columns: COLUMNS,
  example: BOOK_EXAMPLE,
  compute: greeksTable,
});
