import { type RateCurve, zeroRate } from "../engine/market/curves";
import { years } from "./arguments/market";
import { readRateCurve } from "./arguments/rates";
import type { CellArgument } from "./core/argument";
import { rowFormula } from "./core/row-formula";
import { curveFromPoints } from "./curve-points";

const curve: CellArgument<"curve", RateCurve> = {
  key: "curve",
  name: "curve",
  help: 'Zero rates as text, such as "3m: 4.3%; 1y: 4%", or the result of OPT.CURVE. A number is a flat curve.',
  readCell: (cell, context) => readRateCurve("curve", cell, context),
};

const rateOnCurve = rowFormula({
  name: "OPT.RATE",
  category: "Chains and dates",
  summary: "A curve's zero rate to a time, continuously compounded.",
  args: [curve, { ...years, help: 'The time: years, a tenor such as "3m", or a date with asOf in options.' }],
  columns: { rate: { help: "The zero rate, as a decimal a year." } },
  show: ["rate"],
  example: ["3m: 4.3%; 1y: 4%; 2y: 3.8%", "18m"],
  compute: (inputs) => ({ rate: zeroRate(inputs.curve, inputs.years) }),
});

export const CURVE_FORMULAS = [curveFromPoints, rateOnCurve];
