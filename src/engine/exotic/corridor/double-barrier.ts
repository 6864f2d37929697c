import { logRatio } from "../../european/black";
import { CALL, payoff, type Vanilla } from "../../market/contract";
import { exp } from "../../math/exp";
import type { Simulation } from "../../montecarlo/simulation";
import { assetValue, deviationOf, discountOf, forwardAt, positivePart } from "../lognormal";
import { certainTouch, type Corridor, walkOf } from "./contract";
import { bridgeTouches, staysAndEnds, touchesAndEnds } from "./walk";

/** A call or put that the first touch of either level knocks out, or in. It has both levels. */
export interface DoubleBarrier extends Vanilla, Corridor {
  readonly knocksIn: boolean;
}

export function certainDoubleBarrier(option: DoubleBarrier): number {
  const { side, strike, years, knocksIn } = option;
  const isAlive = knocksIn === certainTouch(option) <= years;
  return isAlive ? discountOf(option) * payoff(side, forwardAt(option, years), strike) : 0;
}

/** For one that has not knocked. The payoff is integrated where it is paid, so the strike may lie anywhere. */
export function doubleBarrierPrice(option: DoubleBarrier): number {
  const { side, strike, lower, knocksIn } = option;
  const deviation = deviationOf(option);
  const inCash = walkOf(option);
  const inAsset = { start: inCash.start, drift: inCash.drift + deviation, width: inCash.width };
  const atStrike = logRatio(strike, lower) / deviation;
  const low = side === CALL ? atStrike : -Infinity;
  const high = side === CALL ? Infinity : atStrike;
  const chanceToPay = knocksIn ? touchesAndEnds : staysAndEnds;
  const asset = assetValue(option) * chanceToPay(inAsset, low, high);
  return Math.max(0, side * (asset - strike * discountOf(option) * chanceToPay(inCash, low, high)));
}

/** Draws the final spot, and weighs it by the chance that the Brownian bridge to it touches. That is exact in one step. */
export function doubleBarrierSimulation(option: DoubleBarrier): Simulation {
  const { side, strike, lower, knocksIn } = option;
  const { start, drift, width } = walkOf(option);
  const deviation = deviationOf(option);
  const discount = discountOf(option);
  return {
    dimensions: 1,
    outputs: 1,
    rarePayoff: discount * strike * Math.min(1, deviation),
    sample(normals, count, [prices], control) {
      for (let path = 0; path < count; path++) {
        const normal = normals[path];
        const end = start + drift + normal;
        const paid = discount * positivePart(side * (lower * exp(deviation * end) - strike));
        const touch = paid > 0 ? bridgeTouches(start, end, width) : 0;
        prices[path] = paid * (knocksIn ? touch : 1 - touch);
        // A corridor's payoff follows the size of the move more than its sign.
        control[path] = normal * normal - 1;
      }
    },
  };
}
