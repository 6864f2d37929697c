import { limitValuation } from "../../engine/american/limits";
import type { Accuracy, Valuation } from "../../engine/greeks/valuation";
import type { Terms } from "../../engine/market/contract";
import { type Bump, type GreekName, marketScales, type Scales } from "../../engine/greeks/differences";
import { type Heston, meanVariance } from "../../engine/models/heston/moments";
import { hestonPrice } from "../../engine/models/heston/price";
import { type LocalVolPricer, localVolPricer } from "../../engine/models/local-vol/price";
import { refinedCost, TARGETS } from "../../engine/models/local-vol/refinement";
import { deviationAlong, horizonOf, type VolSurface } from "../../engine/models/local-vol/surface";
import { type Merton, mertonPrice, mertonTerms } from "../../engine/models/merton";
import { europeanSimulation } from "../../engine/models/simulation/european";
import { hasHeavyTail, hestonPaths, type HestonSde } from "../../engine/models/simulation/heston";
import { canRunAway, localVolPaths } from "../../engine/models/simulation/local-vol";
import { hasHeavyJumps, mertonPaths } from "../../engine/models/simulation/merton";
import type { Sde } from "../../engine/models/simulation/steps";
import { badInput } from "../../refusal";
import { choice } from "../../settings/fields";
import { dividendYield, rate, spot, strike, type, years } from "../arguments/market";
import { pricedFormula } from "../core/priced-formula";
import { hestonParameters, localVolParameters, mertonParameters } from "./parameters";

interface ModelOption<Model, Step> extends Terms {
  readonly model: Model;
  readonly sde: Step;
  /** 0 unless the option is simulated. */
  readonly steps: number;
}

const TERMS = [type, spot, strike, years, rate] as const;

const optionOf = <Model, Step>(
  inputs: Terms & { readonly model: Model },
  { method, sde, timeSteps }: { readonly method: string; readonly sde: Step; readonly timeSteps: number },
): ModelOption<Model, Step> => ({ ...inputs, sde, steps: method === "mc" ? timeSteps : 0 });

/** Beside a vol of 0 the least bump can send a path another way, and a small step would magnify that. This one biases by 0.1%. */
const ROUGH_PATH_STEP = 0.05;

const withMoreSteps = <Option extends { readonly steps: number }>(option: Option, times: number): Option => ({
  ...option,
  steps: times * option.steps,
});

/** What the Greeks need of a model: the vol that is typical of an option's life, and how vega moves the model. */
function movedBy<Option extends Terms & { readonly model: unknown }>(
  volOf: (option: Option) => number,
  withVolMoved: (model: Option["model"], shift: number) => Option["model"],
) {
  return {
    limit(
      option: Option & { readonly exercise?: "american" | "european" },
      wanted: readonly GreekName[],
    ): Valuation | undefined {
      const vol = option.years === 0 ? 0 : volOf(option);
      if (vol > 0) return undefined;
      const contract = { ...option, vol, dividends: [], dividendModel: "spot" as const };
      return limitValuation(contract, option.exercise ?? "european", wanted.length > 0 ? "all-greeks" : "price");
    },
    moved: (option: Option, bump: Bump): Option => ({
      ...option,
      spot: option.spot + (bump.spot ?? 0),
      years: option.years - (bump.years ?? 0),
      rate: option.rate + (bump.rate ?? 0),
      model: bump.vol ? withVolMoved(option.model, bump.vol) : option.model,
    }),
    scales: (option: Option): Scales => marketScales({ ...option, vol: volOf(option) }),
  };
}

export const hestonPriceFormula = pricedFormula({
  name: "HESTON.PRICE",
  category: "Models",
  summary: "A European option's price under Heston's stochastic vol. Vega moves √v0 and √theta together.",
  example: ["call", 100, 100, 1, 0.05, [[0.04, 2, 0.04, 0.5, -0.7]]],
  args: [...TERMS, hestonParameters, dividendYield],
  options: {
    sde: choice("For method=mc, the variance's step. qe is Andersen's, and the least biased.", [
      "qe",
      "euler",
      "milstein",
    ]),
  },
  optionOf: (inputs, options): ModelOption<Heston, HestonSde> => optionOf(inputs, options),
  ...movedBy<ModelOption<Heston, HestonSde>>(
    (option) => Math.sqrt(meanVariance(option.model, option.years) / option.years),
    (model, shift) => ({
      ...model,
      v0: (Math.sqrt(model.v0) + shift) ** 2,
      theta: (Math.sqrt(model.theta) + shift) ** 2,
    }),
  ),
  pricer: { cost: () => 6, price: (option) => hestonPrice(option, option.model) },
  simulator: {
    pathCost: ({ steps }) => 0.04 * steps,
    finer: withMoreSteps,
    step: ROUGH_PATH_STEP,
    build: (option, base) =>
      europeanSimulation(option, {
        ...hestonPaths(option.model, option.years, option.sde, option.steps),
        isHeavyTailed: hasHeavyTail(base.model, base.years),
      }),
  },
});

const MOST_SIMULATED_JUMPS = 1e9;

export const mertonPriceFormula = pricedFormula({
  name: "MERTON.PRICE",
  category: "Models",
  summary: "A European option's price under Merton's jump diffusion. Vega moves the vol between jumps.",
  example: ["call", 100, 100, 1, 0.05, [[0.2, 1, -0.1, 0.15]]],
  args: [...TERMS, mertonParameters, dividendYield],
  options: { sde: choice("For method=mc, the step between jumps.", ["exact", "euler", "milstein"]) },
  optionOf: (inputs, options): ModelOption<Merton, Sde> =>
    optionOf(inputs, options.sde === "exact" ? { ...options, timeSteps: 1 } : options),
  ...movedBy<ModelOption<Merton, Sde>>(
    // A short option's paths mostly have no jump, so the price bends over the diffusion's own spread.
    ({ model }) => Math.hypot(model.vol, 0.05 * Math.sqrt(model.intensity) * Math.hypot(model.jumpMean, model.jumpVol)),
    (model, shift) => ({ ...model, vol: model.vol + shift }),
  ),
  pricer: {
    cost: (option) => 0.06 * mertonTerms(option.model, option.years),
    price: (option) => mertonPrice(option, option.model),
  },
  simulator: {
    pathCost: ({ steps }) => 0.08 + 0.015 * steps,
    finer: (option) => (option.sde === "exact" ? undefined : { ...option, sde: "exact" as const }),
    build: (option, base) =>
      europeanSimulation(option, {
        ...mertonPaths(option.model, option.years, option.sde, option.steps, base.years),
        isHeavyTailed: hasHeavyJumps(base.model, base.years),
      }),
    check(option) {
      if (option.model.intensity * option.years <= MOST_SIMULATED_JUMPS) return;
      throw badInput(
        `parameters: intensity ${option.model.intensity} is too many jumps to simulate. Leave method=mc out.`,
      );
    },
  },
});

interface SurfaceOption extends ModelOption<VolSurface, Sde> {
  readonly exercise: "european" | "american";
  readonly accuracy: Accuracy;
}

/** Each option's grid is chosen once, and serves all its bumps. */
const pricers = new WeakMap<SurfaceOption, LocalVolPricer>();

function pricerOf(base: SurfaceOption): LocalVolPricer {
  const pricer = pricers.get(base) ?? localVolPricer(base, base.exercise, base.accuracy);
  pricers.set(base, pricer);
  return pricer;
}

export const localVolPriceFormula = pricedFormula({
  name: "LOCALVOL.PRICE",
  category: "Models",
  summary:
    "An option's price under a vol that depends on spot and time. The surface moves with the spot, and vega moves a.",
  example: ["put", 100, 100, 1, 0.05, [[0.2, -0.3, 0.02, 0.4, 0, 0]]],
  args: [...TERMS, localVolParameters, dividendYield],
  options: {
    exercise: choice("When the option can be exercised: at expiry, or at any time.", ["european", "american"]),
    sde: choice("For method=mc, the spot's step. log-euler is Euler's in log spot.", [
      "log-euler",
      "euler",
      "milstein",
    ]),
  },
  optionOf(inputs, { method, sde, timeSteps, exercise, accuracy }): SurfaceOption {
    if (method === "mc" && exercise === "american")
      throw badInput(
        "method=mc simulates European exercise only. Leave it out to price exercise=american on the grid.",
      );
    const option = optionOf(inputs, { method, timeSteps, sde: sde === "log-euler" ? ("exact" as const) : sde });
    return { ...option, exercise, accuracy: method === "mc" ? "standard" : accuracy };
  },
  ...movedBy<SurfaceOption>(
    (option) => deviationAlong(option.model, horizonOf(option)) / Math.sqrt(option.years),
    (model, shift) => ({ ...model, a: model.a + shift }),
  ),
  pricer: {
    cost: ({ exercise, accuracy }) => refinedCost(TARGETS[accuracy].first) * (exercise === "american" ? 3 : 1),
    step: 0.01,
    price: (option, base) => pricerOf(base).price(option),
    greeks: (option, wanted) => pricerOf(option).valuation?.(wanted) ?? { price: pricerOf(option).price(option) },
  },
  simulator: {
    pathCost: ({ steps }) => 0.025 * steps,
    finer: (option, times) => withMoreSteps({ ...option, sde: "exact" as const }, times),
    step: ROUGH_PATH_STEP,
    build: (option, base) =>
      europeanSimulation(option, {
        ...localVolPaths(option.model, horizonOf(option), option.sde, option.steps),
        isHeavyTailed: canRunAway(base.model, horizonOf(base)),
      }),
  },
});
