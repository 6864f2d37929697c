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

// The premium is stationary in the critical spot and is corrected for the last step, so its error is this cubed.
const TOLERANCE = 1e-4;
const MOST_STEPS = 200;

/** The critical spot is found by Halley's method inside a bracket, as a multiple of the strike. */
export const baroneAdesiWhaley: Approximation = (option) => {
  const { side, spot, strike, years, rate, dividendYield, vol } = option;
  const power = powerOf(option);
  const perPower = 1 / power;
  const deviation = vol * Math.sqrt(years);
  const perDeviation = 1 / deviation;
  const carry = (rate - dividendYield) * years;
  const yieldLost = -Math.expm1(-dividendYield * years);
  const interestLost = -Math.expm1(-rate * years);
  const tolerance = TOLERANCE * Math.min(1, deviation, Math.abs(perPower)) + 4 * Number.EPSILON;
  let low = side === CALL ? 1 : 0;
  let high = side === CALL ? Infinity : 1;
  let critical = firstGuess(option);
  for (let iteration = 0; iteration < MOST_STEPS; iteration++) {
    const d1 = (logRatio(critical, 1) + carry) * perDeviation + deviation / 2;
    const d2 = d1 - deviation;
    const density = normalDensity(d1);
    // What exercise gains over the European option is side · (critical · stock - cash).
    const stock = yieldLost + (1 - yieldLost) * normalCdfFrom(-side * d1, density);
    const cash = interestLost + (1 - interestLost) * normalCdfFrom(-side * d2, normalDensity(d2));
    const excess = critical * stock * (1 - perPower) - cash;
    const gamma = side * (1 - yieldLost) * density * perDeviation;
    const slope = stock * (1 - perPower) + gamma * perPower;
    const newton = -excess / (slope * critical);
    const bend = (-0.5 * newton * gamma * (1 - perPower + d1 * perDeviation * perPower)) / slope;
    const step = Math.abs(bend) < 0.5 ? newton / (1 + bend) : newton;
    if (Math.abs(step) <= tolerance) {
      const gain = side * strike * (critical * stock - cash - 0.5 * power * excess * step);
      const premium = gain * exp(power * logRatio(spot, critical * strike));
      return { criticalSpot: critical * (1 + step) * strike, held: europeanPrice(option) + premium };
    }
    if (excess > 0) high = critical;
    else low = critical;
    critical *= 1 + step;
    if (!(critical > low && critical < high)) critical = high === Infinity ? 2 * low : (low + high) / 2;
  }
  throw noAnswer("method=baw did not find its critical spot. Use method=auto.");
};
