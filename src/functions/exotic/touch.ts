import { isBlankOrZero, quoted } from "../../cells/cell";
import { simplified } from "../../cells/names";
import { whenCertain } from "../../engine/exotic/certain";
import { corridorScales, hasTouched } from "../../engine/exotic/corridor/contract";
import {
  certainTouchPrice,
  type Touch,
  touchedGreeks,
  touchPrice,
  touchSimulation,
} from "../../engine/exotic/corridor/touch";
import { movedMarket } from "../../engine/greeks/differences";
import { badInput } from "../../refusal";
import { choice } from "../../settings/fields";
import { dividendYield, rate, spot, vol, years } from "../arguments/market";
import type { CellArgument } from "../core/argument";
import { pricedFormula } from "../core/priced-formula";
import { levelArguments } from "./levels";

const NEEDS_TOUCH = new Map<unknown, boolean>([
  ...["touch", "onetouch", "doubletouch", "doubleonetouch", "ot", "dot"].map((word) => [word, true] as const),
  ...["no-touch", "notouch", "doublenotouch", "nt", "dnt"].map((word) => [word, false] as const),
]);

const kind: CellArgument<"needsTouch", boolean> = {
  key: "needsTouch",
  name: "kind",
  help: "touch or no-touch; also one-touch, OT, NT, DOT or DNT. A blank gives an empty cell.",
  isSpare: (cell) => !NEEDS_TOUCH.has(cell) && isBlankOrZero(cell),
  readCell(cell) {
    const found = NEEDS_TOUCH.get(cell) ?? (typeof cell === "string" ? NEEDS_TOUCH.get(simplified(cell)) : undefined);
    if (found !== undefined) return found;
    throw badInput(`kind ${quoted(cell)} is not a kind of touch. Use touch or no-touch.`);
  },
};

const [lower, upper] = levelArguments(
  (name) => `The ${name} level, or a blank or 0 for none. A spot at or past it has touched.`,
  (lowerLevel, upperLevel) => {
    if (lowerLevel === upperLevel) throw badInput("lower and upper are both blank or 0. Enter at least one level.");
  },
);

function paymentOf(needsTouch: boolean, pays: "expiry" | "hit"): Touch["pays"] {
  if (pays === "expiry") return needsTouch ? "touched" : "untouched";
  if (needsTouch) return "hit";
  throw badInput("pays=hit has no meaning for a no-touch, which pays at expiry. Leave it out, or use the kind touch.");
}

const certainLimit = whenCertain<Touch>(certainTouchPrice, movedMarket);

export const touch = pricedFormula({
  name: "TOUCH.PRICE",
  category: "Other payoffs",
  summary: "Pays 1 if the spot touches a level, or either of two, or else if it never does.",
  args: [kind, spot, years, rate, vol, lower, upper, dividendYield],
  options: { pays: choice("When a touch pays: at expiry, or at the hit.", ["expiry", "hit"]) },
  example: ["no-touch", 100, 0.5, 0.05, 0.2, 85, 120],
  optionOf: (inputs, { pays }): Touch => ({
    spot: inputs.spot,
    years: inputs.years,
    rate: inputs.rate,
    dividendYield: inputs.dividendYield,
    vol: inputs.vol,
    lower: inputs.lower,
    upper: inputs.upper,
    pays: paymentOf(inputs.needsTouch, pays),
  }),
  limit: (option, wanted) => (hasTouched(option) ? touchedGreeks(option) : certainLimit(option, wanted)),
  moved: movedMarket,
  scales: corridorScales,
  pricer: { cost: () => 0.4, price: touchPrice },
  simulator: { pathCost: ({ pays }) => (pays === "hit" ? 0.15 : 0.06), build: touchSimulation },
});
