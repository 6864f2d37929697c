// A barrier that is watched on dates, by quadrature: the density of the paths that have not knocked is carried from
// each date to the next. It is smooth on its side of the barrier, so Gauss-Legendre panels that start there converge fast.
import { europeanPrice } from "../../european/black";
import { exp } from "../../math/exp";
import { normalCdf, normalDensity } from "../../math/normal";
import { gaussLegendre } from "../../math/quadrature";
import { noAnswer } from "../../../refusal";
import { type EvenDates, yearsToFirst } from "../dates";
import { deviationOf, discountOf, moveOver } from "../lognormal";
import { endsBetween, moneyRange } from "./continuous";
import { type Barrier, clearanceOf } from "./contract";

// Lengths here are clearances of the barrier, in deviations of the move between two dates.
const PANEL_WIDTH = 2.5;
const NODES = 8;
const RULE = gaussLegendre(NODES);
/** Deviations after which a normal tail is dropped: it holds 1e-12. */
const REACH = 7;
const MOST_DEVIATION = 12;

/** The chance that each node stands for, on a run of panels. Panel 0 touches the barrier. */
interface Band {
  readonly firstPanel: number;
  readonly masses: Float64Array;
}

const placeOf = (firstPanel: number, node: number): number =>
  PANEL_WIDTH * (firstPanel + Math.floor(node / NODES) + RULE.points[node % NODES]);

/** The share of a unit mass at `mean` that a normal move takes to a node. */
const shareAt = (firstPanel: number, node: number, mean: number, deviation: number): number =>
  (PANEL_WIDTH * RULE.weights[node % NODES] * normalDensity((placeOf(firstPanel, node) - mean) / deviation)) /
  deviation;

/** Empty panels for all that a normal of that mean and deviation can reach. */
function bandAround(mean: number, deviation: number, reach: number): Band {
  const firstPanel = Math.max(0, Math.floor((mean - reach * deviation) / PANEL_WIDTH));
  const endPanel = Math.ceil((mean + reach * deviation) / PANEL_WIDTH);
  return { firstPanel, masses: new Float64Array(NODES * Math.max(0, endPanel - firstPanel)) };
}

/** Makes the move from one date to the next. It is the same for every panel, so its weights are computed once. */
function mover(drift: number, reach: number): (from: Band, to: Band) => void {
  const nearest = Math.floor((-drift - reach) / PANEL_WIDTH);
  const length = NODES * (Math.ceil((reach - drift) / PANEL_WIDTH) + 1 - nearest);
  // A row for each node of a panel, over the nodes that can move to it, from `nearest` panels further out.
  const weights = new Float64Array(NODES * length).map((_, at) =>
    shareAt(0, Math.floor(at / length), placeOf(nearest, at % length) + drift, 1),
  );
  return ({ firstPanel, masses: sources }, { firstPanel: firstTarget, masses }) => {
    for (let panel = 0; panel * NODES < masses.length; panel++) {
      const offset = NODES * (firstTarget + panel + nearest - firstPanel);
      const start = Math.max(0, offset) | 0;
      const end = Math.min(sources.length, offset + length) | 0;
      // Two nodes at a time, so that the processor runs two chains of additions at once.
      for (let node = 0; node < NODES; node += 2) {
        const row = (node * length - offset) | 0;
        let sum = 0;
        let nextSum = 0;
        for (let source = start; source < end; source++) {
          sum += weights[row + source] * sources[source];
          nextSum += weights[row + length + source] * sources[source];
        }
        masses[panel * NODES + node] = sum;
        masses[panel * NODES + node + 1] = nextSum;
      }
    }
  };
}

function totalOf(masses: Float64Array): number {
  let total = 0;
  for (let node = 0; node < masses.length; node++) total += masses[node];
  return total;
}

/** The mean payoff over the last stretch, counting only paths that are clear at expiry, from a clearance in log spot. */
function lastStretch(option: Barrier, years: number): (clearance: number) => { paid: number; survival: number } {
  const { side, strike, barrier, direction } = option;
  const { drift, deviation } = moveOver(option, years);
  const [low, high] = moneyRange(option, deviation);
  const towardsClear = (-direction * drift) / deviation;
  return (clearance) => {
    const start = clearance / deviation;
    const chance = (extra: number): number =>
      endsBetween({ start, drift: towardsClear + extra }, Math.max(low, 0), high);
    const forward = barrier * exp(drift + 0.5 * deviation * deviation - direction * clearance);
    return {
      paid: side * (forward * chance(-direction * deviation) - strike * chance(0)),
      survival: normalCdf(start + towardsClear),
    };
  };
}

/** The knock-out's mean payoff, the chance that it survives, and the mean discount factor to the date when it does not. */
function survivors(option: Barrier, dates: EvenDates): { paid: number; survival: number; discountedHit: number } {
  const { spot, years, rate, direction } = option;
  const firstYears = yearsToFirst(dates, years);
  const clearance = clearanceOf(option, spot);
  if (dates.count === 1) {
    const { paid, survival } = lastStretch(option, years)(clearance);
    return { paid, survival, discountedHit: discountOf(option) * (1 - survival) };
  }
  const { drift: logDrift, deviation: unit } = moveOver(option, dates.interval);
  const drift = (-direction * logDrift) / unit;
  const move = mover(drift, REACH + unit);
  let band: Band | undefined;
  let alive = 1;
  let discountedHit = 0;
  for (let date = 0; date < dates.count - 1; date++) {
    const intervals = firstYears / dates.interval + date;
    const mean = clearance / unit + drift * intervals;
    const spread = Math.sqrt(intervals);
    // A payoff that grows with the spot takes its value from further out.
    const next = bandAround(mean, spread, REACH + unit * spread);
    if (band) move(band, next);
    else next.masses.set(next.masses.map((_, node) => shareAt(next.firstPanel, node, mean, spread)));
    band = next;
    const left = totalOf(band.masses);
    discountedHit += exp(-rate * intervals * dates.interval) * (alive - left);
    alive = left;
  }
  const finish = lastStretch(option, dates.interval);
  let paid = 0;
  let survival = 0;
  band?.masses.forEach((mass, node) => {
    const last = finish(unit * placeOf(band.firstPanel, node));
    paid += mass * last.paid;
    survival += mass * last.survival;
  });
  return { paid, survival, discountedHit: discountedHit + discountOf(option) * (alive - survival) };
}

export function barrierPriceOnDates(option: Barrier, dates: EvenDates): number {
  const { vol, years, knocksIn, rebate } = option;
  const { drift, deviation } = moveOver(option, years);
  if (deviation > MOST_DEVIATION || !(Math.abs(drift) < 1e3))
    throw noAnswer(
      `The spot moves too far at vol ${vol} over ${years} years to watch it on dates. Check them and the rate.`,
    );
  const { paid, survival, discountedHit } = survivors(option, dates);
  const discount = discountOf(option);
  const value = knocksIn
    ? europeanPrice(option) + discount * (rebate * survival - paid)
    : discount * paid + rebate * discountedHit;
  return Math.max(0, value);
}

/** Estimated microseconds. */
export const costOnDates = (option: Barrier, { count }: EvenDates): number =>
  20 + 0.2 * (REACH + Math.min(MOST_DEVIATION, deviationOf(option))) * count ** 1.5;
