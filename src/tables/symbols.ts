import { serialOf } from "../cells/calendar";
import { datesIn, type WrittenDate } from "../cells/date-spellings";
import { exactly } from "../cells/dates";
import { CALL, PUT, type Side } from "../engine/market/contract";

/** What a contract's symbol says of it. */
export interface ContractName {
  readonly root: string;
  readonly expiry: WrittenDate;
  readonly side: Side;
  readonly strike: number;
  /** Where the spelling gives the market away. */
  readonly venue?: "united states" | "crypto";
}

const sideOf = (word: string): Side => (/^c/i.test(word) ? CALL : PUT);

/** "AAPL  260320C00150000", or as brokers shorten it: ".AAPL260320C150", "-AAPL260320C152.5". */
function occName(text: string): ContractName | undefined {
  const match = /^(?:O:|[.+-])?([A-Z][A-Z\d./]{0,6}?)[\s_]*(\d\d)(\d\d)(\d\d)([CP])(\d+(?:\.\d+)?)$/i.exec(text);
  const expiry = match && serialOf(2000 + Number(match[2]), Number(match[3]), Number(match[4]));
  if (!match || !expiry) return undefined;
  const strike = Number(match[6]) / (/^\d{8}$/.test(match[6]) ? 1000 : 1);
  return { root: match[1], expiry: exactly(expiry), side: sideOf(match[5]), strike, venue: "united states" };
}

/** OPRA's, "IBM1327L125": year, day, a letter for the month and side, and the strike. Cboe's added "13 Dec 125.00" and the exchange. */
function opraName(text: string): ContractName | undefined {
  const match = /^(?:.*?([\d.]+) \()?([A-Z]+\d?)(\d\d)(\d\d)([A-X])(\d+(?:\.\d+)?)(-\w+)?\)?$/.exec(text);
  if (!match) return undefined;
  const [, spelt, root, year, day, letter, strike, exchange = ""] = match;
  const place = letter.charCodeAt(0) - "A".charCodeAt(0);
  const expiry = serialOf(2000 + Number(year), (place % 12) + 1, Number(day));
  // China's "IO2703C4000" has the same form, with a month where the day is. Options in the United States expire on weekdays.
  if (!expiry || (!spelt && (expiry % 7 < 2 || (/[CP]/.test(letter) && Number(day) <= 12)))) return undefined;
  const side = place < 12 ? CALL : PUT;
  return {
    root: root + exchange,
    expiry: exactly(expiry),
    side,
    strike: Number(spelt ?? strike),
    venue: "united states",
  };
}

/** Spellings whose date is bare figures or runs into the strike. Each has its parts as named groups. */
const RUN_TOGETHER: readonly (readonly [RegExp, ContractName["venue"]])[] = [
  // TD Ameritrade: "AAPL_031927C150".
  [
    /^(?<root>[A-Z]{1,6})_(?<month>0\d|1[0-2])(?<day>\d\d)(?<year>\d\d)(?<side>[CP])(?<strike>[\d.]{1,7})$/,
    "united states",
  ],
  // OKX and Binance: "BTC-USD-270319-90000-C".
  [/^(?<root>[A-Z]+)(?:-USD\w?)?-(?<year>\d\d)(?<month>\d\d)(?<day>\d\d)-(?<strike>[\d.]+)-(?<side>[CP])$/, "crypto"],
  // Delta Exchange: "C-BTC-90000-190327". Its options end at noon UTC, so the usual close is not theirs.
  [/^(?<side>[CP])-(?<root>[A-Z]+)-(?<strike>[\d.]+)-(?<day>\d\d)(?<month>\d\d)(?<year>\d\d)$/, undefined],
];

function runTogetherName(text: string): ContractName | undefined {
  for (const [spelling, venue] of RUN_TOGETHER) {
    const { root, year, month, day, side, strike } = spelling.exec(text)?.groups ?? {};
    const expiry = root && serialOf(2000 + Number(year), Number(month), Number(day));
    if (expiry) return { root, expiry: exactly(expiry), side: sideOf(side), strike: Number(strike), venue };
  }
  return undefined;
}

const STRIKE = "\\$?(?<strike>\\d+(?:,\\d{3})*(?:\\.\\d+)?)";
const SIDE = "(?<side>call|put|ce|pe|c|p)";
const AFTER_DATE = [`${STRIKE}[\\s|_-]*${SIDE}`, `${SIDE}[\\s|_-]*${STRIKE}`].map(
  (spelling) => new RegExp(`^[\\s|_-]+${spelling}(?![\\w.,])`, "i"),
);

/** A root, a date, and the strike and side: "AAPL Mar 20 '26 $150 Call", "BTC-27MAR26-70000-C". */
function describedName(text: string): ContractName | undefined {
  const [expiry] = datesIn(text);
  const groups = expiry && AFTER_DATE.map((spelling) => spelling.exec(text.slice(expiry.end))).find(Boolean)?.groups;
  if (!groups) return undefined;
  return {
    root: text.slice(0, expiry.start).replace(/[\s|_-]+$/, ""),
    expiry,
    side: sideOf(groups.side),
    strike: Number(groups.strike.replaceAll(",", "")),
    venue: /^\w+-\d+[A-Z]{3}\d\d-[\d.]+-[CP]\b/i.test(text) ? "crypto" : undefined,
  };
}

const LONGEST_SYMBOL = 80;

export function contractNameIn(cell: unknown): ContractName | undefined {
  if (typeof cell !== "string" || cell.length > LONGEST_SYMBOL || !/\d/.test(cell)) return undefined;
  const text = cell.trim();
  const name = runTogetherName(text) ?? occName(text) ?? opraName(text) ?? describedName(text);
  return name && name.strike > 0 ? name : undefined;
}

/** Whether a column's strike is the symbol's. Some vendors list strikes in thousandths, as the symbol has them. */
export const strikeAgrees = (strike: number, name: ContractName): boolean =>
  [1, 1000, 0.001].some((scale) => Math.abs(strike / (scale * name.strike) - 1) < 1e-3);
