import { aged, yearsToFirstDate } from "../greeks/bumps";
import { type Bump, marketScales } from "../greeks/differences";
import { type Contract, PUT } from "../market/contract";
import { escrowSlopes, lessEscrow } from "../market/dividends";
import { exp } from "../math/exp";
import { SIMULATED_GREEKS, SPOT_STEP, withBumpedGreeks, withRareGreeks } from "./greeks";
import type { Simulation } from "./simulation";
import { stretchesOf, vanillaSimulation } from "./vanilla";

export type Estimator = "bump" | "pathwise" | "likelihood";

/**
 * Takes theta from the price, delta and gamma by the pricing equation. Moving the clock would change only the stretch
 * to the first ex-date, which says next to nothing when it is short.
 */
function withEquationTheta(contract: Contract, simulation: Simulation): Simulation {
  const { spot, rate, dividendYield, vol } = lessEscrow(contract);
  const perDelta = escrowSlopes(contract).perYear - (rate - dividendYield) * spot;
  const perGamma = -0.5 * (vol * spot) ** 2;
  return {
    ...simulation,
    sample(normals, count, results, control) {
      simulation.sample(normals, count, results, control);
      const [prices, deltas, gammas, , thetas] = results;
      for (let path = 0; path < count; path++)
        thetas[path] = rate * prices[path] + perDelta * deltas[path] + perGamma * gammas[path];
    },
  };
}

/** The share of an option's life under which its first stretch gives a noisier theta than the equation does. */
const SHORT_STRETCH = 0.05;

function bumpedVanilla(contract: Contract): Simulation {
  const { spot, years, rate, vol } = contract;
  const build = (bump: Bump): Simulation =>
    vanillaSimulation({
      ...aged(contract, bump.years ?? 0),
      spot: spot + (bump.spot ?? 0),
      vol: vol + (bump.vol ?? 0),
      rate: rate + (bump.rate ?? 0),
    });
  const bumped = withBumpedGreeks(build, {
    spot: SPOT_STEP * marketScales(lessEscrow(contract)).spot,
    vol: 1e-3 * vol,
    years: 1e-3 * yearsToFirstDate(contract),
    rate: 1e-5,
  });
  return stretchesOf(contract)[0].years < SHORT_STRETCH * years ? withEquationTheta(contract, bumped) : bumped;
}

/** Deviations within which the dividends count as able to take the whole spot. */
const RUIN_REACH = 5;

/**
 * Greeks by differentiating each path's payoff (pathwise), or its density (likelihood ratio): Leal 2025, appendix A.
 * A payoff has no second derivative, so pathwise gamma is the likelihood ratio applied to pathwise delta.
 *
 * The density is that of the whole life's shock, given the Brownian bridge to it. The first stretch's alone would give a
 * ratio whose noise grows without end as an ex-date nears.
 */
function differentiatedVanilla(contract: Contract, isPathwise: boolean): Simulation {
  const base = vanillaSimulation(contract);
  const { side, spot, strike, years, rate, vol } = lessEscrow(contract);
  const stretches = stretchesOf(contract);
  const discount = exp(-rate * years);
  const whole = vol * Math.sqrt(years);
  const { perRate } = escrowSlopes(contract);
  // The ratio for the spot has poles among the paths that end at 0. A put less its strike is 0 on those.
  const paid = stretches.reduce((sum, { dividend }) => sum + dividend, 0);
  const atRuin = side === PUT && Math.log(spot / paid) < RUIN_REACH * whole ? discount * strike : 0;
  return withEquationTheta(contract, {
    ...base,
    outputs: SIMULATED_GREEKS.length,
    sample(normals, count, [prices, deltas, gammas, vegas, , rhos], control) {
      base.sample(normals, count, [prices], control);
      for (let path = 0, at = 0; path < count; path++) {
        const price = prices[path];
        // The final spot is growth · left, if that is above 0. Its slope in the shock is growth · whole · exposed.
        let growth = 1;
        let left = spot;
        let exposed = spot;
        let exposedSlope = 0;
        let exposedBend = 0;
        let shock = 0;
        let elapsed = 0;
        // The final spot's derivatives over the growth, or the scores of the path's density.
        let byVol = 0;
        let byRate = 0;
        for (const { years: length, drift, deviation, dividend } of stretches) {
          const normal = normals[at++];
          byVol += (isPathwise ? left * deviation * (normal - deviation) : normal * (normal - deviation) - 1) / vol;
          byRate += isPathwise ? left * length : (normal * length) / deviation;
          shock += (deviation * normal) / whole;
          growth *= exp(drift + deviation * normal);
          elapsed += length / years;
          const lost = (dividend / growth) * (1 - elapsed);
          left -= dividend / growth;
          exposed -= lost;
          exposedSlope += lost * whole * elapsed;
          exposedBend -= lost * (whole * elapsed) ** 2;
        }
        // Integration by parts in the shock (Fournié, Lasry, Lebuchoux, Lions and Touzi 1999).
        const unit = left > 0 ? 1 / (whole * exposed) : 0;
        const lean = left > 0 ? exposedSlope / exposed : 0;
        const score = unit * (shock + lean);
        const weight = isPathwise ? (price > 0 && left > 0 ? side * discount * growth : 0) : price;
        if (isPathwise) {
          deltas[path] = weight;
          gammas[path] = weight * (score - whole * unit);
        } else {
          const scoreSlope = unit * (1 - lean * (shock + 2 * lean) + whole * unit * exposedBend);
          deltas[path] = (price - atRuin) * score;
          gammas[path] =
            (price - atRuin) * (score * (score - whole * unit) - unit * (scoreSlope + whole * unit * lean));
        }
        vegas[path] = weight * byVol;
        rhos[path] = weight * byRate - years * price + deltas[path] * perRate;
      }
    },
  });
}

/** A European option with its Greeks. The vol and the years are above 0. */
export const vanillaGreeksSimulation = (contract: Contract, estimator: Estimator): Simulation =>
  withRareGreeks(
    estimator === "bump" ? bumpedVanilla(contract) : differentiatedVanilla(contract, estimator === "pathwise"),
    marketScales(lessEscrow(contract)),
  );
