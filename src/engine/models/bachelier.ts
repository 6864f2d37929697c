// The normal model (Bachelier 1900): the forward itself is a Brownian motion, so it and the strike may have either sign.
import { noVolAtExpiry, outsideBounds } from "../european/bounds";
import type { AllGreeks } from "../european/greeks";
import { tabulatedDistance } from "../european/implied-deviation";
import { payoff, type Vanilla } from "../market/contract";
import { exp } from "../math/exp";
import { LOG_SQRT_TWO_PI, millsSlope, normalCdfFrom, normalDensity, SQRT_TWO_PI } from "../math/normal";
import { noAnswer } from "../../refusal";

/** `spot` is the forward, and `vol` is in its units a year. */
export type NormalOption = Omit<Vanilla, "dividendYield">;

/** x·Φ(x) + φ(x) cancels in the wings. With the density factored out, what is left is the slope of the Mills ratio. */
function timeValue(gap: number, deviation: number): number {
  if (deviation === 0) return 0;
  const distance = Math.abs(gap) / deviation;
  return deviation * millsSlope(distance) * normalDensity(distance);
}

export const bachelierPrice = ({ side, spot, strike, years, rate, vol }: NormalOption): number =>
  exp(-rate * years) * (payoff(side, spot, strike) + timeValue(spot - strike, vol * Math.sqrt(years)));

/** With the forward held fixed. At the money with no deviation, those that have no limit are infinite. */
export function bachelierGreeks(option: NormalOption): Omit<AllGreeks, "phi"> {
  const { side, spot, strike, years, rate, vol } = option;
  const rootYears = Math.sqrt(years);
  const deviation = vol * rootYears;
  const discount = exp(-rate * years);
  const distance = spot === strike ? 0 : (spot - strike) / deviation;
  const density = normalDensity(distance);
  const price = bachelierPrice(option);
  const delta = side * discount * normalCdfFrom(side * distance, density);
  const slope = discount * density;
  const vega = slope * rootYears;
  const tilt = density === 0 || distance === 0 ? 0 : (slope * distance) / vol;
  return {
    price,
    delta,
    gamma: density === 0 ? 0 : slope / deviation,
    vega,
    theta: rate * price - (density === 0 || vol === 0 ? 0 : (slope * vol) / (2 * rootYears)),
    rho: -years * price,
    vanna: 0 - tilt,
    volga: tilt === 0 ? 0 : tilt * distance * rootYears,
    charm: rate * delta + (tilt === 0 ? 0 : (tilt * vol) / (2 * years)),
  };
}

/** Under this ratio of the gap to the time value, two terms of the expansion at the money are exact. */
const AT_THE_MONEY = 1e-8;
// A step's error is of the order of its cube.
const LAST_STEP = 1e-5;
const MOST_STEPS = 8;

/** The deviation with that time value: a tabulated guess, then Halley's method on the logs of both, usually once. */
function normalDeviation(gap: number, value: number): number {
  const ratio = gap / value;
  if (ratio < AT_THE_MONEY) return SQRT_TWO_PI * (value + gap / 2);
  const isTiny = !(ratio < 1e300);
  const logRatio = isTiny ? Math.log(gap) - Math.log(value) : 0;
  let distance = tabulatedDistance(isTiny ? logRatio : Math.log1p(ratio));
  for (let step = 0; step < MOST_STEPS; step++) {
    const slope = millsSlope(distance);
    const square = distance * distance;
    const logShare = isTiny ? Math.log(slope / distance) + logRatio : Math.log((ratio * slope) / distance);
    const newton = slope * (0.5 * square + LOG_SQRT_TWO_PI - logShare);
    distance *= exp(-newton / (1 + 0.5 * newton * (square + 1 - 1 / slope)));
    if (Math.abs(newton) < LAST_STEP) return gap / distance;
  }
  throw noAnswer("The implied vol did not converge. Check the price, forward and strike.");
}

/** The normal vol at which an option is worth `price`. There is one for every price above the discounted payoff. */
export function bachelierImpliedVol(
  { side, spot, strike, years, rate }: Omit<NormalOption, "vol">,
  price: number,
): number {
  if (years === 0) throw noVolAtExpiry();
  const discount = exp(-rate * years);
  const lower = discount * payoff(side, spot, strike);
  // A time value within the rounding of the bound is that rounding, and its vol would be noise.
  if (!(price - lower > 2 * Number.EPSILON * lower))
    throw outsideBounds(side, price, { lower, upper: Infinity }, "forward, strike and rate");
  return normalDeviation(Math.abs(spot - strike), (price - lower) / discount) / Math.sqrt(years);
}
