import { exp } from "../../math/exp";
import { normalCdfFrom, normalDensity } from "../../math/normal";
import { type Boundary, depthAt } from "./boundary";

/** A unit put's value over the European one, with its first two derivatives in log spot. */
export interface Premium {
  readonly value: number;
  readonly slope: number;
  readonly bend: number;
}

// Nearer the boundary than this, in deviations, the premium is taken at this distance.
const NEAREST = 1e-5;
const PANEL = 2.5;

/**
 * Kim's integral: the interest gained less the yield lost, over the time spent in the exercise region. `height` is the
 * log of the spot over today's critical spot.
 */
export function premiumAbove(boundary: Boundary, height: number): Premium {
  const { rate, dividendYield, deviation } = boundary.put;
  const { points, weights } = boundary.rule.pricing;
  const spot = boundary.start * exp(height - boundary.depth);
  const pace = (rate - dividendYield) / deviation + deviation / 2;
  // The integrand switches on once the spot has had time to reach the boundary. From close by that is very soon, so
  // the points crowd towards today on a sinh scale.
  const crowding = Math.max(height / deviation, NEAREST);
  const span = Math.asinh(1 / crowding);
  const panels = Math.ceil(span / PANEL);

  let value = 0;
  let slope = 0;
  let bend = 0;
  for (let panel = 0; panel < panels; panel++) {
    for (let point = 0; point < points.length; point++) {
      const growth = exp((span * (panel + points[point])) / panels);
      const shrinkage = 1 / growth;
      const v = 0.5 * crowding * (growth - shrinkage);
      const rootTime = 1 - v * v;
      const wait = v * v * (1 + rootTime);
      const weight = weights[point] * v * rootTime * (growth + shrinkage);
      const rootWait = Math.sqrt(wait);
      const perSpread = 1 / (deviation * rootWait);
      const aboveLater = height - boundary.depth + depthAt(boundary, rootTime);
      const d1 = aboveLater * perSpread + pace * rootWait;
      const d2 = d1 - deviation * rootWait;
      const stockDensity = normalDensity(d1);
      const cashDensity = normalDensity(d2);
      const interest = weight * rate * exp(-rate * wait);
      const income = weight * dividendYield * spot * exp(-dividendYield * wait);
      const lost = income * normalCdfFrom(-d1, stockDensity);
      const flow = (interest * cashDensity - income * stockDensity) * perSpread;
      value += interest * normalCdfFrom(-d2, cashDensity) - lost;
      slope -= flow + lost;
      bend += (flow * d2 + income * stockDensity) * perSpread - lost;
    }
  }
  const scale = (2 * crowding * span) / panels;
  return { value: scale * value, slope: scale * slope, bend: scale * bend };
}
