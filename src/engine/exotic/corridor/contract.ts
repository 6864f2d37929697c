import { logRatio } from "../../european/black";
import type { Scales } from "../../greeks/differences";
import type { Side } from "../../market/contract";
import { deviationOf, type Diffusion, scalesBeside } from "../lognormal";
import type { ConfinedWalk } from "./walk";

/** A spot that is watched all the time between two levels. A level of 0 is not there, and one of the two must be. */
export interface Corridor extends Diffusion {
  readonly lower: number;
  readonly upper: number;
}

export const hasTouched = ({ spot, lower, upper }: Corridor): boolean => spot <= lower || (upper > 0 && spot >= upper);

/** Clearances are counted up from the lower level, or down from the upper one where it is alone. */
export function walkOf({ spot, lower, upper, years, rate, dividendYield, vol }: Corridor): ConfinedWalk {
  const deviation = vol * Math.sqrt(years);
  const drift = ((rate - dividendYield) * years) / deviation - 0.5 * deviation;
  if (lower === 0) return { start: logRatio(upper, spot) / deviation, drift: -drift, width: Infinity };
  const start = logRatio(spot, lower) / deviation;
  return { start, drift, width: upper === 0 ? Infinity : start + logRatio(upper, spot) / deviation };
}

/** When a spot with no vol reaches a level, which may be after expiry. Infinity if it never does. */
export function certainTouch(corridor: Corridor): number {
  if (hasTouched(corridor)) return 0;
  const carry = corridor.rate - corridor.dividendYield;
  const level = carry > 0 ? corridor.upper : corridor.lower;
  return carry === 0 || level === 0 ? Infinity : logRatio(level, corridor.spot) / carry;
}

/** In a narrow corridor, the chance of no touch falls like e to the minus this. */
export const decayOf = (corridor: Corridor): number =>
  corridor.lower > 0 && corridor.upper > 0
    ? 0.5 * ((Math.PI * deviationOf(corridor)) / logRatio(corridor.upper, corridor.lower)) ** 2
    : 0;

/** Past this decay, no touch is too rare to show beside anything else. */
export const SURE_DECAY = 50;

/** The nearer level is the wall, and no step is long enough to reach the other. */
export function corridorScales(corridor: Corridor): Scales {
  const { spot, lower, upper } = corridor;
  const isUpperNearer = lower === 0 || (upper > 0 && upper - spot < spot - lower);
  const direction: Side = isUpperNearer ? 1 : -1;
  const scales = scalesBeside(corridor, isUpperNearer ? upper : lower, direction);
  if (lower === 0 || upper === 0) return scales;
  const steepness = Math.min(SURE_DECAY, Math.max(1, decayOf(corridor)));
  return {
    ...scales,
    spot: Math.min(scales.spot, (upper - lower) / Math.PI),
    vol: scales.vol / steepness,
    years: scales.years / steepness,
  };
}
