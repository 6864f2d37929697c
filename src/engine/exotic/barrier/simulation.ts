import { type Bump, movedMarket } from "../../greeks/differences";
import { exp } from "../../math/exp";
import { normalCdf, normalQuantile } from "../../math/normal";
import { evenMotion } from "../../montecarlo/bridge";
import { differencedSimulation } from "../../montecarlo/differences";
import type { Simulation } from "../../montecarlo/simulation";
import { type EvenDates, timesOf, yearsToFirst } from "../dates";
import { deviationOf, discountOf, forwardAt, moveOver, positivePart } from "../lognormal";
import { type Barrier, barrierScales, clearanceOf } from "./contract";

/** What every way of watching shares. A path is followed by its clearance of the barrier. */
function termsOf(option: Barrier) {
  const { side, spot, strike, years, direction, barrier, rebate } = option;
  const discount = discountOf(option);
  const perForward = 1 / forwardAt(option, years);
  const spotAt = (clearance: number): number => barrier * exp(-direction * clearance);
  const rarePayoff = discount * (rebate + strike * Math.min(1, deviationOf(option)));
  return {
    shape: { outputs: 1, rarePayoff },
    start: clearanceOf(option, spot),
    lateRebate: discount * rebate,
    payoffAt: (clearance: number): number => discount * positivePart(side * (spotAt(clearance) - strike)),
    controlAt: (clearance: number): number => spotAt(clearance) * perForward - 1,
  };
}

/**
 * The mean discount factor to the hit of a Brownian bridge that does hit, with its ends' distances from the barrier in
 * deviations. The time before the hit over the time after it is inverse Gaussian, so one normal gives two candidates and
 * their chances (Michael, Schucany and Haas 1976).
 */
function discountToHit(before: number, after: number, normal: number, interest: number): number {
  const root = (0.5 * (Math.abs(normal) + Math.sqrt(normal * normal + 4 * before * after))) ** 2;
  const earlyShare = (before * before) / (before * before + root);
  const lateShare = root / (root + after * after);
  const earlyChance = root / (root + before * after);
  return earlyChance * exp(-interest * earlyShare) + (1 - earlyChance) * exp(-interest * lateShare);
}

/** Draws the final spot, and weighs it by the chance that the Brownian bridge to it touches. That is exact in one step. */
function watchedAlways(option: Barrier): Simulation {
  const { years, rate, direction, knocksIn, rebate } = option;
  const { shape, start, lateRebate, payoffAt, controlAt } = termsOf(option);
  const { drift, deviation } = moveOver(option, years);
  return {
    ...shape,
    dimensions: 2,
    sample(normals, count, [prices], control) {
      for (let path = 0; path < count; path++) {
        const end = start - direction * (drift + deviation * normals[2 * path]);
        const touch = end > 0 ? exp((-2 * start * end) / (deviation * deviation)) : 1;
        control[path] = controlAt(end);
        prices[path] = knocksIn ? touch * payoffAt(end) + (1 - touch) * lateRebate : (1 - touch) * payoffAt(end);
        if (knocksIn || rebate === 0) continue;
        const discount = discountToHit(
          start / deviation,
          Math.abs(end) / deviation,
          normals[2 * path + 1],
          rate * years,
        );
        prices[path] += touch * rebate * discount;
      }
    },
  };
}

/** Each date's move in the clearance, and what a knock-out's rebate on it is worth today. */
function stepsOf(option: Barrier, dates: EvenDates) {
  const { years, rate, direction, rebate } = option;
  const times = Float64Array.from(timesOf(dates, years));
  const moveAt = (date: number) => moveOver(option, date === 0 ? yearsToFirst(dates, years) : dates.interval);
  return {
    drifts: times.map((_, date) => -direction * moveAt(date).drift),
    deviations: times.map((_, date) => moveAt(date).deviation),
    rebates: times.map((time) => rebate * exp(-rate * time)),
  };
}

function watchedOnDates(option: Barrier, dates: EvenDates): Simulation {
  const { knocksIn } = option;
  const { shape, start, lateRebate, payoffAt, controlAt } = termsOf(option);
  const { drifts, deviations, rebates } = stepsOf(option, dates);
  return {
    ...shape,
    dimensions: dates.count,
    motion: evenMotion(dates.count),
    sample(normals, count, [prices], control) {
      for (let path = 0, at = 0; path < count; path++) {
        let clearance = start;
        let hit = -1;
        for (let date = 0; date < drifts.length; date++) {
          clearance += drifts[date] + deviations[date] * normals[at++];
          if (hit < 0 && clearance <= 0) hit = date;
        }
        control[path] = controlAt(clearance);
        if (knocksIn) prices[path] = hit < 0 ? lateRebate : payoffAt(clearance);
        else prices[path] = hit < 0 ? payoffAt(clearance) : rebates[hit];
      }
    },
  };
}

/** Deviations from the barrier beyond which a step is sure to survive. */
const SAFE = 6;
const LEAST_WEIGHT = 1e-12;

/**
 * The same mean from paths that are steered clear of the barrier and weighed by their chance of it (Glasserman and Staum
 * 2001). A bump then moves each path's value a little, where it would flip a few plain paths by their whole payoff.
 */
function steeredOnDates(option: Barrier, dates: EvenDates): Simulation {
  const { knocksIn } = option;
  const { shape, start, lateRebate, payoffAt, controlAt } = termsOf(option);
  const { drifts, deviations, rebates } = stepsOf(option, dates);
  return {
    ...shape,
    dimensions: dates.count,
    motion: evenMotion(dates.count),
    sample(normals, count, [prices], control) {
      for (let path = 0, at = 0; path < count; path++) {
        let free = start;
        let steered = start;
        let weight = 1;
        let rebated = 0;
        for (let date = 0; date < drifts.length; date++) {
          let normal = normals[at++];
          free += drifts[date] + deviations[date] * normal;
          const room = (steered + drifts[date]) / deviations[date];
          if (room < SAFE && weight > LEAST_WEIGHT) {
            const survival = normalCdf(room);
            rebated += weight * (1 - survival) * rebates[date];
            weight *= survival;
            if (weight > LEAST_WEIGHT) normal = -normalQuantile(survival * normalCdf(-normal));
          }
          steered += drifts[date] + deviations[date] * normal;
        }
        control[path] = controlAt(free);
        const kept = weight * payoffAt(steered);
        prices[path] = knocksIn ? payoffAt(free) - kept + weight * lateRebate : kept + rebated;
      }
    },
  };
}

export const barrierSimulation = (option: Barrier): Simulation =>
  option.watched === "continuous" ? watchedAlways(option) : watchedOnDates(option, option.watched);

export function barrierGreeksSimulation(option: Barrier): Simulation {
  const { watched } = option;
  const build = (bump: Bump): Simulation =>
    watched === "continuous"
      ? watchedAlways(movedMarket(option, bump))
      : steeredOnDates(movedMarket(option, bump), watched);
  const greeks = differencedSimulation(build, barrierScales(option));
  const plain = barrierSimulation(option);
  return {
    ...greeks,
    sample(normals, count, results, control) {
      greeks.sample(normals, count, results, control);
      // The price is the same whether or not Greeks are shown beside it.
      plain.sample(normals, count, results, control);
    },
  };
}
