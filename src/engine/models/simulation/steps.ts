import { exp } from "../../math/exp";
import { RandomStream } from "../../math/random";

/** How dS = drift·S·dt + vol·S·dW is stepped. `exact` steps the log of the spot, which is exact while the vol holds still. */
export type Sde = "exact" | "euler" | "milstein";

/**
 * What one step multiplies the spot by, never below 0. `drift` and `deviation` are those of the step, and `bend` is the
 * spot times the deviation's slope in it. Along a path Euler's error falls like the root of the step, and Milstein's
 * like the step itself.
 */
export function stepGrowth(sde: Sde, drift: number, deviation: number, bend: number, normal: number): number {
  if (sde === "exact") return exp(drift + deviation * (normal - 0.5 * deviation));
  const correction = sde === "milstein" ? 0.5 * deviation * (deviation + bend) * (normal * normal - 1) : 0;
  return Math.max(0, 1 + drift + deviation * normal + correction);
}

export interface PathsRequest {
  readonly spot: number;
  readonly years: number;
  readonly drift: number;
  readonly vol: number;
  readonly count: number;
  readonly steps: number;
  readonly sde: Sde;
  readonly seed: number;
}

/** A row for each date from today and a column for each path. Each path has its own stream, so more paths change none. */
export function samplePaths({ spot, years, drift, vol, count, steps, sde, seed }: PathsRequest): number[][] {
  const rows = Array.from({ length: steps + 1 }, () => new Array<number>(count).fill(spot));
  const normals = new Float64Array(steps);
  const length = years / steps;
  const deviation = vol * Math.sqrt(length);
  for (let path = 0; path < count; path++) {
    new RandomStream(seed, path).fillNormals(normals);
    for (let step = 0; step < steps; step++)
      rows[step + 1][path] = rows[step][path] * stepGrowth(sde, drift * length, deviation, 0, normals[step]);
  }
  return rows;
}
