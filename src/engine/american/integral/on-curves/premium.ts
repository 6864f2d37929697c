import { exp } from "../../../math/exp";
import { millsRatio, normalCdf, normalDensity } from "../../../math/normal";
import type { Premium } from "../premium";
import {
  logBoundaryAt,
  type PointsFor,
  INCOMES,
  INTERESTS,
  listSources,
  OFFSETS,
  PER_SPREADS,
  type SolvedLeg,
  SPREADS,
  viewerIn,
} from "./boundary";

const NARROWEST = 2 ** -16;

/**
 * Kim's integral, seen from a share of the way through the last of the legs. `height` is the log of the spot over the
 * critical spot then. A bumped option keeps the points of the height that it was bumped from.
 */
export function premiumOver(
  legs: readonly SolvedLeg[],
  deviation: number,
  share: number,
  height: number,
  pointsFor: PointsFor,
  crowdedFor = height,
): Premium {
  const last = legs[legs.length - 1];
  const viewer = viewerIn(last, share, deviation);
  const logSpot = logBoundaryAt(last, share) + height;
  let end = 0;
  for (const leg of legs) {
    // The integrand switches on once the spot has had time to reach the boundary.
    const width =
      height === 0
        ? 0.5
        : Math.max(NARROWEST, Math.min(0.5, crowdedFor / (deviation * Math.sqrt(viewer.time - leg.start))));
    end = listSources(leg, viewer, width, pointsFor, end);
  }
  let value = 0;
  let slope = 0;
  let bend = 0;
  for (let at = 0; at < end; at++) {
    const d1 = logSpot * PER_SPREADS[at] + OFFSETS[at];
    const d2 = d1 - SPREADS[at];
    const density = normalDensity(d1);
    // One density serves both legs: spot·φ(d1), discounted at the yield, is the later boundary·φ(d2) at the rate.
    const interestDensity = INTERESTS[at] * density;
    const incomeDensity = INCOMES[at] * density;
    const interestTail = interestDensity * millsRatio(Math.abs(d2));
    const incomeTail = incomeDensity * millsRatio(Math.abs(d1));
    const gained = d2 < 0 ? INTERESTS[at] * exp(-0.5 * SPREADS[at] * (d1 + d2)) - interestTail : interestTail;
    const lost = d1 < 0 ? INCOMES[at] - incomeTail : incomeTail;
    const flow = (interestDensity - incomeDensity) * PER_SPREADS[at];
    value += gained - lost;
    slope -= flow + lost;
    bend += (flow * d2 + incomeDensity) * PER_SPREADS[at] - lost;
  }
  const spot = exp(logSpot);
  return { value: spot * value, slope: spot * slope, bend: spot * bend };
}

/**
 * What holding on is worth over exercising, on the boundary. It would be 0 on the true one, and the boundary is found
 * from another equation, so this is an independent measure of the error that prices inherit.
 */
export function mismatchAt(legs: readonly SolvedLeg[], deviation: number, share: number, pointsFor: PointsFor): number {
  const last = legs[legs.length - 1];
  const { time, interest, income } = viewerIn(last, share, deviation);
  const logSpot = logBoundaryAt(last, share);
  const spread = deviation * Math.sqrt(time);
  const d1 = (logSpot + interest - income) / spread + spread / 2;
  const european = exp(-interest) * normalCdf(spread - d1) - exp(logSpot - income) * normalCdf(-d1);
  return european + premiumOver(legs, deviation, share, 0, pointsFor).value - (1 - exp(logSpot));
}
