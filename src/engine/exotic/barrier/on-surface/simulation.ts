// Paths under the local vol, in Euler steps of the log spot. Between steps a Brownian bridge gives the chance of a touch.
import { exp } from "../../../math/exp";
import { boundedLocalVariance, sectionAt, surfaceOf, varianceAt } from "../../../market/surface/surface";
import type { Simulation } from "../../../montecarlo/simulation";
import { deviationOf, discountOf, positivePart } from "../../lognormal";
import { checkLocalVol, piecesOf, type SurfaceBarrier } from "./contract";

/** How many steps each piece takes. The local vol changes fastest early on, so they are even in the root of time. */
const stepCounts = (option: SurfaceBarrier): number[] =>
  piecesOf(option).map(({ start, end }) => {
    const share = Math.sqrt(end / option.years) - Math.sqrt(start / option.years);
    return option.parts * Math.max(1, Math.round(option.steps * share));
  });

/** About how many steps a path takes. */
export const stepsOnSurface = ({ steps, parts, watched }: SurfaceBarrier): number =>
  parts * Math.max(steps, watched === "continuous" ? 0 : watched.count);

/** A spike in the local vol is crossed in far less than a step, so a step's variance is held to this many usual ones. */
const MOST_VARIANCES = 200;

export function surfaceBarrierSimulation(option: SurfaceBarrier, base: SurfaceBarrier): Simulation {
  checkLocalVol(surfaceOf(base.marks), base.years);
  const { side, strike, barrier, direction, knocksIn, rebate, watched, years } = option;
  const surface = surfaceOf(option.marks);
  const counts = stepCounts(base);
  const steps = piecesOf(option).flatMap(({ start, end, endsOnFixing }, piece) => {
    const length = (end - start) / counts[piece];
    return Array.from({ length: counts[piece] }, (_, step) => {
      const [middle, last] = [0.5, 1].map((share) => sectionAt(surface, start + (step + share) * length));
      const paid = watched === "continuous" ? middle : last;
      return {
        length,
        middle,
        mostVariance: (MOST_VARIANCES * varianceAt(middle, 0).value) / middle.years,
        /** The barrier's moneyness at the step's end. */
        level: Math.log(barrier / last.forward),
        isFixing: endsOnFixing && step === counts[piece] - 1,
        rebate: knocksIn ? 0 : rebate * exp(-paid.rate * paid.years),
      };
    });
  });
  const { forward } = sectionAt(surface, years);
  const discount = discountOf(option);
  const firstClearance = direction * Math.log(barrier / option.spot);
  const isContinuous = watched === "continuous";
  return {
    dimensions: steps.length,
    motion: { lengths: steps.map(({ length }) => length) },
    outputs: 1,
    rarePayoff: discount * (rebate + strike * Math.min(1, deviationOf(option))),
    sample(normals, count, [prices], control) {
      for (let path = 0, at = 0; path < count; path++) {
        let moneyness = 0;
        let clearance = firstClearance;
        let alive = 1;
        let rebates = 0;
        for (const step of steps) {
          const variance = step.length * Math.min(step.mostVariance, boundedLocalVariance(step.middle, moneyness));
          moneyness += Math.sqrt(variance) * normals[at++] - variance / 2;
          const next = direction * (step.level - moneyness);
          if (alive > 0 && (isContinuous || step.isFixing)) {
            const touch = next <= 0 ? 1 : isContinuous && variance > 0 ? exp((-2 * clearance * next) / variance) : 0;
            rebates += alive * touch * step.rebate;
            alive *= 1 - touch;
          }
          clearance = next;
        }
        const growth = exp(moneyness);
        const paid = positivePart(side * (forward * growth - strike));
        prices[path] = rebates + discount * (knocksIn ? (1 - alive) * paid + alive * rebate : alive * paid);
        control[path] = growth - 1;
      }
    },
  };
}
