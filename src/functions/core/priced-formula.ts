import type { Valuation } from "../../engine/greeks/valuation";
import { type Bump, differencedGreeks, type GreekName, type Scales } from "../../engine/greeks/differences";
import type { Estimates } from "../../engine/montecarlo/estimate";
import { noAnswer } from "../../refusal";
import { choice, type Fields } from "../../settings/fields";
import { GREEK_COLUMNS, oncePerShow, showsAny, withFiniteGreeks } from "./columns";
import type { Argument, InputsOf } from "./argument";
import type { Description, Formula } from "./formula";
import type { Options } from "./options";
import { rowFormula } from "./row-formula";
import { task, Work } from "./work";
import {
  CONFIDENCE_OPTION,
  GREEK_ERROR_COLUMNS,
  greeksIn,
  neverBelowZero,
  SAMPLING_COLUMNS,
  summaryOf,
  withNoError,
} from "./simulated";
import { bySimulator, type Moves, type Simulator } from "./simulator";

const METHOD_OPTIONS = {
  method: choice("auto is a closed form, or the most accurate method there is. mc simulates.", ["auto", "mc"]),
  ...CONFIDENCE_OPTION,
};

/** A method that draws no random numbers. */
export interface Pricer<Option> {
  /** Estimated microseconds for one price. */
  cost(option: Option): number;
  /** `base` is the option before any bump: a mesh laid out from it stays still under the differences. */
  price(option: Option, base: Option): number;
  /** The price with the Greeks that it has a better way to. The rest of those wanted come from differences. */
  greeks?(option: Option, wanted: readonly GreekName[]): Valuation;
  /** The share of each scale that a difference steps: 0.001 unless the price is too rough for that. */
  readonly step?: number;
}

/** For options that are beyond the pricer: an integral over fixed points, which knows its own errors. */
export interface Integrator<Option> {
  isNeeded(option: Option): boolean;
  /** Estimated microseconds. */
  cost(option: Option, greeks: number): number;
  /** The price, then the wanted Greeks in their order. */
  integrate(option: Option, wanted: readonly GreekName[]): Estimates;
}

export interface PricedDeclaration<
  Arguments extends readonly Argument[],
  Own extends Fields,
  Option,
> extends Description {
  readonly args: Arguments;
  readonly options?: Own;
  /** A row as plain data. It is a cache key, so it holds only those settings that `options.method` depends on. */
  optionOf(inputs: InputsOf<Arguments>, options: Options<Own & typeof METHOD_OPTIONS>): Option;
  /** The value where no method has anything to compute, as at expiry. Otherwise `undefined`. Runs on the page. */
  limit(option: Option, wanted: readonly GreekName[]): Valuation | undefined;
  moved(option: Option, bump: Bump): Option;
  scales(option: NoInfer<Option>): Scales;
  readonly pricer: Pricer<Option>;
  readonly integrator?: Integrator<Option>;
  readonly simulator: Simulator<Option>;
}

const COLUMNS = { ...GREEK_COLUMNS, ...SAMPLING_COLUMNS, ...GREEK_ERROR_COLUMNS };

/** Microseconds under which a price costs less than a look in the cache. */
const MOST_COST_ON_PAGE = 3;
const STEP = 1e-3;

const NOT_SIMULATED = noAnswer("This price is not simulated, so it has no sampling error. Add method=mc.");
const SAMPLING_NAMES = Object.keys({ ...SAMPLING_COLUMNS, ...GREEK_ERROR_COLUMNS });
const showsSampling = oncePerShow((show) => showsAny(show, SAMPLING_NAMES));
const NO_SAMPLING = Object.fromEntries(SAMPLING_NAMES.map((name) => [name, NOT_SIMULATED]));

type Request<Option> = { readonly option: Option; readonly wanted: readonly GreekName[] };

function byPricer<Option>({ name, moved, scales }: Moves<Option>, pricer: Pricer<Option>) {
  const cost = ({ option, wanted }: Request<Option>): number => pricer.cost(option) * (1 + 2 * wanted.length);
  function run({ option, wanted }: Request<Option>): Valuation {
    if (wanted.length === 0) return { price: pricer.price(option, option) };
    const known = pricer.greeks?.(option, wanted);
    const missing = wanted.filter((greek) => known?.[greek] === undefined);
    if (known && missing.length === 0) return known;
    const priceAt = (bump: Bump): number => pricer.price(moved(option, bump), option);
    return { ...differencedGreeks(priceAt, scales(option), missing, pricer.step ?? STEP), ...known };
  }
  const onWorker = task({ name, cost, run });
  return (request: Request<Option>): Valuation | Work<Valuation> =>
    cost(request) <= MOST_COST_ON_PAGE ? run(request) : onWorker(request);
}

function byIntegrator<Option>(name: string, integrator: Integrator<Option>) {
  return task({
    name: `${name} integral`,
    cost: ({ option, wanted }: Request<Option>) => integrator.cost(option, wanted.length),
    run: ({ option, wanted }) => integrator.integrate(option, wanted),
  });
}

/** Declares the formula for a payoff or a model: its price and Greeks by a pricer, or by simulation under `method=mc`. */
export function pricedFormula<
  const Arguments extends readonly Argument[],
  Option,
  Own extends Fields = Record<never, never>,
>(declared: PricedDeclaration<Arguments, Own, Option>): Formula {
  const { name, category, summary, example, args, pricer, integrator } = declared;
  const price = byPricer(declared, pricer);
  const integrate = integrator && byIntegrator(name, integrator);
  const simulate = bySimulator(declared, declared.simulator);
  return rowFormula({
    name,
    category,
    summary,
    example,
    args,
    options: { ...METHOD_OPTIONS, ...declared.options },
    columns: COLUMNS,
    show: ["price"],
    compute(inputs, options) {
      const option = declared.optionOf(inputs, options as Options<Own & typeof METHOD_OPTIONS>);
      const wanted = greeksIn(options.show);
      const limit = declared.limit(option, wanted);
      if (options.method === "mc")
        return withFiniteGreeks(limit ? withNoError(limit, options.paths) : simulate(option, options));
      if (!limit && integrate && integrator.isNeeded(option))
        return integrate({ option, wanted }).map((found) =>
          neverBelowZero(summaryOf(found, options.confidence, wanted)),
        );
      const value = limit ?? price({ option, wanted });
      if (!showsSampling(options.show)) return withFiniteGreeks(value);
      // Where auto integrates some options, a column of errors has to hold for the others too.
      const complete = (exact: Valuation) => (integrator ? withNoError(exact, 0) : { ...NO_SAMPLING, ...exact });
      return withFiniteGreeks(value instanceof Work ? value.map(complete) : complete(value));
    },
  });
}
