import { CALL, type Contract } from "../market/contract";
import { hasSpotDrops, lessEscrow } from "../market/dividends";
import { withSameForward } from "../european/valuation";
import { logMoneyness } from "../european/black";
import { exp } from "../math/exp";
import { normalCdf } from "../math/normal";
import { noAnswer } from "../../refusal";
import type { Simulation } from "./simulation";

/** A stretch between ex-dates, over which the spot is sampled exactly, and the dividend that ends it. */
export interface Stretch {
  readonly years: number;
  readonly drift: number;
  readonly deviation: number;
  readonly dividend: number;
}

export function stretchesOf(contract: Contract): Stretch[] {
  const { rate, dividendYield, vol } = contract;
  const dates = hasSpotDrops(contract) ? [...contract.dividends] : [];
  if (dates.at(-1)?.years !== contract.years) dates.push({ years: contract.years, amount: 0 });
  return dates.map(({ years: end, amount }, index) => {
    const years = end - (dates[index - 1]?.years ?? 0);
    return {
      years,
      drift: (rate - dividendYield - 0.5 * vol * vol) * years,
      deviation: vol * Math.sqrt(years),
      dividend: amount,
    };
  });
}

/** A European option. Its control is what the stock would end at with no cash dividends (Leal 2025, section 1.4.2). */
export function vanillaSimulation(contract: Contract): Simulation {
  const { side, spot, strike, years, rate, dividendYield, vol } = lessEscrow(contract);
  const stretches = stretchesOf(contract);
  const discount = exp(-rate * years);
  const meanGrowth = exp((rate - dividendYield) * years);
  // Taking the positive part as (x + |x|) / 2 spares a branch that the processor would guess wrong half the time.
  const halfDiscount = discount / 2;

  const sampleAtOnce: Simulation["sample"] = (normals, count, [prices], control) => {
    const { drift, deviation } = stretches[0];
    const stock = halfDiscount * side * spot * exp(drift);
    const cash = halfDiscount * side * strike;
    const meanShock = exp(0.5 * deviation * deviation);
    for (let path = 0; path < count; path++) {
      const shock = exp(deviation * normals[path]);
      const halfGain = stock * shock - cash;
      prices[path] = halfGain + Math.abs(halfGain);
      control[path] = shock - meanShock;
    }
  };

  const sampleByStretch: Simulation["sample"] = (normals, count, [prices], control) => {
    for (let path = 0, at = 0; path < count; path++) {
      let level = spot;
      let totalGrowth = 1;
      for (const { drift, deviation, dividend } of stretches) {
        const growth = exp(drift + deviation * normals[at++]);
        const left = level * growth - dividend;
        level = left > 0 ? left : 0;
        totalGrowth *= growth;
      }
      const gain = side * (level - strike);
      prices[path] = halfDiscount * (gain + Math.abs(gain));
      control[path] = totalGrowth - meanGrowth;
    }
  };

  // A path that just crosses the strike from d deviations away overshoots it by about 1 / d of a deviation.
  const deviation = vol * Math.sqrt(years);
  const overshoot =
    deviation === 0 ? 0 : deviation / Math.max(1, Math.abs(logMoneyness(withSameForward(contract))) / deviation);
  return {
    dimensions: stretches.length,
    motion: { lengths: stretches.map((stretch) => stretch.years) },
    outputs: 1,
    rarePayoff: discount * Math.min(strike, side === CALL ? spot * meanGrowth : strike) * Math.min(1, overshoot),
    sample: hasSpotDrops(contract) ? sampleByStretch : sampleAtOnce,
  };
}

const FEWEST_TAIL_PATHS = 100;

/** At a high vol a call's value lies in paths too rare to be drawn. The mean would be far too low, and its error would not show it. */
export function pathsToSampleTail(contract: Contract, usesControl: boolean): number {
  const deviation = contract.vol * Math.sqrt(contract.years);
  if (contract.side !== CALL || deviation <= 1.5) return 0;
  // The control stands in for the tail, as long as enough paths end in the money to fit it.
  return FEWEST_TAIL_PATHS / normalCdf(usesControl ? -deviation / 2 : -deviation);
}

export function checkTailIsSampled(contract: Contract, paths: number, usesControl: boolean): void {
  if (paths >= pathsToSampleTail(contract, usesControl)) return;
  const remedy = usesControl ? "Raise paths" : "Set control=yes, raise paths";
  throw noAnswer(
    `At vol ${contract.vol} for ${contract.years} years this call's value lies in paths too rare for ${paths} to find. ${remedy}, or use BS.PRICE.`,
  );
}
