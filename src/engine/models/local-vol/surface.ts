import type { Terms } from "../../market/contract";
import { exp } from "../../math/exp";

/** vol = max(a + b·m + c·t + d·m² + e·t² + f·m·t, 0), where m is the spot over today's, less 1, and t is years from today. */
export interface VolSurface {
  readonly a: number;
  readonly b: number;
  readonly c: number;
  readonly d: number;
  readonly e: number;
  readonly f: number;
}

/** An option's life, and the spot's growth rate over it. */
export interface Horizon {
  readonly years: number;
  readonly carry: number;
}

export const horizonOf = ({ years, rate, dividendYield }: Terms): Horizon => ({ years, carry: rate - dividendYield });

export function localVol({ a, b, c, d, e, f }: VolSurface, move: number, time: number): number {
  const vol = a + move * (b + d * move + f * time) + time * (c + e * time);
  return vol > 0 ? vol : 0;
}

/** The vol's slope in m, where the vol is above 0. */
export const localVolSlope = ({ b, d, f }: VolSurface, move: number, time: number): number =>
  b + 2 * d * move + f * time;

/** True if the vol grows with the spot without end, so that the spot can run away upwards. */
export const isExplosive = ({ b, d, f }: VolSurface, years: number): boolean =>
  d > 0 || (d === 0 && Math.max(b, b + f * years) > 0);

/** σ√T along a path that keeps a distance, in log spot, from the forward. */
export function deviationAlong(surface: VolSurface, { years, carry }: Horizon, distance = 0, dates = 64): number {
  let sum = 0;
  for (let date = 0; date <= dates; date++) {
    const time = (years * date) / dates;
    sum += (date % dates === 0 ? 0.5 : 1) * localVol(surface, exp(distance + carry * time) - 1, time) ** 2;
  }
  return Math.sqrt((sum * years) / dates);
}

// An edge this far away moves a price by under 1e-7 of the spot, even if many paths reach it.
const FURTHEST = 16;
const STRIDE = 0.25;

/** How far in log spot a path gets in `width` standard deviations, as its vol changes on the way. */
export function reachOf(surface: VolSurface, horizon: Horizon, direction: 1 | -1, width: number): number {
  // Where the vol falls to 0 the mesh still reaches a little further.
  const least = 0.2 * deviationAlong(surface, horizon);
  const strideAt = (reach: number): number =>
    STRIDE * Math.max(least, deviationAlong(surface, horizon, direction * Math.min(reach, FURTHEST), 6));
  let reach = 0;
  for (let gone = 0; gone < width && reach < FURTHEST; gone += STRIDE)
    reach += Math.max(strideAt(reach), strideAt(reach + strideAt(reach) / 2));
  return Math.min(reach, FURTHEST);
}
