import { payoff, type Side, type Vanilla } from "../../market/contract";
import { marketScales, type Scales } from "../../greeks/differences";
import { logRatio } from "../../european/black";
import { exp } from "../../math/exp";
import { type EvenDates, yearsToFirst } from "../dates";
import { discountOf, forwardAt, scalesBeside } from "../lognormal";

export interface Barrier extends Vanilla {
  /** 1 for a barrier over the spot, and -1 for one under it. */
  readonly direction: Side;
  readonly knocksIn: boolean;
  readonly barrier: number;
  /** A knock-out pays it at the hit. A knock-in pays it at expiry if there was none. */
  readonly rebate: number;
  readonly watched: "continuous" | EvenDates;
}

export const hasKnocked = ({ direction, spot, barrier }: Barrier): boolean => direction * (spot - barrier) >= 0;

/** How far a level is from the barrier in log spot, counted positive on the side where it has not knocked. */
export const clearanceOf = ({ direction, barrier }: Barrier, level: number): number =>
  direction * logRatio(barrier, level);

/** When a spot with no vol is first seen to knock. Infinity if it never is. */
function certainHit(option: Barrier): number {
  const { spot, years, rate, dividendYield, direction, watched } = option;
  if (hasKnocked(option)) return 0;
  const crossing = clearanceOf(option, spot) / (direction * (rate - dividendYield));
  if (!(crossing > 0 && crossing <= years)) return Infinity;
  if (watched === "continuous" || watched.interval === 0) return crossing;
  return years - watched.interval * Math.min(watched.count - 1, Math.floor((years - crossing) / watched.interval));
}

export function certainBarrier(option: Barrier): number {
  const { side, strike, years, rate, knocksIn, rebate } = option;
  const hit = certainHit(option);
  if (knocksIn === hit <= years) return discountOf(option) * payoff(side, forwardAt(option, years), strike);
  return rebate * exp(-rate * Math.min(hit, years));
}

export function barrierScales(option: Barrier): Scales {
  const { spot, years, barrier, direction, watched } = option;
  if (watched === "continuous") return scalesBeside(option, barrier, direction);
  // Between dates the spot may cross freely, so there is no wall; but beside the barrier the first date sets the scale.
  const first = marketScales(option, yearsToFirst(watched, years));
  return { ...first, spot: Math.min(marketScales(option).spot, Math.max(first.spot, Math.abs(barrier - spot) / 3)) };
}
