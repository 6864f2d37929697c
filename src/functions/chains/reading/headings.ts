import type { InputCell } from "../../../cells/cell";
import { CALL, PUT, type Side } from "../../../engine/market/contract";

/** What a column can hold, and its names in lower case with no spaces. Where a table has several, the first wins. */
const NAMES = {
  strike: "strike strikeprice strikes strikepx strkpric strikepr exerciseprice exercise k",
  expiry:
    "expiration expirationdate expiry expirydate expdate expiredate expirydt xprydt exdate exp expires expirations " +
    "maturity maturitydate lasttradedateorcontractmonth lasttradingday expirygroup",
  days: "dte daystoexpiry daystoexpiration daystoexp daystomaturity days",
  type: "optiontype opttype optiontyp optntp callput putcall callorput putorcall cp pc cpflag right contracttype type side kind flag option",
  symbol:
    "contractsymbol optionsymbol occsymbol osisymbol occ osi optionticker contractname instrumentname localsymbol " +
    "optionroot contractid contract instrument financialinstrument optioncode symbol ticker code series",
  description: "description optiondescription name",
  root: "root rootsymbol tradingclass class underlyingsymbol underlyingticker actsymbol",
  bid: "bid bidprice bidpx bestbid bestbidprice bideod closebid closingbid bid1545 pxbid bids",
  ask: "ask askprice askpx bestask bestaskprice offer offerprice bestoffer askeod closeask closingask ask1545 pxask asks",
  mid: "mid midprice midpoint pxmid mark markprice",
  last:
    "last lastprice lastsale lastpx ltp lasttradedprice lasttradeprice pxlast latest optionprice marketprice premium " +
    "settle settlement settleprice settlementprice settlepr close closeprice closingprice clspric price lasttrade",
  spot:
    "spot spotprice underlyingprice underlyinglast underlyinglastprice underlyingspotprice underlyingvalue " +
    "underlyingclose underlyingmid undprice undrlygpric stockprice shareprice activeunderlyingprice indexprice " +
    "indexlevel currentprice underlying stock",
  asOf:
    "quotedatetime quotetimestamp quotereadtime asof asofdate quotedate snapshottime snapshotdate datadate " +
    "valuationdate pricingdate pricedate downloaddate quotetime timestamp datetime date tradedate traddt",
  time: "quotetime asoftime snapshottime timeofday",
  lastTraded: "lasttradedate lasttradetime lasttradedatetime",
} as const;

export type Role = keyof typeof NAMES;

export const PRICE_ROLES = ["bid", "ask", "mid", "last"] as const;
export type PriceRole = (typeof PRICE_ROLES)[number];

export interface Heading {
  readonly role: Role;
  /** Its place among the role's names. */
  readonly rank: number;
  /** Set where the name says whose column it is, as "Call Bid" does. */
  readonly side?: Side;
}

const HEADINGS = new Map<string, Heading[]>();
for (const [role, names] of Object.entries(NAMES) as [Role, string][])
  names.split(" ").forEach((name, rank) => HEADINGS.set(name, [...(HEADINGS.get(name) ?? []), { role, rank }]));

const LONGEST_HEADING = 60;

/** A name less its unit in brackets, and the ".1" or "_x" that a data frame adds to a repeated one. */
export function plainName(cell: InputCell): string {
  if (typeof cell !== "string" || cell.length > LONGEST_HEADING) return "";
  const bare = cell.toLowerCase().replace(/\((?:[^a-z]*[$€£¥₹]|[a-z]{3})\)|(?:[._]\d|_[xy])\s*$/g, (unit) => {
    return unit === "(put)" ? unit : "";
  });
  // A percentage of something is not that thing.
  return bare.replace(/[^a-z\d%]/g, "");
}

const sideOf = (word: string): Side => (word.startsWith("c") ? CALL : PUT);

/** The side that a cell such as "Calls" or "Put options" is a label for. */
export function labelIn(cell: InputCell): Side | undefined {
  const name = plainName(cell);
  return /^(?:(?:call|put)s?(?:options?)?|ce|pe)$/.test(name) ? sideOf(name) : undefined;
}

/** Every role that a name can stand for. */
export function headingsOf(name: string): readonly Heading[] {
  const known = HEADINGS.get(name);
  if (known) return known;
  for (const word of ["calls", "call", "puts", "put", "ce", "pe", "c", "p"]) {
    const rests = [
      name.startsWith(word) && name.slice(word.length),
      name.endsWith(word) && name.slice(0, -word.length),
    ];
    const headings = rests.flatMap((rest) => (rest && HEADINGS.get(rest)) || []);
    if (headings.length > 0) return headings.map((heading) => ({ ...heading, side: sideOf(word) }));
  }
  return [];
}
