import { type Dip, dipsUnder, ratioOn, scanPoints, troughBetween, varianceGained } from "./scan";
import { emptyReading, readSpline } from "./spline";
import { sectionAt, type Slice, type Surface } from "./surface";

/** A stretch of strikes with arbitrage. A calendar's is dated by the later expiry, which has too little variance. */
export interface Arbitrage {
  readonly rule: "butterfly" | "calendar";
  readonly years: number;
  /** Where it is worst, or where it starts if it is worst beyond the knots. */
  readonly strike: number;
  readonly from: number;
  readonly to: number;
}

/** In moneyness: strikes from a hundredth of the forward to 100 times it, or as far as the knots go. */
const REACH = Math.log(100);
const ROUNDING = 1e-10;

function deepestOfEachStretch(dips: readonly Dip[]): Dip[] {
  const deepest = new Map<number, Dip>();
  for (const dip of dips) if (dip.value < (deepest.get(dip.from)?.value ?? Infinity)) deepest.set(dip.from, dip);
  return [...deepest.values()];
}

function arbitrageUpTo(surface: Surface, before: Slice, after: Slice): Arbitrage[] {
  const [earlier, later] = [before.variance, after.variance];
  const points = scanPoints(earlier, later, REACH);
  const stretchesOf = (measure: (moneyness: number) => number): Dip[] =>
    deepestOfEachStretch(dipsUnder(-ROUNDING, measure, points));
  const found = (rule: Arbitrage["rule"], { moneyness, from, to }: Dip, years = after.years): Arbitrage => {
    const { forward } = sectionAt(surface, years);
    const marked = Math.min(later.knots.at(-1)!, Math.max(later.knots[0], moneyness));
    const [strike, low, high] = [Math.min(to, Math.max(from, marked)), from, to].map((at) => forward * Math.exp(at));
    return { rule, years, strike, from: low, to: high };
  };

  const scale = readSpline(later, 0, emptyReading()).value;
  const calendars = stretchesOf((moneyness) => varianceGained(earlier, later, moneyness) / Math.abs(scale));
  const butterflies = stretchesOf((moneyness) => ratioOn(later, moneyness));
  const trough = { ratio: 0, share: 0 };
  const isAtAnExpiry = ({ from, to }: Dip): boolean =>
    [from, ...points.filter((at) => at > from && at <= to)].some(
      (at) => Math.min(ratioOn(earlier, at), ratioOn(later, at)) < -ROUNDING,
    );
  const between = stretchesOf((moneyness) => troughBetween(earlier, later, moneyness, trough).ratio)
    .filter((dip) => !isAtAnExpiry(dip))
    .map((dip) => {
      const { share } = troughBetween(earlier, later, dip.moneyness, trough);
      return found("butterfly", dip, before.years + share * (after.years - before.years));
    });
  return [
    ...between,
    ...butterflies.map((dip) => found("butterfly", dip)),
    ...calendars.map((dip) => found("calendar", dip)),
  ];
}

/** Every stretch of a surface with arbitrage, at the expiries, between them and in the wings, in order of time. */
export const arbitrageIn = (surface: Surface): Arbitrage[] =>
  surface
    .slice(1)
    .flatMap((after, index) => arbitrageUpTo(surface, surface[index], after))
    .sort((first, second) => first.years - second.years || first.strike - second.strike);
