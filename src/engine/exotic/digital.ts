import type { Greeks, Vanilla } from "../market/contract";
import { logMoneyness } from "../european/black";
import { withCurveDecay } from "../greeks/curve-decay";
import { type Bump, movedMarket } from "../greeks/differences";
import { agedRates, flattened } from "../market/curves";
import { exp } from "../math/exp";
import { normalCdf, normalDensity } from "../math/normal";
import { SIMULATED_GREEKS } from "../montecarlo/greeks";
import type { Simulation } from "../montecarlo/simulation";
import { assetValue, deviationOf, discountOf, moveOver } from "./lognormal";

/** Pays 1, or the asset, if it ends in the money. */
export interface Digital extends Vanilla {
  readonly pays: "cash" | "asset";
}

export const movedDigital = (option: Digital, bump: Bump): Digital =>
  movedMarket(option.curves && bump.years ? { ...flattened(option), ...agedRates(option, bump.years) } : option, bump);

/** What the payment would be worth if it were sure. */
const paymentOf = (option: Digital): number => (option.pays === "asset" ? assetValue(option) : discountOf(option));

export const certainDigital = (option: Digital): number =>
  option.side * logMoneyness(option) > 0 ? paymentOf(option) : 0;

/** The payment times Φ(±d), where d is Black and Scholes's d1 for the asset and d2 for cash; and its derivatives. */
export function digitalGreeks(option: Digital): Greeks {
  const { side, spot, years, rate, dividendYield, vol } = option;
  const isAsset = option.pays === "asset";
  const deviation = deviationOf(option);
  const distance = logMoneyness(option) / deviation;
  const half = (isAsset ? 0.5 : -0.5) * deviation;
  const d = distance + half;
  const otherD = distance - half;
  const payment = paymentOf(option);
  const price = payment * normalCdf(side * d);
  const byD = side * payment * normalDensity(d);
  const byLogSpot = byD / deviation;
  return withCurveDecay(option, {
    price,
    delta: (byLogSpot + (isAsset ? price : 0)) / spot,
    gamma: (-byLogSpot * otherD) / (deviation * spot * spot),
    vega: (-byD * otherD) / vol,
    theta: (isAsset ? dividendYield : rate) * price - byLogSpot * (rate - dividendYield) + (byD * otherD) / (2 * years),
    rho: years * (byLogSpot - (isAsset ? 0 : price)),
  });
}

export function digitalSimulation(option: Digital): Simulation {
  const { side, spot, strike, years } = option;
  const { drift, deviation } = moveOver(option, years);
  const atStrike = (Math.log(strike / spot) - drift) / deviation;
  const discount = discountOf(option);
  const isAsset = option.pays === "asset";
  const [cash, stock] = isAsset ? [0, discount * spot * exp(drift)] : [discount, 0];
  const meanShock = exp(0.5 * deviation * deviation);
  return {
    dimensions: 1,
    outputs: 1,
    rarePayoff: isAsset ? discount * strike : discount,
    sample(normals, count, [prices], control) {
      for (let path = 0; path < count; path++) {
        const shock = exp(deviation * normals[path]);
        prices[path] = Number(side * (normals[path] - atStrike) > 0) * (cash + stock * shock);
        control[path] = shock - meanShock;
      }
    },
  };
}

/** A jump has no slope along a path, so the Greeks differentiate the final spot's density instead: the likelihood ratio. */
export function digitalGreeksSimulation(option: Digital): Simulation {
  const { spot, years, rate, vol } = option;
  const { drift, deviation } = moveOver(option, years);
  const base = digitalSimulation(option);
  const excess = option.curves?.[0] ?? { rate: 0, dividendYield: 0 };
  return {
    ...base,
    outputs: SIMULATED_GREEKS.length,
    sample(normals, count, [prices, deltas, gammas, vegas, thetas, rhos], control) {
      base.sample(normals, count, [prices], control);
      for (let path = 0; path < count; path++) {
        const price = prices[path];
        const z = normals[path];
        const byDrift = z / deviation;
        const byLogVol = z * z - 1 - z * deviation;
        deltas[path] = (price * byDrift) / spot;
        gammas[path] = (price * byLogVol) / (spot * deviation) ** 2;
        vegas[path] = (price * byLogVol) / vol;
        thetas[path] = price * (rate - (byDrift * drift + 0.5 * (z * z - 1)) / years);
        thetas[path] += price * (excess.rate - (excess.rate - excess.dividendYield) * byDrift);
        rhos[path] = price * years * (byDrift - 1);
      }
    },
  };
}
