import type { Greeks, Vanilla } from "../market/contract";
import { exp } from "../math/exp";
import { millsRatio, normalDensity } from "../math/normal";
import { europeanPrice, forwardValue, logMoneyness, NEAR_THE_MONEY, needsSeries, valueOverVega } from "./black";

export interface HigherGreeks {
  readonly phi: number;
  readonly vanna: number;
  readonly volga: number;
  readonly charm: number;
}

export type AllGreeks = Greeks & HigherGreeks;

/**
 * The limits as the deviation goes to 0. Exactly at the money delta is halfway, and gamma (with theta and charm at
 * expiry) is infinite, which callers must refuse to show.
 */
function limitGreeks(option: Vanilla, moneyness: number): AllGreeks {
  const { side, spot, strike, years, rate, dividendYield, vol } = option;
  const isAtTheMoney = moneyness === 0;
  const chance = isAtTheMoney ? 0.5 : Number(side * moneyness > 0);
  const delta = side * chance * exp(-dividendYield * years);
  const cash = side * chance * strike * exp(-rate * years);
  const vega = isAtTheMoney ? spot * exp(-dividendYield * years) * normalDensity(0) * Math.sqrt(years) : 0;
  const decay = isAtTheMoney && vol > 0 ? -Infinity : 0;
  return {
    price: europeanPrice(option),
    delta,
    gamma: isAtTheMoney ? Infinity : 0,
    vega,
    theta: decay + dividendYield * spot * delta - rate * cash,
    rho: years * cash,
    phi: -years * spot * delta,
    vanna: (0.5 * vega) / spot,
    volga: 0,
    charm: isAtTheMoney ? -Infinity : dividendYield * delta,
  };
}

/** The Black-Scholes-Merton price and its derivatives. One density and two Mills ratios serve them all. */
export function europeanGreeks(option: Vanilla): AllGreeks {
  const { side, spot, strike, years, rate, dividendYield, vol } = option;
  const moneyness = logMoneyness(option);
  const rootYears = Math.sqrt(years);
  const deviation = vol * rootYears;
  const half = 0.5 * deviation;
  const distance = moneyness / deviation;
  if (!(Math.abs(distance) < 1e150)) return limitGreeks(option, moneyness);
  const d1 = distance + half;
  const d2 = distance - half;
  const asset = spot * exp(-dividendYield * years);
  const cash = strike * exp(-rate * years);
  const most = moneyness < 0 ? asset : cash;
  const density = normalDensity(Math.abs(distance) - half);
  // asset·φ(d1), which equals cash·φ(d2).
  const slope = most * density;
  const assetRatio = millsRatio(Math.abs(d1));
  const cashRatio = millsRatio(Math.abs(d2));
  const assetLeg = side * (side * d1 < 0 ? slope * assetRatio : asset - slope * assetRatio);
  const cashLeg = side * (side * d2 < 0 ? slope * cashRatio : cash - slope * cashRatio);

  // The same operations as europeanPrice, so that the two agree to the last bit.
  let share = density * Math.abs(assetRatio - cashRatio);
  if (needsSeries(Math.abs(distance), half))
    share = density === 0 ? 0 : density * valueOverVega(Math.abs(distance), half);
  else if (half > Math.abs(distance)) share = 1 - density * (assetRatio + cashRatio);

  const forward = side * (Math.abs(moneyness) < NEAR_THE_MONEY ? forwardValue(option) : asset - cash);

  const perSpot = 1 / spot;
  const perDeviation = 1 / deviation;
  const perVol = rootYears * perDeviation;
  const halfPerYear = 0.5 * vol * vol * perDeviation * perDeviation;
  const vega = slope * rootYears;
  return {
    price: forward > 0 ? most * share + forward : most * share,
    delta: assetLeg * perSpot,
    gamma: slope * perSpot * perSpot * perDeviation,
    vega,
    theta: dividendYield * assetLeg - rate * cashLeg - slope * deviation * halfPerYear,
    rho: years * cashLeg,
    phi: -years * assetLeg,
    vanna: -slope * perSpot * d2 * perVol,
    volga: vega * d1 * d2 * perVol,
    charm: perSpot * (dividendYield * assetLeg - slope * ((rate - dividendYield) * perDeviation - d2 * halfPerYear)),
  };
}
