import type { Job } from "../../batch/task";
import { type Cell, type CellError, isCellError, type Table } from "../../cells/cell";
import { choice, flag } from "../../settings/fields";
import { paced } from "../../tables/paced";
import type { InputsOf } from "../core/argument";
import { withAsOf } from "../core/clock";
import { showsAny } from "../core/columns";
import type { Options } from "../core/options";
import { NOTE_COLUMN, showField } from "../core/show";
import { tableFormula } from "../core/table-formula";
import { BOOK_ARGUMENTS, BOOK_OPTIONS } from "./arguments";
import { changesIn } from "./changes";
import { BOOK_EXAMPLE } from "./example";
import { legsOf, noteOn, type Position, whole } from "./position";
import { readBook } from "./read-book";
import { MOVE_ARGUMENTS, readScenarios, type Scenario } from "./scenarios";
import { gainOf, type Valued, valued } from "./valued";

const COLUMNS = {
  pnl: { help: "The change in the book's value." },
  delta: { help: "The part that today's delta explains." },
  gamma: { help: "The part that today's gamma explains." },
  vega: { help: "The part that today's vega explains." },
  theta: { help: "The part that today's theta explains." },
  other: { help: "The rest, with dividends collected and, under from=cost, the P&L until today." },
  ...NOTE_COLUMN,
};

const PARTS = ["delta", "gamma", "vega", "theta", "other"];

const ARGUMENTS = [...BOOK_ARGUMENTS, ...MOVE_ARGUMENTS] as const;

const OPTIONS = {
  ...BOOK_OPTIONS,
  from: choice("cost measures from what was paid, for the positions that have a cost.", ["today", "cost"]),
  beta: flag("no moves every spot by spotMove itself.", true),
  show: showField(Object.keys(COLUMNS) as (keyof typeof COLUMNS)[], ["pnl"]),
  headers: flag("Adds a header row.", false),
};

/** Splits a P&L by today's Greeks. */
function explainer(positions: readonly Valued[]): (scenario: Scenario, pnl: number) => Record<string, number> {
  const net = { delta: 0, gamma: 0, vega: 0, theta: 0 };
  for (const { leg, quantity, unit } of positions) {
    if (!leg || quantity === 0) continue;
    const perMove = leg.spot * leg.beta;
    net.delta += quantity * unit.delta! * perMove;
    net.gamma += (quantity * unit.gamma! * perMove ** 2) / 2;
    net.vega += quantity * unit.vega!;
    net.theta += quantity * unit.theta!;
  }
  return ({ spotMove, volMove, horizon }, pnl) => {
    const [delta, gamma] = [net.delta * spotMove, net.gamma * spotMove ** 2];
    const [vega, theta] = [net.vega * volMove, net.theta * horizon];
    return { pnl, delta, gamma, vega, theta, other: pnl - delta - gamma - vega - theta };
  };
}

const withoutBeta = (position: Position): Position => ({
  ...position,
  leg: position.leg && { ...position.leg, beta: 1 },
});

function* pnlTable(inputs: InputsOf<typeof ARGUMENTS>, options: Options<typeof OPTIONS>): Job<Table> {
  const { show, from, accuracy } = options;
  const read = whole(yield* readBook(inputs, options, from === "cost"));
  const positions = options.beta ? read : read.map(withoutBeta);
  const legs = legsOf(positions);
  const moves = [inputs.spotMove, inputs.volMove, inputs.days];
  const { width, scenarios } = yield* readScenarios(moves, legs, withAsOf(options, inputs.asOf), show.length);
  const changes = yield* changesIn(legs, scenarios, accuracy);

  const isSplit = showsAny(show, PARTS);
  const today = isSplit || from === "cost" ? whole(yield* valued(positions, isSplit, accuracy)) : [];
  const gain = from === "cost" ? today.reduce((sum, position) => sum + gainOf(position), 0) : 0;
  const explain = explainer(isSplit ? today : []);
  const note = noteOn(positions.flatMap(({ remarks = [] }) => remarks));
  const cellsOf = (change: number | CellError, place: number): Cell[] => {
    if (isCellError(change)) return show.map((name) => (name === "note" ? change.message : { ...change }));
    const parts = explain(scenarios[place] as Scenario, change + gain);
    return show.map((name) => (name === "note" ? note : parts[name]));
  };
  const table: Table = options.headers ? [new Array(width).fill(show).flat() as Cell[]] : [];
  yield* paced(changes, (change, place) => {
    if (place % width === 0) table.push([]);
    table[table.length - 1].push(...cellsOf(change, place));
  });
  return table;
}

export const bookPnl = tableFormula({
  name: "BOOK.PNL",
  category: "Books",
  summary:
    "A book's profit if spots, vols and the date move, by full revaluation. A column of moves against a row is a risk grid.",
  args: ARGUMENTS,
  options: OPTIONS,
  columns: COLUMNS,
  example: [...BOOK_EXAMPLE, null, [[-0.1], [0], [0.1]], [[-0.05, 0, 0.05]]],
  compute: pnlTable,
});
