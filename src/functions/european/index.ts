import { europeanPrice } from "../../engine/european/black";
import { CONTRACT_ARGUMENTS } from "../arguments/contract";
import { PRICE_COLUMN } from "../columns";
import { rowFormula } from "../core/row-formula";
import { badInput } from "../../engine/refusal";

export const EUROPEAN_FORMULAS = [
  rowFormula({
    name: "BS.PRICE",
    category: "European",
    summary: "The Black-Scholes-Merton price of a European option.",
    args: CONTRACT_ARGUMENTS,
    columns: PRICE_COLUMN,
    show: ["price"],
    example: ["call", 100, 100, 1, 0.05, 0.2],
    compute(inputs) {
      if (inputs.dividends.length > 0) throw badInput("dividends are not supported. Leave the argument empty.");
      return { price: europeanPrice(inputs) };
    },
  }),
];
