// What a surface says of one strike at one time.
import { noAnswer, rounded } from "../../../refusal";
import { normalCdf, normalDensity, normalQuantile } from "../../math/normal";
import { findRoot } from "../../math/roots";
import { payoff, type Side } from "../contract";
import { emptyReading, readSpline } from "./spline";
import { densityRatio, type Section, varianceAt } from "./surface";

/** The vol, and its first two derivatives in moneyness. */
export interface VolPoint {
  readonly moneyness: number;
  readonly vol: number;
  readonly slope: number;
  readonly curvature: number;
}

const READING = emptyReading();

export function volAt(section: Section, moneyness: number): VolPoint {
  // Until the first expiry the vol is that expiry's, which also gives it a value today.
  const isEarly = section.before.years === 0;
  const years = isEarly ? section.after.years : section.years;
  const { value, slope, curvature } = isEarly
    ? readSpline(section.after.variance, moneyness, READING)
    : varianceAt(section, moneyness, READING);
  if (!(value > 0))
    throw noAnswer(
      `The surface has no vol at strike ${rounded(section.forward * Math.exp(moneyness), 6)}: its variance has fallen to 0 there. Add a knot further out.`,
    );
  const vol = Math.sqrt(value / years);
  const volSlope = slope / (2 * vol * years);
  return { moneyness, vol, slope: volSlope, curvature: (curvature / (2 * years) - volSlope * volSlope) / vol };
}

const lowerScore = (moneyness: number, deviation: number): number => -moneyness / deviation - deviation / 2;

/** The chance of each level of the spot, per 1.00 of it. For a time after today. */
export function densityAt(section: Section, moneyness: number): number {
  const variance = varianceAt(section, moneyness, READING);
  const deviation = Math.sqrt(variance.value);
  const lognormal = normalDensity(lowerScore(moneyness, deviation)) / deviation;
  return (densityRatio(variance, moneyness) * lognormal) / (section.forward * Math.exp(moneyness));
}

/** Pays 1 at expiry if in the money. It is the slope of the price in the strike, so the skew is part of it. */
export function digitalAt(side: Side, { years, rate }: Section, { moneyness, vol, slope }: VolPoint): number {
  if (years === 0) return Math.sign(payoff(side, 0, moneyness));
  const root = Math.sqrt(years);
  const score = lowerScore(moneyness, vol * root);
  return Math.exp(-rate * years) * (normalCdf(side * score) - side * normalDensity(score) * root * slope);
}

const FURTHEST = 50;

/** Where the forward delta, at the strike's own vol, is that much: under 0 for a put. For a time after today. */
export function moneynessOfDelta(section: Section, delta: number): number {
  const score = Math.sign(delta) * normalQuantile(Math.abs(delta));
  // Multiplied through by the deviation, it stays finite where a wing runs out of variance.
  const excess = (moneyness: number): number => {
    const variance = Math.max(0, varianceAt(section, moneyness, READING).value);
    return variance / 2 - moneyness - score * Math.sqrt(variance);
  };
  const deviation = volAt(section, 0).vol * Math.sqrt(section.years);
  let [near, atNear] = [0, excess(0)];
  if (atNear === 0) return 0;
  for (let far = (Math.sign(atNear) * deviation) / 2; Math.abs(far) < FURTHEST; far *= 1.5) {
    const atFar = excess(far);
    if (atFar * atNear <= 0)
      return findRoot(excess, { low: near, atLow: atNear, high: far, atHigh: atFar }, 1e-14 * deviation);
    [near, atNear] = [far, atFar];
  }
  throw noAnswer(`No strike of this surface has a delta of ${delta}. Use one nearer the money.`);
}

export interface SpotAndVolGreeks {
  readonly delta: number;
  readonly gamma: number;
  readonly vega: number;
  readonly vanna: number;
  readonly volga: number;
}

/** Delta and gamma when the smile moves with the spot, from the Greeks that hold the strike's vol. */
export function withMovingSmile(
  held: SpotAndVolGreeks,
  spot: number,
  { slope, curvature }: VolPoint,
): Pick<SpotAndVolGreeks, "delta" | "gamma"> {
  const perSpot = -slope / spot;
  const bend = (curvature + slope) / (spot * spot);
  return {
    delta: held.delta + held.vega * perSpot,
    gamma: held.gamma + perSpot * (2 * held.vanna + held.volga * perSpot) + held.vega * bend,
  };
}
