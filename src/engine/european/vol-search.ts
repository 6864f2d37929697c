import { sideName, type Terms } from "../market/contract";
import { type Bounds, noVolAtExpiry, outsideBounds } from "./bounds";
import { impliedDeviation } from "./implied-deviation";
import { noAnswer, rounded } from "../../refusal";

/** The implied vol of a pricer that has no closed form. */
export interface VolSearch {
  readonly terms: Terms;
  readonly price: number;
  readonly bounds: Bounds;
  /** The log moneyness of the plain European option that the price most resembles. */
  readonly moneyness: number;
  /** True where the price stays on its lower bound until the vol passes some level, as under early exercise. */
  readonly hasPlateau: boolean;
  /** The least time value that the pricers can tell from none. */
  readonly resolution: number;
  /** From rough to final. Each starts where the one before it ended, so the costly one is called once or twice. */
  readonly pricers: readonly ((vol: number) => number)[];
}

const MOST_DEVIATION = 10;
const MOST_PRICINGS = 80;
const ROUGH_TOLERANCE = 1e-3;
const FINAL_TOLERANCE = 1e-7;
const SECANT_SAFETY = 100;
/** A pricer between the first and the last is so close to the last that its slope serves for that one's first step. */
const CLOSE_TOLERANCE = 1e-5;
const CLOSE_SLOPE_ERROR = 2e-3;

/**
 * Secant steps, inside a bracket, on a transform of the price that is nearly linear in the vol: the deviation that a
 * plain option would need, or, off a plateau, which the price leaves like a parabola, the root of the time value.
 */
export function searchVol(search: VolSearch): number {
  const { terms, price, bounds, moneyness, hasPlateau, pricers } = search;
  if (terms.years === 0) throw noVolAtExpiry();
  const { lower, upper } = bounds;
  if (!(price > lower * (1 + 4 * Number.EPSILON) && price < upper)) throw outsideBounds(terms.side, price, bounds);
  if (price - lower < search.resolution) {
    throw noAnswer(
      `price ${price} is too close to ${rounded(lower)}, the least this ${sideName(terms.side)} can be worth, to imply a vol. Use a quote nearer the money.`,
    );
  }
  const shareOf = (value: number): number => Math.min(1 - 1e-15, (value - lower) / (upper - lower));
  const straightened = (value: number): number =>
    hasPlateau ? Math.sqrt(shareOf(value)) : impliedDeviation(moneyness, shareOf(value));
  const target = straightened(price);
  const rootYears = Math.sqrt(terms.years);
  const mostVol = MOST_DEVIATION / rootYears;

  let vol = Math.min(mostVol, impliedDeviation(moneyness, shareOf(price)) / rootYears);
  let slope = target / vol;
  let secantWidth = Infinity;
  for (const [stage, priceAt] of pricers.entries()) {
    const tolerance = stage === pricers.length - 1 ? FINAL_TOLERANCE : stage > 0 ? CLOSE_TOLERANCE : ROUGH_TOLERANCE;
    const handedOver = stage > 1 && secantWidth < 2 * CLOSE_SLOPE_ERROR ? CLOSE_SLOPE_ERROR : 1;
    secantWidth = Infinity;
    let [low, high] = [0, Infinity];
    let last: { vol: number; excess: number } | undefined;
    for (let pricing = 0; ; pricing++) {
      if (pricing === MOST_PRICINGS)
        throw noAnswer("The implied vol did not converge. Check the price, spot and dividends.");
      const value = priceAt(vol);
      if (value > price) high = vol;
      else low = vol;
      if (low === mostVol)
        throw noAnswer(
          `price ${price} needs a vol of over ${rounded(100 * mostVol, 3)}%. Check the price, spot and strike.`,
        );
      if (high - low < 1e-3 * tolerance * vol) break;

      let next = NaN;
      if (value > lower) {
        const excess = straightened(value) - target;
        const secant = last ? (excess - last.excess) / (vol - last.vol) : 0;
        if (last && secant > 0) [slope, secantWidth] = [secant, Math.abs(vol - last.vol) / vol];
        next = vol - excess / slope;
        // A secant step leaves an error of about its own length times the last one's.
        const left = Math.min(pricing === 0 ? handedOver : 1, secant > 0 ? SECANT_SAFETY * secantWidth : 1);
        const isSettled = left * Math.abs(next - vol) < tolerance * vol && (secant > 0 || stage > 0 || excess === 0);
        // Secant steps that no longer halve the miss are crawling, or caught on a jump.
        if (!isSettled && last && pricing % 4 === 3 && Math.abs(excess) > 0.5 * Math.abs(last.excess)) next = NaN;
        last = { vol, excess };
        if (isSettled) {
          vol = next;
          break;
        }
      }
      const isInside = next > Math.max(low, vol / 4) && next < Math.min(high, 4 * vol);
      vol = Math.min(mostVol, isInside ? next : high === Infinity ? 1.5 * vol : 0.5 * (low + high));
    }
  }
  return vol;
}
