// What the payoffs share about a spot that follows geometric Brownian motion.
import type { Side, Vanilla } from "../market/contract";
import { marketScales, type Scales } from "../greeks/differences";
import { exp } from "../math/exp";
import { normalCdf } from "../math/normal";
import { noAnswer } from "../../refusal";

export type Diffusion = Pick<Vanilla, "spot" | "years" | "rate" | "dividendYield" | "vol">;

/** The mean and the standard deviation of a change in log spot. */
export interface Move {
  readonly drift: number;
  readonly deviation: number;
}

export const moveOver = ({ rate, dividendYield, vol }: Omit<Diffusion, "spot" | "years">, years: number): Move => ({
  drift: (rate - dividendYield - 0.5 * vol * vol) * years,
  deviation: vol * Math.sqrt(years),
});

export const deviationOf = ({ vol, years }: Pick<Vanilla, "vol" | "years">): number => vol * Math.sqrt(years);

export const discountOf = ({ rate, years }: Pick<Vanilla, "rate" | "years">): number => exp(-rate * years);

/** What the asset, delivered at expiry, is worth today. */
export const assetValue = ({ spot, dividendYield, years }: Diffusion): number => spot * exp(-dividendYield * years);

/** The spot that many years on, if it has no vol. */
export const forwardAt = ({ spot, rate, dividendYield }: Diffusion, years: number): number =>
  spot * exp((rate - dividendYield) * years);

/** max(gain, 0), without a branch that the processor would guess wrong half the time. */
export const positivePart = (gain: number): number => 0.5 * (gain + Math.abs(gain));

/** The scales of a payoff that changes its form where the spot reaches `level`, which lies above (1) or below (-1). */
export function scalesBeside(option: Diffusion, level: number, direction: Side): Scales {
  const scales = marketScales(option);
  const { drift, deviation } = moveOver(option, option.years);
  const distance = Math.abs(level - option.spot);
  // Where drift outweighs vol, the level is felt only in a layer beside it that is far thinner than a deviation.
  const layer = (option.spot * deviation * deviation) / (2 * Math.abs(drift));
  return { ...scales, spot: Math.min(scales.spot, Math.max(layer, distance / 10)), wall: direction * distance };
}

const FEWEST_TAIL_PATHS = 100;

/** A payoff with no cap has its value, at a high vol, in paths too rare to draw: the mean is low and its error does not show it. */
export function checkUncappedTail(deviation: number, paths: number, remedy = "Raise paths, or use method=auto"): void {
  if (deviation <= 1.5 || paths >= FEWEST_TAIL_PATHS / normalCdf(-deviation)) return;
  throw noAnswer(`At this vol and years the value lies in paths too rare for ${paths} to find. ${remedy}.`);
}
