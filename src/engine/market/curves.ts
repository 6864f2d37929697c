// Rates that vary in time.
//
// A contract on curves is held as the flat contract that has the same European value: its rate and yield are the zero
// rates to expiry, and its cash dividends are restated for a spot that grows at those. `curves` keeps what flattening
// lost, which only early exercise and the passing of time can see. Moving `rate` therefore shifts the whole curve.
import type { CashDividends, Dividend, Period, Rates, Terms } from "./contract";

export interface CurvePoint {
  readonly years: number;
  readonly rate: number;
}

/** One level, or continuously compounded zero rates at times above 0, in order. */
export type RateCurve = number | readonly CurvePoint[];

/** rate · years is linear between the points, and the first and last rates hold beyond them. */
export function zeroRate(curve: RateCurve, years: number): number {
  if (typeof curve === "number") return curve;
  const next = curve.findIndex((point) => point.years >= years);
  if (next <= 0) return curve[next === 0 ? 0 : curve.length - 1].rate;
  const [before, after] = [curve[next - 1], curve[next]];
  const share = (after.years * (years - before.years)) / (years * (after.years - before.years));
  return before.rate + share * (after.rate - before.rate);
}

/** The mean forward rate between two times. */
export const rateBetween = (curve: RateCurve, start: number, end: number): number =>
  typeof curve === "number" ? curve : (zeroRate(curve, end) * end - zeroRate(curve, start) * start) / (end - start);

/** The forward rate at a time that is not one of the curve's points. */
export function forwardRate(curve: RateCurve, years: number): number {
  if (typeof curve === "number") return curve;
  const next = curve.findIndex((point) => point.years >= years);
  if (next <= 0) return curve[next === 0 ? 0 : curve.length - 1].rate;
  const [before, after] = [curve[next - 1], curve[next]];
  return before.rate + (after.years * (after.rate - before.rate)) / (after.years - before.years);
}

/** Two year fractions of one date can differ in their last digits. */
const SAME_DATE = 1e-9;
const SAME_RATE = 1e-14;

export type CurvedRates = Rates & Pick<Terms, "curves">;

const pointTimes = (curve: RateCurve): number[] => (typeof curve === "number" ? [] : curve.map(({ years }) => years));

/** The zero rates to an expiry, with `curves` unless the forward rates stay level until then. */
export function ratesTo(years: number, rateCurve: RateCurve, yieldCurve: RateCurve): CurvedRates {
  const rate = zeroRate(rateCurve, years);
  const dividendYield = zeroRate(yieldCurve, years);
  const ends = [...pointTimes(rateCurve), ...pointTimes(yieldCurve)].filter((end) => end < years - SAME_DATE);
  const curves: Period[] = [];
  let start = 0;
  for (const end of [...ends.sort((first, second) => first - second), years]) {
    if (end - start < SAME_DATE) continue;
    const period = {
      end,
      rate: forwardRate(rateCurve, (start + end) / 2) - rate,
      dividendYield: forwardRate(yieldCurve, (start + end) / 2) - dividendYield,
    };
    const last = curves.at(-1);
    if (last && Math.abs(last.rate - period.rate) + Math.abs(last.dividendYield - period.dividendYield) < SAME_RATE)
      curves.pop();
    curves.push(period);
    start = end;
  }
  return curves.length > 1 ? { rate, dividendYield, curves } : { rate, dividendYield };
}

/** How much more interest and yield have accrued by a time than at the zero rates. Both are 0 today and at expiry. */
export function accruedExcess(curves: readonly Period[], years: number): Rates {
  let rate = 0;
  let dividendYield = 0;
  // Before today the first period runs on backwards, which a central difference in time needs.
  for (let index = 0, start = 0; index < curves.length && (index === 0 || start < years); start = curves[index++].end) {
    const length = Math.min(curves[index].end, years) - start;
    rate += curves[index].rate * length;
    dividendYield += curves[index].dividendYield * length;
  }
  return { rate, dividendYield };
}

/** Each period's own forward rates. Flat rates are one period. */
export const forwardPeriods = ({ years, rate, dividendYield, curves }: Terms): Period[] =>
  curves
    ? curves.map((period) => ({
        end: period.end,
        rate: rate + period.rate,
        dividendYield: dividendYield + period.dividendYield,
      }))
    : [{ end: years, rate, dividendYield }];

const isSamePeriod = (one: Period, other: Period): boolean =>
  one.end === other.end && one.rate === other.rate && one.dividendYield === other.dividendYield;

export const sharesCurves = ({ curves: one }: Terms, { curves: other }: Terms): boolean =>
  one === other ||
  (one?.length === other?.length && one!.every((period, index) => isSamePeriod(period, other![index])));

/** With `direction` 1, the amounts that give flat rates the same European value. With -1, the amounts paid again. */
function restated(
  { dividends, dividendModel }: CashDividends,
  curves: readonly Period[],
  direction: 1 | -1,
): Dividend[] {
  return dividends.map(({ years, amount }) => {
    const excess = accruedExcess(curves, years);
    const growth = excess.rate - (dividendModel === "spot" ? excess.dividendYield : 0);
    return { years, amount: amount * Math.exp(-direction * growth) };
  });
}

/** A flat contract, with its dividends as they are paid, put on the rates that `ratesTo` gave for its expiry. */
export function onCurves<Given extends Terms & CashDividends>(flat: Given, rates: CurvedRates): Given {
  const { rate, dividendYield, curves } = rates;
  return curves
    ? { ...flat, rate, dividendYield, curves, dividends: restated(flat, curves, 1) }
    : { ...flat, rate, dividendYield };
}

/** The flat contract with the same European value. */
export function flattened<Given extends Terms>(terms: Given): Given {
  const { curves: _, ...flat } = terms;
  return flat as Given;
}

/** The rates that many years later, before expiry, with each date's forward rate held. */
export function agedRates(terms: Terms, years: number): CurvedRates {
  const { rate, dividendYield, curves } = terms;
  if (!curves) return { rate, dividendYield };
  const gone = accruedExcess(curves, years);
  const left = terms.years - years;
  const [rateShift, yieldShift] = left > 0 ? [-gone.rate / left, -gone.dividendYield / left] : [0, 0];
  const later = curves
    .filter(({ end }) => end > years + SAME_DATE)
    .map((period) => ({
      end: period.end - years,
      rate: period.rate - rateShift,
      dividendYield: period.dividendYield - yieldShift,
    }));
  const rates = { rate: rate + rateShift, dividendYield: dividendYield + yieldShift };
  return later.length > 1 ? { ...rates, curves: later } : rates;
}

/** The dividends of a contract as they are paid. */
export const dividendsAsPaid = (contract: Terms & CashDividends): readonly Dividend[] =>
  contract.curves ? restated(contract, contract.curves, -1) : contract.dividends;
