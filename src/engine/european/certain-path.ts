import { aged, centralSlope, yearsToFirstDate } from "../greeks/bumps";
import { type Contract, type Exercise, type Greeks, payoff } from "../market/contract";
import { accruedExcess, forwardPeriods } from "../market/curves";
import { hasSpotDrops, lessEscrow, presentValue } from "../market/dividends";

/** Under this σ√T the spot's path is taken as certain. That moves a price by less than 4e-8 of the strike. */
export const LEAST_DEVIATION = 1e-7;

/** The value with no vol: the spot's path is certain, and the holder picks the best date on it. */
export function certainValue(contract: Contract, exercise: Exercise): number {
  const { side, strike, years, rate, dividendYield, dividends, curves } = contract;
  const carry = rate - dividendYield;
  const periods = forwardPeriods(contract);
  let best = 0;
  let start = 0;
  let spot = lessEscrow(contract).spot;
  for (const { years: end, amount } of [...dividends, { years, amount: 0 }]) {
    const escrow = hasSpotDrops(contract) ? 0 : presentValue(dividends, rate, start) * Math.exp(-rate * start);
    /** Today's values of the stock and the strike, exchanged at that time. */
    const legsAt = (time: number): [stock: number, cash: number] => {
      const excess = accruedExcess(curves ?? [], time);
      return [
        spot * Math.exp(-carry * start - dividendYield * time - excess.dividendYield),
        strike * Math.exp(-rate * time - excess.rate),
      ];
    };
    const consider = (time: number): void => {
      const [stock, cash] = legsAt(time);
      best = Math.max(best, payoff(side, stock + escrow, cash));
    };
    if (amount === 0) consider(years);
    if (exercise === "american") {
      let from = start;
      consider(start);
      for (const period of periods) {
        if (period.end <= from || from >= end) continue;
        // While rates stay level the discounted payoff turns once at most, where the yield lost equals the interest gained.
        const [stock, cash] = legsAt(from);
        const turn =
          from + Math.log((period.rate * cash) / (period.dividendYield * stock)) / (period.rate - period.dividendYield);
        const until = Math.min(period.end, end);
        [until, turn > from && turn < until ? turn : until].forEach(consider);
        from = until;
      }
    } else if (exercise !== "european") {
      for (let date = Math.max(1, Math.ceil((start / years) * exercise)); (date * years) / exercise < end; date++)
        consider((date * years) / exercise);
    }
    spot = Math.max(spot * Math.exp(carry * (end - start)) - (hasSpotDrops(contract) ? amount : 0), 0);
    start = end;
  }
  return best;
}

/** Its Greeks, before expiry. The value is made of nearly straight pieces, so small differences give their slopes. */
export function certainGreeks(contract: Contract, exercise: Exercise): Greeks {
  const { spot, rate } = contract;
  const price = certainValue(contract, exercise);
  const deltaAt = (level: number, step: number): number =>
    centralSlope((shift) => certainValue({ ...contract, spot: level + shift }, exercise), step);
  const step = 1e-4 * spot;
  const bend = deltaAt(spot + step / 2, step / 2) - deltaAt(spot - step / 2, step / 2);
  // On a kink gamma is infinite, and vega has no limit worth showing.
  const isOnKink = Math.abs(bend) > 0.02;
  return {
    price,
    delta: deltaAt(spot, step / 100),
    gamma: isOnKink ? Infinity : Math.abs(bend) < 1e-9 ? 0 : bend / step,
    vega: isOnKink ? Infinity : 0,
    theta: centralSlope((shift) => certainValue(aged(contract, shift), exercise), 1e-5 * yearsToFirstDate(contract)),
    rho: centralSlope((shift) => certainValue({ ...contract, rate: rate + shift }, exercise), 1e-6),
  };
}
