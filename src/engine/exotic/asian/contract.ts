import { payoff, type Side } from "../../market/contract";
import { type Bump, marketScales, movedMarket, type Scales } from "../../greeks/differences";
import { type EvenDates, timesOf, yearsToFirst } from "../dates";
import { type Diffusion, discountOf, forwardAt } from "../lognormal";

/** The fixings to come. A list holds their years from today in order, and 0 in it is today's spot. */
export type Fixings = "continuous" | EvenDates | readonly number[];

/** Pays the average against the strike; or, with a floating strike, the final spot against the average. */
export interface Asian extends Diffusion {
  readonly side: Side;
  readonly strike: number | "floating";
  readonly average: "arithmetic" | "geometric";
  readonly fixings: Fixings;
  /** How many fixings are past; for a continuous average, how many years. */
  readonly pastWeight: number;
  /** That weight times their average, or for a geometric one times its log. */
  readonly pastSum: number;
}

export const isList = (fixings: Fixings): fixings is readonly number[] => Array.isArray(fixings);

export function futureWeight({ fixings, years }: Asian): number {
  if (fixings === "continuous") return years;
  return isList(fixings) ? fixings.length : fixings.count;
}

const totalWeight = (option: Asian): number => futureWeight(option) + option.pastWeight;

/** True once every fixing is past. */
export const isFixed = ({ fixings }: Asian): boolean => isList(fixings) && fixings.length === 0;

/** The share of the average that is still to be fixed. With no weight at all, the average is the spot. */
export const futureShare = (option: Asian): number =>
  totalWeight(option) === 0 ? 1 : futureWeight(option) / totalWeight(option);

/** What the past adds to the average, or to its log. */
export const pastPart = (option: Asian): number =>
  totalWeight(option) === 0 ? 0 : option.pastSum / totalWeight(option);

/** The middles of that many equal parts of a stretch of time. */
export const midpoints = (count: number, from: number, to: number): number[] =>
  Array.from({ length: count }, (_, part) => from + ((part + 0.5) * (to - from)) / count);

export const fixingTimes = (fixings: Exclude<Fixings, "continuous">, years: number): readonly number[] =>
  isList(fixings) ? fixings : timesOf(fixings, years);

/** As time passes the fixings come nearer, and a continuous average takes in the spot. */
export function movedAsian<Option extends Asian>(option: Option, bump: Bump): Option {
  const { spot, fixings, pastWeight, pastSum } = option;
  const moved = movedMarket(option, bump);
  const passed = bump.years ?? 0;
  if (passed === 0) return moved;
  if (isList(fixings)) return { ...moved, fixings: fixings.map((time) => (time === 0 ? 0 : time - passed)) };
  if (fixings !== "continuous") return moved;
  const level = option.average === "geometric" ? Math.log(spot) : spot;
  return { ...moved, pastWeight: pastWeight + passed, pastSum: pastSum + passed * level };
}

export function asianScales(option: Asian): Scales {
  const { strike, years, fixings } = option;
  if (fixings === "continuous") return marketScales({ ...option, years: years / 3 });
  const first = isList(fixings) ? (fixings.find((time) => time > 0) ?? years) : yearsToFirst(fixings, years);
  const last = isList(fixings) && strike !== "floating" ? fixings[fixings.length - 1] || years : years;
  return { ...marketScales({ ...option, years: last / 3 }), years: first };
}

/** The mean of a forward that grows by `growth` in its log, over its starting level. */
const meanGrowth = (growth: number): number => (growth === 0 ? 1 : Math.expm1(growth) / growth);

/** The arithmetic or geometric mean of the forwards on the fixings to come; the geometric one as its log. */
function meanForward(option: Asian): number {
  const { spot, years, rate, dividendYield, fixings } = option;
  const carry = rate - dividendYield;
  const isGeometric = option.average === "geometric";
  if (fixings === "continuous")
    return isGeometric ? Math.log(spot) + (carry * years) / 2 : spot * meanGrowth(carry * years);
  if (isList(fixings)) {
    const levelAt = (time: number): number => (isGeometric ? Math.log(spot) + carry * time : forwardAt(option, time));
    return fixings.reduce((sum, time) => sum + levelAt(time), 0) / fixings.length;
  }
  const first = forwardAt(option, yearsToFirst(fixings, years));
  const step = carry * fixings.interval;
  return isGeometric
    ? Math.log(first) + (step * (fixings.count - 1)) / 2
    : (first * meanGrowth(step * fixings.count)) / meanGrowth(step);
}

/** The average if every fixing to come is at its forward. */
export function certainAverage(option: Asian): number {
  const mean = pastPart(option) + (isFixed(option) ? 0 : futureShare(option) * meanForward(option));
  return option.average === "geometric" ? Math.exp(mean) : mean;
}

export function certainAsian(option: Asian): number {
  const { side, strike, years } = option;
  const average = certainAverage(option);
  const paid = strike === "floating" ? payoff(side, forwardAt(option, years), average) : payoff(side, average, strike);
  return discountOf(option) * paid;
}
