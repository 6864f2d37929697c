// A book's market: a row for each underlying, or one underlying's names and values down two columns.
import { type InputCell, isCellError, type Range } from "../cells/cell";
import { claimsByName } from "./columns";
import * as COMMON from "./common-roles";
import { POSITIONS } from "./positions/vocabulary";
import { isFigure, isFilled, isTotalLabel, isWord, type Row } from "./rows";
import type { RoleDeclaration, Vocabulary } from "./vocabulary";

const { multiplier, beta, currency, borrow, dividend } = POSITIONS.roles;

const ROLES = {
  underlying: { ...COMMON.UNDERLYING, names: `${COMMON.UNDERLYING.names} symbol | name index instrument security` },
  spot: {
    ...COMMON.SPOT,
    names: `${COMMON.SPOT.names} | price last lastprice pricelast mark mid level futuresprice | close closeprice`,
  },
  rate: COMMON.RATE,
  yield: COMMON.YIELD,
  vol: { ...COMMON.VOL, names: `${COMMON.VOL.names} | atmvol atmiv` },
  beta,
  multiplier,
  exercise: COMMON.EXERCISE,
  asOf: COMMON.AS_OF,
  currency,
  borrow,
  dividend,
} satisfies Record<string, RoleDeclaration>;

export type MarketRole = keyof typeof ROLES;

const FIGURES = ["spot", "rate", "yield", "vol", "beta", "multiplier"] as const;

/** A number, a curve, or an error where one should be. */
const isValue = (cell: InputCell): boolean =>
  isFigure(cell) || isCellError(cell) || (isWord(cell) && /^\s*futures?\s*$|\d\w*\s*:\s*-?\d/i.test(cell));

export const MARKET: Vocabulary<MarketRole> = {
  roles: ROLES,
  missing: (has) => (FIGURES.some(has) ? [] : ["spot"]),
  holdsEntry: (cellIn, row) =>
    !row.some(isTotalLabel) &&
    (FIGURES.some((role) => isValue(cellIn(role))) || (cellIn("rate") === 0 && isFilled(cellIn("underlying")))),
};

/** More rows than a list of one underlying's terms has. */
const MOST_TERMS = 20;

const namesIn = (row: Row): number => new Set(claimsByName(MARKET, row, []).map(({ index }) => index)).size;

/** The table with its headers along the top, if they run down its side. */
export function upright(range: Range): Range {
  if (range.length > MOST_TERMS) return range;
  const turned = range[0].map((_, column) => range.map((row) => row[column]));
  const most = (rows: Range): number => Math.max(...rows.slice(0, MOST_TERMS).map(namesIn));
  return most(turned) > most(range) ? turned : range;
}
