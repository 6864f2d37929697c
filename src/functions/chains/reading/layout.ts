import { type InputCell, isBlankOrZero, quoted } from "../../../cells/cell";
import { CALL, PUT, type Side } from "../../../engine/market/contract";
import { badInput } from "../../../refusal";
import { type Heading, headingsOf, labelIn, plainName, PRICE_ROLES, type Role } from "./headings";

export type Row = readonly InputCell[];

/** The columns of one contract in a row. */
export interface Block {
  readonly columns: Readonly<Partial<Record<Role, number>>>;
  /** Set where the header says that these are calls, or puts. */
  readonly side?: Side;
}

/** One block where each contract has a row, or two where calls and puts stand side by side. */
export type Layout = readonly Block[];

type Column = Heading & { readonly index: number };

const isPrice = ({ role }: Heading): boolean => (PRICE_ROLES as readonly Role[]).includes(role);

/** Whether one column can serve both the call and the put of a row. */
const isShared = (heading: Heading): boolean =>
  !isPrice(heading) && !["symbol", "description", "type"].includes(heading.role);

/** A title has figures in it; the two rows of a header have words alone. */
const isWordsAlone = (row: Row): boolean =>
  row.every((cell) => isBlankOrZero(cell) || (typeof cell === "string" && !/\d/.test(cell)));

function columnsOf(row: Row, above: Row): Column[] {
  const upper = isWordsAlone(above) && isWordsAlone(row) && row.filter(plainName).length > 1 ? above : [];
  const columns = row.flatMap((cell, index) => {
    const name = isBlankOrZero(cell) ? "" : plainName(cell);
    // A figure under a heading is data.
    if (!name && !isBlankOrZero(cell)) return [];
    const joined = headingsOf(plainName(upper[index] ?? null) + name);
    return (joined.length > 0 ? joined : headingsOf(name)).map((heading) => ({ ...heading, index }));
  });
  // A column headed "Calls" holds their symbols, or their prices if no other does.
  const role = columns.some(isPrice) ? "symbol" : "last";
  const labels = row.flatMap((cell, index): Column[] => {
    const side = labelIn(cell);
    return side && !columns.some((column) => column.index === index) ? [{ role, rank: 99, side, index }] : [];
  });
  return [...columns, ...labels];
}

/** For each role, the columns that have its best name. */
function bestNamed(columns: readonly Column[]): Map<Role, Column[]> {
  const best = new Map<Role, Column[]>();
  for (const column of columns) {
    const rivals = best.get(column.role);
    if (!rivals || column.rank < rivals[0].rank) best.set(column.role, [column]);
    else if (column.rank === rivals[0].rank) rivals.push(column);
  }
  return best;
}

function blockOf(named: Map<Role, Column[]>, pick: (columns: Column[]) => Column | undefined, side?: Side): Block {
  return { side, columns: Object.fromEntries([...named].map(([role, columns]) => [role, pick(columns)?.index])) };
}

/** The sides that a row names, from left to right. */
export function sidesNamed(row: Row): Side[] {
  const text = row.filter((cell) => typeof cell === "string").join(" ");
  return [...new Set(text.toLowerCase().match(/\b(?:call|put)(?=s?\b)/g))].map((word) =>
    word === "call" ? CALL : PUT,
  );
}

/** The layout that a row gives if it is a header, perhaps together with the row above it. */
export function layoutOf(row: Row, above: Row): Layout | undefined {
  const columns = columnsOf(row, above);
  const named = bestNamed(columns);
  const prices = [...named.values()].flat().filter(isPrice);
  const hasContracts = named.has("strike") || named.has("symbol") || named.has("description");
  if (!hasContracts || prices.length === 0) return undefined;

  const sides = [...new Set(prices.flatMap(({ side }) => side ?? []))];
  // A merged "Calls" lies over one column only, so it does not give every price its side.
  const isEachSided = prices.every(({ role, side }) => side || named.get(role)!.length === 1);
  if (sides.length === 2 && isEachSided) {
    return sides.map((side) => {
      const own = columns.filter(
        (column) => column.side === side || isShared(column) || (!column.side && !isPrice(column)),
      );
      const pick = (found: Column[]): Column => found.find((column) => column.side === side) ?? found[0];
      return blockOf(bestNamed(own), pick, side);
    });
  }

  const repeated = PRICE_ROLES.map((role) => named.get(role) ?? []).find((found) => found.length > 0)!;
  const labels = [row, above].map((cells) => sidesNamed(cells.filter(labelIn)));
  if (repeated.length === 1) return [blockOf(named, ([first]) => first, sides.length === 1 ? sides[0] : undefined)];
  if (repeated.length > 2) {
    throw badInput(
      `table has ${repeated.length} columns named ${quoted(row[repeated[0].index])}. Keep one for the calls and one for the puts.`,
    );
  }
  const order = labels.find((found) => found.length === 2) ?? [];
  const middle = (repeated[0].index + repeated[1].index) / 2;
  return [0, 1].map((half) => {
    const pick = (found: Column[]): Column | undefined => {
      if (found.length > 1) return found[half * (found.length - 1)];
      return isShared(found[0]) || Number(found[0].index > middle) === half ? found[0] : undefined;
    };
    return blockOf(named, pick, order[half]);
  });
}
