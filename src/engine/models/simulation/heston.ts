import { exp } from "../../math/exp";
import { normalCdf } from "../../math/normal";
import { evenMotion } from "../../montecarlo/bridge";
import { fadedYears, type Heston, meanVariance, realLogMoment } from "../heston/moments";
import { HEAVY_TAIL, type Paths } from "./european";

export type HestonSde = "qe" | "euler" | "milstein";

export interface HestonState {
  /** The log of the spot over its forward. */
  logGrowth: number;
  /** Never below 0. */
  variance: number;
  /** How far under 0 a truncated step would have taken the variance. It is made up before the variance rises again. */
  shortfall: number;
}

/** Moves the state on by one step, with the variance's normal at `at` and the spot's own after it. */
export type HestonStep = (state: HestonState, normals: Float64Array, at: number) => void;

/** Euler's or Milstein's step with full truncation (Lord, Koekkoek and van Dijk 2010). */
function truncatedStep({ kappa, theta, xi, rho }: Heston, length: number, isMilstein: boolean): HestonStep {
  const apart = Math.sqrt(1 - rho * rho);
  const bend = isMilstein ? 0.25 * xi * xi * length : 0;
  return (state, normals, at) => {
    const { variance } = state;
    const normal = normals[at];
    const deviation = Math.sqrt(variance * length);
    const shock = variance > 0 ? xi * deviation * normal + bend * (normal * normal - 1) : 0;
    const next = variance - state.shortfall + kappa * (theta - variance) * length + shock;
    state.logGrowth += deviation * (rho * normal + apart * normals[at + 1] - 0.5 * deviation);
    state.variance = Math.max(0, next);
    state.shortfall = Math.max(0, -next);
  };
}

/** The next variance's own variance, over its mean squared, at which its law changes from quadratic to exponential. */
const SWITCH = 1.5;

/**
 * Andersen's quadratic-exponential step (2008): the next variance has its exact mean and variance, and cannot be
 * negative. The spot takes the part of its shock that the variance's surprise explains, and draws the rest.
 */
function quadraticExponentialStep({ kappa, theta, xi, rho }: Heston, length: number): HestonStep {
  const faded = fadedYears(kappa, length);
  const kept = 1 - kappa * faded;
  // What a surprise in the next variance adds to the variance's integral over the step.
  const bridge = faded / (1 + kept);
  const correlated = rho * (1 + kappa * bridge);
  const unexplained = Math.max(0, 1 - (2 * rho * rho * bridge) / length);
  return (state, normals, at) => {
    const { variance } = state;
    const normal = normals[at];
    const mean = variance * kept + theta * kappa * faded;
    if (!(mean > 0)) return;
    // This and the surprise are per unit of xi, so that they hold as xi falls to 0.
    const spread = faded * (variance * kept + 0.5 * theta * kappa * faded);
    const ratio = (xi * xi * spread) / (mean * mean);
    let surprise: number;
    if (ratio <= SWITCH) {
      const centre = Math.sqrt(1 - 0.5 * ratio);
      const weight = Math.sqrt((0.5 * spread) / (1 + centre));
      const square = (xi * weight * weight) / mean;
      surprise = 2 * Math.sqrt(centre) * weight * normal + square * (normal * normal - 1);
    } else {
      const odds = 2 / (ratio + 1);
      const tail = normalCdf(-normal);
      surprise = ((tail < odds ? Math.log(odds / tail) / odds : 0) - 1) * (mean / xi);
    }
    const integral = Math.max(0, variance * faded + theta * (length - faded) + bridge * xi * surprise);
    state.logGrowth += correlated * surprise + Math.sqrt(unexplained * integral) * normals[at + 1] - 0.5 * integral;
    state.variance = Math.max(0, mean + xi * surprise);
  };
}

export const hestonStep = (model: Heston, length: number, sde: HestonSde): HestonStep =>
  sde === "qe" ? quadraticExponentialStep(model, length) : truncatedStep(model, length, sde === "milstein");

export const hasHeavyTail = (model: Heston, years: number): boolean =>
  // A variance that only just exists cannot be estimated, so a somewhat higher moment is asked for.
  realLogMoment(model, years, 2) > HEAVY_TAIL || realLogMoment(model, years, 3) === Infinity;

export function hestonPaths(model: Heston, years: number, sde: HestonSde, steps: number): Omit<Paths, "isHeavyTailed"> {
  const step = hestonStep(model, years / steps, sde);
  return {
    dimensions: 2 * steps,
    motion: evenMotion(steps, 2),
    deviation: Math.sqrt(meanVariance(model, years)),
    growthOf(normals, at) {
      const state = { logGrowth: 0, variance: model.v0, shortfall: 0 };
      for (const end = at + 2 * steps; at < end; at += 2) step(state, normals, at);
      return exp(state.logGrowth);
    },
  };
}
