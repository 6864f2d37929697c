import { exp } from "../../math/exp";
import type { Simulation } from "../../montecarlo/simulation";
import { discountOf, forwardAt, moveOver, positivePart } from "../lognormal";
import { type Asian, fixingTimes, futureShare, midpoints, pastPart } from "./contract";
import { asBlackOption, geometricAsianPrice } from "./geometric";

/**
 * An arithmetic average's control is the same payoff on the geometric mean of the fixings to come
 * (Kemna and Vorst 1990). A fixed strike becomes what those fixings must average.
 */
function controlFor(option: Asian, times: readonly number[]): Asian {
  const { spot, strike } = option;
  const share = futureShare(option);
  const past = pastPart(option);
  const twin: Asian = { ...option, average: "geometric", fixings: times, pastWeight: 0, pastSum: 0 };
  // Where the past has already passed the strike the payoff is a line, and so is one struck next to 0.
  if (strike !== "floating") return { ...twin, strike: Math.max((strike - past) / share, 1e-9 * spot) };
  if (share >= 1 || past <= 0) return twin;
  const pastWeight = (times.length * (1 - share)) / share;
  return { ...twin, pastWeight, pastSum: pastWeight * Math.log(past / (1 - share)) };
}

/** The payoff, before discounting, of an average and a final spot. */
function payoffOf({ side, strike }: Asian): (average: number, last: number) => number {
  return strike === "floating"
    ? (average, last) => positivePart(side * (last - average))
    : (average) => positivePart(side * (average - strike));
}

/** Within this many deviations of the money, paths on either side of the strike are common. */
const NEAR_THE_MONEY = 1.5;

/** About how far a rare path crosses the strike: 1 / d of a deviation, from d deviations away. */
function rareOvershoot(geometric: Asian): number {
  const { forward, strike, deviation } = asBlackOption(geometric);
  const distance = Math.abs(Math.log(forward / strike)) / deviation;
  return distance + deviation / 2 > NEAR_THE_MONEY ? strike * Math.min(1, deviation / Math.max(1, distance)) : 0;
}

/** A continuous average is taken at the middles of `timeSteps` steps. Each path then runs on to expiry. */
export function asianSimulation(option: Asian, timeSteps: number): Simulation {
  const { spot, years, fixings } = option;
  const times = fixings === "continuous" ? midpoints(timeSteps, 0, years) : fixingTimes(fixings, years);
  const lengths = [...times, years].map((time, step) => Math.max(0, time - (times[step - 1] ?? 0)));
  const moves = lengths.map((length) => moveOver(option, length));
  const drifts = Float64Array.from(moves, ({ drift }) => drift);
  const deviations = Float64Array.from(moves, ({ deviation }) => deviation);
  const fixingCount = times.length;
  const discount = discountOf(option);
  const pay = payoffOf(option);
  const [share, past] = [futureShare(option), pastPart(option)];
  const unfixed = lengths.map((_, step) => share * (1 - step / fixingCount));
  const logSpot = Math.log(spot);
  const forward = forwardAt(option, years);

  const isGeometric = option.average === "geometric";
  const twin = isGeometric ? option : controlFor(option, times);
  const payTwin = payoffOf(twin);
  const [twinShare, twinPast] = [futureShare(twin), pastPart(twin)];
  const twinMean = geometricAsianPrice(twin);
  return {
    dimensions: fixingCount + 1,
    motion: { lengths, exposures: option.strike === "floating" ? unfixed.map((part) => 1 - part) : unfixed },
    outputs: 1,
    rarePayoff: discount * share * rareOvershoot(twin),
    sample(normals, count, [prices], control) {
      for (let path = 0, at = 0; path < count; path++) {
        let logGrowth = 0;
        let sumOfLogs = 0;
        let sum = 0;
        for (let step = 0; step < fixingCount; step++) {
          logGrowth += drifts[step] + deviations[step] * normals[at++];
          sumOfLogs += logGrowth;
          sum += exp(logGrowth);
        }
        const last = spot * exp(logGrowth + drifts[fixingCount] + deviations[fixingCount] * normals[at++]);
        const onGeometric = discount * payTwin(exp(twinPast + twinShare * (logSpot + sumOfLogs / fixingCount)), last);
        // A geometric average as its own control would only repeat the closed form, so it takes the final spot.
        prices[path] = isGeometric ? onGeometric : discount * pay(past + (share * spot * sum) / fixingCount, last);
        control[path] = isGeometric ? last / forward - 1 : onGeometric - twinMean;
      }
    },
  };
}
