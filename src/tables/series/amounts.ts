// Numbers that are stored as text.
import { type InputCell, quoted } from "../../cells/cell";
import { type DecimalMark, numberReadings } from "../../cells/numbers";
import { badInput } from "../../refusal";
import { provenMark } from "../figures";
import { figureIn, isDateOrTenor, isWord, type Row, textOf } from "../rows";

export const CURRENCY_CODES =
  "USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|CNY|CNH|RMB|HKD|SGD|INR|KRW|TWD|SEK|NOK|DKK|PLN|CZK|HUF|RUB|TRY|ILS|ZAR|BRL|MXN";

const MARKS = "[^\\p{L}\\d]{0,4}";
const BEFORE = `${CURRENCY_CODES}|[a-z]{1,2}\\$|rs|kr|[cd]r|minus`;
const AFTER = `${CURRENCY_CODES}|k|mm?|mn|mio|bn?|bps?|[cd]r|kr|thousand|million|[万億亿千円元]+`;
const AMOUNT = new RegExp(`^${MARKS}(?:${BEFORE})?${MARKS}\\d[\\d.,'’\\s]*${MARKS}(?:${AFTER})?${MARKS}$`, "iu");

/** Text such as "12k", "▲300" or "450 DR": an amount, whose scale or sign would be a guess. */
export const isUnreadAmount = (cell: InputCell): boolean =>
  isWord(cell) && cell.length < 40 && AMOUNT.test(cell) && !isDateOrTenor(cell);

const LEAST_GROUPED = 3;

/** The decimal mark of the numbers that are stored as text, from those that have only one reading. */
export function markIn(name: string, cells: Row): DecimalMark | undefined {
  const texts = cells.filter((cell) => typeof cell === "string");
  const mark = provenMark(texts);
  if (mark) return mark;
  // "600" beside "3.000" is a count of thousands, where "0.600" beside it would be three decimals.
  const pointed = texts.some((text) => /^-?[1-9]\d\d$/.test(text)) && texts.find((text) => /\.\d{3}$/.test(text));
  if (pointed)
    throw badInput(
      `${name} has ${quoted(pointed)}, whose point may mark thousands or decimals. Turn its numbers from text into numbers.`,
    );
  const grouped = texts.filter((text) => text.includes(",") && numberReadings(text).length === 2);
  const isHundreds = (cell: InputCell): boolean =>
    figureIn(cell) !== undefined && /^\D*[1-9]\d\d\D*$/.test(textOf(cell));
  return grouped.length >= LEAST_GROUPED && cells.some(isHundreds) ? "." : undefined;
}
