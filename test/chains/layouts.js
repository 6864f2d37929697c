// One set of made-up quotes, written in the layouts that brokers and vendors save.
import { contracts } from "./market.js";

export const SPOT = 1250;
/** 20 March and 5 June 2026: the second has two readings when written in figures. */
const EXPIRIES = [46101, 46178];

export const QUOTES = contracts({ spot: SPOT, expiries: EXPIRIES, strikes: [1200, 1237.5, 1275, 1300] });
const lines = QUOTES.filter(({ side }) => side > 0).map((call, index) => ({
  ...call,
  call,
  put: QUOTES[2 * index + 1],
}));

const MONTHS = { 2: "March", 5: "June" };

/** A date in a pattern such as "DD MMM YY". */
function spelt(pattern, { expiry }) {
  const date = new Date((expiry - 25569) * 864e5);
  const [year, month, day] = date.toISOString().slice(0, 10).split("-");
  const name = MONTHS[date.getUTCMonth()];
  const parts = {
    YYYY: year,
    YY: year.slice(2),
    MMMM: name,
    MMM: name.slice(0, 3),
    MM: month,
    DD: day,
    D: Number(day),
  };
  return pattern.replace(/Y+|M+|D+/g, (part) => parts[part]);
}

const letter = ({ side }) => (side > 0 ? "C" : "P");
const occ = (quote, root = "XYZ") =>
  root + spelt("YYMMDD", quote) + letter(quote) + String(1000 * quote.strike).padStart(8, "0");
const both = ({ bid, ask }, between = ",") => bid.toFixed(2) + between + ask.toFixed(2);
const grouped = (value, locale = "en-US") =>
  value.toLocaleString(locale, { minimumFractionDigits: 2, maximumFractionDigits: 2 });
const byExpiry = (list, section) => EXPIRIES.flatMap((expiry) => section(list.filter((one) => one.expiry === expiry)));
const firstOnly = (list) => list.filter(({ expiry }) => expiry === EXPIRIES[0]);
const AS_OF = "2026-03-02 10:30";

/** `asOf` and `options` are what the file leaves out. `hasSpot` is false where the quotes must imply it. */
export const LAYOUTS = {
  cboe: {
    lines: [
      "",
      "XYZ INDEX,Last: 1250.0001,Change:  -4.43",
      '"Date: March 2, 2026 at 4:30 PM GMT+1",Bid: 1249,Ask: 1251,Size: 1*1,Volume: 0',
      "Expiration Date,Calls,Last Sale,Net,Bid,Ask,Volume,IV,Strike,Puts,Last Sale,Net,Bid,Ask,Volume,IV",
      ...lines.map(
        (l) =>
          `Fri ${spelt("MMM DD YYYY", l)},${occ(l.call)},9,-1,${both(l.call)},7,0.2,${l.strike.toFixed(2)},${occ(l.put)},9,1,${both(l.put)},7,0.2`,
      ),
    ],
  },
  "cboe before 2019": {
    lines: [
      "XYZ (Xyz Inc.),1250.00,-9.82,",
      "Mar 02 2026 @ 10:30 ET,Bid,1249.6,Ask,1250.4,Size,2x1,Vol,46843,",
      "Calls,Last Sale,Net,Bid,Ask,Vol,Open Int,Puts,Last Sale,Net,Bid,Ask,Vol,Open Int,",
      ...lines.map((l) =>
        [l.call, l.put]
          .map((quote) => {
            const code = { 46101: "CO", 46178: "FR" }[l.expiry][quote.side > 0 ? 0 : 1];
            return `${spelt("YY MMM", l)} ${l.strike.toFixed(2)} (XYZ${spelt("YYDD", l)}${code}${l.strike}),0.0,0.0,${both(quote)},0,0,`;
          })
          .join(""),
      ),
    ],
  },
  yfinance: {
    lines: [
      ",contractSymbol,lastTradeDate,strike,lastPrice,bid,ask,impliedVolatility,inTheMoney,stockPrice,date",
      ...QUOTES.map(
        (q, index) =>
          `${index},${occ(q)},2026-02-${10 + index} 14:36:26+00:00,${q.strike},9.0,${both(q)},0.3,True,1250.0,2026-03-02 15:30:00+00:00`,
      ),
    ],
  },
  "yahoo's page": {
    asOf: AS_OF,
    hasSpot: false,
    lines: [1, -1].flatMap((side) => [
      side > 0 ? "Calls" : "Puts",
      "Contract Name\tLast Trade Date (EST)\tStrike\tLast Price\tBid\tAsk\t% Change\tImplied Volatility",
      ...QUOTES.filter((q) => q.side === side).map(
        (q) => `${occ(q)}\t2/27/2026 3:59 PM\t${grouped(q.strike)}\t-\t${both(q, "\t")}\t-1.2%\t25.00%`,
      ),
      "",
    ]),
  },
  nasdaq: {
    asOf: AS_OF,
    hasSpot: false,
    lines: [
      ",Calls,,,,,,Puts,,,,",
      "Exp. Date,Last,Change,Bid,Ask,Open Int.,Strike,Last,Change,Bid,Ask,Open Int.",
      ...byExpiry(lines, (list) => [
        `"${spelt("MMMM D, YYYY", list[0])}"`,
        ...list.map((l) => `${spelt("MMM D", l)},--,--,${both(l.call)},--,${l.strike},--,--,${both(l.put)},12`),
      ]),
    ],
  },
  nse: {
    asOf: AS_OF,
    options: "expiry=20-Mar-2026",
    hasSpot: false,
    count: 8,
    lines: [
      "CALLS,,PUTS",
      ",OI,CHNG IN OI,IV,LTP,BID QTY,BID,ASK,ASK QTY,STRIKE,BID QTY,BID,ASK,ASK QTY,LTP,IV,CHNG IN OI,OI,",
      ...firstOnly(lines).map(
        (l) => `,"2,54,729",-,-,-,65,${both(l.call)},"1,300","${grouped(l.strike)}",65,${both(l.put)},65,-,20.9,-,-,`,
      ),
    ],
  },
  thinkorswim: {
    lines: [
      "Stock quote and option quote for XYZ on 3/2/26 10:30:00",
      "",
      "UNDERLYING",
      "LAST,LX,Net Chng,BID,BX,ASK,AX,Size,Volume",
      '1250.00,Q,0,1249.90,P,1250.10,Q,1 x 2,"1,000,300"',
      ...byExpiry(lines, (list) => [
        "",
        `${spelt("D MMM YY", list[0]).toUpperCase()}  (${list[0].expiry - 46083})  100 (Weeklys)`,
        ",,Impl Vol,LAST,LX,BID,ASK,AX,Exp,Strike,BID,ASK,AX,Impl Vol,LAST,LX,,",
        ...list.map(
          (l) =>
            `,,25.00%,<empty>,,${both(l.call)},C,${spelt("D MMM YY", l).toUpperCase()},${l.strike},${both(l.put)},Z,--,<empty>,,,`,
        ),
      ]),
    ],
  },
  barchart: {
    options: "expiry=2026-03-20",
    hasSpot: false,
    count: 8,
    lines: [
      'Strike,Moneyness,Bid,Mid,Ask,Latest,%Change,"Open Int",IV,Type,Time',
      ...firstOnly(QUOTES).map(
        (q) =>
          `"${grouped(q.strike)}",+1.72%,${both(q, ",9.99,")},N/A,unch,129,43.04%,${q.side > 0 ? "Call" : "Put"},02/27/26`,
      ),
      '"Downloaded from Barchart.com as of 03-02-2026 09:30am CST"',
    ],
  },
  "interactive brokers": {
    asOf: AS_OF,
    lines: [
      "Symbol,SecType,LastTradeDateOrContractMonth,Strike,Right,Bid Size,Bid,Ask,Last,UndPrice",
      ...QUOTES.map((q) => `XYZ,OPT,${spelt("YYYYMMDD", q)},${q.strike},${letter(q)},10,${both(q)},-1,1250`),
    ],
  },
  "descriptions alone": {
    lines: [
      "Symbol,Last,Change",
      "XYZ,1250.00,-2.10",
      "Quotes as of,2026-03-02 10:30",
      "",
      "Symbol,Description,Bid ($),Ask ($)",
      ...QUOTES.map((q) => `XYZ,XYZ ${spelt("MMM DD 'YY", q)} $${q.strike} ${q.type},$${both(q, ",$")}`),
      "Total,,$700.10,$720.10",
    ],
  },
  "sections, with the puts on the left": {
    lines: [
      "Underlying price:,1250,,As of:,2 Mar 2026 10:30",
      ...byExpiry(lines, (list) => [
        `Expires ${spelt("MMM DD 'YY", list[0])}`,
        "PUTS,,,Strike,CALLS,,",
        "Last,Bid,Ask,,Bid,Ask,Last",
        ...list.map((l) => `0,${both(l.put)},${l.strike},${both(l.call)},0`),
      ]),
    ],
  },
  "no labels, with the puts on the left and merged expiries": {
    asOf: AS_OF,
    hasSpot: false,
    lines: [
      "Maturity,Strike,Bid,Offer,Bid.1,Offer.1",
      ...lines.map(
        (l, index) => `${index % 4 ? "" : spelt("MM/DD/YYYY", l)},${l.strike},${both(l.put)},${both(l.call)}`,
      ),
    ],
  },
  optionsdx: {
    lines: [
      "[QUOTE_READTIME], [QUOTE_DATE], [UNDERLYING_LAST], [EXPIRE_DATE], [DTE], [C_SIZE], [C_BID], [C_ASK], [STRIKE], [P_BID], [P_ASK], [STRIKE_DISTANCE]",
      ...lines.map(
        (l) =>
          `${AS_OF}, 2026-03-02, 1250.000000, ${spelt("YYYY-MM-DD", l)}, 9, 1 x 2, ${both(l.call, ", ")}, ${l.strike.toFixed(6)}, ${both(l.put, ", ")}, 50`,
      ),
    ],
  },
  "decimal commas": {
    lines: [
      "Spot: 1.250,00;Date: 02.03.2026 10:30",
      "Type;Expiry;Strike;Bid;Ask",
      ...QUOTES.map((q) =>
        [
          letter(q),
          spelt("DD.MM.YYYY", q),
          q.strike.toLocaleString("de"),
          grouped(q.bid, "de"),
          grouped(q.ask, "de"),
        ].join(";"),
      ),
    ],
  },
};
