import type { Terms } from "../market/contract";
import { timeValueShare } from "../european/black";
import { noAnswer } from "../../refusal";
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
/** Past a million jumps neighbouring terms are so alike that this many in each standard deviation stand for the rest. */
const MOST_TERMS_A_DEVIATION = 1000;
/** Counts further apart than a stride must still be different doubles. */
const MOST_JUMPS = 1e24;

/** The Poisson weight of a large count over that of the mean, by Stirling's formula. */
function stirlingWeight(count: number, mean: number): number {
  const logRatio = Math.log1p((count - mean) / mean);
  return Math.exp(count - mean - (count + 0.5) * logRatio + (1 / mean - 1 / count) / 12);
}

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
  if (!(mean < MOST_JUMPS && Number.isFinite(withNoJump)))
    throw noAnswer("These jumps are too many or too large to add up. Check intensity, jumpMean and jumpVol.");
  const likeliest = Math.floor(mean);
  const stride = Math.max(1, Math.ceil(Math.sqrt(mean) / MOST_TERMS_A_DEVIATION));
  let sum = 0;
  let weights = 0;
  for (let direction = 1; direction >= -1; direction -= 2) {
    let count = direction > 0 ? likeliest : likeliest - stride;
    let weight = direction > 0 ? 1 : likeliest / mean;
    while (count >= 0 && weight > NEGLIGIBLE * sum && weight > SMALLEST_WEIGHT) {
      if (stride > 1) weight = stirlingWeight(count, mean);
      const outOfTheMoney = (isCall ? -1 : 1) * (withNoJump + count * growth);
      const share = timeValueShare(outOfTheMoney, Math.sqrt(model.vol ** 2 * years + count * model.jumpVol ** 2));
      sum += weight * (outOfTheMoney < 0 ? share + (share - 1) * Math.expm1(outOfTheMoney) : share);
      weights += weight;
      weight *= direction > 0 ? mean / (count + 1) : count / mean;
      count += direction * stride;
    }
  }
  return sum / weights;
}

/** About how many terms the series takes. */
export function mertonTerms(model: Merton, years: number): number {
  const mean = model.intensity * years * Math.exp(Math.max(0, jumpGrowth(model))) || 0;
  return 15 + 20 * Math.min(MOST_TERMS_A_DEVIATION, Math.sqrt(mean));
}

export const mertonPrice = (terms: Terms, model: Merton): number =>
  priceFromTimeValue(terms, (moneyness) => mertonTimeValue(model, terms.years, moneyness));
