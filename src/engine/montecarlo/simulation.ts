import { RandomStream } from "../math/random";
import { vectors } from "../math/tridiagonal";
import type { Motion } from "./bridge";
import { type Moments, mergeMoments, momentsOf, type Rarities } from "./estimate";

/** What is simulated: a model and its payoffs, as a function of independent normals. */
export interface Simulation {
  /** Normals in one path. */
  readonly dimensions: number;
  /** Which of them are steps along a path. Sobol points then fill those by the Brownian bridge, and gain far more. */
  readonly motion?: Motion;
  /** How many discounted quantities each path yields. The first is the price. */
  readonly outputs: number;
  /** About how much a rare path adds to the price. It keeps the error honest when few such paths, or none, were drawn. */
  readonly rarePayoff?: number;
  /** How many times that much it adds to each output. */
  readonly rareFactors?: readonly number[];
  /**
   * Runs `count` paths. Path p takes the normals from p · dimensions on, and writes results[output][p], and in
   * control[p] a quantity whose mean is exactly 0.
   */
  sample(normals: Float64Array, count: number, results: readonly Float64Array[], control: Float64Array): void;
}

export const raritiesOf = ({ rarePayoff = 0, rareFactors = [1] }: Simulation): Rarities =>
  rareFactors.map((factor) => factor * rarePayoff);

/** A run of a seed's samples. With antithetic paths, a sample is the mean of a path and its mirror image. */
export interface Span {
  readonly seed: number;
  readonly antithetic: boolean;
  /** A multiple of `BLOCK`. */
  readonly first: number;
  readonly count: number;
}

/** Samples drawn from one stream. It is part of what a seed means, so it never changes. */
export const BLOCK = 1024;
const MOST_NORMALS_AT_ONCE = 32_768;

/** How many of `count` paths are run at once. */
export const batchSize = (dimensions: number, count: number): number =>
  Math.max(1, Math.min(BLOCK, count, Math.floor(MOST_NORMALS_AT_ONCE / dimensions)));

/** Samples in one task, whole blocks that make about 10 ms of work. It depends on the job alone, never on the workers. */
export const spanLength = (sampleCost: number): number => BLOCK * Math.ceil(10_000 / (BLOCK * sampleCost));

function averageInto(target: Float64Array, other: Float64Array, count: number): void {
  for (let path = 0; path < count; path++) target[path] = 0.5 * (target[path] + other[path]);
}

function negate(normals: Float64Array, count: number): void {
  for (let index = 0; index < count; index++) normals[index] = -normals[index];
}

/** A simulation on random paths. Its memory does not grow with the paths. */
export function simulate(simulation: Simulation, span: Span): Moments {
  const { dimensions, outputs } = simulation;
  const batch = batchSize(dimensions, span.count);
  const rarities = raritiesOf(simulation);
  const normals = new Float64Array(batch * dimensions);
  const [control, ...results] = vectors(outputs + 1, batch);
  const [twinControl, ...twinResults] = vectors(outputs + 1, batch);
  let total: Moments | undefined;
  for (let start = 0; start < span.count; start += BLOCK) {
    const stream = new RandomStream(span.seed, (span.first + start) / BLOCK);
    for (let left = Math.min(BLOCK, span.count - start); left > 0; left -= batch) {
      const count = Math.min(batch, left);
      stream.fillNormals(normals, count * dimensions);
      simulation.sample(normals, count, results, control);
      if (span.antithetic) {
        negate(normals, count * dimensions);
        simulation.sample(normals, count, twinResults, twinControl);
        averageInto(control, twinControl, count);
        results.forEach((result, output) => averageInto(result, twinResults[output], count));
      }
      const moments = momentsOf(results, control, count, rarities);
      total = total ? mergeMoments(total, moments) : moments;
    }
  }
  if (!total) throw new RangeError("a span needs at least one sample");
  return total;
}
