import { PUT, type Terms } from "../../market/contract";
import { forwardValue, logMoneyness } from "../../european/black";
import { exp } from "../../math/exp";
import type { Motion } from "../../montecarlo/bridge";
import type { Simulation } from "../../montecarlo/simulation";

/** A model's paths, as far as a European option cares. */
export interface Paths {
  /** Normals in one path. */
  readonly dimensions: number;
  readonly motion: Motion;
  /** About how far the log spot spreads. */
  readonly deviation: number;
  /** True where much of the forward lies in paths too rare to be drawn. */
  readonly isHeavyTailed: boolean;
  /** The final spot over the forward, for the path whose normals start at `at`. */
  growthOf(normals: Float64Array, at: number): number;
  /** The path's likelihood ratio, where it is drawn from another law than the model's. */
  weightOf?(normals: Float64Array, at: number): number;
}

/** The log of the final spot's mean square, over the forward's square, past which its tail is heavy. */
export const HEAVY_TAIL = 2.25;

/**
 * A European option on any model, with the final spot as its control. Under a heavy tail the means of both a call and
 * that control would mislead, so the put, which is bounded, is simulated alone and the call follows by parity.
 */
export function europeanSimulation(terms: Terms, paths: Paths): Simulation {
  const { dimensions, motion, deviation, isHeavyTailed, growthOf, weightOf } = paths;
  const stock = terms.spot * exp(-terms.dividendYield * terms.years);
  const cash = terms.strike * exp(-terms.rate * terms.years);
  const side = isHeavyTailed ? PUT : terms.side;
  const parity = side === terms.side ? 0 : forwardValue(terms);
  const overshoot = deviation / Math.max(1, Math.abs(logMoneyness(terms)) / deviation) || 0;
  return {
    dimensions,
    motion,
    outputs: 1,
    rarePayoff: Math.min(stock, cash) * Math.min(1, overshoot),
    sample(normals, count, [prices], control) {
      for (let path = 0, at = 0; path < count; path++, at += dimensions) {
        const growth = growthOf(normals, at);
        prices[path] = parity + Math.max(0, side * (stock * growth - cash)) * (weightOf ? weightOf(normals, at) : 1);
        control[path] = isHeavyTailed ? 0 : growth - 1;
      }
    },
  };
}
