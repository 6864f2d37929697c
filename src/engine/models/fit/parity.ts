// Whether quotes agree with the forward that they are about to be fitted on. No model can make up for a wrong one.
import { forwardValue, logMoneyness } from "../../european/black";
import { CALL, PUT, type Side, type Terms } from "../../market/contract";
import { median, scatterOf } from "../../market/quotes";
import { quoteOf } from "./quotes";

export type PricedTerms = Terms & { readonly price: number };

export interface ForwardGap {
  readonly years: number;
  /** From the spot, the rate and the yield. */
  readonly given: number;
  /** From the calls against the puts. */
  readonly implied: number;
}

/** A forward that is out by a share of this times √years sets calls and puts at the money a vol of 1 apart. */
const SHARE_PER_VOL = 0.4;
/** Less than either is left alone: half a vol point, and a share of the forward. */
const LEAST_VOL_GAP = 0.005;
const LEAST_SHARE = 1e-3;
const NEAREST_PAIRS = 9;

/** ln(implied / given), from the calls and puts of one strike, where it stands clear of their scatter. */
function gapOfPairs(options: readonly PricedTerms[]): number | undefined {
  const puts = new Map(options.filter(({ side }) => side === PUT).map((put) => [put.strike, put]));
  const calls = options
    .filter(({ side, strike }) => side === CALL && puts.has(strike))
    .sort((first, second) => Math.abs(logMoneyness(first)) - Math.abs(logMoneyness(second)))
    .slice(0, NEAREST_PAIRS);
  // A price with no vol may be a slip, which a pair or two cannot outvote.
  const isUsable = (call: PricedTerms): boolean =>
    [call, puts.get(call.strike)!].every((one) => quoteOf(one, one.price));
  const gaps = (calls.length > 2 ? calls : calls.filter(isUsable)).map((call) => {
    const miss = call.price - puts.get(call.strike)!.price - forwardValue(call);
    return miss / (call.spot * Math.exp(-call.dividendYield * call.years));
  });
  if (gaps.length === 0) return undefined;
  const gap = median(gaps);
  return gap > -1 && Math.abs(gap) > (5 * scatterOf(gaps)) / Math.sqrt(gaps.length) ? Math.log1p(gap) : 0;
}

const WING_POINTS = 4;

/** The line through the two vols nearest the other side's strikes, and how far the next ones bend from it. */
function wingOf(options: readonly PricedTerms[], side: Side) {
  const points = options
    .filter((option) => option.side === side)
    .sort((first, second) => side * (first.strike - second.strike))
    .flatMap((option) => quoteOf(option, option.price) ?? [])
    .filter((point, at, all) => point.moneyness !== all[at - 1]?.moneyness)
    .slice(0, WING_POINTS);
  if (points.length < WING_POINTS) return undefined;
  const lineFrom = (at: number) => (moneyness: number) => {
    const [near, far] = [points[at], points[at + 1]];
    return near.vol + ((far.vol - near.vol) * (moneyness - near.moneyness)) / (far.moneyness - near.moneyness);
  };
  const bends = [0, 1].map((at) => Math.abs(lineFrom(at + 1)(points[at].moneyness) - points[at].vol));
  return {
    end: points[0].moneyness,
    step: Math.abs(points[1].moneyness - points[0].moneyness),
    volAt: lineFrom(0),
    bend: Math.max(...bends),
  };
}

/** The same for puts below the money and calls above it, from the step where their vols meet. */
function gapOfWings(options: readonly PricedTerms[]): number {
  const [calls, puts] = [wingOf(options, CALL), wingOf(options, PUT)];
  if (!calls || !puts || !(puts.end > calls.end && puts.end - calls.end < 1.5 * (calls.step + puts.step))) return 0;
  // Lines that cross between the two ends are a corner of the smile, and no step.
  const [first, second] = [calls.end, puts.end].map((end) => calls.volAt(end) - puts.volAt(end));
  const step = first * second > 0 ? Math.min(Math.abs(first), Math.abs(second)) : 0;
  if (step < LEAST_VOL_GAP + 2 * (calls.bend + puts.bend)) return 0;
  return ((first + second) / 2) * SHARE_PER_VOL * Math.sqrt(options[0].years);
}

/** The expiry whose calls and puts are furthest from the forward given, if any is far enough to matter. */
export function worstForwardGap(options: readonly PricedTerms[]): ForwardGap | undefined {
  const expiries = new Map<string, PricedTerms[]>();
  for (const option of options.filter(({ years }) => years > 0)) {
    const { spot, years, rate, dividendYield } = option;
    const key = `${years} ${(spot * Math.exp((rate - dividendYield) * years)).toPrecision(8)}`;
    if (!expiries.get(key)?.push(option)) expiries.set(key, [option]);
  }
  const [worst] = [...expiries.values()]
    .map((group) => ({ ...group[0], gap: gapOfPairs(group) ?? gapOfWings(group) }))
    .filter(({ gap, years }) => Math.abs(gap) > Math.max(LEAST_SHARE, LEAST_VOL_GAP * SHARE_PER_VOL * Math.sqrt(years)))
    .sort((first, second) => Math.abs(second.gap) - Math.abs(first.gap));
  if (!worst) return undefined;
  const { spot, years, rate, dividendYield, gap } = worst;
  const given = spot * Math.exp((rate - dividendYield) * years);
  return { years, given, implied: given * Math.exp(gap) };
}
