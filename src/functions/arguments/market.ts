import { dateText } from "../../cells/calendar";
import { type InputCell, isBlankOrZero, quoted } from "../../cells/cell";
import { readNumber } from "../../cells/numbers";
import { sideIn } from "../../cells/sides";
import { checkYears, datedIn, MOST_YEARS, readTime } from "../../cells/times";
import type { Side } from "../../engine/market/contract";
import { badInput, noAnswer, type Refusal, slip } from "../../refusal";
import { type CellArgument, type Context, Deferred } from "../core/argument";
import { CLOCK_OPTIONS } from "../core/clock";
import { dividendYield, isPercentText, pointsSlip, rate, readRate } from "./rates";

export const type: CellArgument<"side", Side> = {
  key: "side",
  name: "type",
  help: '"call" or "put"; also c, p, CE, PE, 1 or -1. A blank gives an empty cell.',
  isSpare: (cell) => !sideIn(cell) && isBlankOrZero(cell),
  readCell(cell) {
    const side = sideIn(cell);
    if (side) return side;
    throw badInput(`type ${quoted(cell)} is neither a call nor a put. Use "call" or "put".`);
  },
};

export function readPositive(name: string, cell: InputCell): number {
  const value = readNumber(name, cell);
  if (value > 0) return value;
  throw badInput(`${name} ${value} must be above 0. ${value === 0 ? "Is its cell blank?" : "Check its sign."}`);
}

export const positiveArgument = <Key extends string>(
  key: Key,
  help: string,
  name: string = key,
): CellArgument<Key, number> => ({
  key,
  name,
  help,
  readCell: (cell) => readPositive(name, cell),
});

export const numberArgument = <Key extends string>(
  key: Key,
  help: string,
  name: string = key,
): CellArgument<Key, number> => ({
  key,
  name,
  help,
  readCell: (cell) => readNumber(name, cell),
});

const belowZero = (name: string, value: number): Refusal =>
  badInput(`${name} ${value} must be above 0. Check its sign; for prices that can be below 0, use BACHELIER.PRICE.`);

/** Stands for a strike of 0, since the methods divide by it. No price can tell the two apart. */
const NO_STRIKE = 1e-20;

export function readStrike(cell: InputCell, { checks }: Context): number {
  const value = readNumber("strike", cell);
  if (value > 0) return value;
  if (value < 0) throw belowZero("strike", value);
  if (checks) throw slip("strike is 0, which is how Excel sends a blank cell. Enter the strike.");
  return NO_STRIKE;
}

/** A forward, or a spot that may be a futures price. */
export function readUnderlying(name: string, cell: InputCell): number {
  const value = readNumber(name, cell);
  if (value < 0) throw belowZero(name, value);
  return readPositive(name, value);
}

export const spot: CellArgument<"spot", number> = {
  key: "spot",
  name: "spot",
  help: "The underlying's price today.",
  readCell: (cell) => readUnderlying("spot", cell),
};

export const strike: CellArgument<"strike", number> = {
  key: "strike",
  name: "strike",
  help: "The strike price.",
  readCell: readStrike,
};

export const price = numberArgument("price", "The option's price.");

export { checkYears, dividendYield, rate, readRate };

function readYears(cell: InputCell, context: Context): number {
  const value = readTime("years", cell, context);
  if (value >= 0) return value;
  const fault = datedIn(cell)
    ? `${quoted(cell)} is before asOf, ${dateText(context.asOf!.serial)}`
    : `${value} is below 0`;
  throw noAnswer(`years ${fault}: the option has expired. Check the expiry date.`);
}

export const years: CellArgument<"years", number> = {
  key: "years",
  name: "years",
  help: 'Years to expiry, a tenor such as "30d" or "3m", or the expiry date with asOf in options. 0 is expiry itself.',
  options: CLOCK_OPTIONS,
  readCell: (cell, context) =>
    typeof cell === "number" && cell > 0 && cell <= MOST_YEARS ? cell : readYears(cell, context),
};

export const drift: CellArgument<"drift", number> = {
  key: "drift",
  name: "drift",
  help: "The spot's growth rate a year, continuously compounded and not counting its yield: 0.05 or 5%.",
  readCell: (cell, { checks }) => readRate("drift", cell, checks),
};

const MOST_PLAIN_VOL = 3;

/** Refuses a vol below 0, and one that is more likely a blank cell or typed in points. */
export function checkVol(name: string, value: number, yearsLeft: number, checks: boolean): void {
  if (value < 0) throw badInput(`${name} ${value} is below 0. Enter a volatility such as 0.2 or 20%.`);
  if (!checks) return;
  if (value === 0) throw slip(`${name} is 0, which is how Excel sends a blank cell. Enter a volatility such as 20%.`);
  // A vol of several hundred percent is real on expiry day, so below 10 the time left decides.
  if (value >= 10 || (value > MOST_PLAIN_VOL && value * Math.sqrt(yearsLeft) > 2)) throw pointsSlip(name, value);
}

export const vol: CellArgument<"vol", number> = {
  ...numberArgument("vol", "The volatility a year: 0.2 or 20%."),
  defer(text) {
    const value = isPercentText(text) ? readNumber("vol", text) : 0;
    return value > MOST_PLAIN_VOL
      ? new Deferred(value, (inputs) => ({ ...inputs, vol: value, isVolStated: true }))
      : undefined;
  },
  verify(inputs, { checks }) {
    if (!inputs.isVolStated) checkVol("vol", inputs.vol as number, inputs.years as number, checks);
  },
};
