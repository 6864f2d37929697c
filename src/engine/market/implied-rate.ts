// The rates that European quotes imply. Call less put falls with the strike by the discount factor.
import { median } from "../math/median";
import { solveTridiagonal, vectors } from "../math/tridiagonal";
import type { CurvePoint } from "./curves";
import { type Pair, pairsOf, spreadOf } from "./forward";
import { midOf, type Quote, tickOf } from "./quotes";

export interface RateEstimate {
  readonly years: number;
  readonly rate: number;
  /** Its standard error. */
  readonly doubt: number;
}

const gapOf = ({ call, put }: Pair): number => midOf(call) - midOf(put);

interface Line {
  readonly height: number;
  readonly discount: number;
}

/** The median of the slopes between strikes half the chain apart, which a few stale quotes do not move. */
function firstLine(pairs: readonly Pair[]): Line {
  const apart = pairs.length >> 1;
  const discount = median(
    pairs.slice(apart).map((high, at) => (gapOf(pairs[at]) - gapOf(high)) / (high.strike - pairs[at].strike)),
  );
  return { discount, height: median(pairs.map((pair) => gapOf(pair) + discount * pair.strike)) };
}

const PASSES = 12;
/** In usual misses: a pair this far from the line keeps half its weight. */
const TOLERATED = 3.5;
/** With fewer, the misses say too little of the noise, and the spreads stand in for it. */
const ENOUGH_PAIRS = 4;
/** Mids of neighbouring strikes err together, so they count for less than independent ones would. */
const SHARED_ERROR = 2;
/** A slope that gives a rate beyond these is not a discount factor. */
const [LEAST_RATE, MOST_RATE] = [-0.25, 1];

/** One expiry's rate, by least squares in which each pair counts by its spread, and a stale one hardly at all. */
export function rateOfExpiry(quotes: readonly Quote[], years: number): RateEstimate | undefined {
  const pairs = pairsOf(quotes);
  if (pairs.length < 2) return undefined;
  const least = Math.max(tickOf(quotes), 1e-9 * pairs[0].strike);
  const widths = pairs.map((pair) => Math.max(spreadOf(pair) / 2, least));
  let line = firstLine(pairs);
  let doubt = NaN;
  for (let pass = 0; pass < PASSES; pass++) {
    const { height, discount } = line;
    const misses = pairs.map((pair, at) => Math.abs(gapOf(pair) - height + discount * pair.strike) / widths[at]);
    // No mid is surer than its rounding.
    const usual = Math.max(pairs.length < ENOUGH_PAIRS ? 0.3 : 1.5 * median(misses), (0.3 * least) / median(widths));
    const weights = misses.map((miss, at) => 1 / (widths[at] ** 2 * (1 + (miss / (TOLERATED * usual)) ** 2)));
    const sumOf = (term: (pair: Pair) => number): number =>
      pairs.reduce((sum, pair, at) => sum + weights[at] * term(pair), 0);
    const total = sumOf(() => 1);
    const [centre, level] = [sumOf(({ strike }) => strike) / total, sumOf(gapOf) / total];
    const leverage = sumOf(({ strike }) => (strike - centre) ** 2);
    const fall = sumOf((pair) => (centre - pair.strike) * (gapOf(pair) - level)) / leverage;
    line = { discount: fall, height: level + fall * centre };
    doubt = (SHARED_ERROR * usual) / (Math.sqrt(leverage) * fall * years);
  }
  const rate = -Math.log(line.discount) / years;
  return rate >= LEAST_RATE && rate <= MOST_RATE ? { years, rate, doubt } : undefined;
}

/** How far a zero rate usually moves along the curve: this much, times the root of the years between. */
const USUAL_DRIFT = 0.01;
const SAME_TIME = 1e-9;
/** A curve that is known no better than this is noise. */
const MOST_DOUBT = 0.02;

/**
 * The curve through some estimates. Over a few days a cent is several points of rate, so each leans on its neighbours
 * as far as its own doubt allows. `undefined` if together they do not pin the rate down.
 */
export function curveThrough(estimates: readonly RateEstimate[]): CurvePoint[] | undefined {
  const points: { years: number; weight: number; pull: number }[] = [];
  for (const { years, rate, doubt } of [...estimates].sort((first, second) => first.years - second.years)) {
    if (years - (points.at(-1)?.years ?? -1) > SAME_TIME) points.push({ years, weight: 0, pull: 0 });
    points.at(-1)!.weight += 1 / doubt ** 2;
    points.at(-1)!.pull += rate / doubt ** 2;
  }
  if (!(points.reduce((sum, { weight }) => sum + weight, 0) > 1 / MOST_DOUBT ** 2)) return undefined;
  const [lower, diagonal, upper, pulls, rates, scratch] = vectors(6, points.length);
  for (const [at, { years, weight, pull }] of points.entries()) {
    const tie = at > 0 ? 1 / (USUAL_DRIFT ** 2 * (years - points[at - 1].years)) : 0;
    [diagonal[at], pulls[at], lower[at]] = [weight + tie, pull, -tie];
    if (at > 0) [diagonal[at - 1], upper[at - 1]] = [diagonal[at - 1] + tie, -tie];
  }
  solveTridiagonal({ lower, diagonal, upper }, pulls, rates, scratch);
  return points.map(({ years }, at) => ({ years, rate: rates[at] }));
}
