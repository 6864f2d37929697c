import { exp } from "../../math/exp";
import { RandomStream } from "../../math/random";
import { vectors } from "../../math/tridiagonal";
import { bridgedColumns, type Sampler, sobolColumns } from "../../montecarlo/columns";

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
  readonly sampling: Sampler;
}

/** A row for each step and a column for each path. Each path has its own stream or point, so more paths change none. */
function shocksOf({ count, steps, seed, sampling }: PathsRequest): Float64Array[] {
  const shocks = vectors(steps, count);
  if (sampling === "sobol") {
    const columns = bridgedColumns(sobolColumns(seed, 0), steps);
    for (const row of shocks) columns.fillNormals(row);
    return shocks;
  }
  const normals = new Float64Array(steps);
  for (let path = 0; path < count; path++) {
    new RandomStream(seed, path).fillNormals(normals);
    for (let step = 0; step < steps; step++) shocks[step][path] = normals[step];
  }
  return shocks;
}

/** A row for each date from today and a column for each path. */
export function samplePaths(request: PathsRequest): number[][] {
  const { spot, years, drift, vol, count, steps, sde } = request;
  const length = years / steps;
  const deviation = vol * Math.sqrt(length);
  const rows = [new Array<number>(count).fill(spot)];
  for (const [step, normals] of shocksOf(request).entries())
    rows.push(rows[step].map((level, path) => level * stepGrowth(sde, drift * length, deviation, 0, normals[path])));
  return rows;
}
