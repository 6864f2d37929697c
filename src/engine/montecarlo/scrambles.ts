// A simulation on Sobol points. The points of one scramble are not independent, so each scramble's mean is one sample.
import { exp } from "../math/exp";
import { ScrambledSobol } from "../math/sobol";
import { vectors } from "../math/tridiagonal";
import { Bridge } from "./bridge";
import { type Moments, mergeMoments, momentsOf, rarityShare } from "./estimate";
import { batchSize, raritiesOf, type Simulation } from "./simulation";

const FEWEST_SCRAMBLES = 16;

/** At least `paths` in all, as 16 to 32 scrambles of a power of two, which is where Sobol's points balance. */
export function scramblesFor(paths: number): { readonly scrambles: number; readonly points: number } {
  let points = 1;
  while (2 * points * FEWEST_SCRAMBLES <= paths) points *= 2;
  return { scrambles: Math.ceil(paths / points), points };
}

/** Points `first` to `first + count` of one scramble. */
export interface Run {
  readonly scramble: number;
  readonly first: number;
  readonly count: number;
}

/** All that is kept of a run: its sums, with each path weighted. */
export interface RunSums extends Run {
  readonly weight: number;
  readonly control: number;
  readonly outputs: readonly number[];
  /** Of its prices as they were drawn. */
  readonly drawn: Moments;
}

/**
 * Left alone, the one point in the far tail makes nearly all of a call's error, and skews it. So the leading normals are
 * drawn this much wider and weighted back, which takes the integrand smoothly to 0 at both ends.
 */
const WIDENING = 1.5;
/** Along a path of many steps most of the error is in the detail, and the weights add to that. */
const LONG_PATH = { steps: 8, widening: 1.2 };
const MOST_WIDENED = 2;
/** Each scramble is also moved by up to this, or a payoff's jump could fall alike in all of them and hide its error. */
const MOST_SHIFT = 0.1;

function widen(
  normals: Float64Array,
  at: number,
  stride: number,
  widening: number,
  shift: number,
  weights: Float64Array,
): void {
  for (let path = 0; path < weights.length; path++, at += stride) {
    const drawn = normals[at];
    const widened = widening * drawn + shift;
    normals[at] = widened;
    weights[path] *= widening * exp(0.5 * (drawn - widened) * (drawn + widened));
  }
}

function weightedSum(values: Float64Array, weights: Float64Array): number {
  let sum = 0;
  for (let path = 0; path < weights.length; path++) sum += weights[path] * values[path];
  return sum;
}

export function sumRuns(simulation: Simulation, seed: number, runs: readonly Run[]): RunSums[] {
  const { dimensions } = simulation;
  const bridge = new Bridge(dimensions, simulation.motion);
  const widening = (simulation.motion?.lengths.length ?? 0) > LONG_PATH.steps ? LONG_PATH.widening : WIDENING;
  const batch = batchSize(dimensions, runs[0].count);
  const normals = new Float64Array(batch * dimensions);
  const [allWeights, ones, controls, ...results] = vectors(simulation.outputs + 3, batch);
  ones.fill(1);
  const rarities = raritiesOf(simulation);
  return runs.map((run) => {
    const sobol = new ScrambledSobol(seed, run.scramble, dimensions);
    const sums = { ...run, weight: 0, control: 0, outputs: results.map(() => 0) };
    const drawn: Moments[] = [];
    for (let done = 0; done < run.count; done += batch) {
      const count = Math.min(batch, run.count - done);
      const weights = allWeights.subarray(0, count).fill(1);
      for (let rank = 0; rank < dimensions; rank++) {
        sobol.fillNormals(rank, run.first + done, count, normals, bridge.places[rank], dimensions);
        if (rank < Math.min(bridge.leading, MOST_WIDENED))
          widen(normals, bridge.places[rank], dimensions, widening, MOST_SHIFT * (2 * sobol.spare - 1), weights);
      }
      bridge.intoSteps(normals, count);
      simulation.sample(normals, count, results, controls);
      sums.weight += weightedSum(ones, weights);
      sums.control += weightedSum(controls, weights);
      drawn.push(momentsOf([results[0]], controls, count, rarities));
      for (const [output, values] of results.entries()) sums.outputs[output] += weightedSum(values, weights);
    }
    return { ...sums, drawn: drawn.reduce(mergeMoments) };
  });
}

/** The scrambles' means are a little skewed, so an interval on all their degrees of freedom holds 94% where it says 95%. */
const MOST_DEGREES = 9;

/** The moments of the scrambles' means, from the runs that make up scrambles 0 and up, all of one length. */
export function scrambleMoments(runs: readonly RunSums[]): Moments {
  const total = (part: (run: RunSums) => number): number => runs.reduce((sum, run) => sum + part(run), 0);
  const scrambles = runs.reduce((most, run) => Math.max(most, run.scramble + 1), 0);
  const paths = total((run) => run.count);
  const weight = total((run) => run.weight);
  // The weights average 1 only nearly. Weighing what differs from the overall mean keeps a sure payment exact.
  function meansOf(part: (run: RunSums) => number): Float64Array {
    const overall = total(part) / weight;
    const means = new Float64Array(scrambles).fill(overall);
    for (const run of runs) means[run.scramble] += ((part(run) - overall * run.weight) * scrambles) / weight;
    return means;
  }
  const outputs = runs[0].outputs.map((_, output) => meansOf((run) => run.outputs[output]));
  const control = meansOf((run) => run.control);
  // Sobol's error is so small that an allowance for rare paths would swamp it, so it is made only where they are rare.
  const drawn = runs.map((run) => run.drawn).reduce(mergeMoments);
  const share = (rarityShare(drawn) * scrambles) / paths;
  const rarities = drawn.rarities.map((rarity) => share * rarity);
  return { ...momentsOf(outputs, control, scrambles, rarities), mostDegrees: MOST_DEGREES };
}
