// The side of a priced formula that method=mc takes.
import type { Bump, Scales } from "../../engine/greeks/differences";
import { differencedSimulation } from "../../engine/montecarlo/differences";
import { withDifferenceErrors, withRareGreeks } from "../../engine/montecarlo/greeks";
import type { Simulation } from "../../engine/montecarlo/simulation";
import { FINER, intervalWithBias, stepBiasSimulation, withBiasInErrors } from "../../engine/montecarlo/step-bias";
import { showsAny } from "./columns";
import {
  sampled,
  GREEK_ERROR_COLUMNS,
  greeksIn,
  neverBelowZero,
  type Sampling,
  type Simulated,
  summaryOf,
} from "./simulated";
import { Work } from "./work";

export interface Simulator<Option> {
  /** Estimated microseconds for one path. */
  pathCost(option: Option): number;
  /** The price alone. Every bump of one `base` must take the same number of normals. */
  build(option: Option, base: Option): Simulation;
  /** The outputs of `SIMULATED_GREEKS`, where bumps on common random numbers are not the best way to them. */
  buildGreeks?(option: Option): Simulation;
  /** The share of each scale that vega, theta and rho step: 0.001 unless a path is too rough in them for that. */
  readonly step?: number;
  /** How many times as long a path takes with its Greeks, where that is not the usual. */
  greeksCost?(option: Option): number;
  /** The option with that many times the steps, or with exact ones, if its steps bias it. `low`, `high` and the Greeks' errors then allow for the bias. */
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

interface Request<Option> {
  readonly option: Option;
  readonly hasGreeks: boolean;
}

export function bySimulator<Option>({ name, moved, scales }: Moves<Option>, simulator: Simulator<Option>) {
  const bumped = (option: Option): Simulation =>
    differencedSimulation((bump) => simulator.build(moved(option, bump), option), scales(option), simulator.step);
  const build = ({ option, hasGreeks }: Request<Option>): Simulation =>
    hasGreeks
      ? withRareGreeks((simulator.buildGreeks ?? bumped)(option), scales(option))
      : simulator.build(option, option);
  const greeksCost = (option: Option): number => simulator.greeksCost?.(option) ?? (simulator.buildGreeks ? 3 : 9);
  const pathCost = ({ option, hasGreeks }: Request<Option>): number =>
    simulator.pathCost(option) * (hasGreeks ? greeksCost(option) : 1);
  const pairCost = ([coarse, fine]: readonly Request<Option>[]): number => pathCost(coarse) + pathCost(fine);
  const sample = sampled({ name: `${name} simulation`, pathCost, build });
  const sampleChange = sampled({
    name: `${name} step bias`,
    pathCost: pairCost,
    build: ([coarse, fine]) => stepBiasSimulation(build(coarse), build(fine)),
  });

  return (option: Option, options: Sampling & { readonly show: readonly string[] }): Work<Simulated> => {
    const { show, seed, paths, confidence } = options;
    simulator.check?.(option, options);
    const hasGreeks = showsAny(show, Object.keys(GREEK_ERROR_COLUMNS));
    const value = sample({ option, hasGreeks: greeksIn(show).length > 0 }, options).map((found) =>
      hasGreeks ? withDifferenceErrors(found, scales(option), simulator.step) : found,
    );
    const finer = hasGreeks || showsAny(show, ["low", "high"]) ? simulator.finer?.(option, FINER) : undefined;
    if (!finer) return value.map((found) => neverBelowZero(summaryOf(found, confidence)));

    const pair = [option, finer].map((each) => ({ option: each, hasGreeks }));
    const affordable = Math.max(FEWEST_BIAS_PATHS, Math.min(BIAS_SHARE * paths, MOST_BIAS_COST / pairCost(pair)));
    // Another seed, so that its noise is independent of the price's.
    const change = sampleChange(pair, { ...options, seed: ~seed >>> 0, paths: Math.ceil(affordable) });
    return Work.all([value, change]).map(([found, { moments }]) => {
      const estimates = hasGreeks
        ? withBiasInErrors(found.estimates, moments, options.sampling === "sobol")
        : found.estimates;
      const interval = intervalWithBias(estimates[0], moments, confidence);
      return neverBelowZero({ ...summaryOf({ ...found, estimates }, confidence), ...interval });
    });
  };
}
