import { exp } from "../../math/exp";
import type { Simulation } from "../../montecarlo/simulation";
import { discountOf, positivePart } from "../lognormal";
import { type Basket, basketDeviation, basketForward, COMBINERS, largestDeviation, legsOf } from "./contract";

const HEAVY_TAIL = 1.5;

/** Draws every asset's final spot at once. The control is their weighted sum. */
export function basketSimulation(basket: Basket): Simulation {
  const { side, strike, loadings, combine } = basket;
  const legs = legsOf(basket);
  const factors = loadings[0].length;
  const medians = Float64Array.from(legs, ({ forward, deviation }) => forward * exp(-0.5 * deviation * deviation));
  const exposures = new Float64Array(legs.length * factors).map((_, at) => {
    const asset = Math.floor(at / factors);
    return legs[asset].deviation * loadings[asset][at % factors];
  });
  // A Cholesky factor's rows end in zeros, which are half of it.
  const lengths = Int32Array.from(loadings, (row) =>
    row.reduce((end, loading, factor) => (loading === 0 ? end : factor + 1), 0),
  );
  const discount = discountOf(basket);
  const forward = basketForward(basket);
  // At high vols, only a plain sum follows its control into every tail. A line fitted to the few paths there is biased, and hides its error.
  const isSpread = legs.some((leg) => leg.forward < 0);
  const controlWeight = (isSpread || combine !== "sum") && largestDeviation(basket) > HEAVY_TAIL ? 0 : 1;
  const combined = COMBINERS[combine];
  return {
    dimensions: factors,
    outputs: 1,
    rarePayoff:
      discount * (combine === "sum" ? basketDeviation(basket) : strike * Math.min(1, largestDeviation(basket))),
    sample(normals, count, [prices], control) {
      for (let path = 0; path < count; path++) {
        let sum = 0;
        let level = 0;
        for (let asset = 0; asset < medians.length; asset++) {
          let shock = 0;
          for (let factor = 0; factor < lengths[asset]; factor++)
            shock += exposures[asset * factors + factor] * normals[path * factors + factor];
          const leg = medians[asset] * exp(shock);
          sum += leg;
          level = asset === 0 ? leg : combined(level, leg);
        }
        prices[path] = discount * positivePart(side * (level - strike));
        control[path] = controlWeight * (sum - forward);
      }
    },
  };
}
