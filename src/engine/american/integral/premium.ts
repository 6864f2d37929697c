import { exp } from "../../math/exp";
import { millsRatio, normalDensity } from "../../math/normal";
import { type Boundary, depthAt } from "./boundary";
import { RESOLUTIONS } from "./rule";

/** A unit put's value over the European one, with its first two derivatives in log spot. */
export interface Premium {
  readonly value: number;
  readonly slope: number;
  readonly bend: number;
}

// The integrand switches on once the spot has had time to reach the boundary. From close by that is very soon, so the
// points crowd towards today on a sinh scale, twice as tightly for each halving of the distance.
const CROWDINGS = Array.from({ length: 18 }, (_, halvings) => {
  const width = 2 ** -halvings;
  const span = Math.asinh(1 / width);
  return { width, span, panels: Math.ceil(span / 2.5) };
});

const MOST_POINTS = CROWDINGS[CROWDINGS.length - 1].panels * RESOLUTIONS[RESOLUTIONS.length - 1].pricingPoints;

// For each crowding and point, all that does not depend on the spot. It is kept for the next spot on that boundary.
const tabulated = new Array<Boundary | undefined>(CROWDINGS.length).fill(undefined);
const SPREADS = new Float64Array(CROWDINGS.length * MOST_POINTS);
const PER_SPREADS = new Float64Array(SPREADS.length);
/** d2 for a spot on today's boundary. */
const OFFSETS = new Float64Array(SPREADS.length);
/** The weighted and discounted interest on the strike, and yield on a spot at today's boundary and at the later one. */
const INTERESTS = new Float64Array(SPREADS.length);
const INCOMES = new Float64Array(SPREADS.length);
const LATER_INCOMES = new Float64Array(SPREADS.length);

function tabulate(boundary: Boundary, crowding: number): void {
  const { rate, dividendYield, deviation } = boundary.put;
  const { points, weights } = boundary.rule.pricing;
  const { width, span, panels } = CROWDINGS[crowding];
  const pace = (rate - dividendYield) / deviation - deviation / 2;
  const incomeAtStart = dividendYield * boundary.start;
  const scale = (2 * width * span) / panels;
  for (let panel = 0, at = crowding * MOST_POINTS; panel < panels; panel++) {
    for (let point = 0; point < points.length; point++, at++) {
      const growth = exp((span * (panel + points[point])) / panels);
      const shrinkage = 1 / growth;
      const v = 0.5 * width * (growth - shrinkage);
      const rootTime = 1 - v * v;
      const wait = v * v * (1 + rootTime);
      const rootWait = Math.sqrt(wait);
      const weight = scale * weights[point] * v * rootTime * (growth + shrinkage);
      const discounted = weight * exp(-rate * wait);
      const laterDepth = depthAt(boundary, rootTime);
      SPREADS[at] = deviation * rootWait;
      PER_SPREADS[at] = 1 / SPREADS[at];
      OFFSETS[at] = (laterDepth - boundary.depth) * PER_SPREADS[at] + pace * rootWait;
      INTERESTS[at] = discounted * rate;
      INCOMES[at] = weight * incomeAtStart * exp(-boundary.depth - dividendYield * wait);
      LATER_INCOMES[at] = discounted * incomeAtStart * exp(-laterDepth);
    }
  }
  tabulated[crowding] = boundary;
}

/**
 * Kim's integral: the interest gained less the yield lost, over the time spent in the exercise region. `height` is the
 * log of the spot over today's critical spot.
 */
export function premiumAbove(boundary: Boundary, height: number): Premium {
  let crowding = 0;
  while (crowding < CROWDINGS.length - 1 && CROWDINGS[crowding].width * boundary.put.deviation > 1.5 * height)
    crowding++;
  if (tabulated[crowding] !== boundary) tabulate(boundary, crowding);
  // Any nearer than the tightest crowding, the premium is taken at that distance.
  const distance = Math.max(height, (CROWDINGS[crowding].width * boundary.put.deviation) / 1.5);
  const first = crowding * MOST_POINTS;
  const end = first + CROWDINGS[crowding].panels * boundary.rule.pricing.points.length;

  const growth = exp(distance);

  let value = 0;
  let slope = 0;
  let bend = 0;
  for (let at = first; at < end; at++) {
    const d2 = distance * PER_SPREADS[at] + OFFSETS[at];
    const d1 = d2 + SPREADS[at];
    // One density serves both legs: spot·φ(d1), discounted at the yield, is the later boundary·φ(d2) at the rate.
    const density = normalDensity(d2);
    const interestDensity = INTERESTS[at] * density;
    const incomeDensity = LATER_INCOMES[at] * density;
    const interestTail = interestDensity * millsRatio(Math.abs(d2));
    const incomeTail = incomeDensity === 0 ? 0 : incomeDensity * millsRatio(Math.abs(d1));
    const gained = d2 < 0 ? INTERESTS[at] - interestTail : interestTail;
    const lost = d1 < 0 ? INCOMES[at] * growth - incomeTail : incomeTail;
    const flow = (interestDensity - incomeDensity) * PER_SPREADS[at];
    value += gained - lost;
    slope -= flow + lost;
    bend += (flow * d2 + incomeDensity) * PER_SPREADS[at] - lost;
  }
  return { value: value + slope * (height - distance), slope, bend };
}
