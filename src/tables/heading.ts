// One cell of a header: the names that it may be a spelling of, and its unit.
import type { InputCell } from "../cells/cell";

/** What a column's numbers are, which decides the units that its header may name. */
export type Measure = "text" | "contract" | "date" | "time" | "rate" | "money" | "count";

/** A time is a date, a tenor or a number of years. */
export const isDated = (measure: Measure): boolean => measure === "date" || measure === "time";

export const isNumeric = (measure: Measure): boolean =>
  measure !== "text" && measure !== "contract" && measure !== "date";

interface UnitDeclaration {
  readonly measures: readonly Measure[];
  /** A number in this unit is this many years, decimals or units of money. */
  readonly size: readonly [times: number, over: number];
  /** In brackets, or at the end of the header. */
  readonly marked: RegExp;
  /** Anywhere in the header, where it is part of the name. */
  readonly named?: RegExp;
}

const time = (over: number, marked: RegExp, named: RegExp, times = 1): UnitDeclaration => ({
  measures: ["time"],
  size: [times, over],
  marked,
  named,
});

const UNITS = {
  percent: { measures: ["rate"], size: [1, 100], marked: /^(?:%|pct|per ?cent(?:age)?|points|pts)(?: ?p\.? ?a\.?)?$/ },
  "basis points": { measures: ["rate"], size: [1, 10_000], marked: /^(?:bps?|basis points?)$/ },
  cents: { measures: ["money"], size: [1, 100], marked: /^(?:cents?|cts|¢)$/ },
  thousands: { measures: ["money", "count"], size: [1000, 1], marked: /^[$€£¥]? ?(?:k|['’]?000s?|thousands)$/ },
  millions: { measures: ["money", "count"], size: [1e6, 1], marked: /^[$€£¥]? ?(?:mm|mn|millions)$|^[$€£¥]m$/ },
  coin: { measures: ["money"], size: [1, 1], marked: /^(?:btc|xbt|eth|coins?)$/ },
  "trading days": time(
    252,
    /^(?:(?:trading|business|bus\.?|working) days|bd|bdays)$/,
    /(?:trading|business|bus|work|working|^b)days|handelstage/,
  ),
  days: time(
    365,
    /^(?:d|days?|calendar days)$/,
    /days|^dt[em](?:$|trad|bus|cal)|^(?:tage|jours|d[ií]as|giorni|dagen)$/,
  ),
  weeks: time(365, /^(?:w|wks?|weeks?)$/, /weeks|^(?:wochen|semaines|semanas)$/, 7),
  months: time(12, /^(?:m|mos?|mths?|months?)$/, /months|mths|^(?:monate|mois|meses|mesi|maanden)$/),
  years: time(1, /^(?:y|yrs?|years?)$/, /years|yrs|yearfrac|^(?:jahre|ann[ée]es|ans|a[ñn]os|anni|jaren)$/),
} satisfies Record<string, UnitDeclaration>;

export type Unit = keyof typeof UNITS;

const DECLARED = Object.entries(UNITS) as [Unit, UnitDeclaration][];

export const unitSuits = (unit: Unit, measure: Measure): boolean =>
  (UNITS[unit].measures as readonly Measure[]).includes(measure);

export const inPlainUnits = (value: number, unit: Unit): number =>
  // Rounding keeps 5.1 percent the same double as 0.051.
  unitSuits(unit, "rate")
    ? Number((value / UNITS[unit].size[1]).toPrecision(15))
    : (value * UNITS[unit].size[0]) / UNITS[unit].size[1];

export interface Heading {
  /** Lower case with no spaces or marks, as a vocabulary lists its names. */
  readonly whole: string;
  /** The same without its unit, then with abbreviations spelt out and with two words turned round. */
  readonly stems: readonly string[];
  readonly unit?: Unit;
}

/** Brackets that change nothing here: a currency, a time zone, a scale that is held against the data. */
const PLAIN_BRACKET =
  /^(?:[a-z]{0,2}[$€£¥₹]|(?!put|vol|qty|bid|ask|lot)[a-z]{3}|rs\.?|p|pence|decimal|trading|business|working|calendar|252|365|annual(?:i[sz]ed)?|p\.a\.|(?:[$€£¥₹]|usd)? ?(?:per |\/ ?)(?:share|unit)|[x*×] ?1,?000)$/;

// prettier-ignore
const SPELT_OUT: Readonly<Record<string, string>> = {
  dt: "date", px: "price", prc: "price", pr: "price", pric: "price", exp: "expiry", expir: "expiry", expire: "expiry",
  expiration: "expiry", xpry: "expiry", strk: "strike", opt: "option", typ: "type", und: "underlying",
  undl: "underlying", ul: "underlying", qty: "quantity", div: "dividend", dvd: "dividend", yld: "yield", amt: "amount",
  imp: "implied", impl: "implied", volatility: "vol", volt: "vol", cf: "", the: "", usd: "", eur: "", gbp: "",
};

const LONGEST_HEADING = 60;

export const keyOf = (text: string): string => text.toLowerCase().replace(/[^\p{L}\d%#]/gu, "");

export const wordsOf = (text: string): string[] =>
  text
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .split(/[^\p{L}\d%#]+/u);

/** Said anywhere in the header of a count of days, as in "Days (trading)". */
const TRADING = /(?<!last )\b(?:trading|business|bus|working|252)\b/;

export const unitMarked = (text: string): Unit | undefined => DECLARED.find(([, { marked }]) => marked.test(text))?.[0];

function withoutUnit(text: string): { stem: string; unit?: Unit } {
  const bracket = /^(.*\S)\s*[([]\s*(?:in )?([^()[\]]*?)\s*[)\]]\s*$/i.exec(text);
  if (bracket) {
    const inside = bracket[2].toLowerCase();
    const unit = unitMarked(inside);
    return unit || PLAIN_BRACKET.test(inside) ? { stem: bracket[1], unit } : { stem: text };
  }
  const [, stem = text, last = ""] = /^(.*?[^\s_,])(?:[\s_,]+(?:in[\s_])?|(?=%))(%|[a-z]{2,})\s*$/i.exec(text) ?? [];
  const unit = unitMarked(last.toLowerCase());
  // "Expiry Month" is a part of a date, where "Expiry Months" is a count of them.
  if (unit && !/^(?:day|week|month|year)$/i.test(last)) return { stem, unit };
  return /^\s*%\s*\S/.test(text) ? { stem: text.replace("%", ""), unit: "percent" } : { stem: text };
}

export function headingOf(cell: InputCell): Heading | undefined {
  if (typeof cell !== "string" || cell.length > LONGEST_HEADING || !/[\p{L}#]/u.test(cell)) return undefined;
  // A data frame adds ".1" or "_x" to a name that is repeated.
  const text = cell.trim().replace(/(?:[._]\d|_[xy])$/, "");
  const { stem, unit } = withoutUnit(text);
  const words = wordsOf(stem)
    .map((word) => (Object.hasOwn(SPELT_OUT, word) ? SPELT_OUT[word] : word))
    .filter(Boolean);
  const whole = keyOf(text);
  const stems = [keyOf(stem), words.join(""), ...(words.length === 2 ? [words[1] + words[0]] : [])];
  const written = unit ?? DECLARED.find(([, { named }]) => named?.test(whole))?.[0];
  return {
    whole,
    stems: [...new Set(stems)],
    unit: written === "days" && TRADING.test(wordsOf(text).join(" ")) ? "trading days" : written,
  };
}
