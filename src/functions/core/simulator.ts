// The side of a priced formula that method=mc takes.
import type { Bump, Scales } from "../../engine/greeks/differences";
import { differencedSimulation } from "../../engine/montecarlo/differences";
import { withRareGreeks } from "../../engine/montecarlo/greeks";
import type { Simulation } from "../../engine/montecarlo/simulation";
import { FINER, intervalWithBias, stepBiasSimulation } from "../../engine/montecarlo/step-bias";
import { showsAny } from "./columns";
import { sampled, greeksIn, neverBelowZero, type Sampling, type Simulated, summaryOf } from "./simulated";
import { Work } from "./work";

export interface Simulator<Option> {
  /** Estimated microseconds for one path. */
  pathCost(option: Option): number;
  /** The price alone. Every bump of one `base` must take the same number of normals. */
  build(option: Option, base: Option): Simulation;
  /** The outputs of `SIMULATED_GREEKS`, where bumps on common random numbers are not the best way to them. */
  buildGreeks?(option: Option): Simulation;
  /** How many times as long a path takes with its Greeks, where that is not the usual. */
  greeksCost?(option: Option): number;
  /** The option with that many times the steps, if its steps bias it. `low` and `high` then allow for the bias. */
  finer?(option: Option, times: number): Option | undefined;
  /** Throws if these paths would give a number that misleads. Runs on the page. */
  check?(option: Option, sampling: Sampling): void;
}

/** How the Greeks move an option. */
export interface Moves<Option> {
  readonly name: string;
  moved(option: Option, bump: Bump): Option;
  scales(option: Option): Scales;
}

/** The paths that measure the bias, as a share of those that price. They take at most this many microseconds. */
const BIAS_SHARE = 0.25;
const MOST_BIAS_COST = 20e6;
const FEWEST_BIAS_PATHS = 400;

export function bySimulator<Option>({ name, moved, scales }: Moves<Option>, simulator: Simulator<Option>) {
  const plain = (option: Option): Simulation => simulator.build(option, option);
  const bumped = (option: Option): Simulation =>
    differencedSimulation((bump) => simulator.build(moved(option, bump), option), scales(option));
  const greeksCost = (option: Option): number => simulator.greeksCost?.(option) ?? (simulator.buildGreeks ? 3 : 9);
  const sample = sampled<{ option: Option; hasGreeks: boolean }>({
    name: `${name} simulation`,
    pathCost: ({ option, hasGreeks }) => simulator.pathCost(option) * (hasGreeks ? greeksCost(option) : 1),
    build: ({ option, hasGreeks }) =>
      hasGreeks ? withRareGreeks((simulator.buildGreeks ?? bumped)(option), scales(option)) : plain(option),
  });
  const pairCost = (pair: readonly Option[]): number => simulator.pathCost(pair[0]) + simulator.pathCost(pair[1]);
  const sampleBias = sampled<readonly Option[]>({
    name: `${name} step bias`,
    pathCost: pairCost,
    build: ([option, finer]) => stepBiasSimulation(plain(option), plain(finer)),
  });

  return (option: Option, options: Sampling & { readonly show: readonly string[] }): Work<Simulated> => {
    const { show, seed, confidence } = options;
    simulator.check?.(option, options);
    const value = sample({ option, hasGreeks: greeksIn(show).length > 0 }, options);
    const finer = showsAny(show, ["low", "high"]) ? simulator.finer?.(option, FINER) : undefined;
    if (!finer) return value.map((found) => neverBelowZero(summaryOf(found, confidence)));
    const pair = [option, finer];
    const affordable = Math.min(BIAS_SHARE * options.paths, MOST_BIAS_COST / pairCost(pair));
    // Another seed, so that its noise is independent of the price's.
    const bias = sampleBias(pair, {
      ...options,
      seed: ~seed >>> 0,
      paths: Math.ceil(Math.max(FEWEST_BIAS_PATHS, affordable)),
    });
    return Work.all([value, bias]).map(([found, change]) =>
      neverBelowZero({
        ...summaryOf(found, confidence),
        ...intervalWithBias(found.estimates[0], change.moments, confidence),
      }),
    );
  };
}
