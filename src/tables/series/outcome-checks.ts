// Columns that stand where a P&L belongs but are none, and columns that must not be added up.
import { quoted } from "../../cells/cell";
import { badInput, rounded } from "../../refusal";
import { wordsOf } from "../heading";
import { type Paced, paced } from "../paced";
import { isTotalLabel, textOf } from "../rows";
import { CURRENCY_CODES } from "./amounts";
import { type Grid, headOf, nameOf, seriesAt } from "./grid";
import { hasBothSigns, levelOf } from "./levels";
import type { Series } from "./series";
import { isRunningHeader } from "./totals";

const LOSS = /\b(?:loss(?:es)?|verluste?|pertes?|p[ée]rdidas?)\b|损失|損失/;
const NOT_ONLY_LOSS = /\b(?:profits?|gains?|wins?|income|p|pnl|pl|stop|gewinne?|ganancias?)\b/;
const LEVEL = /\b(?:nav|aum|balance|price|close|value|level|mv)\b/;
const STATISTIC = /\b(?:[cs]?va ?r\d*|es\d*|shortfall|at risk|limit|exposure|notional|volume|vol|volatility|stdev)\b/;

const IF_IT_IS = "If it is a P&L with profits positive, select its numbers alone.";

/** What is wrong with a column as a P&L, and what to do. */
function faultOf(header: string, values: Float64Array, isDated: boolean): string | undefined {
  const words = wordsOf(header).join(" ");
  if (LOSS.test(words) && !NOT_ONLY_LOSS.test(words) && values.some((value) => value > 0))
    return "may count a loss as positive, where a profit must be. If it does, give its numbers with a minus sign, as in -B2:B251.";
  if (values.length < 5) return undefined;
  if (STATISTIC.test(words) && !hasBothSigns(values))
    return "looks like a statistic, as it never changes sign. Leave it out.";
  const changes = "Leave it out, or give its changes from row to row.";
  if (isDated && isRunningHeader(header)) return `is headed as a running total. ${changes}`;
  const level = levelOf(values);
  if (!level || level.moves > 0.02) return undefined;
  // Outcomes that were sorted move slowly too, so it takes two signs of three.
  const signs = [isDated, LEVEL.test(words), values.length >= 10 && level.roughness < 1];
  const isSorted = [1, -1].some((sign) =>
    values.every((value, at) => at === 0 || sign * (value - values[at - 1]) >= 0),
  );
  if (signs.filter(Boolean).length < 2 || (isSorted && !isDated)) return undefined;
  return `looks like a level, such as a price or a fund's value, near ${rounded(level.median)}. ${changes}`;
}

export function* refuseOtherFigures(name: string, series: Series): Paced<void> {
  const isDated = series.kinds.includes("date");
  if (!isDated && !series.frame.headers) return;
  const head = headOf(series);
  const numbersAt = (column: number): Float64Array => seriesAt(head, column).filter((value) => !Number.isNaN(value));
  const faults = yield* paced(series.headers, (header, column) => faultOf(header, numbersAt(column), isDated), 10);
  const column = faults.findIndex(Boolean);
  if (column >= 0) throw badInput(`In ${name}, ${nameOf(series, column)} ${faults[column]} ${IF_IT_IS}`);
}

const SYMBOLS: Readonly<Record<string, string>> = { $: "USD", "€": "EUR", "£": "GBP", "¥": "JPY", "₹": "INR" };
// A code alone may head the desk that trades that currency.
const CURRENCY = new RegExp(`[$€£¥₹]|(?<=\\S[\\s_]|[([])(?:${CURRENCY_CODES})(?![A-Z])`);

export function refuseMixedCurrencies(name: string, { frame, rows, columns, headers }: Series): void {
  const currencies = headers.flatMap((header, column) => {
    const [mark] = CURRENCY.exec(header) ?? CURRENCY.exec(textOf(frame.rows[rows[0]]?.[columns[column]])) ?? [];
    return mark ? (SYMBOLS[mark] ?? mark) : [];
  });
  const [first, second] = new Set(currencies);
  if (second)
    throw badInput(
      `${name} has columns in ${first} and in ${second}. Convert them to one currency, or use "by=column". If they are in one already, select the numbers without their headers.`,
    );
}

const MOST_PARTS = 30;
/** Rounded parts add up to within this share of their total. */
const ROUNDING = 2e-3;

/** Whether a column is the sum of two or more that stand next to it, or of all the others. */
function isSumOfNeighbours(series: readonly Float64Array[], column: number, whole: Float64Array): boolean {
  const total = series[column];
  const tolerance = ROUNDING * total.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const matches = (sums: Float64Array, times = 1): boolean =>
    tolerance > 0 && sums.every((sum, at) => Math.abs(sum - times * total[at]) <= tolerance);
  const isSumTowards = (step: number): boolean => {
    const sums = new Float64Array(total.length);
    for (let parts = 1; parts <= MOST_PARTS && series[column + step * parts]; parts++) {
      series[column + step * parts].forEach((value, at) => (sums[at] += value));
      if (parts > 1 && matches(sums)) return true;
    }
    return false;
  };
  return matches(whole, 2) || isSumTowards(-1) || isSumTowards(1);
}

/** A forward is the sum of a call and a short put, so a sum under any other name may be a part after all. */
export function* refuseTotals(name: string, grid: Grid): Paced<void> {
  if (grid.columns.length < 3 || grid.rows.length < 5 || !grid.headers.some(Boolean)) return;
  const head = headOf(grid, 100);
  const series = yield* paced(grid.columns, (_, column) => seriesAt(head, column).map((value) => value || 0));
  const whole = series[0].map((_, at) => series.reduce((sum, values) => sum + values[at], 0));
  const isTotal = (header: string, column: number): boolean =>
    isTotalLabel(header) || isSumOfNeighbours(series, column, whole);
  const column = (yield* paced(grid.headers, isTotal, 20)).indexOf(true);
  if (column >= 0)
    throw badInput(
      `In ${name}, ${quoted(grid.headers[column])} looks like a total of other columns, so "by=sum" would count them twice. Leave it out, as with "columns=ignore:${grid.columns[column] + 1}". If it is a part, select the numbers without their headers.`,
    );
}
