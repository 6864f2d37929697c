// The columns of an option chain.
import type { InputCell } from "../../cells/cell";
import { datedIn } from "../../cells/times";
import {
  areFigures,
  AS_OF,
  DESCRIPTION,
  EXERCISE,
  EXPIRY,
  OPTION_TYPE,
  SPOT,
  STRIKE,
  SYMBOL,
  YEARS,
  YIELD,
} from "../common-roles";
import { figureIn, isWord, mostly, type Row, textOf } from "../rows";
import { contractNameIn } from "../symbols";
import type { Named, RoleDeclaration } from "../vocabulary";

export const PRICE_ROLES = ["bid", "ask", "mid", "last"] as const;
export type PriceRole = (typeof PRICE_ROLES)[number];

const price = (names: string): RoleDeclaration => ({ measure: "money", names });

const isTicker = (cell: InputCell): boolean => /^\W?[a-z.]{1,12}\d?$/i.test(textOf(cell));

/** Under "Symbol" or "Code", a value that is new in every row is the contract's own. */
const areRoots = (cells: Row): boolean =>
  !cells.some(contractNameIn) && (mostly(cells, isTicker) || 2 * new Set(cells).size <= cells.length);

/** No chain starts further out, so a shortest time above it is in another unit. */
const MOST_FIRST_YEARS = 4;

function tooLongForYears(cells: Row, { unit }: Named): string | undefined {
  const isLong = (cell: InputCell): boolean => figureIn(cell)! > MOST_FIRST_YEARS && !datedIn(cell);
  if (unit || cells.length === 0 || !cells.every(isLong)) return undefined;
  return `holds ${String(cells[0])}, with no unit. Head it "Days", "Months" or "Years".`;
}

export const ROLES = {
  strike: { ...STRIKE, names: `strikepx strikepr 行权价 行权价格 ${STRIKE.names}` },
  expiry: {
    ...EXPIRY,
    names: `expirydt xprydt 到期日 ${EXPIRY.names}`,
    doubt: (cells, column) => EXPIRY.doubt!(cells, column) ?? tooLongForYears(cells, column),
  },
  years: { ...YEARS, doubt: (cells, column) => YEARS.doubt!(cells, column) ?? tooLongForYears(cells, column) },
  type: {
    ...OPTION_TYPE,
    names: `opttype optiontyp ${OPTION_TYPE.names} | iscall isput`,
    holds: (cells, column) => column.name.startsWith("is") || OPTION_TYPE.holds!(cells, column),
  },
  // A vendor's own code may stand beside the exchange's, so no two of these are rivals.
  symbol: { ...SYMBOL, names: `${SYMBOL.names} instid`.replaceAll(" ", " | ") },
  description: DESCRIPTION,
  root: {
    measure: "text",
    names:
      "root rootsymbol tradingclass | underlyingsymbol underlyingticker actsymbol undsymbol | underlying underlier " +
      "underlyer | underlyingname underlyingasset underlyingcode uscode | symbol | ticker tckrsymb | stock | asset " +
      "| company issuer isin cusip | class | code | series | instrument",
    holds: (cells, { name, tier }) => tier < 2 || (areRoots(cells) && (name.endsWith("code") || mostly(cells, isWord))),
  },
  bid: price("bid bidprice bidpx bestbid bestbidprice pxbid bids | bideod closebid closingbid | bid1545"),
  ask: price(
    "ask askprice askpx bestask bestaskprice offer offerprice bestoffer pxask asks | askeod closeask closingask | ask1545",
  ),
  mid: price("mid midprice midpoint pxmid | mark markprice"),
  last: price(
    "last lastprice lastsale lastpx ltp lasttradedprice lasttradeprice pxlast latest | optionprice marketprice | premium " +
      "| settle settlement settleprice settlementprice settlepr | close closeprice closingprice clspric 收盘价 | price " +
      "| lasttrade",
  ),
  spot: { ...SPOT, names: `undprice ${SPOT.names.replace("indexlevel", "indexlevel currentprice")}` },
  forward: {
    measure: "money",
    names: "forward forwardprice fwd fwdprice | future futures futureprice futuresprice underlyingfuture | f",
    holds: areFigures,
  },
  yield: YIELD,
  borrow: { measure: "rate", names: "borrow borrowrate borrowcost borrowfee repo reporate" },
  ratio: {
    measure: "count",
    names: "ratio conversionratio entitlementratio subscriptionratio bezugsverhältnis",
    holds: (cells) => areFigures(cells) && new Set(cells).size < 4,
    doubt: (cells) =>
      cells.some((cell) => figureIn(cell) !== 1)
        ? 'says that a price is not for one share. Convert the prices, and add "columns=ratio:none" to the options.'
        : undefined,
  },
  exercise: EXERCISE,
  asOf: {
    ...AS_OF,
    names: `${AS_OF.names} | timestamp | datetime | date | tradedate traddt | effectivedate snapshot cob cobdate businessdate datum`,
  },
  time: { measure: "text", names: "quotetime asoftime snapshottime timeofday" },
  lastTraded: { measure: "text", names: "lasttradedate lasttradetime lasttradedatetime" },
} satisfies Record<string, RoleDeclaration>;

export type ChainRole = keyof typeof ROLES;
