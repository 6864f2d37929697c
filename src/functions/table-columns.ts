import { type Cell, type InputCell, isCellError, quoted, type Range } from "../cells/cell";
import { alternatives, matchName } from "../cells/names";
import { badInput, Refusal } from "../refusal";
import { CHAIN } from "../tables/chain/vocabulary";
import { CURVE, timesDown } from "../tables/curve";
import { type DescribedColumn, describeRead, describeTable } from "../tables/describe";
import { dividendsDown } from "../tables/dividends/layout";
import { DIVIDENDS } from "../tables/dividends/vocabulary";
import { MARKET, marketSuspects, upright } from "../tables/market";
import type { Paced } from "../tables/paced";
import { positionsIn } from "../tables/positions/read";
import { suspectsIn } from "../tables/positions/suspects";
import { readTable, type TableRequest } from "../tables/read-table";
import { describeSeries } from "../tables/series/describe";
import type { Suspect } from "../tables/suspect-columns";
import { SURFACE } from "../tables/surface";
import type { Vocabulary } from "../tables/vocabulary";
import { TABLE_OPTIONS, tableArgument } from "./arguments/table";
import type { CellArgument } from "./core/argument";
import { CLOCK_OPTIONS } from "./core/clock";
import { errorCell } from "./core/errors";
import { tableFormula } from "./core/table-formula";

type Describe = (
  range: Range,
  request: Pick<TableRequest<string>, "name" | "columns" | "dateOrder">,
) => Paced<DescribedColumn[]>;

const by =
  <Role extends string>(vocabulary: Vocabulary<Role>): Describe =>
  (range, request) =>
    describeTable(range, vocabulary, request);

const withSuspects = (described: DescribedColumn[], suspects: readonly Suspect[]): DescribedColumn[] =>
  described.map((one, index) => {
    const suspect = suspects.find(({ column }) => column.index === index && column.header === one.header);
    return suspect ? { ...one, role: `${suspect.role ?? one.role}?` } : one;
  });

const KINDS: Readonly<Record<string, Describe>> = {
  chain: by(CHAIN),
  *positions(range, request) {
    const table = yield* positionsIn(range, { ...request, isLenient: true });
    return withSuspects(describeRead(table), yield* suspectsIn(table, request));
  },
  *market(range, request) {
    const table = yield* readTable(upright(range), MARKET, { ...request, isLenient: true });
    return withSuspects(describeRead(table), yield* marketSuspects(table, request.columns));
  },
  dividends: (range, request) => describeTable(dividendsDown(range), DIVIDENDS, request),
  returns: (range, request) => describeSeries(range, request, "return"),
  outcomes: (range, request) => describeSeries(range, request, "pnl"),
  curve: (range, request) => describeTable(timesDown(range), CURVE, request),
  surface: by(SURFACE),
};

const KIND_NAMES = Object.keys(KINDS);

const kind: CellArgument<"kind", Describe> = {
  key: "kind",
  name: "kind",
  help: `What the table is: ${alternatives(KIND_NAMES)}.`,
  readCell(cell) {
    const name = typeof cell === "string" && (matchName(cell, KIND_NAMES) ?? matchName(`${cell}s`, KIND_NAMES));
    if (name) return KINDS[name];
    throw badInput(`kind ${quoted(cell)} is not a kind of table. Use ${alternatives(KIND_NAMES)}.`);
  },
};

function shown(value: InputCell | Refusal): Cell {
  if (value instanceof Refusal) return errorCell(value);
  if (isCellError(value)) return { error: value.error, message: `That cell of the table is ${value.error}.` };
  return typeof value === "number" || typeof value === "string" || typeof value === "boolean" ? value : "";
}

export const tableColumns = tableFormula({
  name: "OPT.COLUMNS",
  category: "Chains and dates",
  summary: "How a table is read, a row per column: its header, its role, and its first value as read.",
  args: [tableArgument("table", "The table, with its title and header rows."), kind],
  options: { ...CLOCK_OPTIONS, ...TABLE_OPTIONS },
  example: [
    [
      ["Ticker", "Qty", "P/C", "Strike", "Days", "IV (%)", "Trader"],
      ["XYZ", -5, "P", 95, 73, 24, "desk 2"],
    ],
    "positions",
  ],
  *compute({ table, kind: describe }, { columns, dateOrder }) {
    const described = yield* describe(table, { name: "table", columns, dateOrder });
    return [["header", "role", "value"], ...described.map(({ header, role, value }) => [header, role, shown(value)])];
  },
});
