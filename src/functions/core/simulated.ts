import { estimateOf, intervalAround, mergeMoments } from "../../engine/montecarlo/estimate";
import { SIMULATED_GREEKS } from "../../engine/montecarlo/greeks";
import { simulate, type Simulation, type Span, spanLength } from "../../engine/montecarlo/simulation";
import type { Greeks } from "../../engine/market/contract";
import { number } from "../../settings/fields";
import type { Settings } from "../../settings/schema";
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

export type Sampling = Pick<Settings, "paths" | "seed" | "antithetic" | "control"> & { readonly confidence: number };

/** A simulated price with its error, and its Greeks if the simulation has them. */
export interface Simulated extends Partial<Greeks> {
  readonly price: number;
  readonly stderr: number;
  readonly low: number;
  readonly high: number;
  readonly paths: number;
}

export interface SimulationDeclaration<Input> {
  readonly name: string;
  /** Estimated microseconds for one path. */
  pathCost(input: Input): number;
  /** Runs on a worker. Its outputs are the price alone, or those of `SIMULATED_GREEKS`. */
  build(input: Input): Simulation;
}

/** Declares the simulation of an option. It is split into spans for the workers, which are merged in one fixed order. */
export function simulated<Input>({
  name,
  pathCost,
  build,
}: SimulationDeclaration<Input>): (input: Input, sampling: Sampling) => Work<Simulated> {
  const runSpan = task({
    name,
    cost: ({ input, span }: { input: Input; span: Span }) =>
      10 + span.count * (span.antithetic ? 2 : 1) * pathCost(input),
    run: ({ input, span }) => simulate(build(input), span),
  });

  return (input, { paths, seed, antithetic, control, confidence }) => {
    const pathsEach = antithetic ? 2 : 1;
    const samples = Math.ceil(paths / pathsEach);
    checkCost(paths * pathCost(input));
    const length = spanLength(pathsEach * pathCost(input));
    const spans = Array.from({ length: Math.ceil(samples / length) }, (_, index) => {
      const first = index * length;
      return runSpan({ input, span: { seed, antithetic, first, count: Math.min(length, samples - first) } });
    });
    return Work.all(spans).map((parts) => {
      const moments = parts.reduce(mergeMoments);
      const estimates = moments.outputs.map((_, output) => estimateOf(moments, output, control));
      const [price] = estimates;
      return {
        ...Object.fromEntries(estimates.map(({ mean }, output) => [SIMULATED_GREEKS[output], mean])),
        price: price.mean,
        stderr: price.stderr,
        ...intervalAround(price, confidence),
        paths: samples * pathsEach,
      };
    });
  };
}
