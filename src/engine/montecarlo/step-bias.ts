import { vectors } from "../math/tridiagonal";
import { motionStart } from "./bridge";
import { type Estimate, estimateAtSlope, intervalAround, type Moments } from "./estimate";
import type { Simulation } from "./simulation";

/** How many times as many steps the finer path takes. It is odd, so that the middle of a step is also a finer one's. */
export const FINER = 5;
/** The bias over what the finer steps take off it. It is 1.25 at first order, and this covers orders down to 1/3. */
const BIAS_OVER_CHANGE = 2.5;

/** The coarse step that each fine step lies in. */
function coarseSteps(coarse: readonly number[], fine: readonly number[]): number[] {
  const scale = coarse.reduce((sum, length) => sum + length) / fine.reduce((sum, length) => sum + length);
  let [step, end, time] = [0, coarse[0], 0];
  return fine.map((length) => {
    const middle = scale * (time + length / 2);
    time += length;
    while (middle > end && step + 1 < coarse.length) end += coarse[++step];
    return step;
  });
}

/** A simulation's outputs and control, each less a finer one's on the same Brownian motion. */
export function stepBiasSimulation(coarse: Simulation, fine: Simulation): Simulation {
  if (!coarse.motion || !fine.motion) throw new RangeError("a simulation in steps must declare its motion");
  const { lengths, factors = 1 } = fine.motion;
  const start = motionStart(fine.dimensions, fine.motion);
  const steps = coarseSteps(coarse.motion.lengths, lengths);
  const totals = new Float64Array(coarse.motion.lengths.length);
  for (const [index, step] of steps.entries()) totals[step] += lengths[index];
  const places = Int32Array.from({ length: fine.dimensions }, (_, place) =>
    place < start
      ? place
      : start + steps[Math.floor((place - start) / factors)] * factors + ((place - start) % factors),
  );
  const shares = Float64Array.from(places, (_, place) => {
    const index = Math.floor((place - start) / factors);
    return place < start ? 1 : Math.sqrt(lengths[index] / totals[steps[index]]);
  });
  let [summed, fineControl, ...fineResults] = vectors(2, 0);
  return {
    dimensions: fine.dimensions,
    motion: fine.motion,
    outputs: fine.outputs,
    sample(normals, count, changes, control) {
      if (fineControl.length < count) {
        [fineControl, ...fineResults] = vectors(1 + fine.outputs, count);
        summed = new Float64Array(count * coarse.dimensions);
      }
      summed.fill(0);
      for (let path = 0, at = 0; path < count; path++) {
        for (let place = 0; place < places.length; place++)
          summed[path * coarse.dimensions + places[place]] += shares[place] * normals[at++];
      }
      coarse.sample(summed, count, changes, control);
      fine.sample(normals, count, fineResults, fineControl);
      for (let path = 0; path < count; path++) {
        for (let output = 0; output < changes.length; output++) changes[output][path] -= fineResults[output][path];
        control[path] -= fineControl[path];
      }
    },
  };
}

/** The interval that holds the price whether its bias is nothing, or all that was measured. */
export function intervalWithBias(price: Estimate, change: Moments, confidence: number): { low: number; high: number } {
  // Steps can bias the control too, and the price has taken that in.
  const { mean, stderr: noise } = estimateAtSlope(change, 0, price.slope);
  const plain = intervalAround(price, confidence);
  const stderr = Math.hypot(price.stderr, BIAS_OVER_CHANGE * noise);
  const corrected = intervalAround({ ...price, mean: price.mean - BIAS_OVER_CHANGE * mean, stderr }, confidence);
  return { low: Math.min(plain.low, corrected.low), high: Math.max(plain.high, corrected.high) };
}

/** How many of a Greek's errors a bias that goes unseen in the price may well be. */
const LIKELY_BIAS = 1.5;

/**
 * A Greek has no interval to widen, so its error takes in the bias. That is measured with much noise, so it is discounted
 * for the noise, unless the steps are seen to bias the price beyond its own error, as they nearly always do on Sobol points.
 */
export function withBiasInErrors(
  [price, ...greeks]: readonly Estimate[],
  change: Moments,
  isSobol: boolean,
): Estimate[] {
  const clearOf = ({ mean, stderr }: Estimate): number => Math.sqrt(Math.max(0, mean * mean - 4 * stderr * stderr));
  const isBiased = isSobol || clearOf(estimateAtSlope(change, 0, price.slope)) > price.stderr;
  const widened = greeks.map((greek, index) => {
    const own = estimateAtSlope(change, index + 1, greek.slope);
    const trust = 1 / (1 + (own.stderr / (LIKELY_BIAS * greek.stderr)) ** 2) || 0;
    const bias = isBiased ? Math.hypot(own.mean, own.stderr / 2) : Math.max(clearOf(own), trust * Math.abs(own.mean));
    // Two errors either side then reach as far as the price's interval does.
    return { ...greek, stderr: Math.hypot(greek.stderr, (BIAS_OVER_CHANGE / 2) * bias) };
  });
  return [price, ...widened];
}
