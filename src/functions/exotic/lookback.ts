import { isBlankOrZero } from "../../cells/cell";
import { movedMarket } from "../../engine/greeks/differences";
import { whenCertain } from "../../engine/exotic/certain";
import { checkUncappedTail, deviationOf, scalesBeside } from "../../engine/exotic/lognormal";
import {
  certainLookback,
  directionOf,
  type Lookback,
  lookbackPrice,
  lookbackSimulation,
} from "../../engine/exotic/lookback";
import { CALL } from "../../engine/market/contract";
import { badInput } from "../../refusal";
import { dividendYield, rate, readPositive, spot, type, vol, years } from "../arguments/market";
import type { CellArgument } from "../core/argument";
import { strikeOrFloating } from "./arguments";
import { pricedFormula } from "../core/priced-formula";

const strike = strikeOrFloating(
  'The strike price, or "floating": a call then buys at the low, and a put sells at the high.',
);

const extreme: CellArgument<"extreme", number | undefined> = {
  key: "extreme",
  name: "extreme",
  help: "The high so far for a fixed call or a floating put, and the low so far for the others. The spot if omitted.",
  isOptional: true,
  readCell: (cell) => (isBlankOrZero(cell) ? undefined : readPositive("extreme", cell)),
};

function checked(option: Lookback): Lookback {
  const direction = directionOf(option);
  if (direction * (option.extreme - option.spot) >= 0) return option;
  const [place, wanted] = direction === CALL ? ["under", "high"] : ["over", "low"];
  throw badInput(
    `extreme ${option.extreme} is ${place} the spot ${option.spot}, but this option pays on the ${wanted}. Enter the ${wanted} so far, today's spot included.`,
  );
}

export const lookback = pricedFormula({
  name: "LOOKBACK.PRICE",
  category: "Other payoffs",
  summary: "An option on the highest or lowest spot of its life, watched continuously.",
  args: [type, spot, strike, years, rate, vol, extreme, dividendYield],
  example: ["call", 100, "floating", 1, 0.05, 0.2],
  optionOf: (inputs) => checked({ ...inputs, extreme: inputs.extreme ?? inputs.spot }),
  limit: whenCertain<Lookback>(certainLookback, movedMarket),
  moved: movedMarket,
  scales: (option) => scalesBeside(option, option.extreme, directionOf(option)),
  pricer: { cost: () => 0.4, price: lookbackPrice },
  simulator: {
    pathCost: () => 0.07,
    build: lookbackSimulation,
    check(option, { paths }) {
      if (option.side === CALL || option.strike === "floating") checkUncappedTail(deviationOf(option), paths);
    },
  },
});
