import { CALL } from "../../engine/market/contract";
import { europeanGreeks } from "../../engine/european/greeks";
import { arithmeticAsianCost, arithmeticAsianPrice } from "../../engine/exotic/asian/arithmetic";
import {
  type Asian,
  asianScales,
  certainAsian,
  certainAverage,
  futureWeight,
  isFixed,
  movedAsian,
} from "../../engine/exotic/asian/contract";
import { geometricAsianPrice } from "../../engine/exotic/asian/geometric";
import { asianSimulation } from "../../engine/exotic/asian/simulation";
import { whenCertain } from "../../engine/exotic/certain";
import { checkUncappedTail, deviationOf } from "../../engine/exotic/lognormal";
import { badInput } from "../../refusal";
import { choice, count, number, optional, type ValuesOf } from "../../settings/fields";
import { checkYears, dividendYield, rate, spot, type, vol, years } from "../arguments/market";
import { strikeOrFloating } from "./arguments";
import { fixings, fixingsWithin } from "./fixings";
import { orDated, yearsIn } from "../core/clock";
import { pricedFormula } from "../core/priced-formula";

const strike = strikeOrFloating(
  'The strike price, or "floating": the average is then the strike, against the final spot.',
);

const isNotNegative = (value: number): boolean => value >= 0;

const OPTIONS = {
  average: choice("The kind of average.", ["arithmetic", "geometric"]),
  pastFixings: optional(count("How many fixings are already past.", 0, 0, 1_000_000)),
  pastYears: orDated(
    optional(
      number("How long a continuous average has already run, or when it began.", 0, "years from 0 up", isNotNegative),
    ),
  ),
  pastAverage: optional(number("The average so far, of the same kind.", 0, "a price above 0", isNotNegative)),
};

type Past = Pick<Asian, "pastWeight" | "pastSum">;

function pastOf(options: ValuesOf<typeof OPTIONS> & { readonly checks: boolean }, isContinuous: boolean): Past {
  const [name, otherName] = isContinuous
    ? (["pastYears", "pastFixings"] as const)
    : (["pastFixings", "pastYears"] as const);
  const pastYears = yearsIn("pastYears", options.pastYears, options, -1);
  if (pastYears! < 0) throw badInput("pastYears is a date still to come. Give the date on which the average began.");
  const { [name]: pastWeight, [otherName]: other, pastAverage } = { ...options, pastYears };
  if (other)
    throw badInput(
      `${otherName} ${other} does not apply to ${isContinuous ? "a continuous average" : "fixings on dates"}. Use ${name}.`,
    );
  if (pastAverage && pastWeight === undefined)
    throw badInput(`pastAverage ${pastAverage} needs ${name}, to weigh it. Add that to the options.`);
  if (!pastWeight) return { pastWeight: 0, pastSum: 0 };
  if (isContinuous) checkYears(name, pastWeight, options.checks);
  if (!pastAverage)
    throw badInput(`${name} ${pastWeight} needs pastAverage, above 0. Add the average so far to the options.`);
  return { pastWeight, pastSum: pastWeight * (options.average === "geometric" ? Math.log(pastAverage) : pastAverage) };
}

/** `timeSteps` is 0 unless a continuous average is simulated. */
type SteppedAsian = Asian & { readonly timeSteps: number };

const stepsOf = (option: SteppedAsian): number =>
  option.fixings === "continuous" ? option.timeSteps : futureWeight(option);

const certainLimit = whenCertain<Asian>(certainAsian, movedAsian);

export const asianPrice = pricedFormula({
  name: "ASIAN.PRICE",
  category: "Other payoffs",
  summary: "An option on the average spot, or struck at it.",
  args: [type, spot, strike, years, rate, vol, fixings, dividendYield],
  options: OPTIONS,
  example: ["call", 100, 100, 1, 0.05, 0.2, 12],
  optionOf: (inputs, options): SteppedAsian => ({
    ...inputs,
    ...pastOf(options, inputs.fixings === "continuous"),
    fixings: inputs.fixings === 0 && options.pastFixings ? [] : fixingsWithin(inputs.fixings, inputs.years),
    average: options.average,
    timeSteps: options.method === "mc" && inputs.fixings === "continuous" ? options.timeSteps : 0,
  }),
  limit(option, wanted) {
    if (!isFixed(option)) return certainLimit(option, wanted);
    // With the average known, a floating strike is an ordinary one, and a fixed strike's payoff is sure.
    return option.strike === "floating"
      ? europeanGreeks({ ...option, strike: certainAverage(option) })
      : certainLimit({ ...option, vol: 0 }, wanted);
  },
  moved: movedAsian,
  scales: asianScales,
  pricer: {
    cost: (option) => (option.average === "geometric" ? 0.3 + 0.05 * stepsOf(option) : arithmeticAsianCost(option)),
    price: (option, base) =>
      option.average === "geometric" ? geometricAsianPrice(option) : arithmeticAsianPrice(option, base),
  },
  simulator: {
    pathCost: (option) => 0.04 + 0.01 * stepsOf(option),
    build: (option) => asianSimulation(option, option.timeSteps),
    finer: (option, times) => (option.timeSteps > 0 ? { ...option, timeSteps: times * option.timeSteps } : undefined),
    check(option, { paths }) {
      if (option.side === CALL || option.strike === "floating") checkUncappedTail(deviationOf(option), paths);
    },
  },
});
