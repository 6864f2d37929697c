// The columns of cash dividends: two bare ones, or a download with its record and payment dates.
import { type InputCell, isBlankOrZero } from "../../cells/cell";
import { datedIn } from "../../cells/times";
import { claimsByName } from "../columns";
import { UNDERLYING } from "../common-roles";
import { headingOf } from "../heading";
import { qualifierDoubt } from "../qualifiers";
import { figureIn, isDateOrTenor, isFigure, isFilled, isSummaryLabel, isWord, mostly, type Row, textOf } from "../rows";
import type { RoleDeclaration, Vocabulary } from "../vocabulary";
import { cashIn } from "./cash";

const OTHER_DATE = /pay|paid|declar|announc|zahl|paiement|pag[oa]|betaal/i;

const ROLES = {
  exDate: {
    measure: "time",
    names:
      "exdate exdividenddate exdivdate exeffdate exdividend exdiv exday xddate xd ex exdates dividendexdate extag " +
      "exdatum détachement 除息日 除权除息日 | years yrs yearstoexdate days daystoexdate months weeks " +
      "| date dates dividenddate effectivedate time t when datum fecha data zeit",
    like: /^(?:years|days|months|weeks|time)(?:to|until)ex|^ex(?!p).*date$|exdiv.*date|^(?:jahre|monate|tage|ann[ée]es|mois|jours|años|meses|días)$/,
    contradiction: (header) =>
      OTHER_DATE.test(header) && !/(?:\b|_)ex(?!p)/i.test(header)
        ? 'is not the day on which the price drops. Give the ex-dates, under "Ex-date".'
        : undefined,
  },
  amount: {
    measure: "money",
    names:
      "amount cashamount dividendamount dividend dividends divs cashdividend dividendpershare amountpershare dps " +
      "grossamount grossdividend | cash payout payment value adjdividend adjustedamount adjamount " +
      "| regular regulardividend ordinary ordinarydividend | betrag dividende montant importe dividendo | rate",
    like: /^(?:cash|dividend|distribution).*pershare$/,
    holds: (cells) => mostly(cells, (cell) => !datedIn(cell)),
  },
  special: {
    measure: "money",
    names: "special extra supplemental sonderdividende",
    like: /^(?:special|extra|supplement|bonus|variable)(?:al)?(?:dividend|amount|cash|dps|pershare)+s?$/,
    // A column of ones marks the rows that are special.
    holds: (cells) => cells.some((cell) => (figureIn(cashIn(cell).figure) ?? 1) !== 1),
  },
  kind: { measure: "text", names: "type dividendtype distributiontype kind" },
  currency: {
    measure: "text",
    names: "currency ccy curr currencyid währung devise | unit units",
    holds: (cells) => mostly(cells, isWord),
  },
  underlying: { ...UNDERLYING, names: `${UNDERLYING.names} symbol` },
} satisfies Record<string, RoleDeclaration>;

export type DividendRole = keyof typeof ROLES;

// A heading may hold a digit ("Q1 amount"), but does not start with one as a mistyped number or date would.
const isHeading = (cell: InputCell): boolean =>
  isWord(cell) && /^\s*\p{L}(?:\p{L}|\s*$)/u.test(cell) && !isDateOrTenor(cell) && !cashIn(cell).mark;

export const rolesIn = (row: Row): DividendRole[] => claimsByName(DIVIDENDS, row, []).map(({ role }) => role);

/** Two columns are the time and then the amount, unless their headers or their dates say otherwise. */
function unheaded(rows: readonly Row[]): (DividendRole | undefined)[] | undefined {
  const data = rows.filter((row) => row.some((cell) => isFigure(cell) || isDateOrTenor(cell)));
  const width = rows[0].length;
  const used = rows[0]
    .map((_, index) => index)
    .filter((index) => width === 2 || data.some((row) => isFilled(row[index])));
  if (used.length !== 2) return undefined;
  const header = rows.find((row) => used.every((index) => isHeading(row[index])));
  const texts = used.map((index) => textOf(header?.[index]));
  const headings = texts.map(headingOf);
  // These need saying in so many words: a percentage is no amount.
  if (headings.some((heading) => heading?.unit && heading.unit !== "years")) return undefined;
  const isTime = (place: number): boolean =>
    data.some((row) => isDateOrTenor(row[used[place]])) || headings[place]?.unit === "years";
  const isNamedTime = (place: number): boolean => rolesIn([texts[place]]).includes("exDate");
  const isNamedCash = /amount|cash|divid/i.test(texts[0]) && !/date|time/i.test(texts[0]) && !/amount/i.test(texts[1]);
  const isTurned =
    !isTime(0) &&
    (isTime(1) ||
      isNamedCash ||
      (!isNamedTime(0) && (isNamedTime(1) || (rolesIn(texts).join() === "amount" && rolesIn([texts[0]]).length > 0))));
  const [time, amount] = isTurned ? [1, 0] : [0, 1];
  if (qualifierDoubt(texts[amount], "amount", "money") ?? qualifierDoubt(texts[time], "exDate", "time"))
    return undefined;
  // Dates under a header that is not known may be those of payment.
  const isExDate = !header || isNamedTime(time) || /\bex\b|^ex[-_ ]?d/i.test(texts[time]);
  if (!isExDate && data.some((row) => datedIn(row[used[time]]))) return undefined;
  return rows[0].map((_, index) => (index === used[time] ? "exDate" : index === used[amount] ? "amount" : undefined));
}

export const DIVIDENDS: Vocabulary<DividendRole> = {
  roles: ROLES,
  missing: (has) => (["exDate", "amount"] as const).filter((role) => !has(role)),
  holdsEntry(cellIn, row, { block, entriesAbove }) {
    const [time, amount] = [cellIn("exDate"), cashIn(cellIn("amount")).figure];
    if (isFigure(time) || isDateOrTenor(time))
      return !isHeading(amount) || entriesAbove > 0 || Boolean(block.columns.amount?.header);
    if (row.some(isSummaryLabel) || isBlankOrZero(amount)) return false;
    return typeof amount === "object" || figureIn(amount) !== undefined;
  },
  unheaded,
};
