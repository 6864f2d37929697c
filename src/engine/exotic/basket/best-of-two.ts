import { logRatio } from "../../european/black";
import { bivariateCdf } from "../../math/bivariate-normal";
import { CALL } from "../../market/contract";
import { discountOf } from "../lognormal";
import { type Basket, correlationOf, deviationApart, legsOf } from "./contract";

/** Nearer than this to moving as one, or to standing still, the two assets leave the closed form nothing to divide by. */
const LEAST_SPREAD = 1e-6;

export function hasClosedForm(basket: Basket): boolean {
  const { assets } = basket;
  if (assets.length !== 2) return false;
  const least = Math.min(assets[0].vol, assets[1].vol) / Math.max(assets[0].vol, assets[1].vol);
  return least * least * (1 - correlationOf(basket, 0, 1) ** 2) > LEAST_SPREAD ** 2;
}

/** The best or the worst of two assets (Stulz 1982). */
export function bestOfTwoPrice(basket: Basket): number {
  const { side, strike } = basket;
  const direction = basket.combine === "best" ? 1 : -1;
  const legs = legsOf(basket);
  const correlation = correlationOf(basket, 0, 1);
  const apart = deviationApart(legs[0], legs[1], correlation);
  const first = logRatio(legs[0].forward, strike) / legs[0].deviation - legs[0].deviation / 2;
  const second = logRatio(legs[1].forward, strike) / legs[1].deviation - legs[1].deviation / 2;
  const lead = logRatio(legs[0].forward, legs[1].forward) / apart;
  let value = 0;
  for (let asset = 0; asset < 2; asset++) {
    const { forward, deviation } = legs[asset];
    // Measured in this asset: the chance that it ends in the money, and is the one that counts.
    const inTheMoney = side * ((asset === 0 ? first : second) + deviation);
    const isChosen = direction * ((asset === 0 ? lead : -lead) + apart / 2);
    const link = (side * direction * (deviation - correlation * legs[1 - asset].deviation)) / apart;
    value += forward * bivariateCdf(inTheMoney, isChosen, link);
  }
  const bothShort = bivariateCdf(-direction * first, -direction * second, correlation);
  const chance = (side === CALL) === (direction === 1) ? 1 - bothShort : bothShort;
  return Math.max(0, discountOf(basket) * side * (value - strike * chance));
}
