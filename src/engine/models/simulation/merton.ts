import { exp } from "../../math/exp";
import { intervalOf } from "../../math/interpolation";
import { normalCdf } from "../../math/normal";
import { evenMotion } from "../../montecarlo/bridge";
import { jumpGrowth, type Merton } from "../merton";
import { HEAVY_TAIL, type Paths } from "./european";
import { type Sde, stepGrowth } from "./steps";

/** Turns a normal into a Poisson count with that mean, by inverting its distribution. */
function poissonCounter(mean: number): (normal: number) => number {
  if (mean === 0) return () => 0;
  const reach = 20 + 9 * Math.sqrt(mean);
  const fewest = Math.max(0, Math.floor(mean - reach));
  const below = new Float64Array(Math.ceil(mean + reach) - fewest + 1);
  for (let index = 1, weight = 1; index < below.length; index++) {
    below[index] = below[index - 1] + weight;
    weight *= mean / (fewest + index);
  }
  return (normal) => fewest + intervalOf(below, normalCdf(normal) * below[below.length - 1]);
}

export function hasHeavyJumps(model: Merton, years: number): boolean {
  const growth = jumpGrowth(model);
  const ofJumps = Math.expm1(2 * growth + model.jumpVol ** 2) - 2 * Math.expm1(growth);
  return (model.vol ** 2 + model.intensity * ofJumps) * years > HEAVY_TAIL;
}

/**
 * Jumps multiply the spot, so their dates do not matter: a path draws their count and their sum, and steps only the
 * diffusion. The count is drawn over `countedYears` and weighted, so that a bump in time moves no path by a whole jump.
 */
export function mertonPaths(
  model: Merton,
  years: number,
  sde: Sde,
  steps: number,
  countedYears: number = years,
): Omit<Paths, "isHeavyTailed"> {
  const { vol, intensity, jumpMean, jumpVol } = model;
  const countOf = poissonCounter(intensity * countedYears);
  const compensation = intensity > 0 ? intensity * years * Math.expm1(jumpGrowth(model)) : 0;
  const deviation = vol * Math.sqrt(years / steps);
  const logStretch = Math.log(years / countedYears);
  return {
    dimensions: 2 + steps,
    motion: evenMotion(steps),
    deviation: Math.sqrt(
      vol * vol * years + Math.max(intensity * years, Math.sign(intensity)) * (jumpMean ** 2 + jumpVol ** 2),
    ),
    growthOf(normals, at) {
      const count = countOf(normals[at]);
      let growth = exp(count * jumpMean + Math.sqrt(count) * jumpVol * normals[at + 1] - compensation);
      for (let step = 0; step < steps; step++) growth *= stepGrowth(sde, 0, deviation, 0, normals[at + 2 + step]);
      return growth;
    },
    weightOf:
      years === countedYears
        ? undefined
        : (normals, at) => exp(countOf(normals[at]) * logStretch - intensity * (years - countedYears)),
  };
}
