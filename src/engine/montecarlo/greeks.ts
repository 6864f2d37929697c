import { aged, yearsToFirstDate } from "../greeks/bumps";
import type { Contract } from "../market/contract";
import type { Bump } from "../greeks/differences";
import { escrowSlopes, lessEscrow } from "../market/dividends";
import { exp } from "../math/exp";
import { vectors } from "../math/tridiagonal";
import type { Simulation } from "./simulation";
import { stretchesOf, vanillaSimulation } from "./vanilla";

export type Estimator = "bump" | "pathwise" | "likelihood";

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

function bumpedVanilla(contract: Contract): Simulation {
  const { spot, rate, vol } = contract;
  const build = (bump: Bump): Simulation =>
    vanillaSimulation({
      ...aged(contract, bump.years ?? 0),
      spot: spot + (bump.spot ?? 0),
      vol: vol + (bump.vol ?? 0),
      rate: rate + (bump.rate ?? 0),
    });
  // Gamma comes only from paths that end within a step of the strike. A twentieth of a deviation biases it by 0.02%.
  const spotStep = 0.05 * lessEscrow(contract).spot * Math.min(1, vol * Math.sqrt(contract.years));
  return withBumpedGreeks(build, {
    spot: spotStep,
    vol: 1e-3 * vol,
    years: 1e-3 * yearsToFirstDate(contract),
    rate: 1e-5,
  });
}

/**
 * Greeks by differentiating each path's payoff (pathwise), or its density (likelihood ratio): Leal 2025, appendix A.
 * A payoff has no second derivative, so pathwise gamma is the likelihood ratio applied to pathwise delta.
 */
function differentiatedVanilla(contract: Contract, isPathwise: boolean): Simulation {
  const base = vanillaSimulation(contract);
  const { side, spot, years, rate, vol } = lessEscrow(contract);
  const stretches = stretchesOf(contract);
  const [first] = stretches;
  const discount = exp(-rate * years);
  const { perYear, perRate } = escrowSlopes(contract);
  return {
    ...base,
    outputs: SIMULATED_GREEKS.length,
    sample(normals, count, [prices, deltas, gammas, vegas, thetas, rhos], control) {
      base.sample(normals, count, [prices], control);
      for (let path = 0, at = 0; path < count; path++) {
        const price = prices[path];
        const z = normals[at];
        // The final spot's derivatives, or the scores of the path's density.
        let level = spot;
        let bySpot = 1;
        let byVol = 0;
        let byRate = 0;
        for (const { years: length, drift, deviation, dividend } of stretches) {
          const normal = normals[at++];
          if (isPathwise) {
            const growth = exp(drift + deviation * normal);
            const kept = level * growth > dividend ? growth : 0;
            bySpot *= kept;
            byVol = kept * (byVol + (level * deviation * (normal - deviation)) / vol);
            byRate = kept * (byRate + level * length);
            level = kept > 0 ? level * growth - dividend : 0;
          } else {
            byVol += (normal * normal - 1 - normal * deviation) / vol;
            byRate += (normal * length) / deviation;
          }
        }
        const weight = isPathwise ? (price > 0 ? side * discount : 0) : price;
        const score = z / (spot * first.deviation);
        const delta = weight * (isPathwise ? bySpot : score);
        // As time passes only the first stretch shortens.
        const byFirstYears = isPathwise
          ? delta * spot * (first.drift + 0.5 * first.deviation * z)
          : price * ((z * first.drift) / first.deviation + 0.5 * (z * z - 1));
        deltas[path] = delta;
        gammas[path] = delta * (score - 1 / spot) - (isPathwise ? 0 : price / (spot * first.deviation) ** 2);
        vegas[path] = weight * byVol;
        thetas[path] = rate * price - byFirstYears / first.years + delta * perYear;
        rhos[path] = weight * byRate - years * price + delta * perRate;
      }
    },
  };
}

/** A European option with its Greeks. The vol and the years are above 0. */
export const vanillaGreeksSimulation = (contract: Contract, estimator: Estimator): Simulation =>
  estimator === "bump" ? bumpedVanilla(contract) : differentiatedVanilla(contract, estimator === "pathwise");
