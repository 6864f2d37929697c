import { evenMotion } from "../../montecarlo/bridge";
import {
  deviationAlong,
  type Horizon,
  isExplosive,
  localVol,
  localVolSlope,
  type VolSurface,
} from "../local-vol/surface";
import { HEAVY_TAIL, type Paths } from "./european";
import { type Sde, stepGrowth } from "./steps";

/** Where the vol has run away, a full step would throw the path to 0 for good. It is slowed to this, and finds its way back. */
const LONGEST_STRIDE = 0.3;

export const canRunAway = (surface: VolSurface, horizon: Horizon): boolean =>
  isExplosive(surface, horizon.years) || deviationAlong(surface, horizon) ** 2 > HEAVY_TAIL;

/** Each step takes the vol of the spot it starts from, half way through its time. */
export function localVolPaths(
  surface: VolSurface,
  horizon: Horizon,
  sde: Sde,
  steps: number,
): Omit<Paths, "isHeavyTailed"> {
  const length = horizon.years / steps;
  const root = Math.sqrt(length);
  const times = Float64Array.from({ length: steps }, (_, step) => (step + 0.5) * length);
  const forwards = times.map((time) => Math.exp(horizon.carry * time));
  const longest = times.map((time, step) =>
    Math.max(LONGEST_STRIDE, 3 * root * localVol(surface, forwards[step] - 1, time)),
  );
  return {
    dimensions: steps,
    motion: evenMotion(steps),
    deviation: deviationAlong(surface, horizon),
    growthOf(normals, at) {
      let growth = 1;
      for (let step = 0; step < steps; step++) {
        const level = growth * forwards[step];
        const deviation = root * localVol(surface, level - 1, times[step]);
        const isSlowed = deviation > longest[step];
        const bend = isSlowed ? 0 : root * level * localVolSlope(surface, level - 1, times[step]);
        growth *= stepGrowth(sde, 0, isSlowed ? longest[step] : deviation, bend, normals[at + step]);
      }
      return growth;
    },
  };
}
