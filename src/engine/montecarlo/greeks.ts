import type { Bump, Scales } from "../greeks/differences";
import { vectors } from "../math/tridiagonal";
import type { Estimate, Estimates } from "./estimate";
import type { Simulation } from "./simulation";

/** The order of the outputs of a simulation with Greeks. */
export const SIMULATED_GREEKS = ["price", "delta", "gamma", "vega", "theta", "rho"] as const;

/** Greeks of any simulation by central differences on common random numbers. Each bumped one must use the same normals. */
export function withBumpedGreeks(build: (bump: Bump) => Simulation, steps: Required<Bump>): Simulation {
  const base = build({});
  const pairs = (["spot", "vol", "years", "rate"] as const).map((name) => ({
    step: steps[name],
    above: build({ [name]: steps[name] }),
    below: build({ [name]: -steps[name] }),
  }));
  let scratch = vectors(3, 0);
  return {
    ...base,
    outputs: SIMULATED_GREEKS.length,
    sample(normals, count, [prices, deltas, gammas, vegas, thetas, rhos], control) {
      if (scratch[0].length < count) scratch = vectors(3, count);
      const [up, down, unused] = scratch;
      base.sample(normals, count, [prices], control);
      for (const [index, slopes] of [deltas, vegas, thetas, rhos].entries()) {
        const { step, above, below } = pairs[index];
        above.sample(normals, count, [up], unused);
        below.sample(normals, count, [down], unused);
        for (let path = 0; path < count; path++) slopes[path] = (up[path] - down[path]) / (2 * step);
        if (slopes !== deltas) continue;
        for (let path = 0; path < count; path++)
          gammas[path] = (up[path] - 2 * prices[path] + down[path]) / (step * step);
      }
    },
  };
}

/** Gamma comes only from paths within a step of a kink. A twentieth of a deviation biases it by 0.02%. */
export const SPOT_STEP = 0.05;

/**
 * Widens the Greeks' errors by about what differences of that `step` get wrong, which Sobol points or very many paths
 * would otherwise leave outside them. Each derivative in spot is taken to be about the last ones over the spot's scale.
 */
export function withDifferenceErrors(found: Estimates, { spot }: Scales, step = 0): Estimates {
  const [price, ...greeks] = found.estimates;
  if (greeks.length === 0) return found;
  const [delta, gamma, ...others] = greeks.map(({ mean }) => Math.abs(mean));
  const biases = [
    (SPOT_STEP ** 2 / 6) * (0.35 * delta + 0.5 * gamma * spot),
    (SPOT_STEP ** 2 / 12) * ((0.35 * delta) / spot + gamma),
    // Theta may come from gamma, and then has its bias.
    ...others.map((greek) => (Math.max(step, SPOT_STEP / 2) ** 2 / 2) * greek),
  ];
  const widened = (greek: Estimate, at: number): Estimate => ({
    ...greek,
    stderr: Math.hypot(greek.stderr, biases[at]),
  });
  return { ...found, estimates: [price, ...greeks.map(widened)] };
}

/** About how many deviations out a path must be for few to be drawn. */
const RARE = 4;

/** The same simulation with Greeks, knowing how much a rare path adds to each of them. */
export const withRareGreeks = (simulation: Simulation, { spot, vol, years, rate }: Scales): Simulation => ({
  ...simulation,
  rareFactors: [
    1,
    RARE / spot,
    RARE / (SPOT_STEP * spot * spot),
    RARE ** 2 / vol,
    RARE ** 2 / (2 * years),
    RARE / rate,
  ],
});
