import type { Job } from "../../batch/task";
import { quoted, type Table } from "../../cells/cell";
import { datedIn, readTime } from "../../cells/times";
import { sideName } from "../../engine/market/contract";
import { type Book, bookCost, bookOutcomes } from "../../engine/risk/book";
import type { Scenarios } from "../../engine/risk/scenarios";
import { badInput } from "../../refusal";
import { choice, flag } from "../../settings/fields";
import { loadingsOf, optionalCorrelation } from "../arguments/correlation";
import { readPositive } from "../arguments/market";
import { POSITION_OPTIONS, TABLE_OPTIONS, tableArgument } from "../arguments/table";
import type { CellArgument, InputsOf } from "../core/argument";
import { CLOCK_OPTIONS } from "../core/clock";
import type { Options } from "../core/options";
import { tableFormula } from "../core/table-formula";
import { perform, task, Work } from "../core/work";
import { checkSpill, costOfRun, runsOf, spilled } from "./outcomes";
import { type PositionRow, readPositions } from "./positions";
import { byUnderlying, underlyingOf } from "./underlyings";

const horizon: CellArgument<"horizon", number> = {
  key: "horizon",
  name: "horizon",
  help: 'When the book is revalued: years, a tenor such as "10d", or a date.',
  options: CLOCK_OPTIONS,
  readCell(cell, context) {
    const years = readTime("horizon", cell, context);
    if (years > 0 || !datedIn(cell)) return readPositive("horizon", years);
    throw badInput(`horizon ${quoted(cell)} is not after asOf. Give a later date.`);
  },
};

const ARGUMENTS = [
  tableArgument(
    "positions",
    "A table with the headers quantity, type (call, put or stock), spot, strike, expiry or years, rate and vol; optionally multiplier, side, yield, exercise, underlying and drift.",
  ),
  horizon,
  {
    ...optionalCorrelation,
    help: "Between the underlyings, in the order that they first appear: a matrix, or one number for every pair. 0 if omitted.",
  },
] as const;

const OPTIONS = {
  by: choice("position gives a column for each position in place of the book's total.", ["book", "position"]),
  headers: flag("Adds a header row.", false),
  ...POSITION_OPTIONS,
  ...TABLE_OPTIONS,
};

interface Run {
  readonly book: Book;
  readonly scenarios: Scenarios;
  readonly isByPosition: boolean;
  readonly cost: number;
}

const bookTask = (name: string, isCached: boolean) =>
  task({
    name,
    isCached,
    cost: ({ cost }: Run) => cost,
    run: ({ book, scenarios, isByPosition }) => bookOutcomes(book, scenarios, isByPosition),
  });

const smallBookRun = bookTask("book outcomes", true);
// Writing out a large book's cache keys would hold up the page.
const largeBookRun = bookTask("large book outcomes", false);
const isSmall = ({ positions, underlyings }: Book): boolean => positions.length <= 300 && underlyings.length <= 30;

const labelOf = ({ row, name, option }: PositionRow): string =>
  [`row ${row}:`, name, option ? `${sideName(option.side)} ${option.strike}` : "stock"].filter(Boolean).join(" ");

function* bookPnl(inputs: InputsOf<typeof ARGUMENTS>, options: Options<typeof OPTIONS>): Job<Table> {
  const rows = yield* readPositions(inputs.positions, inputs.horizon, options);
  const isByPosition = options.by === "position";
  const headings = isByPosition ? rows.map(labelOf) : ["pnl"];
  checkSpill(options.paths, headings.length, options.headers ? 1 : 0);
  yield;
  const groups = byUnderlying(rows);
  const places = new Map(groups.flatMap((group, place) => group.map(({ row }) => [row, place])));
  const book: Book = {
    underlyings: groups.map((group) => underlyingOf(group, options.checks)),
    loadings: loadingsOf(inputs.correlation ?? 0, groups.length, "underlyings"),
    horizon: inputs.horizon,
    positions: rows.map(({ row, quantity, dividendYield, option }) => ({
      row,
      quantity,
      underlying: places.get(row)!,
      dividendYield,
      option,
    })),
    accuracy: options.accuracy,
  };
  yield;
  const cost = bookCost(book);
  const run = isSmall(book) ? smallBookRun : largeBookRun;
  const work = runsOf(options, cost).map((scenarios) =>
    run({ book, scenarios, isByPosition, cost: costOfRun(cost, scenarios) }),
  );
  const table = yield* spilled(yield* perform(Work.all(work)), headings.length);
  if (options.headers) table.unshift(headings);
  return table;
}

export const pnl = tableFormula({
  name: "RISK.PNL",
  category: "Hedging and risk",
  summary: "A book's simulated profit over a horizon, by full revaluation: a row for each of the paths.",
  args: ARGUMENTS,
  options: OPTIONS,
  example: [
    [
      ["quantity", "type", "spot", "strike", "years", "rate", "vol", "exercise"],
      [100, "stock", 100, 0, 0, 0, 0.2, ""],
      [100, "put", 100, 95, 0.5, 0.05, 0.22, "american"],
    ],
    0.04,
    null,
    "paths=10",
  ],
  compute: bookPnl,
});
