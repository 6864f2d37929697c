import type { CashDividends, Terms } from "../../engine/market/contract";
import { hasSpotDrops, lessEscrow } from "../../engine/market/dividends";
import { spotDropImpliedVol } from "../../engine/european/valuation";
import { impliedDeviation } from "../../engine/european/implied-deviation";
import { europeanImpliedVol, newtonWithBisection } from "../../engine/european/implied-vol";
import { badInput } from "../../refusal";
import { choice } from "../../settings/fields";
import { DIVIDEND_OPTIONS, QUOTE_ARGUMENTS, termsOf } from "../arguments/contract";
import { VOL_COLUMN } from "../core/columns";
import { rowFormula } from "../core/row-formula";
import { task, type Work } from "../core/work";
import { spotDropCost } from "./price";

export const SOLVER_OPTIONS = {
  method: choice("householder: a close first guess and one or two steps. newton: Newton's method with bisection.", [
    "householder",
    "newton",
  ]),
};

export const DEVIATION_SOLVERS = { householder: impliedDeviation, newton: newtonWithBisection };

const spotDropVol = task({
  name: "european implied vol",
  cost: ({ terms }: { terms: Terms & CashDividends; price: number }) => 4 * spotDropCost(terms.dividends),
  run: ({ terms, price }) => ({ vol: spotDropImpliedVol(terms, price) }),
});

/** A closed form's vol at once, or the work for one where the spot drops. */
export const europeanVolOf = (
  terms: Terms & CashDividends,
  price: number,
  solver = impliedDeviation,
): { vol: number } | Work<{ vol: number }> =>
  hasSpotDrops(terms) ? spotDropVol({ terms, price }) : { vol: europeanImpliedVol(lessEscrow(terms), price, solver) };

export const impliedVol = rowFormula({
  name: "IMPVOL",
  category: "European",
  summary: "The volatility at which a European option is worth a given price.",
  args: QUOTE_ARGUMENTS,
  options: { ...DIVIDEND_OPTIONS, ...SOLVER_OPTIONS },
  columns: VOL_COLUMN,
  show: ["vol"],
  example: ["call", 100, 100, 1, 0.05, 10.45],
  compute(inputs, options) {
    const terms = termsOf(inputs, options);
    if (!hasSpotDrops(terms) || options.method === "householder")
      return europeanVolOf(terms, inputs.price, DEVIATION_SOLVERS[options.method]);
    throw badInput(
      "method=newton needs a closed-form price, which a spot that drops by its dividends lacks. Leave the method out, or use dividendModel=escrowed.",
    );
  },
});
