import type { Range } from "../../cells/cell";
import { withThousands } from "../../cells/numbers";
import { badInput } from "../../refusal";
import { checkOneOf, checkSpelling } from "../checks";
import type { Paced } from "../paced";
import { type ReadTable, readTable, type TableRequest } from "../read-table";
import { openPositionsIn } from "./statements";
import { POSITIONS, type PositionRole } from "./vocabulary";

export type PositionsTable = ReadTable<PositionRole>;

/** The page copies the whole book to a worker in one go. */
export const MOST_POSITIONS = 10_000;

function checkCount(positions: number): void {
  if (positions > MOST_POSITIONS)
    throw badInput(`positions has over ${withThousands(MOST_POSITIONS)} rows, the limit. Net those that are alike.`);
}

/** Columns that a table may go without, so that a misspelt one would be missed in silence. */
const EASILY_MISSED: readonly PositionRole[] = ["yield", "exercise", "underlying", "drift", "multiplier"];

type Request = Omit<TableRequest<PositionRole>, "name" | "checkCount">;

/** The columns that say what is held. A caller also trusts those of the market that it uses. */
const HOLDING_ROLES: readonly PositionRole[] = [
  "quantity",
  "lots",
  "multiplier",
  "side",
  "type",
  "underlying",
  "strike",
  "exercise",
  "barrier",
  "borrow",
];

/** Reads a table of positions as a desk or a broker lays it out. `holdingOf` then reads each row. */
export function* readPositionsTable(range: Range, request: Request): Paced<PositionsTable> {
  const table = yield* readTable(yield* openPositionsIn(range), POSITIONS, {
    ...request,
    name: "positions",
    checkCount,
  });
  if (table.entries.length === 0) throw badInput("positions has no rows under its headers. Select the whole table.");
  checkSpelling(table, EASILY_MISSED, request.columns);
  yield* table.trust(HOLDING_ROLES);
  const isSound = (role: PositionRole): boolean => table.has(role) && !table.layout.blocks[0].columns[role]?.doubt;
  const times = (["expiry", "years"] as const).filter(isSound);
  yield* table.trust(times.length > 0 || table.contracts.some(Boolean) ? times : ["expiry", "years"]);
  yield* checkOneOf(table, "asOf");
  yield* checkOneOf(table, "currency");
  return table;
}
