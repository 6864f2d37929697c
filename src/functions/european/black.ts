import type { Terms } from "../../engine/market/contract";
import { europeanGreeks } from "../../engine/european/greeks";
import { europeanImpliedVol } from "../../engine/european/implied-vol";
import { withCurveDecay } from "../../engine/greeks/curve-decay";
import { price, readUnderlying, spot, strike, type, vol, years } from "../arguments/market";
import { curvedRate } from "../arguments/rates";
import { ALL_GREEK_COLUMNS, PRICE_AND_GREEKS, VOL_COLUMN, withFiniteGreeks } from "../core/columns";
import type { Formula } from "../core/formula";
import { rowFormula } from "../core/row-formula";
import { DEVIATION_SOLVERS, SOLVER_OPTIONS } from "./implied-vol";

const forward: typeof spot = {
  ...spot,
  name: "forward",
  help: "The forward or futures price.",
  readCell: (cell) => readUnderlying("forward", cell),
};
const { phi: _, ...FORWARD_COLUMNS } = ALL_GREEK_COLUMNS;

/** A forward costs nothing to hold, like a stock whose yield is the rate. */
const onForward = <Inputs extends Omit<Terms, "dividendYield">>(inputs: Inputs): Inputs & Terms => ({
  ...inputs,
  dividendYield: inputs.rate,
});

const black = (name: string, summary: string, show: readonly (keyof typeof FORWARD_COLUMNS)[]): Formula =>
  rowFormula({
    name,
    category: "European",
    summary,
    args: [type, forward, strike, years, curvedRate, vol],
    columns: FORWARD_COLUMNS,
    show,
    example: ["call", 105, 100, 1, 0.05, 0.2],
    compute(inputs) {
      const option = onForward(inputs);
      const greeks = withCurveDecay(option, europeanGreeks(option));
      // With the forward held fixed, the rate only discounts.
      return withFiniteGreeks({ ...greeks, rho: -inputs.years * greeks.price });
    },
  });

export const BLACK_FORMULAS = [
  black("BLACK.PRICE", "The Black-76 price of a European option on a forward or future.", ["price"]),
  black(
    "BLACK.GREEKS",
    "The Black-76 price, delta, gamma, vega, theta and rho, with the forward held fixed.",
    PRICE_AND_GREEKS,
  ),
  rowFormula({
    name: "BLACK.IMPVOL",
    category: "European",
    summary: "The volatility at which an option on a forward or future is worth a given price.",
    args: [type, forward, strike, years, curvedRate, price],
    options: SOLVER_OPTIONS,
    columns: VOL_COLUMN,
    show: ["vol"],
    example: ["call", 105, 100, 1, 0.05, 10.37],
    compute: (inputs, { method }) => ({
      vol: europeanImpliedVol(onForward(inputs), inputs.price, DEVIATION_SOLVERS[method]),
    }),
  }),
];
