// The points of a curve: times and zero rates, down two columns or along two rows.
import { type InputCell, isBlankOrZero, isCellError, type Range } from "../cells/cell";
import { tenorIn } from "../cells/times";
import { EXPIRY, RATE, YEARS } from "./common-roles";
import { headingOf } from "./heading";
import { figureIn, isDateOrTenor, isFigure, isFilled, isSummaryLabel, isWord, type Row, textOf } from "./rows";
import type { RoleDeclaration, Vocabulary } from "./vocabulary";

const NOT_ZERO = /^(?:par|swap|f(?:or)?w(?:ar)?d|coupon|ytm)|discountfactor|^df$/;

const ROLES = {
  time: {
    measure: "time",
    names: `tenor term maturity time pillar | ${YEARS.names} | maturitydate enddate pillardate expiry expirydate | date`,
    doubt: (cells, column) => EXPIRY.doubt!(cells, column)?.replace(/, or name the column.*/, "."),
  },
  rate: {
    measure: "rate",
    names: `zerorate zero zerorates zeroyield zerocouponrate spotrate | ${RATE.names} rates yield yields dividendyield | mid value`,
    like: /rate$|yield$/,
    doubt: (_, { name }) =>
      NOT_ZERO.test(name) ? "does not hold zero rates, and a curve is not bootstrapped. Give zero rates." : undefined,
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
  const headings = rows.filter((row) => !data.includes(row)).flatMap((row) => row.map(headingOf));
  // These need saying in so many words.
  if (used.length !== 2 || headings.some((heading) => heading && (heading.unit || NOT_ZERO.test(heading.whole))))
    return undefined;
  const [time, rate] = data.some((row) => isTime(row[used[1]])) ? [used[1], used[0]] : used;
  return rows[0].map((_, index) => (index === time ? "time" : index === rate ? "rate" : undefined));
}

export const CURVE: Vocabulary<CurveRole> = {
  roles: ROLES,
  missing: (has) => (["time", "rate"] as const).filter((role) => !has(role)),
  holdsEntry(cellIn, row) {
    const [time, rate] = [cellIn("time"), cellIn("rate")];
    if (isFigure(time) || isTime(time) || isCellError(time)) return true;
    // A mistyped time must be refused, not dropped.
    return isWord(time) && !row.some(isSummaryLabel) && !isBlankOrZero(rate) && figureIn(rate) !== undefined;
  },
  unheaded,
};

/** The table with its times down a column, if they run along a row, as a central bank's download has them. */
export function timesDown(range: Range): Range {
  const top = range.slice(0, 10).findIndex((row) => row.filter((cell) => tenorIn(cell) !== undefined).length > 1);
  const isBare =
    range.length === 2 && range[0].length > 2 && range[0].slice(1).every((cell) => isFigure(cell) || isTime(cell));
  if (top < 0 && !isBare) return range;
  const rows = range.slice(Math.max(top, 0)).filter((row) => row.filter(isFilled).length > 1);
  const first = rows[0].findIndex((cell) => isFigure(cell) || isTime(cell));
  const labelOf = (row: Row): string => (first > 0 && isWord(row[0]) ? row[0] : "");
  const unitOf = (row: Row): string => (headingOf(labelOf(row))?.unit ? labelOf(row) : "");
  const header = rows.map((row, at) => unitOf(row) || (at === 0 ? "Tenor" : "Rate"));
  return [header, ...rows[0].slice(first).map((_, at) => rows.map((row) => row[first + at]))];
}
