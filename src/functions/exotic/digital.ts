import { CALL } from "../../engine/market/contract";
import { marketScales } from "../../engine/greeks/differences";
import { whenCertain } from "../../engine/exotic/certain";
import {
  certainDigital,
  type Digital,
  digitalGreeks,
  digitalGreeksSimulation,
  digitalSimulation,
  movedDigital,
} from "../../engine/exotic/digital";
import { checkUncappedTail, deviationOf } from "../../engine/exotic/lognormal";
import { choice } from "../../settings/fields";
import { spot, strike, type, vol, years } from "../arguments/market";
import { curvedRate, curvedYield } from "../arguments/rates";
import { pricedFormula } from "../core/priced-formula";

export const digitalPrice = pricedFormula({
  name: "DIGITAL.PRICE",
  category: "Other payoffs",
  summary: "An option that pays 1, or the asset, if it ends in the money.",
  args: [type, spot, strike, years, curvedRate, vol, curvedYield],
  options: { pays: choice("What it pays: 1 in cash, or the asset.", ["cash", "asset"]) },
  example: ["call", 100, 100, 1, 0.05, 0.2],
  optionOf: (inputs, { pays }): Digital => ({ ...inputs, pays }),
  limit: whenCertain<Digital>(certainDigital, movedDigital),
  moved: movedDigital,
  scales: marketScales,
  pricer: { cost: () => 0.1, price: (option) => digitalGreeks(option).price, greeks: digitalGreeks },
  simulator: {
    pathCost: () => 0.012,
    build: digitalSimulation,
    buildGreeks: digitalGreeksSimulation,
    check(option, { paths }) {
      if (option.pays === "asset" && option.side === CALL) checkUncappedTail(deviationOf(option), paths);
    },
  },
});
