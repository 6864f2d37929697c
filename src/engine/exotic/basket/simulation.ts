import { exp } from "../../math/exp";
import type { Simulation } from "../../montecarlo/simulation";
import { discountOf, positivePart } from "../lognormal";
import { type Basket, basketDeviation, basketForward, largestDeviation, legsOf } from "./contract";

const HEAVY_TAIL = 1.5;

/** Draws every asset's final spot at once. The control is the basket itself. */
export function basketSimulation(basket: Basket): Simulation {
  const { side, strike, loadings } = basket;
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
  // A spread of high vols has a heavy tail each way. A line fitted to the few paths there is biased, and hides its error.
  const isSpread = legs.some((leg) => leg.forward < 0);
  const controlWeight = isSpread && largestDeviation(basket) > HEAVY_TAIL ? 0 : 1;
  return {
    dimensions: factors,
    outputs: 1,
    rarePayoff: discount * basketDeviation(basket),
    sample(normals, count, [prices], control) {
      for (let path = 0; path < count; path++) {
        let level = 0;
        for (let asset = 0; asset < medians.length; asset++) {
          let shock = 0;
          for (let factor = 0; factor < lengths[asset]; factor++)
            shock += exposures[asset * factors + factor] * normals[path * factors + factor];
          level += medians[asset] * exp(shock);
        }
        prices[path] = discount * positivePart(side * (level - strike));
        control[path] = controlWeight * (level - forward);
      }
    },
  };
}
