// A vol surface as it is read. Workbooks keep surfaces as tables of knots, so these rules never change. Here
// "moneyness" is ln(strike / forward) and "variance" is vol² · years.
import { blend, emptyReading, naturalSpline, type Reading, readSpline, type Spline } from "./spline";

/** One expiry's knots, in order of strike. */
export interface MarkedExpiry {
  readonly years: number;
  readonly forward: number;
  readonly rate: number;
  readonly strikes: readonly number[];
  readonly vols: readonly number[];
}

/** A surface as plain data, with its expiries in order. */
export interface Marks {
  readonly spot: number;
  readonly expiries: readonly MarkedExpiry[];
}

/** The surface at one expiry, or today. */
export interface Slice {
  readonly years: number;
  readonly forward: number;
  /** rate · years. */
  readonly interest: number;
  readonly variance: Spline;
}

/** Today's slice, which has no variance, and then one for each expiry. */
export type Surface = readonly Slice[];

export const NO_VARIANCE: Spline = naturalSpline(Float64Array.of(0), Float64Array.of(0));

export function surfaceOf({ spot, expiries }: Marks): Surface {
  const slices = expiries.map(({ years, forward, rate, strikes, vols }) => ({
    years,
    forward,
    interest: rate * years,
    variance: naturalSpline(
      Float64Array.from(strikes, (strike) => Math.log(strike / forward)),
      Float64Array.from(vols, (vol) => vol * vol * years),
    ),
  }));
  return [{ years: 0, forward: spot, interest: 0, variance: NO_VARIANCE }, ...slices];
}

/** The surface at one time, from the slices on either side. A time on an expiry belongs to the stretch that ends there. */
export interface Section {
  readonly before: Slice;
  readonly after: Slice;
  /** How far the time is from `before` to `after`. */
  readonly share: number;
  readonly years: number;
  readonly forward: number;
  /** The zero rate and yield to this time. */
  readonly rate: number;
  readonly dividendYield: number;
}

/** For a time from 0 to the last expiry. */
export function sectionAt(surface: Surface, years: number): Section {
  let next = 1;
  while (next < surface.length - 1 && surface[next].years < years) next++;
  const [before, after] = [surface[next - 1], surface[next]];
  const share = (years - before.years) / (after.years - before.years);
  const forward = share === 1 ? after.forward : before.forward * (after.forward / before.forward) ** share;
  // Until the first expiry the rates are its own, which also gives them a value today.
  const [time, interest, reached] =
    next === 1
      ? [after.years, after.interest, after.forward]
      : [years, (1 - share) * before.interest + share * after.interest, forward];
  const rate = interest / time;
  const dividendYield = rate - Math.log(reached / surface[0].forward) / time;
  return { before, after, share, years, forward, rate, dividendYield };
}

/**
 * Gatheral's g: the density of the spot over the one that Black's formula gives at this strike's own vol. Under 0, a
 * butterfly has a price under 0.
 */
export function densityRatio({ value, slope, curvature }: Reading, moneyness: number): number {
  const tilt = 1 - (moneyness * slope) / (2 * value);
  return tilt * tilt - ((slope * slope) / 4) * (1 / value + 0.25) + curvature / 2;
}

const EARLIER = emptyReading();
const LATER = emptyReading();
const BETWEEN = emptyReading();

/** The variance and its derivatives in moneyness. */
export function varianceAt({ before, after, share }: Section, moneyness: number, into = emptyReading()): Reading {
  readSpline(before.variance, moneyness, EARLIER);
  return blend(EARLIER, readSpline(after.variance, moneyness, LATER), share, into);
}

/** Dupire's local vol, squared. NaN where the surface has arbitrage, and so no local vol. */
export function localVariance(section: Section, moneyness: number): number {
  const variance = varianceAt(section, moneyness, BETWEEN);
  const growth = (LATER.value - EARLIER.value) / (section.after.years - section.before.years);
  const ratio = densityRatio(variance, moneyness);
  return variance.value > 0 && growth >= 0 && ratio > 0 ? growth / ratio : NaN;
}

/** Past this the local vol throws a path clear in no time, so more changes nothing. */
const LEAST_RATIO = 1e-4;

/** The same for pricing, held within bounds where a bump or a far wing has arbitrage. */
export function boundedLocalVariance({ before, after, share }: Section, moneyness: number): number {
  readSpline(before.variance, moneyness, EARLIER);
  blend(EARLIER, readSpline(after.variance, moneyness, LATER), share, BETWEEN);
  const growth = (LATER.value - EARLIER.value) / (after.years - before.years);
  return growth > 0 && BETWEEN.value > 0 ? growth / Math.max(densityRatio(BETWEEN, moneyness), LEAST_RATIO) : 0;
}
