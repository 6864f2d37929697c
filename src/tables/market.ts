// A book's market: a row for each underlying, or one underlying's names and values down two columns.
import { type InputCell, isCellError, type Range } from "../cells/cell";
import { claimsByName } from "./columns";
import * as COMMON from "./common-roles";
import type { Assignment } from "./assignments";
import type { Paced } from "./paced";
import { blocksAmong } from "./positions/neighbours";
import { POSITIONS } from "./positions/vocabulary";
import { isFigure, isFilled, isTotalLabel, isWord, type Row, textOf } from "./rows";
import type { ReadTable } from "./read-table";
import { rawCell } from "./scan";
import { isWaived, sizeSuspect, sparesIn, type Suspect } from "./suspect-columns";
import type { RoleDeclaration, Vocabulary } from "./vocabulary";

const { multiplier, beta, currency, borrow, carry, dividend, exercise, bid, ask } = POSITIONS.roles;

const ROLES = {
  underlying: { ...COMMON.UNDERLYING, names: `${COMMON.UNDERLYING.names} symbol | name index instrument security` },
  spot: {
    ...COMMON.SPOT,
    names: `${COMMON.SPOT.names} | price last lastprice pricelast mark mid level futuresprice | close closeprice`,
  },
  bid,
  ask,
  rate: COMMON.RATE,
  yield: POSITIONS.roles.yield,
  vol: { ...COMMON.VOL, names: `${COMMON.VOL.names} | atmvol atmiv` },
  beta,
  multiplier,
  exercise,
  asOf: COMMON.AS_OF,
  currency,
  borrow,
  carry,
  dividend,
} satisfies Record<string, RoleDeclaration>;

export type MarketRole = keyof typeof ROLES;

const FIGURES = ["spot", "ask", "rate", "yield", "vol", "beta", "multiplier"] as const;

/** A number, a curve, or an error where one should be. */
const isValue = (cell: InputCell): boolean =>
  isFigure(cell) || isCellError(cell) || (isWord(cell) && /^\s*futures?\s*$|\d\w*\s*:\s*-?\d/i.test(cell));

export const MARKET: Vocabulary<MarketRole> = {
  roles: ROLES,
  missing: (has) => (FIGURES.some(has) ? [] : ["spot"]),
  blocksOf: blocksAmong,
  holdsEntry: (cellIn, row) =>
    // Total is a company too.
    (!row.some(isTotalLabel) || (isFigure(cellIn("spot")) && isFigure(cellIn("rate")))) &&
    (FIGURES.some((role) => isValue(cellIn(role))) || (cellIn("rate") === 0 && isFilled(cellIn("underlying")))),
};

/** Spare columns that may be the size of a contract. `multiplier` is one that is allowed for already. */
export function* marketSuspects(
  { entries, has }: ReadTable<MarketRole>,
  columns?: readonly Assignment[],
  multiplier?: number,
): Paced<Suspect[]> {
  if (has("multiplier") || isWaived("multiplier", columns)) return [];
  return (yield* sparesIn(entries, columns)).flatMap(
    (spare) => sizeSuspect(spare, spare.entries, (entry) => textOf(rawCell(entry, "underlying")), multiplier) ?? [],
  );
}

/** More rows than a list of one underlying's terms has. */
const MOST_TERMS = 20;

const namesIn = (row: Row): number => new Set(claimsByName(MARKET, row, []).map(({ index }) => index)).size;

/** A blank corner stands over the names of several underlyings. */
function withCorner(range: Range): Range {
  const [header, ...rows] = range;
  const isNamed = claimsByName(MARKET, header, []).some(({ role }) => role === "underlying");
  const areNames = rows.filter((row) => isWord(row[0]) && row.some(isFigure)).length > 1;
  if (isFilled(header[0]) || isNamed || namesIn(header) === 0 || !areNames) return range;
  return [["Underlying", ...header.slice(1)], ...rows];
}

/** The table with its headers along the top, if they run down its side. */
export function upright(range: Range): Range {
  if (range.length > MOST_TERMS) return withCorner(range);
  const turned = range[0].map((_, column) => range.map((row) => row[column]));
  const most = (rows: Range): number => Math.max(...rows.slice(0, MOST_TERMS).map(namesIn));
  return withCorner(most(turned) > most(range) ? turned : range);
}
