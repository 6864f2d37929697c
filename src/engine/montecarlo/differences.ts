import { type Bump, CONTINUATION, crossesWall, type Scales } from "../greeks/differences";
import { SPOT_STEP, withBumpedGreeks } from "./greeks";
import type { Simulation } from "./simulation";

const STEP = 1e-3;

/** Each path's price continued past a wall, from that path's prices on this side of it. */
function continued(before: readonly Simulation[]): Simulation {
  let part = new Float64Array(0);
  return {
    ...before[0],
    sample(normals, count, [prices], control) {
      if (part.length < count) part = new Float64Array(count);
      prices.fill(0);
      for (const [back, weight] of CONTINUATION.entries()) {
        before[back].sample(normals, count, [part], control);
        for (let path = 0; path < count; path++) prices[path] += weight * part[path];
      }
    },
  };
}

/** Greeks on common random numbers, with steps that suit the scales and keep to this side of their wall. */
export function differencedSimulation(build: (bump: Bump) => Simulation, scales: Scales, step = STEP): Simulation {
  const { spot, vol, years, rate } = scales;
  const buildInside = (bump: Bump): Simulation =>
    crossesWall(scales, bump.spot)
      ? continued(CONTINUATION.map((_, back) => build({ spot: -back * (bump.spot ?? 0) })))
      : build(bump);
  return withBumpedGreeks(buildInside, {
    spot: SPOT_STEP * spot,
    vol: step * vol,
    years: step * years,
    rate: step * rate,
  });
}
