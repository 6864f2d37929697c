import { readNumber } from "../../cells/numbers";
import { withCurveDecay } from "../../engine/greeks/curve-decay";
import { bachelierGreeks, bachelierImpliedVol, bachelierPrice } from "../../engine/models/bachelier";
import { badInput, slip } from "../../refusal";
import { numberArgument, price, type, years } from "../arguments/market";
import { curvedRate } from "../arguments/rates";
import type { CellArgument } from "../core/argument";
import { ALL_GREEK_COLUMNS, PRICE_AND_GREEKS, withFiniteGreeks } from "../core/columns";
import type { Formula } from "../core/formula";
import { rowFormula } from "../core/row-formula";
import { showsGreeks } from "../european/price";

const forward = numberArgument("spot", "The forward price, spread or rate. It may be 0 or below.", "forward");
const strike = numberArgument("strike", "The strike, in the forward's units. It may be 0 or below.");

const vol: CellArgument<"vol", number> = {
  key: "vol",
  name: "vol",
  help: "The normal volatility, in the forward's units a year: 20 for 20 dollars, or 0.9% for 90 basis points of a rate.",
  readCell(cell, { checks }) {
    const value = readNumber("vol", cell);
    if (value < 0) throw badInput(`vol ${value} is below 0. Enter a volatility in the forward's units a year.`);
    if (value > 0 || !checks) return value;
    throw slip("vol is 0, which is how Excel sends a blank cell. Enter a volatility in the forward's units a year.");
  },
};

const { phi: _, ...SHARED_COLUMNS } = ALL_GREEK_COLUMNS;

const COLUMNS = {
  ...SHARED_COLUMNS,
  delta: { help: "Change in price per 1.00 of the forward." },
  gamma: { help: "Change in delta per 1.00 of the forward." },
  vega: { ...SHARED_COLUMNS.vega, help: "Change in price per 0.01 of vol." },
  vanna: { ...SHARED_COLUMNS.vanna, help: "Change in delta per 0.01 of vol." },
  volga: { ...SHARED_COLUMNS.volga, help: "Change in vega per 0.01 of vol." },
};

const bachelier = (name: string, summary: string, show: readonly (keyof typeof COLUMNS)[]): Formula =>
  rowFormula({
    name,
    category: "Models",
    summary,
    args: [type, forward, strike, years, curvedRate, vol],
    columns: COLUMNS,
    show,
    example: ["call", -2.5, 0, 0.5, 0.05, 8],
    compute(inputs, options) {
      if (!showsGreeks(options.show)) return { price: bachelierPrice(inputs) };
      return withFiniteGreeks(withCurveDecay(inputs, bachelierGreeks(inputs)));
    },
  });

export const BACHELIER_FORMULAS = [
  bachelier(
    "BACHELIER.PRICE",
    "A European option's price in the normal model, for spreads, rates and prices that can be negative.",
    ["price"],
  ),
  bachelier(
    "BACHELIER.GREEKS",
    "The normal model's price, delta, gamma, vega, theta and rho, with the forward held fixed.",
    PRICE_AND_GREEKS,
  ),
  rowFormula({
    name: "BACHELIER.IMPVOL",
    category: "Models",
    summary: "The normal volatility at which an option is worth a given price.",
    args: [type, forward, strike, years, curvedRate, price],
    columns: { vol: { help: "The implied volatility, in the forward's units a year." } },
    show: ["vol"],
    example: ["call", -2.5, 0, 0.5, 0.05, 1.19],
    compute: (inputs) => ({ vol: bachelierImpliedVol(inputs, inputs.price) }),
  }),
];
