import type { Greeks } from "../../market/contract";
import { exp } from "../../math/exp";
import { normalCdf } from "../../math/normal";
import type { Simulation } from "../../montecarlo/simulation";
import { discountOf } from "../lognormal";
import { certainTouch, type Corridor, walkOf } from "./contract";
import { bridgeTouches, discountedTouch, staysAndEnds, touchesAndEnds } from "./walk";

/** Pays 1: at expiry if there was no touch, at expiry if there was one, or at the touch itself. */
export interface Touch extends Corridor {
  readonly pays: "untouched" | "touched" | "hit";
}

export function certainTouchPrice(option: Touch): number {
  const { years, rate, pays } = option;
  const hit = certainTouch(option);
  if (hit > years) return pays === "untouched" ? discountOf(option) : 0;
  return pays === "untouched" ? 0 : exp(-rate * (pays === "hit" ? hit : years));
}

/** Once the spot has touched, all that is left is a sure payment or none. */
export function touchedGreeks(option: Touch): Greeks {
  const price = certainTouchPrice(option);
  const waiting = option.pays === "touched" ? price : 0;
  return { price, delta: 0, gamma: 0, vega: 0, theta: option.rate * waiting, rho: 0 - option.years * waiting };
}

/** For one that has not touched. */
export function touchPrice(option: Touch): number {
  const walk = walkOf(option);
  if (option.pays === "hit") return Math.max(0, discountedTouch(walk, option.rate * option.years));
  const chance = (option.pays === "touched" ? touchesAndEnds : staysAndEnds)(walk, -Infinity, Infinity);
  return discountOf(option) * Math.min(1, Math.max(0, chance));
}

/**
 * Draws the final spot, and takes the chance that the Brownian bridge to it touches. Paying at the hit adds the interest
 * from then to expiry: the chance of a touch by a second, random time, drawn in proportion to the interest earned at it.
 */
export function touchSimulation(option: Touch): Simulation {
  const { years, rate, pays } = option;
  const { start, drift, width } = walkOf(option);
  const discount = discountOf(option);
  const interest = rate * years;
  const earned = pays === "hit" ? -Math.expm1(-interest) : 0;
  const dimensions = pays === "hit" ? 2 : 1;
  return {
    dimensions,
    outputs: 1,
    rarePayoff: Math.max(1, discount),
    sample(normals, count, [prices], control) {
      for (let path = 0; path < count; path++) {
        const normal = normals[dimensions * path];
        const touch = bridgeTouches(start, start + drift + normal, width);
        prices[path] = discount * (pays === "untouched" ? 1 - touch : touch);
        control[path] = normal * normal - 1;
        if (earned === 0) continue;
        const root = Math.sqrt(-Math.log1p(-earned * normalCdf(normals[2 * path + 1])) / interest);
        prices[path] += earned * bridgeTouches(start / root, start / root + drift * root + normal, width / root);
      }
    },
  };
}
