import type { InputCell } from "../../cells/cell";
import { readNumber } from "../../cells/numbers";
import { CALL } from "../../engine/market/contract";
import { contractBounds, withSameForward } from "../../engine/european/valuation";
import { forwardValue } from "../../engine/european/black";
import { strikeForDelta } from "../../engine/european/strike";
import { badInput } from "../../refusal";
import { DIVIDEND_OPTIONS, dividends, termsOf } from "../arguments/contract";
import { numberArgument, spot, strike, type, vol, years } from "../arguments/market";
import { curvedRate, curvedYield } from "../arguments/rates";
import type { CellArgument } from "../core/argument";
import { rowFormula } from "../core/row-formula";
import { CONVENTION_OPTION } from "./price";

const strikeAtDelta = rowFormula({
  name: "BS.STRIKE",
  category: "European",
  summary: "The strike at which a European option has a given delta.",
  args: [
    type,
    spot,
    numberArgument("delta", "The delta, such as 0.25. A put's may have either sign."),
    years,
    curvedRate,
    vol,
    curvedYield,
  ],
  options: CONVENTION_OPTION,
  columns: { strike: { help: "The strike with that delta." } },
  show: ["strike"],
  example: ["put", 100, -0.25, 1, 0.05, 0.2],
  compute: (inputs, { convention, checks }) => ({ strike: strikeForDelta(inputs, convention, checks) }),
});

const bounds = rowFormula({
  name: "BS.BOUNDS",
  category: "European",
  summary: "The least and the most that a European option can be worth without arbitrage.",
  args: [type, spot, strike, years, curvedRate, curvedYield, dividends],
  options: DIVIDEND_OPTIONS,
  columns: { lower: { help: "The lower bound." }, upper: { help: "The upper bound." } },
  show: ["lower", "upper"],
  example: ["call", 100, 90, 1, 0.05],
  compute: (inputs, options) => contractBounds(termsOf(inputs, options)),
});

function premium<Key extends "call" | "put">(key: Key): CellArgument<Key, number> {
  const readCell = (cell: InputCell): number => {
    const value = readNumber(key, cell);
    if (value < 0) throw badInput(`${key} ${value} is below 0. Enter the ${key}'s price.`);
    return value;
  };
  return { key, name: key, help: `The ${key}'s price.`, readCell };
}

const parity = rowFormula({
  name: "BS.PARITY",
  category: "European",
  summary: "How far a call and a put are from parity: call - put - (discounted forward - discounted strike).",
  args: [premium("call"), premium("put"), spot, strike, years, curvedRate, curvedYield, dividends],
  options: DIVIDEND_OPTIONS,
  columns: { gap: { help: "Above 0 when the call is dear against the put." } },
  show: ["gap"],
  example: [10.5, 5.5, 100, 100, 1, 0.05],
  compute: (inputs, options) => ({
    gap: inputs.call - inputs.put - forwardValue(withSameForward(termsOf({ ...inputs, side: CALL }, options))),
  }),
});

export const RELATION_FORMULAS = [strikeAtDelta, bounds, parity];
