import { quoted } from "../../cells/cell";
import { simplified } from "../../cells/names";
import { europeanGreeks } from "../../engine/european/greeks";
import { whenCertain } from "../../engine/exotic/certain";
import { corridorScales, decayOf, hasTouched, SURE_DECAY } from "../../engine/exotic/corridor/contract";
import {
  certainDoubleBarrier,
  type DoubleBarrier,
  doubleBarrierPrice,
  doubleBarrierSimulation,
} from "../../engine/exotic/corridor/double-barrier";
import { checkUncappedTail, deviationOf } from "../../engine/exotic/lognormal";
import { movedMarket } from "../../engine/greeks/differences";
import { CALL } from "../../engine/market/contract";
import { badInput } from "../../refusal";
import { dividendYield, rate, spot, strike, type, vol, years } from "../arguments/market";
import type { CellArgument } from "../core/argument";
import { pricedFormula } from "../core/priced-formula";
import { levelArguments } from "./levels";

const KNOCKS_IN = new Map<unknown, boolean>([
  ...["out", "knockout", "doubleknockout", "ko", "dko"].map((word) => [word, false] as const),
  ...["in", "knockin", "doubleknockin", "ki", "dki"].map((word) => [word, true] as const),
]);

const kind: CellArgument<"knocksIn", boolean> = {
  key: "knocksIn",
  name: "kind",
  help: "out or in: what a touch of either barrier does. Also knock-out, knock-in, KO or KI.",
  readCell(cell) {
    const found = KNOCKS_IN.get(cell) ?? (typeof cell === "string" ? KNOCKS_IN.get(simplified(cell)) : undefined);
    if (found !== undefined) return found;
    throw badInput(`kind ${quoted(cell)} is not a kind of double barrier. Use out or in.`);
  },
};

const [lower, upper] = levelArguments(
  (name) => `The ${name} barrier. A spot at or past it has knocked.`,
  (lowerLevel) => {
    throw badInput(
      `${lowerLevel === 0 ? "lower" : "upper"} is blank or 0. Enter both barriers, or use BARRIER.PRICE for one.`,
    );
  },
);

const KNOCKED_OUT = { price: 0, delta: 0, gamma: 0, vega: 0, theta: 0, rho: 0 };

const certainLimit = whenCertain<DoubleBarrier>(certainDoubleBarrier, movedMarket);

export const doubleBarrier = pricedFormula({
  name: "DOUBLEBARRIER.PRICE",
  category: "Other payoffs",
  summary: "An option that is knocked in or out when the spot reaches either of two barriers.",
  args: [type, spot, strike, years, rate, vol, kind, lower, upper, dividendYield],
  example: ["call", 100, 100, 0.5, 0.05, 0.2, "out", 80, 130],
  // Field by field, since spreading the inputs would cost more than the closed form does.
  optionOf: (inputs): DoubleBarrier => ({
    side: inputs.side,
    spot: inputs.spot,
    strike: inputs.strike,
    years: inputs.years,
    rate: inputs.rate,
    dividendYield: inputs.dividendYield,
    vol: inputs.vol,
    lower: inputs.lower,
    upper: inputs.upper,
    knocksIn: inputs.knocksIn,
  }),
  limit(option, wanted) {
    if (!option.knocksIn) return hasTouched(option) ? KNOCKED_OUT : certainLimit(option, wanted);
    // A corridor too narrow to stay in is also too narrow to take differences in.
    return hasTouched(option) || decayOf(option) > SURE_DECAY ? europeanGreeks(option) : certainLimit(option, wanted);
  },
  moved: movedMarket,
  scales: corridorScales,
  pricer: { cost: () => 0.6, price: doubleBarrierPrice },
  simulator: {
    pathCost: () => 0.06,
    build: doubleBarrierSimulation,
    check(option, { paths }) {
      if (option.knocksIn && option.side === CALL) checkUncappedTail(deviationOf(option), paths);
    },
  },
});
