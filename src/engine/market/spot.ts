// The spot that a chain's quotes were made at, which need not be the one printed above them.
import { CALL } from "./contract";
import { rateBetween, type RateCurve, zeroRate } from "./curves";
import { isTwoSided, median, midOf, type Quote } from "./quotes";

export interface ForwardPoint {
  readonly years: number;
  readonly forward: number;
}

const MOST_YIELD = 0.15;
/** Over less time than this, the noise in two forwards swamps the yield between them. */
const LEAST_GAP = 0.05;

/** The first forward, carried back to today at the yield between it and the later ones. In order of expiry. */
export function impliedSpot([first, ...later]: readonly ForwardPoint[], rate: RateCurve): number {
  const yields = later
    .filter(({ years }) => years - first.years > LEAST_GAP)
    .map(
      ({ years, forward }) =>
        rateBetween(rate, first.years, years) - Math.log(forward / first.forward) / (years - first.years),
    );
  const dividendYield = yields.length > 0 ? Math.min(Math.max(median(yields), 0), MOST_YIELD) : 0;
  return first.forward * Math.exp((dividendYield - zeroRate(rate, first.years)) * first.years);
}

/** How far a spot may be from the quotes, as a share, and how far the rate given may be from the market's. */
const SPOT_SLACK = 0.002;
const RATE_SLACK = 0.02;

/**
 * Whether the first expiry's American quotes rule a spot out. One under the discounted forward would need a negative
 * dividend. One over it may be a dividend to come, unless the calls deep in the money are under their exercise value.
 */
export function isStale(spot: number, first: ForwardPoint, quotes: readonly Quote[], curve: RateCurve): boolean {
  const rate = zeroRate(curve, first.years);
  if (spot < (1 - SPOT_SLACK) * first.forward * Math.exp(-(rate + RATE_SLACK) * first.years)) return true;
  const calls = quotes
    .filter((quote) => quote.side === CALL && isTwoSided(quote) && quote.strike < spot)
    .sort((lower, higher) => lower.strike - higher.strike);
  const ceilings = calls.slice(0, Math.ceil(calls.length / 2)).map((call) => call.strike + midOf(call));
  return ceilings.length > 0 && spot > (1 + SPOT_SLACK) * median(ceilings);
}

/** A forward between known ones, in order of expiry, or past the last at its yield. */
export function interpolatedForward(known: readonly ForwardPoint[], spot: number, years: number): number {
  const today = { years: 0, forward: spot };
  const next = known.findIndex((point) => point.years >= years);
  const [before, after] = next < 0 ? [today, known[known.length - 1]] : [known[next - 1] ?? today, known[next]];
  return before.forward * (after.forward / before.forward) ** ((years - before.years) / (after.years - before.years));
}
