import type { Terms } from "../contract";
import { timeValueShare } from "../european/black";
import { priceFromTimeValue } from "./time-value";

/** Merton 1976: a diffusion, and jumps that come `intensity` times a year and are normal in log spot. */
export interface Merton {
  readonly vol: number;
  readonly intensity: number;
  readonly jumpMean: number;
  readonly jumpVol: number;
}

/** The log of what one jump multiplies the spot by, on average. */
export const jumpGrowth = ({ jumpMean, jumpVol }: Merton): number => jumpMean + 0.5 * jumpVol * jumpVol;

const NEGLIGIBLE = 1e-16;
const SMALLEST_WEIGHT = 1e-300;

/**
 * Merton's series for the out-of-the-money side. A call is summed as a put with the stock as the unit, so no term is
 * over its weight. Weights are relative to the likeliest count of jumps, so none underflows at a high intensity.
 */
export function mertonTimeValue(model: Merton, years: number, moneyness: number): number {
  const growth = jumpGrowth(model);
  const jumps = model.intensity * years;
  const isCall = moneyness < 0;
  const mean = jumps > 0 && isCall ? jumps * Math.exp(growth) : jumps;
  const withNoJump = jumps > 0 ? moneyness - jumps * Math.expm1(growth) : moneyness;
  const likeliest = Math.floor(mean);
  let sum = 0;
  let weights = 0;
  for (let direction = 1; direction >= -1; direction -= 2) {
    let count = direction > 0 ? likeliest : likeliest - 1;
    let weight = direction > 0 ? 1 : likeliest / mean;
    while (count >= 0 && weight > NEGLIGIBLE * sum && weight > SMALLEST_WEIGHT) {
      const outOfTheMoney = (isCall ? -1 : 1) * (withNoJump + count * growth);
      const share = timeValueShare(outOfTheMoney, Math.sqrt(model.vol ** 2 * years + count * model.jumpVol ** 2));
      sum += weight * (outOfTheMoney < 0 ? share + (share - 1) * Math.expm1(outOfTheMoney) : share);
      weights += weight;
      weight *= direction > 0 ? mean / (count + 1) : count / mean;
      count += direction;
    }
  }
  return sum / weights;
}

/** About how many terms the series takes. */
export const mertonTerms = (model: Merton, years: number): number =>
  15 + 20 * Math.sqrt(model.intensity * years * Math.exp(Math.min(700, Math.max(0, jumpGrowth(model)))));

export const mertonPrice = (terms: Terms, model: Merton): number =>
  priceFromTimeValue(terms, (moneyness) => mertonTimeValue(model, terms.years, moneyness));
