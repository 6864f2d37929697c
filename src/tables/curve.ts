// The points of a curve: times and zero rates, down two columns or along two rows.
import { type InputCell, isBlankOrZero, isCellError, type Range } from "../cells/cell";
import { tenorIn } from "../cells/times";
import { badInput } from "../refusal";
import { areFigures, EXPIRY, RATE, YEARS } from "./common-roles";
import { headingOf, keyOf, wordsOf } from "./heading";
import { figureIn, isDateOrTenor, isFigure, isFilled, isSummaryLabel, isWord, type Row, textOf } from "./rows";
import type { RoleDeclaration, Vocabulary } from "./vocabulary";

export const ZERO = /zero|spot|\bzc\b/i;
const NOT_ZERO = /\b(?:par|swaps?|irs|f(?:or)?w(?:ar)?ds?|coupon|ytm|cmt|constant maturity)(?:rates?|yields?)?\b/;
const FACTOR = /(?:disc(?:ount)?fact(?:ors?)?|^dfs?|^(?:zero|zc)(?:coupon)?(?:bond)?prices?)$/;

/** Whether a header or a title speaks of rates that are not zero rates. */
export const namesOtherRates = (text: string): boolean => NOT_ZERO.test(wordsOf(text).join(" ")) && !ZERO.test(text);

const ROLES = {
  time: {
    measure: "time",
    names: `tenor term maturity time pillar | ${YEARS.names} | maturitydate enddate pillardate expiry expirydate | date`,
    doubt: (cells, column) => EXPIRY.doubt!(cells, column)?.replace(/, or name the column.*/, "."),
  },
  rate: {
    measure: "rate",
    names: `zerorate zero zerorates zeroyield zerocouponrate spotrate | ${RATE.names} rates yield yields dividendyield | mid value`,
    like: /rate$|yield$|^(?:zero|(?:zero|spot)?rate)(?:annual|semi|quarterly|cont|simple|comp|act\d)/,
    holds: (cells, { tier }) => tier < 3 || areFigures(cells),
    contradiction(header) {
      if (FACTOR.test(keyOf(header))) return `holds discount factors. Name it as "columns=discount:${header}".`;
      return namesOtherRates(header)
        ? "does not hold zero rates, and a curve is not bootstrapped. Give zero rates."
        : undefined;
    },
  },
  discount: {
    measure: "count",
    names: "discountfactor discountfactors df | discount",
    like: FACTOR,
    holds: (cells, { name }) =>
      name !== "discount" || cells.some((cell) => figureIn(cell)! > 0.5 && figureIn(cell)! < 1.1),
  },
  compounding: { measure: "text", names: "compounding compound frequency" },
  basis: { measure: "text", names: "basis daycount daycounter dcc" },
} satisfies Record<string, RoleDeclaration>;

export type CurveRole = keyof typeof ROLES;

/** The money market's names for its shortest terms, as tenors. */
const SHORT_TERMS: Readonly<Record<string, string>> = { on: "1d", overnight: "1d", tn: "2d", sw: "1w" };

export const shortTermIn = (cell: InputCell): string | undefined => {
  const key = textOf(cell).toLowerCase().replace("/", "");
  return Object.hasOwn(SHORT_TERMS, key) ? SHORT_TERMS[key] : undefined;
};

const isTime = (cell: InputCell): boolean => isDateOrTenor(cell) || shortTermIn(cell) !== undefined;

/** Two columns are the time and then the rate, unless the second holds the tenors. */
function unheaded(rows: readonly Row[]): (CurveRole | undefined)[] | undefined {
  const data = rows.filter((row) => row.some((cell) => isFigure(cell) || isTime(cell)));
  const used = rows[0].map((_, index) => index).filter((index) => data.some((row) => isFilled(row[index])));
  const texts = rows.filter((row) => !data.includes(row)).flatMap((row) => row.map(textOf));
  // These need saying in so many words.
  if (used.length !== 2 || texts.some((text) => headingOf(text)?.unit ?? FACTOR.test(keyOf(text)))) return undefined;
  const [time, rate] = data.some((row) => isTime(row[used[1]])) ? [used[1], used[0]] : used;
  return rows[0].map((_, index) => (index === time ? "time" : index === rate ? "rate" : undefined));
}

export const CURVE: Vocabulary<CurveRole> = {
  roles: ROLES,
  missing: (has) => (["time", "rate"] as const).filter((role) => !has(role) && (role === "time" || !has("discount"))),
  holdsEntry(cellIn, row) {
    const [time, rate] = [cellIn("time"), cellIn("rate") ?? cellIn("discount")];
    if (isFigure(time) || isTime(time) || isCellError(time)) return true;
    // A mistyped time must be refused, not dropped.
    return isWord(time) && !row.some(isSummaryLabel) && !isBlankOrZero(rate) && figureIn(rate) !== undefined;
  },
  unheaded,
};

/** The US Treasury's download: a date, then yields to two decimals under "1 Mo" to "30 Yr". */
function checkNotTreasury([label, ...tenors]: Row, yields: Row): void {
  const isTreasury =
    textOf(label) === "Date" &&
    tenors.filter((cell) => /^\d+ (?:Mo|Yr)$/.test(textOf(cell))).length > 3 &&
    yields.filter(isFigure).every((cell) => /^\d+(?:\.\d\d?)?$/.test(textOf(cell)));
  if (isTreasury)
    throw badInput(
      "points is laid out as the Treasury's par yields, in points, and a curve is not bootstrapped. Give zero rates, as percentages such as 4.2%.",
    );
}

/** The table with its times down a column, if they run along a row, as a central bank's download has them. */
export function timesDown(range: Range): Range {
  const top = range.slice(0, 10).findIndex((row) => row.filter((cell) => tenorIn(cell) !== undefined).length > 1);
  const isBare =
    range.length === 2 && range[0].length > 2 && range[0].slice(1).every((cell) => isFigure(cell) || isTime(cell));
  if (top < 0 && !isBare) return range;
  const rows = range.slice(Math.max(top, 0)).filter((row) => row.filter(isFilled).length > 1);
  checkNotTreasury(rows[0], rows[1]?.slice(1) ?? []);
  const first = rows[0].findIndex((cell) => isFigure(cell) || isTime(cell));
  const labelOf = (row: Row): string => (first > 0 && isWord(row[0]) ? row[0] : "");
  const header = rows.map(labelOf).map((label, at) => {
    if (headingOf(label)?.unit ?? FACTOR.test(keyOf(label))) return label;
    return at === 0
      ? "Tenor"
      : ZERO.test(label) || namesOtherRates(label) || /comp/i.test(label)
        ? `${label} rate`
        : "Rate";
  });
  const titles = range
    .slice(0, Math.max(top, 0))
    .map((row) => header.map((_, at) => (at ? null : row.map(textOf).join(" "))));
  return [...titles, header, ...rows[0].slice(first).map((_, at) => rows.map((row) => row[first + at]))];
}
