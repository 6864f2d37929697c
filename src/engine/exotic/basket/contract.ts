import { payoff, type Side } from "../../market/contract";
import type { Bump, Scales } from "../../greeks/differences";
import type { Matrix } from "../../math/correlation";
import { exp } from "../../math/exp";
import { discountOf } from "../lognormal";

export interface Asset {
  readonly spot: number;
  readonly vol: number;
  readonly weight: number;
  readonly dividendYield: number;
}

/**
 * An option on the sum, the best or the worst of weight · spot. A sum with weights below 0 is a spread, whose strike may
 * be 0 or below. A best or a worst has weights above 0.
 */
export interface Basket {
  readonly combine: "sum" | "best" | "worst";
  readonly side: Side;
  readonly strike: number;
  readonly years: number;
  readonly rate: number;
  readonly assets: readonly Asset[];
  /** Each asset's loadings on independent normals. */
  readonly loadings: Matrix;
  /** The index of the asset whose spot and vol the Greeks move. */
  readonly bumped: number | "all";
}

/** An asset's part of the basket at expiry: its mean, and the deviation of its log. */
export interface Leg {
  readonly forward: number;
  readonly deviation: number;
}

export const legsOf = ({ assets, rate, years }: Basket): Leg[] =>
  assets.map(({ spot, vol, weight, dividendYield }) => ({
    forward: weight * spot * exp((rate - dividendYield) * years),
    deviation: vol * Math.sqrt(years),
  }));

export const basketForward = (basket: Basket): number => legsOf(basket).reduce((sum, { forward }) => sum + forward, 0);

/** How a basket takes in one more leg. */
export const COMBINERS = { sum: (level: number, leg: number): number => level + leg, best: Math.max, worst: Math.min };

export function certainBasket(basket: Basket): number {
  const forwards = legsOf(basket).map(({ forward }) => forward);
  const level = forwards.reduce((combined, forward) => COMBINERS[basket.combine](combined, forward));
  return discountOf(basket) * payoff(basket.side, level, basket.strike);
}

export function correlationOf({ loadings }: Basket, one: number, other: number): number {
  let product = 0;
  for (let factor = 0; factor < loadings[one].length; factor++)
    product += loadings[one][factor] * loadings[other][factor];
  return Math.max(-1, Math.min(1, product));
}

/** The deviation of the log of one leg over another. */
export const deviationApart = (one: Leg, other: Leg, correlation: number): number =>
  Math.sqrt((one.deviation - other.deviation) ** 2 + 2 * (1 - correlation) * one.deviation * other.deviation);

/** The largest deviation of the assets that count; or, given a side, of those whose rise that side gains from. */
export function largestDeviation({ assets, years }: Basket, side?: Side): number {
  let most = 0;
  for (const { weight, vol } of assets) if (weight * (side ?? Math.sign(weight)) > 0) most = Math.max(most, vol);
  return most * Math.sqrt(years);
}

const isBumped = ({ bumped }: Basket, asset: number): boolean => bumped === "all" || bumped === asset;

export const movedBasket = (basket: Basket, bump: Bump): Basket => ({
  ...basket,
  years: basket.years - (bump.years ?? 0),
  rate: basket.rate + (bump.rate ?? 0),
  assets: basket.assets.map((asset, index) =>
    isBumped(basket, index)
      ? { ...asset, spot: asset.spot + (bump.spot ?? 0), vol: asset.vol + (bump.vol ?? 0) }
      : asset,
  ),
});

export const leastBumpedSpot = (basket: Basket): number =>
  Math.min(...basket.assets.filter((_, index) => isBumped(basket, index)).map(({ spot }) => spot));

/** The standard deviation of the basket at expiry, to first order in the vols. */
export function basketDeviation(basket: Basket): number {
  const legs = legsOf(basket);
  const exposures = basket.loadings[0].map((_, factor) =>
    legs.reduce((sum, { forward, deviation }, asset) => sum + forward * deviation * basket.loadings[asset][factor], 0),
  );
  return Math.hypot(...exposures);
}

/** A best or a worst bends where an asset meets the strike, and where it meets another asset. */
function extremeScales(basket: Basket): Scales {
  const legs = legsOf(basket);
  let least = 1;
  for (const [one, leg] of legs.entries()) {
    least = Math.min(least, leg.deviation);
    for (let other = 0; other < one; other++)
      least = Math.min(least, deviationApart(leg, legs[other], correlationOf(basket, one, other)));
  }
  const width = Math.max(least, 0.01 * Math.min(1, largestDeviation(basket)));
  const { years } = basket;
  return { spot: width * leastBumpedSpot(basket), vol: width / Math.sqrt(years), years, rate: width / years };
}

export function basketScales(basket: Basket): Scales {
  if (basket.combine !== "sum") return extremeScales(basket);
  const { years, assets } = basket;
  const deviation = largestDeviation(basket);
  const gross = legsOf(basket).reduce((sum, { forward }) => sum + Math.abs(forward), 0);
  // A spread of assets that move together bends over far less than any one of their deviations.
  const width = Math.max(basketDeviation(basket), 0.01 * gross * deviation);
  const bumpedWeight = assets.reduce(
    (sum, { weight }, index) => sum + (isBumped(basket, index) ? Math.abs(weight) : 0),
    0,
  );
  const relativeWidth = Math.min(1, width / gross);
  return {
    spot: Math.min(leastBumpedSpot(basket), width / bumpedWeight),
    vol: relativeWidth / Math.sqrt(years),
    years,
    rate: relativeWidth / years,
  };
}
