import { badInput } from "../../refusal";
import { choice } from "../../settings/fields";
import { CURVED_ARGUMENTS, contractOf } from "../arguments/contract";
import { GREEK_COLUMNS, PRICE_AND_GREEKS, withFiniteGreeks } from "../core/columns";
import type { Formula } from "../core/formula";
import { rowFormula } from "../core/row-formula";
import { Work } from "../core/work";
import { europeanValue } from "../european/price";
import { CONFIDENCE_OPTION, SAMPLING_COLUMNS } from "../core/simulated";
import type { Answer } from "./method";
import { ALL_METHODS, type MethodName } from "./methods";
import { detailOf, EXERCISE_OPTIONS, exerciseOf, UPWIND_OPTION } from "./options";

const COLUMNS = {
  ...GREEK_COLUMNS,
  premium: { help: "What early exercise adds to the European price." },
  exercise: { help: "TRUE if exercising now is best." },
  ...SAMPLING_COLUMNS,
};

const CURVED_METHODS: readonly MethodName[] = ["auto", "integral", "grid"];

const american = (name: string, summary: string, show: readonly (keyof typeof COLUMNS)[]): Formula =>
  rowFormula({
    name,
    category: "Early exercise",
    summary,
    args: CURVED_ARGUMENTS,
    options: {
      ...EXERCISE_OPTIONS,
      method: choice(
        "auto is the fastest that meets the accuracy. The others are second opinions, and the last three are the approximations that spreadsheets use.",
        Object.keys(ALL_METHODS) as MethodName[],
      ),
      ...UPWIND_OPTION,
      ...CONFIDENCE_OPTION,
    },
    columns: COLUMNS,
    show,
    example: ["put", 100, 100, 1, 0.05, 0.2],
    compute(inputs, options) {
      const contract = contractOf(inputs, options);
      if (contract.curves && !CURVED_METHODS.includes(options.method))
        throw badInput(
          `method=${options.method} takes one rate and one yield, not curves. Use method=auto or grid, or flatten them with OPT.RATE(curve, years).`,
        );
      const valuation: Answer | Work<Answer> = ALL_METHODS[options.method](
        { contract, exercise: exerciseOf(options), detail: detailOf(options.show) },
        options,
      );
      if (!options.show.includes("premium")) return withFiniteGreeks(valuation);
      const european = europeanValue(contract, false);
      const both = Work.all([Work.from<Answer>(valuation), Work.from(european)]);
      return withFiniteGreeks(both.map(([value, { price }]) => ({ ...value, premium: value.price - price })));
    },
  });

export const americanPrice = american(
  "AMER.PRICE",
  "An American option's price, by the fastest method that meets the accuracy.",
  ["price"],
);
export const americanGreeks = american(
  "AMER.GREEKS",
  "An American option's price, delta, gamma, vega, theta and rho.",
  PRICE_AND_GREEKS,
);
