import { type InputCell, isBlank, isBlankOrZero, quoted } from "../../cells/cell";
import { readNumber } from "../../cells/numbers";
import type { CashDividends, Contract, Dividend, DividendModel, Terms } from "../../engine/market/contract";
import { badInput } from "../../refusal";
import { choice } from "../../settings/fields";
import { type RangeArgument, shapeOf } from "../core/argument";
import { passErrors } from "../core/errors";
import { checkYears, dividendYield, price, rate, spot, strike, type, vol, years } from "./market";

// A heading may hold a digit ("Q1 amount"), but does not start with one as a mistyped number or date would.
const isHeading = (cell: InputCell): boolean => typeof cell === "string" && /^\s*\p{L}{2}/u.test(cell);

export const dividends: RangeArgument<"dividends", readonly Dividend[]> = {
  key: "dividends",
  name: "dividends",
  help: "Cash dividends in two columns: years to the ex-date, and the amount.",
  isOptional: true,
  readRange(range, checks) {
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
      const exDate = readNumber(`dividends row ${index + 1}: time`, time);
      const amount = isBlank(cash) ? 0 : readNumber(`dividends row ${index + 1}: amount`, cash);
      checkYears("dividend time", exDate, checks);
      if (amount < 0)
        throw badInput(`dividends row ${index + 1}: amount ${amount} is below 0. Enter the cash paid per share.`);
      if (exDate > 0 && amount > 0) schedule.push({ years: exDate, amount });
    }
    return schedule.sort((first, second) => first.years - second.years);
  },
};

const NO_DIVIDENDS: readonly Dividend[] = [];

export const CONTRACT_ARGUMENTS = [type, spot, strike, years, rate, vol, dividendYield, dividends] as const;
export const QUOTE_ARGUMENTS = [type, spot, strike, years, rate, price, dividendYield, dividends] as const;

export const DIVIDEND_OPTIONS = {
  dividendModel: choice(
    "spot: the spot drops by each cash dividend on its ex-date. escrowed: their present value is taken off the spot.",
    ["spot", "escrowed"],
  ),
};

// Two year fractions of one date can differ in their last digits. This is a thirtieth of a second.
const SAME_DATE = 1e-9;

/** The dividends paid in an option's life, those of one date added up. */
function paidBy(schedule: readonly Dividend[], expiry: number): readonly Dividend[] {
  if (schedule.length === 0 || expiry === 0) return NO_DIVIDENDS;
  const paid: Dividend[] = [];
  for (const dividend of schedule) {
    if (dividend.years > expiry + SAME_DATE) break;
    const exDate = dividend.years > expiry - SAME_DATE ? expiry : dividend.years;
    const sameDay = paid.length > 0 && exDate - paid[paid.length - 1].years < SAME_DATE ? paid.pop() : undefined;
    paid.push({ years: exDate, amount: dividend.amount + (sameDay?.amount ?? 0) });
  }
  return paid;
}

type WithSchedule<Inputs> = Inputs & { readonly dividends: readonly Dividend[] };
type Modelled = { readonly dividendModel: DividendModel };

/** The engine's contract for a row. It holds nothing else, since it becomes part of a cache key. */
export function contractOf(inputs: WithSchedule<Terms> & { readonly vol: number }, options: Modelled): Contract {
  const paid = paidBy(inputs.dividends, inputs.years);
  return {
    side: inputs.side,
    spot: inputs.spot,
    strike: inputs.strike,
    years: inputs.years,
    rate: inputs.rate,
    dividendYield: inputs.dividendYield,
    vol: inputs.vol,
    dividends: paid,
    dividendModel: paid.length > 0 ? options.dividendModel : "spot",
  };
}

/** The same for a row with no vol. */
export const termsOf = (inputs: WithSchedule<Terms>, options: Modelled): Terms & CashDividends =>
  contractOf({ ...inputs, vol: 0 }, options);
