// Barone-Adesi and Whaley (1987), "Efficient analytic approximation of American option values": the premium over the
// European price is taken to be a power of the spot.
import { europeanPrice, logRatio } from "../../european/black";
import { CALL, type Vanilla } from "../../market/contract";
import { exp } from "../../math/exp";
import { normalCdfFrom, normalDensity } from "../../math/normal";
import { noAnswer } from "../../../refusal";
import { perpetualPutPower } from "../region";
import type { Approximation } from "./valuation";

/** The root of the paper's quadratic: above 1 for a call, and below 0 for a put. */
function powerOf({ side, years, rate, dividendYield, vol }: Vanilla): number {
  const interest = rate * years;
  const discounting = interest === 0 ? 1 / years : rate / -Math.expm1(-interest);
  const variance = vol * vol;
  const drift = side * (rate - dividendYield - variance / 2);
  const root = Math.sqrt(drift * drift + 2 * discounting * variance);
  return side * (drift > 0 ? (2 * discounting) / (root + drift) : (root - drift) / variance);
}

/** The paper's first guess at the critical spot over the strike, between 1 and the perpetual option's. */
function firstGuess({ side, years, rate, dividendYield, vol }: Vanilla): number {
  const reach =
    side === CALL
      ? 1 / perpetualPutPower(dividendYield, rate, vol)
      : 1 / (1 + perpetualPutPower(rate, dividendYield, vol));
  const spread = 2 * vol * Math.sqrt(years);
  // Where drift outweighs vol the paper's guess falls on the wrong side of the strike.
  const move = Math.max(spread + side * (rate - dividendYield) * years, spread / 2);
  return 1 + side * reach * (1 - exp(-move / reach));
}

// The premium is stationary in the critical spot, so its error is about the square of this.
const TOLERANCE = 1e-7;
const MOST_STEPS = 200;

export const baroneAdesiWhaley: Approximation = (option) => {
  const { side, spot, strike, years, rate, dividendYield, vol } = option;
  const power = powerOf(option);
  const deviation = vol * Math.sqrt(years);
  const carry = (rate - dividendYield) * years;
  const yieldLost = -Math.expm1(-dividendYield * years);
  const interestLost = -Math.expm1(-rate * years);
  const tolerance = TOLERANCE * Math.min(1, deviation);
  let low = side === CALL ? 1 : 0;
  let high = side === CALL ? Infinity : 1;
  let critical = firstGuess(option);
  for (let step = 0; step < MOST_STEPS; step++) {
    const d1 = (logRatio(critical, 1) + carry) / deviation + deviation / 2;
    const d2 = d1 - deviation;
    const density = normalDensity(d1);
    // What exercise gains over the European option is side · (critical · stock - cash), on a strike of 1.
    const stock = yieldLost + (1 - yieldLost) * normalCdfFrom(-side * d1, density);
    const cash = interestLost + (1 - interestLost) * normalCdfFrom(-side * d2, normalDensity(d2));
    const excess = critical * stock * (1 - 1 / power) - cash;
    const slope = stock * (1 - 1 / power) + (side * (1 - yieldLost) * density) / (power * deviation);
    if (excess > 0) high = critical;
    else low = critical;
    const next = critical - excess / slope;
    if (Math.min(Math.abs(next - critical), high - low) <= (tolerance + 4 * Number.EPSILON) * critical) {
      const premium = side * strike * (critical * stock - cash) * exp(power * logRatio(spot, critical * strike));
      return { criticalSpot: critical * strike, held: europeanPrice(option) + premium };
    }
    if (next > low && next < high) critical = next;
    else critical = high === Infinity ? 2 * critical : (low + high) / 2;
  }
  throw noAnswer("method=baw did not find its critical spot. Use method=auto.");
};
