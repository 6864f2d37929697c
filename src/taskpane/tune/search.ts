// What the searches of "Find settings" share.
import { quoted } from "../../cells/cell";
import { readNumber } from "../../cells/numbers";
import { badInput } from "../../refusal";
import { duration } from "../figures";

/** Takes what a search is trying, and about what share of its work is done. */
export type OnProgress = (trying: string, fraction: number) => void;

const CENTS = /\s*(cents?|c|¢)\s*$/i;

/** An accuracy in the price's own units, typed as "0.001" or "0.1 cent". */
export function readAccuracy(text: string): number {
  if (text.includes("%"))
    throw badInput(`accuracy ${quoted(text)} is a percentage. Enter an amount, such as 0.001 or 0.1 cent.`);
  const value = readNumber("accuracy", text.replace(CENTS, "")) / (CENTS.test(text) ? 100 : 1);
  if (value > 0) return value;
  throw badInput(`accuracy ${quoted(text)} must be above 0. Enter an amount, such as 0.001 or 0.1 cent.`);
}

/** A sheet of a hundred such cells then takes ten seconds. */
const SLOW_MILLISECONDS = 100;

/** What to know before applying settings that take that long a cell. Nothing, if they are quick. */
export function slowWarning(milliseconds: number, remedy: string): string | undefined {
  if (milliseconds < SLOW_MILLISECONDS) return undefined;
  return `These settings are slow: 100 cells would take about ${duration(100 * milliseconds)} at each recalculation. ${remedy}`;
}
