import type { CashDividends, Contract, Dividend, DividendModel, Terms } from "../../engine/market/contract";
import { onCurves } from "../../engine/market/curves";
import { choice } from "../../settings/fields";
import { checkAgainstSpot, dividends, NO_DIVIDENDS } from "./dividends";
import { dividendYield, price, rate, spot, strike, type, vol, years } from "./market";
import { curvedRate, curvedYield } from "./rates";

export { dividends };

export const CONTRACT_ARGUMENTS = [type, spot, strike, years, rate, vol, dividendYield, dividends] as const;
/** The same for a formula that is exact on curves. */
export const CURVED_ARGUMENTS = [type, spot, strike, years, curvedRate, vol, curvedYield, dividends] as const;
export const QUOTE_ARGUMENTS = [type, spot, strike, years, curvedRate, price, curvedYield, dividends] as const;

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
export const contractOf = (inputs: WithSchedule<Terms> & { readonly vol: number }, options: Modelled): Contract =>
  contractAt(inputs, inputs.vol, options);

function contractAt(inputs: WithSchedule<Terms>, level: number, options: Modelled): Contract {
  const paid = paidBy(inputs.dividends, inputs.years);
  if (paid.length > 0) checkAgainstSpot(inputs.dividends, inputs.spot, inputs.strike);
  const contract: Contract = {
    side: inputs.side,
    spot: inputs.spot,
    strike: inputs.strike,
    years: inputs.years,
    rate: inputs.rate,
    dividendYield: inputs.dividendYield,
    vol: level,
    dividends: paid,
    dividendModel: paid.length > 0 ? options.dividendModel : "spot",
  };
  return inputs.curves ? onCurves(contract, inputs) : contract;
}

/** The same for a row with no vol. */
export const termsOf = (inputs: WithSchedule<Terms>, options: Modelled): Terms & CashDividends =>
  contractAt(inputs, 0, options);
