import { isBlank, quoted } from "../../cells/cell";
import { alternatives, simplified } from "../../cells/names";
import { readNumber } from "../../cells/numbers";
import { CALL } from "../../engine/market/contract";
import { type GreekName, movedMarket } from "../../engine/greeks/differences";
import type { Valuation } from "../../engine/greeks/valuation";
import { europeanGreeks } from "../../engine/european/greeks";
import { continuousBarrierPrice } from "../../engine/exotic/barrier/continuous";
import { type Barrier, barrierScales, certainBarrier, hasKnocked } from "../../engine/exotic/barrier/contract";
import { barrierPriceOnDates, costOnDates } from "../../engine/exotic/barrier/on-dates";
import { barrierGreeksSimulation, barrierSimulation } from "../../engine/exotic/barrier/simulation";
import { whenCertain } from "../../engine/exotic/certain";
import { evenDates } from "../../engine/exotic/dates";
import { checkUncappedTail, deviationOf } from "../../engine/exotic/lognormal";
import { badInput } from "../../refusal";
import { count, type Field } from "../../settings/fields";
import { dividendYield, positiveArgument, rate, spot, strike, type, vol, years } from "../arguments/market";
import type { CellArgument } from "../core/argument";
import { isContinuous, MOST_FIXINGS } from "./arguments";
import { pricedFormula } from "../core/priced-formula";

type Kind = Pick<Barrier, "direction" | "knocksIn">;

const KIND_NAMES = ["down-and-out", "down-and-in", "up-and-out", "up-and-in"];

/** Each kind under its name, its initials and their other spellings. */
const KINDS = new Map<unknown, Kind>(
  KIND_NAMES.flatMap((name) => {
    const [way, , effect] = name.split("-");
    const meant: Kind = { direction: way === "up" ? 1 : -1, knocksIn: effect === "in" };
    const initials = way[0] + effect[0];
    const spellings = [name, initials.toUpperCase(), initials, simplified(name), way + effect, `${way}&${effect}`];
    return spellings.map((spelling) => [spelling, meant] as const);
  }),
);

export const kind: CellArgument<"kind", Kind> = {
  key: "kind",
  name: "kind",
  help: `${alternatives(KIND_NAMES)}; also DO, DI, UO or UI.`,
  readCell(cell) {
    const found = KINDS.get(cell) ?? (typeof cell === "string" ? KINDS.get(simplified(cell)) : undefined);
    if (found) return found;
    throw badInput(`kind ${quoted(cell)} is not a kind of barrier. Use ${alternatives(KIND_NAMES)}.`);
  },
};

export const barrier = positiveArgument(
  "barrier",
  "The level that knocks the option in or out. A spot at or past it has knocked.",
);

export const rebate: CellArgument<"rebate", number> = {
  key: "rebate",
  name: "rebate",
  help: "Cash that a knock-out pays at the hit, or a knock-in at expiry if there was none. 0 if omitted.",
  isOptional: true,
  readCell(cell) {
    const value = isBlank(cell) ? 0 : readNumber("rebate", cell);
    if (value >= 0) return value;
    throw badInput(`rebate ${value} is below 0. Enter the cash that the holder gets.`);
  },
};

const dateCount = count(
  "The barrier is watched on this many equally spaced dates, the last at expiry.",
  1,
  1,
  MOST_FIXINGS,
);

export const fixings: Field<number | "continuous"> = {
  ...dateCount,
  default: "continuous",
  accepts: `continuous, or ${dateCount.accepts}`,
  read: (name, cell) => (isContinuous(cell) ? "continuous" : dateCount.read(name, cell)),
};

const certainLimit = whenCertain<Barrier>(certainBarrier, movedMarket);

/** The value of an option that has knocked, or whose path is certain. */
export function barrierLimit(option: Barrier, wanted: readonly GreekName[]): Valuation | undefined {
  if (!hasKnocked(option)) return certainLimit(option, wanted);
  return option.knocksIn
    ? europeanGreeks(option)
    : { price: option.rebate, delta: 0, gamma: 0, vega: 0, theta: 0, rho: 0 };
}

export function checkBarrierTail(option: Barrier, { paths }: { readonly paths: number }): void {
  const isCapped = option.side !== CALL || (option.direction === CALL && !option.knocksIn);
  if (!isCapped) checkUncappedTail(deviationOf(option), paths);
}

export const barrierPrice = pricedFormula({
  name: "BARRIER.PRICE",
  category: "Other payoffs",
  summary: "An option that is knocked in or out when the spot reaches a barrier.",
  args: [type, spot, strike, years, rate, vol, kind, barrier, rebate, dividendYield],
  options: { fixings },
  example: ["call", 100, 100, 1, 0.05, 0.2, "down-and-out", 90],
  // Field by field, since spreading the inputs would cost more than the closed form does.
  optionOf: (inputs, { fixings: dates }): Barrier => ({
    side: inputs.side,
    spot: inputs.spot,
    strike: inputs.strike,
    years: inputs.years,
    rate: inputs.rate,
    dividendYield: inputs.dividendYield,
    vol: inputs.vol,
    barrier: inputs.barrier,
    rebate: inputs.rebate,
    direction: inputs.kind.direction,
    knocksIn: inputs.kind.knocksIn,
    watched: dates === "continuous" ? dates : evenDates(dates, inputs.years),
  }),
  limit: barrierLimit,
  moved: movedMarket,
  scales: barrierScales,
  pricer: {
    cost: (option) => (option.watched === "continuous" ? 0.5 : costOnDates(option, option.watched)),
    price: (option) =>
      option.watched === "continuous" ? continuousBarrierPrice(option) : barrierPriceOnDates(option, option.watched),
  },
  simulator: {
    pathCost: ({ watched }) => 0.04 + (watched === "continuous" ? 0.02 : 0.008 * watched.count),
    greeksCost: ({ watched }) => (watched === "continuous" ? 15 : 150),
    build: barrierSimulation,
    buildGreeks: barrierGreeksSimulation,
    check: checkBarrierTail,
  },
});
