// Where drift far outweighs vol, the exercise boundary reaches the perpetual option's almost at once and stays there. The
// option is then the perpetual one, less what that is worth over the payoff at expiry, which has a closed form.
import { europeanGreeks } from "../european/greeks";
import { centralSlope } from "../greeks/bumps";
import { type Detail, exercisedNow, type Valuation } from "../greeks/valuation";
import { type Contract, type Exercise, payoff, type Vanilla } from "../market/contract";
import { normalCdf } from "../math/normal";
import { boundaryCount, perpetualPutPower, putRates } from "./region";
import { thetaOfHeld } from "./theta";

/** In deviations over the option's life. The error falls with the fourth power of this. */
const LEAST_DRIFT = 12;
/** With less yield than this over its life, the spot cannot drift right through a region with two boundaries. */
const MOST_NEGATIVE_YIELD = 0.5;

export function hasSteadyBoundary(contract: Contract, exercise: Exercise): boolean {
  const { years, vol } = contract;
  if (exercise !== "american" || contract.dividends.length > 0 || contract.curves) return false;
  const { rate, dividendYield } = putRates(contract);
  if (Math.abs(rate - dividendYield) * Math.sqrt(years) < LEAST_DRIFT * vol) return false;
  return boundaryCount(contract) === 1 || -dividendYield * years < MOST_NEGATIVE_YIELD;
}

/** One boundary: the power at which the perpetual put falls away from it, and the spot's log distance out of the money. */
function boundaryOf(option: Vanilla, isFar: boolean): { power: number; height: number } {
  const { side, spot, strike, vol } = option;
  const { rate, dividendYield } = putRates(option);
  const nearPower = perpetualPutPower(rate, dividendYield, vol);
  const power = isFar ? (-2 * rate) / (vol * vol * nearPower) : nearPower;
  return { power, height: Math.log1p(1 / power) - side * Math.log(spot / strike) };
}

/** The value of holding on. It meets the payoff smoothly, so the normal tails add nothing to delta and gamma. */
function held(option: Vanilla, isFar: boolean): { price: number; delta: number; gamma: number } {
  const { side, spot, strike, years, rate, dividendYield, vol } = option;
  const { power, height } = boundaryOf(option, isFar);
  const deviation = vol * Math.sqrt(years);
  /** The chance of ending past the boundary, weighted by the spot to that power. */
  const chancePast = (exponent: number): number => {
    const growth = (rate - dividendYield + (exponent - 0.5) * vol * vol) * years;
    return normalCdf(((isFar ? -1 : 1) * (side * growth - height)) / deviation);
  };
  const exponent = side > 0 ? 1 + power : -power;
  const gain = strike / (side > 0 ? power : 1 + power);
  const perpetual = gain * Math.exp(-side * exponent * height) * chancePast(exponent);
  const stock = side * Math.exp(-dividendYield * years) * chancePast(1);
  const cash = side * strike * Math.exp(-rate * years) * chancePast(0);
  const european = europeanGreeks(option);
  return {
    price: perpetual + Math.max(0, european.price - stock * spot + cash),
    delta: side * Math.max(0, side * ((exponent * perpetual) / spot + european.delta - stock)),
    gamma: (exponent * (exponent - 1) * perpetual) / (spot * spot) + european.gamma,
  };
}

const BUMP = 1e-3;

export function steadyValuation(contract: Contract, detail: Detail): Valuation {
  const { side, spot, strike, years, rate, dividendYield, vol } = contract;
  const isFar = boundaryCount(contract) === 2 && boundaryOf(contract, true).height < 0;
  if (!isFar && boundaryOf(contract, false).height <= 0) return exercisedNow(contract);
  const curve = held(contract, isFar);
  const price = Math.max(curve.price, payoff(side, spot, strike));
  if (detail === "price") return { price, exercise: false };
  const slopeIn = (input: "vol" | "rate", step: number): number =>
    centralSlope((shift) => held({ ...contract, [input]: contract[input] + shift }, isFar).price, step);
  // The bump keeps the signs of the rate and of the drift, on which the boundary depends.
  const rateScale = Math.min(Math.abs(rate) || Infinity, Math.abs(rate - dividendYield), (10 * vol) / Math.sqrt(years));
  return {
    ...curve,
    price,
    exercise: false,
    theta: Math.min(0, thetaOfHeld(contract, curve)),
    vega: Math.max(0, slopeIn("vol", BUMP * vol)),
    rho: slopeIn("rate", BUMP * rateScale),
  };
}
