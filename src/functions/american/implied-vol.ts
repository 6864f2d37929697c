import { autoCost } from "../../engine/american/auto";
import { americanImpliedVol } from "../../engine/american/implied-vol";
import type { Accuracy } from "../../engine/greeks/valuation";
import type { CashDividends, Exercise, Terms } from "../../engine/market/contract";
import { QUOTE_ARGUMENTS, termsOf } from "../arguments/contract";
import { VOL_COLUMN } from "../core/columns";
import { rowFormula } from "../core/row-formula";
import { task } from "../core/work";
import { EXERCISE_OPTIONS, exerciseOf } from "./options";

interface Quote {
  readonly terms: Terms & CashDividends;
  readonly price: number;
  readonly exercise: Exercise;
  readonly accuracy: Accuracy;
}

const TYPICAL_VOL = 0.3;

export const americanVolOf = task({
  name: "american implied vol",
  cost: ({ terms, exercise, accuracy }: Quote) => 3 * autoCost({ ...terms, vol: TYPICAL_VOL }, exercise, accuracy),
  run: ({ terms, price, exercise, accuracy }) => ({ vol: americanImpliedVol(terms, price, exercise, accuracy) }),
});

export const americanVol = rowFormula({
  name: "AMER.IMPVOL",
  category: "Early exercise",
  summary: "The volatility at which an American option is worth a given price.",
  args: QUOTE_ARGUMENTS,
  options: EXERCISE_OPTIONS,
  columns: VOL_COLUMN,
  show: ["vol"],
  example: ["put", 100, 100, 1, 0.05, 6.09],
  compute: (inputs, options) =>
    americanVolOf({
      terms: termsOf(inputs, options),
      price: inputs.price,
      exercise: exerciseOf(options),
      accuracy: options.accuracy,
    }),
});
