// Which way round a table of dividends lies, where only its cells can tell.
import type { InputCell, Range } from "../../cells/cell";
import { MOST_YEARS } from "../../cells/times";
import type { Dividend } from "../../engine/market/contract";
import { badInput, slip } from "../../refusal";
import { isDateOrTenor, isFilled, isWord, type Row } from "../rows";
import { cashIn } from "./cash";
import { rolesIn } from "./vocabulary";

const MOST_ROWS_ACROSS = 12;

const isHeader = (row: Row): boolean =>
  ["exDate" as const, "amount" as const].every((role) => rolesIn(row).includes(role));

/** The table with a dividend in each row, if it has one in each column. */
export function dividendsDown(range: Range): Range {
  if (range.length > MOST_ROWS_ACROSS) return range;
  const turned = range[0].map((_, column) => range.map((row) => row[column]));
  const [times, amounts, third] = range.map((row) => row.filter(isFilled)).filter((cells) => cells.length > 1);
  const isCash = (cell: InputCell): boolean => !isWord(cashIn(cell).figure) && !isDateOrTenor(cell);
  const isBare = amounts && !third && times.every(isDateOrTenor) && amounts.every(isCash);
  return isBare || (turned.slice(0, 3).some(isHeader) && !range.some(isHeader)) ? turned : range;
}

/** Refuses two columns with no known header whose times repeat while their amounts step like a calendar. */
export function checkOrder(listed: readonly Dividend[]): void {
  if (listed.length < 3 || listed.every(({ years }, at) => years !== listed[at - 1]?.years)) return;
  const amounts = listed.map(({ amount }) => amount).sort((first, second) => first - second);
  const isStep = (step: number): boolean =>
    amounts.every((amount, at) => at === 0 || Math.abs(amount - amounts[at - 1] - step) < step / 6);
  if (amounts[0] <= 1 && [1 / 12, 1 / 4, 1 / 2].some(isStep))
    throw badInput(
      'dividends has times that repeat and amounts that rise evenly, so its columns may be the other way round. Head them "Years" and "Amount".',
    );
}

/** Refuses times under a header with no unit that are a quarter apart if they are months. */
export function checkSpacing(listed: readonly Dividend[]): void {
  if (listed.length > 2 && listed.slice(1).every(({ years }, at) => years - listed[at].years > 2.5))
    throw slip('dividends are years apart, so their times may be months. If so, head them "Months".');
}

/** Dates from 2009 to 2064. Dividends this large, in won or rupiah, are round. */
const isSerial = (amount: number): boolean => amount > 40_000 && amount < 60_000 && amount % 50 !== 0;

/** Two columns of plain years and amounts, in which there is nothing to find or settle. `undefined` for any other table. */
export function bareDividends(range: Range, checks: boolean): Dividend[] | undefined {
  const isBare = ([years, amount]: Row): boolean =>
    typeof years === "number" &&
    typeof amount === "number" &&
    years <= MOST_YEARS &&
    amount >= 0 &&
    Number.isFinite(years + amount) &&
    !(checks && isSerial(amount));
  if (range[0].length !== 2 || !range.every(isBare)) return undefined;
  const listed = (range as readonly (readonly number[])[])
    .filter(([years, amount]) => years > 0 && amount > 0)
    .map(([years, amount]) => ({ years, amount }))
    .sort((first, second) => first.years - second.years);
  if (checks) checkOrder(listed);
  return listed;
}
