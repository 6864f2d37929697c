import { badInput } from "../refusal";
import { isBlank, quoted, trimmed } from "./cell";

/** Which of the two marks separates the decimals, where the caller knows. */
export type DecimalMark = "." | ",";

/** What a text says as a number. "1,234" and "112'160" have two readings, the one in thousands first. "n/a" has none. */
export type Readings = readonly [] | readonly [number] | readonly [number, number];

const CURRENCY = /^[$€£¥₹]\s*|\s*[$€£¥₹]$/;
// Groups of three with one separator throughout, or the Indian groups of two before the last three.
const WITH_POINT = /^(?:\d*|[1-9]\d{0,2}([,\s'’])\d{3}(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?$/;
const WITH_COMMA = /^(?:\d*|[1-9]\d{0,2}([.\s'’])\d{3}(?:\1\d{3})*)(?:,\d+)?$/;
const LONGEST_NUMBER = 400;

// A bond future's price: points from 50 to 299, 32nds, and then a digit for the eighths of one, or + for a half.
const THIRTY_SECONDS = /^([5-9]\d|[12]\d\d)['’-]([0-2]\d|3[01])([0-35-8+]?)$/;

/** The price that a text such as 112'160 or 112-16+ gives in 32nds. */
export function inThirtySeconds(text: string): number | undefined {
  const [, points, ticks, last] = THIRTY_SECONDS.exec(trimmed(text)) ?? [];
  if (!points) return undefined;
  const eighths = last === "+" ? 4 : last ? "01235678".indexOf(last) : 0;
  return Number(points) + (Number(ticks) + eighths / 8) / 32;
}

/** Reads a number as people type it: signs, brackets, currency, thousands, decimal commas, exponents, percent. */
export function numberReadings(text: string, decimalMark?: DecimalMark): Readings {
  if (text.length > LONGEST_NUMBER) return [];
  let rest = trimmed(text).replace(/[−–]/g, "-");
  // Ledgers put the sign last.
  if (/\d-$/.test(rest)) rest = `-${rest.slice(0, -1)}`;
  // The accounting format puts the currency outside the brackets.
  const isBracketed = /^\(.*\)$/.test(rest.replace(CURRENCY, ""));
  if (isBracketed) rest = rest.replace(CURRENCY, "").slice(1, -1).trim();
  const parts = /^([+-]?)\s*(.*?)(?:e([+-]?\d+))?\s*(%?)$/i.exec(rest.replace(CURRENCY, ""));
  if (!parts || (isBracketed && parts[1])) return [];
  const [, sign, body, exponent = "0", percent] = parts;
  const digits = body.replace(CURRENCY, "");
  if (!/\d/.test(digits)) return [];

  // Shifting the exponent keeps "5.1%" the same double as 0.051, which dividing by 100 does not.
  const power = Number(exponent) - (percent ? 2 : 0);
  const toNumber = (plain: string): number => Number(`${isBracketed ? "-" : sign}${plain}e${power}`) + 0;
  const readings: number[] = [];
  if (decimalMark !== "," && WITH_POINT.test(digits)) readings.push(toNumber(digits.replace(/[^\d.]/g, "")));
  // With no comma in sight, a lone point is a decimal point: "130.000" is a strike of 130.
  // Those who write "$15,000" or "£15,000" mean thousands.
  const isCommaInDoubt = digits.includes(",") && !/^[^\p{L}\d]*[$£¥₹]/u.test(text);
  const mayUseComma = decimalMark === "," || (!decimalMark && (readings.length === 0 || isCommaInDoubt));
  if (mayUseComma && WITH_COMMA.test(digits)) readings.push(toNumber(digits.replace(/[^\d,]/g, "").replace(",", ".")));
  const bondPrice = readings.length === 1 ? inThirtySeconds(text) : undefined;
  if (bondPrice) readings.push(bondPrice);
  return (readings.every(Number.isFinite) ? readings : []) as unknown as Readings;
}

/** The number in a cell, or a refusal that names the argument. */
export function readNumber(name: string, cell: unknown): number {
  // Adding 0 turns -0 into 0.
  if (typeof cell === "number" && Number.isFinite(cell)) return cell + 0;
  if (isBlank(cell)) throw badInput(`${name} is blank. Enter a number.`);
  const readings = typeof cell === "string" ? numberReadings(cell) : ([] as const);
  if (readings.length === 1) return readings[0];
  const bondPrice = typeof cell === "string" && inThirtySeconds(cell);
  if (bondPrice) {
    const doubt = readings.length > 0 ? `has two readings, ${readings[0]} and, in 32nds,` : "is text. In 32nds it is";
    throw badInput(`${name} ${quoted(cell)} ${doubt} ${bondPrice}. Enter it as a number.`);
  }
  if (readings.length === 2) {
    throw badInput(
      `${name} ${quoted(cell)} has two readings, ${readings[0]} and ${readings[1]}. Enter it as a number, not as text.`,
    );
  }
  throw badInput(`${name} ${quoted(cell)} is not a number. Enter a number.`);
}

/** A count as a message writes it, the same in every locale. */
export const withThousands = (count: number): string => String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ",");
