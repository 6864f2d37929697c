import { type InputCell, isCellError } from "../../cells/cell";
import { datedIn } from "../../cells/times";
import * as COMMON from "../common-roles";
import { keyOf } from "../heading";
import { figureIn, isFigure, isFilled, isMissing, isSummaryLabel, isWord, mostly, textOf } from "../rows";
import { contractNameIn } from "../symbols";
import type { CellIn, RoleDeclaration, Vocabulary } from "../vocabulary";
import { answerIn, directionIn, optionSideIn, styledType } from "../words";
import { blocksAmong } from "./neighbours";

export type Instrument = "option" | "stock" | "future";

const INSTRUMENTS: readonly (readonly [Instrument, RegExp])[] = [
  [
    "stock",
    /^(?:long|short|common)?(?:stocks?|shares?|underlying|equity|equities|stk|etfs?|etfsclosedendfunds|mutualfunds?|adrs?)$/,
  ],
  ["future", /^(?:long|short)?(?:futures?|fut)$/],
  ["option", /^(?:equity|index|equityandindex|futures?|stock)?(?:options?|opt|fop)(?:onfutures)?$/],
];

/** What a word such as "Stock" or "OPT" says that a row holds. */
export function instrumentIn(cell: InputCell): Instrument | undefined {
  const word = typeof cell === "string" ? keyOf(cell.slice(0, 40)) : "";
  return INSTRUMENTS.find(([, words]) => words.test(word))?.[0];
}

/** As brokers in the United States write one: "/ESZ6". */
export const isFutureSymbol = (cell: InputCell): boolean => /^\/[A-Z\d]{2,8}(?::\w+)?$/.test(textOf(cell));

const isSide = (cell: InputCell): boolean => optionSideIn(styledType(cell).type) !== undefined;

/** One of a pair of columns of quantities, or a column of flags. "Bought" may be a date or a price instead. */
const half = (names: string): RoleDeclaration => ({
  measure: "count",
  names,
  holds: (cells, { tier }) =>
    (tier === 0 && COMMON.areFigures(cells)) ||
    cells.every((cell) => answerIn(cell) !== undefined || (Number.isInteger(figureIn(cell)) && !datedIn(cell))),
});

/** A role that no formula can allow for, so a table that has it is refused by name. */
const unpriced = (names: string, reason: string): RoleDeclaration => ({
  measure: "text",
  names,
  doubt: (cells, { role }) =>
    cells.length > 0 ? `${reason} To go without it, add "columns=${role}:none" to the options.` : undefined,
});

const amount = (names: string): RoleDeclaration => ({ measure: "money", names, holds: COMMON.areFigures });

/** Cash moves with nothing, though a broker may list it as so many shares at 1.00. */
function isCash(cellIn: CellIn<PositionRole>): boolean {
  const [symbol, description, instrument] = (["symbol", "description", "instrument"] as const).map((role) =>
    textOf(cellIn(role)),
  );
  const isAtPar = figureIn(cellIn("price")) === 1;
  return (
    /^(?:cash|money market|forex)/i.test(instrument) ||
    /\*\*$|^cash\b./i.test(symbol) ||
    (isAtPar && (/^(?:cash|[A-Z]{3}XX)$/i.test(symbol) || /money (?:market|fund)|sweep/i.test(description)))
  );
}

const ROLES = {
  quantity: {
    measure: "count",
    names:
      "quantity qty qtyquantity netquantity positionsize netposition position pos units shares size holding | amount",
    holds: (cells, { rank }) => rank < 2 || COMMON.areFigures(cells),
  },
  lots: {
    measure: "count",
    names:
      "lots contracts numberofcontracts noofcontracts #contracts #ofcontracts numberoflots quantitylots qtylots quantitycontracts qtycontracts",
    holds: COMMON.areFigures,
  },
  long: half("long longquantity quantitylong longposition islong longflag | buy isbuy bought"),
  short: half("short shortquantity quantityshort shortposition isshort shortflag | sell issell sold written"),
  multiplier: {
    measure: "count",
    names:
      "multiplier mult contractsize lotsize contractunit sharespercontract unitspercontract pointvalue mplr csize " +
      "kontraktgröße kontraktgrösse tradingunit 合约乘数 合约单位",
    like: /multipl|mult(?:factor)?$|(?:lot|cont(?:ract)?)si?ze?$|(?:lot|contract)size|(?:per|units|shares)(?:lot|contract)$|pointvalue$/,
  },
  side: {
    measure: "text",
    names: "side buysell bs longshort ls buyorsell | direction dir action position type",
    holds: (cells, { tier, name }) =>
      mostly(
        cells,
        (cell) =>
          Boolean(directionIn(cell)) ||
          (tier === 0 && !(isWord(cell) && isSide(cell))) ||
          (name.startsWith("dir") && Math.abs(figureIn(cell) ?? 0) === 1),
      ) &&
      (tier === 0 || cells.length > 0),
    // A lone S or B may be anything, where a column of both is not.
    isEvident: (cells) =>
      cells.every(directionIn) && (new Set(cells.map(directionIn)).size === 2 || textOf(cells[0]).length > 2),
  },
  type: {
    ...COMMON.OPTION_TYPE,
    names: `${COMMON.OPTION_TYPE.names} instrument product`,
    holds: (cells, { tier }) =>
      cells.length === 0 || cells.some((cell) => isSide(cell) && (tier === 0 || isWord(cell))),
    isEvident: (cells) =>
      COMMON.OPTION_TYPE.isEvident!(cells.filter((cell) => !instrumentIn(cell))) && cells.some(isSide),
  },
  instrument: {
    measure: "text",
    names:
      "assetclass assetcategory assettype sectype securitytype instrumenttype producttype | type instrument product kind",
    holds: (cells) => cells.some(instrumentIn),
  },
  symbol: COMMON.SYMBOL,
  description: COMMON.DESCRIPTION,
  underlying: {
    ...COMMON.UNDERLYING,
    // A ticker may be a whole number, but not one with decimals.
    holds: (cells) => mostly(cells, (cell) => Number.isInteger(figureIn(cell) ?? 0) && !contractNameIn(cell)),
  },
  strike: COMMON.STRIKE,
  expiry: COMMON.EXPIRY,
  years: COMMON.YEARS,
  exercise: { ...COMMON.EXERCISE, names: `${COMMON.EXERCISE.names} earlyexercise` },
  spot: COMMON.SPOT,
  rate: COMMON.RATE,
  vol: COMMON.VOL,
  yield: {
    ...COMMON.YIELD,
    like: /div.*(?:y(?:ie)?ld|rend)|^rend.*div|^(?:cont(?:inuous)?|convenience)yield$|^dy$|股息率/,
  },
  beta: { measure: "count", names: "beta" },
  price: amount(
    "price mark markprice marketprice mktprice currentprice optionprice pricetoday | mid midprice | " +
      "last lastprice ltp | closeprice close closingprice settle settleprice settlementprice",
  ),
  bid: amount("bid bidprice bidsell"),
  ask: amount("ask askprice offer"),
  cost: amount(
    "costprice unitcost costpershare costshare costperunit averagecost avgcost averagecostbasis costbasisprice " +
      "costbasispershare averageprice avgprice pricepaid | tradeprice entryprice purchaseprice fillprice openprice " +
      "premiumpaid | cost paid entry | premium",
  ),
  totalCost: amount("totalcost costbasis costbasistotal costbasismoney bookcost"),
  value: amount("marketvalue mktvalue mktval mktvalmarketvalue markvalue currentvalue positionvalue netliq | value"),
  drift: { measure: "rate", names: "drift" },
  asOf: COMMON.AS_OF,
  currency: { measure: "text", names: "currency ccy curr" },
  dividend: unpriced(
    "dividendamount cashdividend nextdividend dividendpershare dps",
    "would change the answer: give cash dividends with their ex-dates, as the fourth argument.",
  ),
  barrier: unpriced(
    "barrier barrierlevel knockout knockin",
    "would change the answer: positions are plain calls and puts.",
  ),
  borrow: unpriced(
    "borrow borrowrate borrowcost borrowfee repo reporate",
    "would change the answer: add it to the yield.",
  ),
  carry: unpriced("costofcarry carryrate", 'would change the answer: give the rate less it, under "Yield".'),
} satisfies Record<string, RoleDeclaration>;

export type PositionRole = keyof typeof ROLES;

export const POSITIONS: Vocabulary<PositionRole> = {
  roles: ROLES,
  blocksOf: blocksAmong,
  missing: (has) => [
    ...(has("quantity") || has("lots") || (has("long") && has("short")) ? [] : ["quantity" as const]),
    ...(has("type") || has("instrument") || has("symbol") || has("description") ? [] : ["type" as const]),
  ],
  holdsEntry(cellIn, row) {
    if (row.filter(isFilled).length < 2 || isCash(cellIn)) return false;
    const isTyped = isSide(cellIn("type")) || instrumentIn(cellIn("type")) || instrumentIn(cellIn("instrument"));
    // A quantity that is mistyped, or an error, must spoil its row and not drop it.
    const isSized = [cellIn("quantity"), cellIn("lots"), cellIn("long"), cellIn("short")].some(
      (cell) =>
        isFigure(cell) ||
        isCellError(cell) ||
        (isWord(cell) && !isMissing(cell) && (/^\W*\d/.test(cell) || Boolean(isTyped))),
    );
    const isPriced = isFigure(cellIn("strike")) || isFigure(cellIn("spot"));
    if (isTyped && isPriced) return true;
    if (contractNameIn(cellIn("symbol")) ?? contractNameIn(cellIn("description"))) return true;
    if (isSized && instrumentIn(cellIn("type")) === "stock" && /^total$/i.test(textOf(cellIn("underlying"))))
      return true;
    // A ticker such as NET is no total where its row says what it holds.
    const labels = [cellIn("symbol"), cellIn("underlying"), cellIn("type"), cellIn("description"), row.find(isFilled)!];
    const isTicker = (cell: InputCell): boolean => /^(?:NET|SUM|MAX|MIN|SD)$/.test(textOf(cell));
    if (labels.some((cell, at) => isSummaryLabel(cell) && !isTicker(cell) && (at !== 3 || !isFilled(labels[0]))))
      return false;
    return isPriced || (isSized && (Boolean(isTyped) || labels.slice(0, 4).some(isFilled)));
  },
};
