// What front-fixing and the Mellin transform share: each follows one exercise boundary back from expiry, and finds what
// early exercise adds to the European price.
import { centralSlope } from "../greeks/bumps";
import { type Contract, payoff, type Vanilla } from "../market/contract";
import { europeanPrice } from "../european/black";
import { europeanGreeks } from "../european/greeks";
import { findRoot } from "../math/roots";
import { boundaryCount, perpetualPutPower, putRates } from "./region";
import { type Detail, exercisedNow, type Valuation } from "../greeks/valuation";
import { thetaOfHeld } from "./theta";

/** The range of an option's one boundary. Its depth is how far it has moved into the money since expiry, in log spot. */
export interface BoundaryRange {
  /** The critical spot at expiry. */
  readonly start: number;
  /** The perpetual option's depth, which may be infinite. */
  readonly mostDepth: number;
  /** Out of the money, the perpetual option's value dies away like the spot to this power. */
  readonly power: number;
}

export function boundaryRange(option: Vanilla): BoundaryRange {
  const { rate, dividendYield } = putRates(option);
  const share = dividendYield > rate ? rate / dividendYield : 1;
  const power = perpetualPutPower(rate, dividendYield, option.vol) || 0;
  return {
    start: option.strike * share ** -option.side,
    mostDepth: Math.max(0, Math.log(share) + Math.log1p(1 / power)),
    power,
  };
}

const MOST_DOUBLINGS = 60;

/**
 * The boundary's next depth: where `excess`, which is above 0 while holding is better, first falls to 0. A boundary never
 * turns back or passes the perpetual one. `stride` is about how far it should move.
 */
export function nextDepth(excess: (depth: number) => number, last: number, stride: number, most: number): number {
  let low = last;
  let atLow = excess(low);
  for (let doubling = 0; atLow > 0 && low < most && doubling < MOST_DOUBLINGS; doubling++) {
    const high = Math.min(most, low + stride * 2 ** doubling);
    const atHigh = excess(high);
    if (atHigh <= 0) return findRoot(excess, { low, atLow, high, atHigh }, 1e-7 * stride);
    [low, atLow] = [high, atHigh];
  }
  return low;
}

/** What a method found for today. */
export interface PremiumCurve {
  readonly criticalSpot: number;
  /** The premium at a spot where the option is held. */
  premiumAt(spot: number): number;
}

function priceOn(option: Vanilla, { criticalSpot, premiumAt }: PremiumCurve): number {
  const { side, spot, strike } = option;
  const held = side * (spot - criticalSpot) < 0 ? europeanPrice(option) + Math.max(0, premiumAt(spot)) : 0;
  return Math.max(held, payoff(side, spot, strike));
}

const SPOT_BUMP = 0.01;
const VOL_BUMP = 0.005;
const RATE_BUMP = 2e-4;

function spotGreeks(option: Vanilla, curve: PremiumCurve, price: number) {
  const { side, spot, years, vol } = option;
  const step = SPOT_BUMP * spot * Math.min(1, vol * Math.sqrt(years), 1 / boundaryRange(option).power);
  // Next to the boundary the differences are taken a little further from it.
  const centre = side * Math.min(side * spot, side * curve.criticalSpot - 2 * step);
  const [below, middle, above] = [centre - step, centre, centre + step].map(curve.premiumAt);
  const bend = (above - 2 * middle + below) / (step * step);
  const european = europeanGreeks(option);
  const slope = european.delta + (above - below) / (2 * step) + bend * (spot - centre);
  const delta = side * Math.max(0, side * slope);
  const gamma = Math.max(0, european.gamma + bend);
  return { delta, gamma, theta: Math.min(0, thetaOfHeld(option, { price, delta, gamma })) };
}

/** The value and Greeks of an American option with one boundary and no cash dividends, by a method that gives its premium. */
export function premiumValuation(
  option: Contract,
  detail: Detail,
  solve: (option: Vanilla) => PremiumCurve,
): Valuation {
  const { side, spot, rate, vol } = option;
  const curve = solve(option);
  if (side * (spot - curve.criticalSpot) >= 0) return exercisedNow(option);
  const price = priceOn(option, curve);
  if (detail === "price") return { price, exercise: false };
  const valuation = { price, exercise: false, ...spotGreeks(option, curve, price) };
  if (detail === "spot-greeks") return valuation;

  const bumped = (change: Partial<Vanilla>): number => {
    const moved = { ...option, ...change };
    return boundaryCount(moved) === 0 ? europeanPrice(moved) : priceOn(moved, solve(moved));
  };
  const vega = centralSlope((shift) => bumped({ vol: vol + shift }), VOL_BUMP * vol);
  const step = RATE_BUMP * Math.min(1, 10 * vol);
  // A put's lower rate could give it a second boundary.
  const lowRate = boundaryCount({ ...option, rate: rate - step }) === 2 ? rate : rate - step;
  const rho = (bumped({ rate: rate + step }) - bumped({ rate: lowRate })) / (rate + step - lowRate);
  return { ...valuation, vega: Math.max(0, vega), rho };
}
