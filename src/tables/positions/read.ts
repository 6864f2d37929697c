import type { Range } from "../../cells/cell";
import { withThousands } from "../../cells/numbers";
import { badInput } from "../../refusal";
import { checkOneOf, checkSpelling } from "../checks";
import type { Paced } from "../paced";
import { type ReadTable, readTable, type TableRequest } from "../read-table";
import { isWord } from "../rows";
import { refusalOf } from "../suspect-columns";
import { type Headings, headingsOf } from "./headings";
import { type Listing, namingColumn } from "./naming";
import { checkHeaderCurrencies, checkPoints } from "./scale";
import { openPositionsIn } from "./statements";
import { suspectsIn } from "./suspects";
import { POSITIONS, type PositionRole } from "./vocabulary";

export type PositionsTable = ReadTable<PositionRole> & { readonly headings: Headings };

/** The page copies the whole book to a worker in one go. */
export const MOST_POSITIONS = 10_000;

function checkCount(positions: number): void {
  if (positions > MOST_POSITIONS)
    throw badInput(`positions has over ${withThousands(MOST_POSITIONS)} rows, the limit. Net those that are alike.`);
}

/** Columns that a table may go without, so that a misspelt one would be missed in silence. */
const EASILY_MISSED: readonly PositionRole[] = ["yield", "exercise", "underlying", "drift", "multiplier"];

interface Request extends Omit<TableRequest<PositionRole>, "name" | "checkCount"> {
  readonly checks: boolean;
  readonly multiplier?: number;
  readonly market?: Listing;
}

/** Yields that may well be large: a currency's, and the one that BOOK.POSITIONS writes for a dividend that is near. */
const LARGE_YIELDS = ["yield", "foreignrate", "q"];

/** The table with its columns settled, and nothing refused for what they hold. */
export function* positionsIn(
  range: Range,
  request: TableRequest<PositionRole>,
  market?: Listing,
): Paced<ReadTable<PositionRole>> {
  const open = yield* openPositionsIn(range);
  const table = yield* readTable(open, POSITIONS, request);
  const index = yield* namingColumn(table, request.columns, market);
  if (index === undefined) return table;
  const header = table.layout.header[index];
  const naming = { role: "underlying", column: isWord(header) ? header.trim() : String(index + 1) };
  return yield* readTable(open, POSITIONS, { ...request, columns: [...(request.columns ?? []), naming] });
}

/** The columns that say what is held. A caller also trusts those of the market that it uses. */
const HOLDING_ROLES: readonly PositionRole[] = [
  "quantity",
  "lots",
  "long",
  "short",
  "multiplier",
  "side",
  "type",
  "underlying",
  "strike",
  "exercise",
  "barrier",
  "borrow",
  "carry",
];

/** Reads a table of positions as a desk or a broker lays it out. `holdingOf` then reads each row. */
export function* readPositionsTable(range: Range, request: Request): Paced<PositionsTable> {
  const table = yield* positionsIn(range, { ...request, name: "positions", checkCount }, request.market);
  if (table.entries.length === 0) throw badInput("positions has no rows under its headers. Select the whole table.");
  checkSpelling(table, EASILY_MISSED, request.columns);
  yield* table.trust(HOLDING_ROLES);
  const isSound = (role: PositionRole): boolean => table.has(role) && !table.layout.blocks[0].columns[role]?.doubt;
  const times = (["expiry", "years"] as const).filter(isSound);
  yield* table.trust(times.length > 0 || table.contracts.some(Boolean) ? times : ["expiry", "years"]);
  yield* checkOneOf(table, "asOf");
  yield* checkOneOf(table, "currency");
  checkHeaderCurrencies(table);
  if (request.checks) checkPoints(table, LARGE_YIELDS);
  const headings = headingsOf(table);
  const [suspect] = yield* suspectsIn(table, { ...request, multiplier: request.multiplier ?? headings.multiplier });
  if (suspect) throw refusalOf("positions", suspect);
  return Object.assign(table, { headings });
}
