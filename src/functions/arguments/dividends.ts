import { type InputCell, isBlank, isBlankOrZero, quoted } from "../../cells/cell";
import { readNumber } from "../../cells/numbers";
import { readExDate } from "../../cells/times";
import type { Dividend } from "../../engine/market/contract";
import { badInput } from "../../refusal";
import { type RangeArgument, shapeOf } from "../core/argument";
import { CLOCK_OPTIONS } from "../core/clock";
import { passErrors } from "../core/errors";

// A heading may hold a digit ("Q1 amount"), but does not start with one as a mistyped number or date would.
const isHeading = (cell: InputCell): boolean => typeof cell === "string" && /^\s*\p{L}{2}/u.test(cell);

export const dividends: RangeArgument<"dividends", readonly Dividend[]> = {
  key: "dividends",
  name: "dividends",
  help: "Cash dividends in two columns: the ex-date or the years to it, and the amount.",
  isOptional: true,
  options: CLOCK_OPTIONS,
  readRange(range, context) {
    if (!range || range.every((row) => row.every(isBlankOrZero))) return NO_DIVIDENDS;
    passErrors("dividends", range);
    if (range[0].length !== 2) {
      const found = range.length * range[0].length === 1 ? quoted(range[0][0]) : `of ${shapeOf(range)}`;
      throw badInput(
        `dividends ${found} is not two columns, years to the ex-date and amount. Check the order of the arguments: options come after dividends.`,
      );
    }
    const schedule: Dividend[] = [];
    for (const [index, [time, cash]] of range.entries()) {
      const isHeader = schedule.length === 0 && isHeading(time) && isHeading(cash);
      if (isHeader || ((isHeading(time) || isBlank(time)) && isBlankOrZero(cash))) continue;
      const exDate = readExDate(`dividends row ${index + 1}: time`, time, context);
      const amount = isBlank(cash) ? 0 : readNumber(`dividends row ${index + 1}: amount`, cash);
      if (amount < 0)
        throw badInput(`dividends row ${index + 1}: amount ${amount} is below 0. Enter the cash paid per share.`);
      if (exDate > 0 && amount > 0) schedule.push({ years: exDate, amount });
    }
    return schedule.sort((first, second) => first.years - second.years);
  },
};

export const NO_DIVIDENDS: readonly Dividend[] = [];
