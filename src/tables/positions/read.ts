import { distance } from "fastest-levenshtein";
import { dateText } from "../../cells/calendar";
import { quoted, type Range } from "../../cells/cell";
import { withThousands } from "../../cells/numbers";
import { badInput } from "../../refusal";
import { isNone } from "../assignments";
import { keyOf } from "../heading";
import { type Paced, paced } from "../paced";
import { type ReadTable, readTable, type TableRequest } from "../read-table";
import { isFilled, textOf } from "../rows";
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

function checkSpelling({ layout: { header, blocks }, has }: PositionsTable, { columns = [] }: Request): void {
  const used = Object.values(blocks[0].columns).map(({ index }) => index);
  for (const role of EASILY_MISSED) {
    if (has(role) || columns.some((one) => isNone(one) && one.role.toLowerCase() === role)) continue;
    const slip = header.map(textOf).find((text, index) => {
      const word = keyOf(text);
      return (
        !used.includes(index) && word[0] === role[0] && word !== role && word.length < 20 && distance(word, role) <= 2
      );
    });
    if (slip) throw badInput(`positions has the header ${quoted(slip)}. Did you mean ${role}? If not, rename it.`);
  }
}

/** Rows of two days are two books, and amounts in two currencies cannot be added. */
function* checkOneOf(table: PositionsTable, role: "asOf" | "currency"): Paced<void> {
  if (!table.has(role)) return;
  const values = yield* paced(table.entries, (entry) => {
    const cell = entry.row[entry.block.columns[role]?.index ?? -1] ?? null;
    const date = role === "asOf" && table.dates.dateOf(cell);
    if (date) return dateText(Math.floor(date[table.dates.order ?? "mdy"] ?? date.dmy ?? date.mdy!));
    return role === "currency" && isFilled(cell) ? textOf(cell).toUpperCase() : "";
  });
  const [first, second] = [...new Set(values)].filter(Boolean);
  if (!second) return;
  throw badInput(
    `positions has both ${first} and ${second} under ${quoted(table.layout.blocks[0].columns[role]?.header)}. Select the rows of one ${role === "asOf" ? "day" : "currency"}.`,
  );
}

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
  const table = yield* readTable(range, POSITIONS, { ...request, name: "positions", checkCount });
  if (table.entries.length === 0) throw badInput("positions has no rows under its headers. Select the whole table.");
  checkSpelling(table, request);
  yield* table.trust(HOLDING_ROLES);
  const isSound = (role: PositionRole): boolean => table.has(role) && !table.layout.blocks[0].columns[role]?.doubt;
  const times = (["expiry", "years"] as const).filter(isSound);
  yield* table.trust(times.length > 0 || table.contracts.some(Boolean) ? times : ["expiry", "years"]);
  yield* checkOneOf(table, "asOf");
  yield* checkOneOf(table, "currency");
  return table;
}
