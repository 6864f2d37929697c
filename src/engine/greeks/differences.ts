// Greeks by central differences, for any pricer that has no formula for them.
import { centralSlope } from "./bumps";
import type { Greeks } from "../market/contract";

export type GreekName = Exclude<keyof Greeks, "price">;

/** A move of the market, or of the clock: `years` is time that passes. */
export interface Bump {
  readonly spot?: number;
  readonly vol?: number;
  readonly years?: number;
  readonly rate?: number;
}

/** For each input, about how far it must move to bend the price. A difference steps a small share of that. */
export interface Scales extends Required<Bump> {
  /** The signed distance from the spot to a level that no step may cross, such as a barrier. */
  readonly wall?: number;
}

/** Whether a move of the spot reaches the wall. A wall at the spot itself lies on the side of its zero's sign. */
export const crossesWall = ({ wall }: Scales, shift = 0): boolean => wall !== undefined && shift / wall >= 1;

/** A cubic's value one step past a point, from its values 0, 1, 2 and 3 steps before it. It stands in beyond a wall. */
export const CONTINUATION = [4, -6, 4, -1] as const;

/** The part of an option that the Greeks move. */
export interface Market {
  readonly spot: number;
  readonly years: number;
  readonly rate: number;
  readonly vol: number;
}

export const movedMarket = <Option extends Market>(option: Option, bump: Bump): Option => ({
  ...option,
  spot: option.spot + (bump.spot ?? 0),
  vol: option.vol + (bump.vol ?? 0),
  years: option.years - (bump.years ?? 0),
  rate: option.rate + (bump.rate ?? 0),
});

/** The scales of a payoff that is decided at expiry, or first looked at after `yearsToFirstDate`. */
export function marketScales({ spot, years, vol }: Omit<Market, "rate">, yearsToFirstDate: number = years): Scales {
  return {
    spot: spot * Math.min(1, vol * Math.sqrt(yearsToFirstDate)),
    vol,
    years: yearsToFirstDate,
    rate: Math.min(1, vol * Math.sqrt(years)) / years,
  };
}

/** The price and the Greeks that are wanted, from steps of `share` of each scale. */
export function differencedGreeks(
  priceAt: (bump: Bump) => number,
  scales: Scales,
  wanted: readonly GreekName[],
  share: number,
): Partial<Greeks> & { readonly price: number } {
  const price = priceAt({});
  const greeks: Partial<Record<GreekName, number>> = {};
  if (wanted.includes("delta") || wanted.includes("gamma")) {
    const step = share * scales.spot;
    const [up, down] = [step, -step].map((shift) =>
      crossesWall(scales, shift)
        ? CONTINUATION.reduce((sum, weight, back) => sum + weight * priceAt({ spot: -back * shift }), 0)
        : priceAt({ spot: shift }),
    );
    greeks.delta = (up - down) / (2 * step);
    greeks.gamma = (up - 2 * price + down) / (step * step);
  }
  const slopeIn = (input: keyof Bump): number =>
    centralSlope((shift) => priceAt({ [input]: shift }), share * scales[input]);
  if (wanted.includes("vega")) greeks.vega = slopeIn("vol");
  if (wanted.includes("theta")) greeks.theta = slopeIn("years");
  if (wanted.includes("rho")) greeks.rho = slopeIn("rate");
  return { price, ...greeks };
}
