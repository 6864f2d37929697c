import {
  type Estimates,
  estimatesOf,
  intervalAround,
  mergeMoments,
  type Moments,
} from "../../engine/montecarlo/estimate";
import { type Run, scrambleMoments, scramblesFor, sumRuns } from "../../engine/montecarlo/scrambles";
import { simulate, type Simulation, type Span, spanLength } from "../../engine/montecarlo/simulation";
import type { GreekName } from "../../engine/greeks/differences";
import type { Valuation } from "../../engine/greeks/valuation";
import type { Greeks } from "../../engine/market/contract";
import { number } from "../../settings/fields";
import type { Settings } from "../../settings/schema";
import { GREEK_COLUMNS, oncePerShow } from "./columns";
import { checkCost, task, Work } from "./work";

export const CONFIDENCE_OPTION = {
  confidence: number(
    "The confidence of the interval.",
    0.95,
    "a number above 0 and below 1, such as 0.99 or 99%",
    (value) => value > 0 && value < 1,
  ),
};

export const SAMPLING_COLUMNS = {
  stderr: { help: "The standard error of the simulated price." },
  low: { help: "The lower end of its confidence interval, by Student's t." },
  high: { help: "The upper end of that interval." },
  paths: { help: "The paths used, antithetic twins included." },
};

export const GREEK_NAMES: readonly GreekName[] = ["delta", "gamma", "vega", "theta", "rho"];

/** Each simulated Greek's standard error, in that Greek's units. */
export const GREEK_ERROR_COLUMNS = Object.fromEntries(
  GREEK_NAMES.map((greek) => [
    `${greek}Error`,
    { ...GREEK_COLUMNS[greek], help: `The standard error of a simulated ${greek}.` },
  ]),
) as Record<`${GreekName}Error`, { help: string }>;

/** The Greeks that `show=` asks for, or for whose error. */
export const greeksIn = oncePerShow((show): readonly GreekName[] =>
  GREEK_NAMES.filter((greek) => show.includes(greek) || show.includes(`${greek}Error`)),
);

export type Sampling = Pick<Settings, "paths" | "seed" | "antithetic" | "control" | "sampling"> & {
  readonly confidence: number;
};

/** A simulated price with its error, and its Greeks with theirs if the simulation has them. */
export interface Simulated extends Partial<Greeks>, Partial<Record<`${GreekName}Error`, number>> {
  readonly price: number;
  readonly stderr: number;
  readonly low: number;
  readonly high: number;
  readonly paths: number;
}

/** What a simulation found. */
export interface Sampled extends Estimates {
  readonly moments: Moments;
}

export function summaryOf(
  { estimates: [price, ...greeks], paths }: Estimates,
  confidence: number,
  names = GREEK_NAMES,
): Simulated {
  const named = greeks.flatMap(({ mean, stderr }, index) => {
    const greek = names[index];
    return [
      [greek, mean],
      [`${greek}Error`, stderr],
    ];
  });
  const interval = intervalAround(price, confidence);
  return { ...Object.fromEntries(named), price: price.mean, stderr: price.stderr, ...interval, paths };
}

const NO_GREEK_ERRORS = Object.fromEntries(Object.keys(GREEK_ERROR_COLUMNS).map((name) => [name, 0]));

/** A value that needed no simulation, in the columns of one. */
export const withNoError = (value: Valuation, paths: number): Simulated => ({
  ...value,
  ...NO_GREEK_ERRORS,
  stderr: 0,
  low: value.price,
  high: value.price,
  paths,
});

/** The control's correction can take an estimate of next to nothing under 0, where no option is. */
export const neverBelowZero = (value: Simulated): Simulated => ({
  ...value,
  price: Math.max(0, value.price),
  low: Math.max(0, value.low),
  high: Math.max(0, value.high),
});

export interface SimulationDeclaration<Input> {
  readonly name: string;
  /** Estimated microseconds for one path. */
  pathCost(input: Input): number;
  /** Runs on a worker. Its outputs are the price alone, or those of `SIMULATED_GREEKS`. */
  build(input: Input): Simulation;
}

type Sampler<Input> = (input: Input, sampling: Sampling) => Work<Omit<Sampled, "estimates">>;

function onRandomPaths<Input>({ name, pathCost, build }: SimulationDeclaration<Input>): Sampler<Input> {
  const runSpan = task({
    name,
    cost: ({ input, span }: { input: Input; span: Span }) =>
      10 + span.count * (span.antithetic ? 2 : 1) * pathCost(input),
    run: ({ input, span }) => simulate(build(input), span),
  });
  return (input, { paths, seed, antithetic }) => {
    const pathsEach = antithetic ? 2 : 1;
    const samples = Math.ceil(paths / pathsEach);
    checkCost(paths * pathCost(input));
    const length = spanLength(pathsEach * pathCost(input));
    const spans = Array.from({ length: Math.ceil(samples / length) }, (_, index) => {
      const first = index * length;
      return runSpan({ input, span: { seed, antithetic, first, count: Math.min(length, samples - first) } });
    });
    return Work.all(spans).map((parts) => ({ moments: parts.reduce(mergeMoments), paths: samples * pathsEach }));
  };
}

/** How many times as long a path takes on Sobol points, which has no twin to share its normals with. */
export const SOBOL_COST = 2;

function onSobolPoints<Input>({ name, pathCost, build }: SimulationDeclaration<Input>): Sampler<Input> {
  const sum = task({
    name: `${name} on Sobol points`,
    cost: ({ input, runs }: { input: Input; seed: number; runs: readonly Run[] }) =>
      runs.length * (5 + runs[0].count * SOBOL_COST * pathCost(input)),
    run: ({ input, seed, runs }) => sumRuns(build(input), seed, runs),
  });
  return (input, { paths, seed }) => {
    const { scrambles, points } = scramblesFor(paths);
    checkCost(paths * SOBOL_COST * pathCost(input));
    const length = 2 ** Math.ceil(Math.log2(spanLength(SOBOL_COST * pathCost(input))));
    const count = Math.min(length, points);
    const tasks: Run[][] = [];
    for (let at = 0; at < scrambles * points; at += count)
      (tasks[Math.floor(at / length)] ??= []).push({ scramble: Math.floor(at / points), first: at % points, count });
    return Work.all(tasks.map((runs) => sum({ input, seed, runs }))).map((parts) => ({
      moments: scrambleMoments(parts.flat()),
      paths: scrambles * points,
    }));
  };
}

/** Declares a simulation under either `sampling`. It is split for the workers, and merged in one fixed order. */
export function sampled<Input>(
  declared: SimulationDeclaration<Input>,
): (input: Input, sampling: Sampling) => Work<Sampled> {
  const samplers = { random: onRandomPaths(declared), sobol: onSobolPoints(declared) };
  return (input, sampling) =>
    samplers[sampling.sampling](input, sampling).map((found) => ({
      ...found,
      estimates: estimatesOf(found.moments, sampling.control),
    }));
}

/** Declares the simulation of an option. */
export function simulated<Input>(
  declared: SimulationDeclaration<Input>,
): (input: Input, sampling: Sampling) => Work<Simulated> {
  const sample = sampled(declared);
  return (input, sampling) => sample(input, sampling).map((found) => summaryOf(found, sampling.confidence));
}
