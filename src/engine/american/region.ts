import { CALL, type Rates, type Terms } from "../market/contract";
import { forwardPeriods } from "../market/curves";

/** A call is a put with spot and strike, and rate and yield, swapped (McDonald and Schroder 1998). */
export const putRates = ({ side, rate, dividendYield }: Rates & Pick<Terms, "side">): Rates =>
  side === CALL ? { rate: dividendYield, dividendYield: rate } : { rate, dividendYield };

/** How many edges the exercise region has, cash dividends aside. With none, early exercise never pays. */
export function boundaryCount(terms: Terms): 0 | 1 | 2 {
  if (terms.curves) return boundaryCountOnCurves(terms);
  const { rate, dividendYield } = putRates(terms);
  if (rate > 0) return 1;
  if (dividendYield >= rate) return 0;
  return rate === 0 ? 1 : 2;
}

const periodPutRates = (terms: Terms): Rates[] =>
  forwardPeriods(terms).map((period) => putRates({ ...period, side: terms.side }));

/** The most edges at any time. The region leaves the far end only if the interest and the yield can both be below 0. */
function boundaryCountOnCurves(terms: Terms): 0 | 1 | 2 {
  const periods = periodPutRates(terms);
  if (periods.every(({ rate, dividendYield }) => rate <= 0 && dividendYield >= rate)) return 0;
  return periods.some(({ rate }) => rate < 0) && periods.some(({ dividendYield }) => dividendYield < 0) ? 2 : 1;
}

/** The flat rates under which the put is worth at least as much, and is exercised no sooner. */
export function mostPatientPutRates(terms: Terms): Rates {
  const periods = periodPutRates(terms);
  return {
    rate: Math.min(...periods.map(({ rate }) => rate)),
    dividendYield: Math.max(...periods.map(({ dividendYield }) => dividendYield)),
  };
}

/** The perpetual put's value falls like spot to the minus this power, and its boundary is strike · power / (1 + power). */
export function perpetualPutPower(rate: number, dividendYield: number, vol: number): number {
  const variance = vol * vol;
  const drift = rate - dividendYield - variance / 2;
  const root = Math.sqrt(drift * drift + 2 * rate * variance);
  return drift > 0 ? (drift + root) / variance : (2 * rate) / (root - drift);
}
