import { boundaryCount, putRates } from "../region";
import { CALL, PUT, type Vanilla } from "../../market/contract";
import { europeanPrice } from "../../european/black";
import { exp } from "../../math/exp";

/** A Bermudan option, as the simulated methods are given it. */
export interface Bermudan {
  readonly option: Vanilla;
  /** Equally spaced, the last at expiry. */
  readonly dates: number;
  /** Whether the European price is the control variate. */
  readonly control: boolean;
}

/**
 * The choice of when to exercise. A path is its height: the log of the spot over the strike. The option is worth `base`
 * plus the mean gain at the date of exercise, and a path that is never exercised gains nothing.
 */
export interface Game {
  /** The option as a put. A call is one with spot and strike, and rate and yield, swapped, and so has a bounded payoff. */
  readonly put: Vanilla;
  readonly dates: number;
  readonly start: number;
  /** The mean and the deviation of the height's move from one date to the next. */
  readonly drift: number;
  readonly deviation: number;
  readonly base: number;
  /** The last date on which exercising can gain anything. */
  readonly lastDate: number;
  readonly hasTwoBoundaries: boolean;
  /** About how much a rare path gains. */
  readonly rareGain: number;
  /** What exercising gains, in today's money. */
  gain(date: number, height: number): number;
}

/**
 * With the control, the gain is the payoff less the European price then, and the base is the European price now. That
 * price is a martingale, so the mean is the same and most of the noise is gone.
 */
export function gameOf({ option, dates, control }: Bermudan): Game {
  const { years, vol } = option;
  const { rate, dividendYield } = putRates(option);
  const [spot, strike] = option.side === CALL ? [option.strike, option.spot] : [option.spot, option.strike];
  const put = { side: PUT, spot, strike, years, rate, dividendYield, vol };
  const length = years / dates;
  const discounts = new Float64Array(dates + 1).map((_, date) => Math.exp(-rate * length * date));
  const carried = years * Math.max(Math.abs(rate), Math.abs(dividendYield));
  return {
    put,
    dates,
    start: Math.log(spot / strike),
    drift: (rate - dividendYield - (vol * vol) / 2) * length,
    deviation: vol * Math.sqrt(length),
    base: control ? europeanPrice(put) : 0,
    lastDate: control ? dates - 1 : dates,
    hasTwoBoundaries: boundaryCount(put) === 2,
    rareGain: strike * Math.min(1, vol * Math.sqrt(years), control ? carried : 1),
    gain(date, height) {
      const level = strike * exp(height);
      const paid = Math.max(strike - level, 0);
      if (!control) return discounts[date] * paid;
      const left = { side: PUT, spot: level, strike, years: length * (dates - date), rate, dividendYield, vol };
      return date < dates ? discounts[date] * (paid - europeanPrice(left)) : 0;
    },
  };
}

/**
 * The most that an American option can be worth over the Bermudan one: the interest, and any negative yield, that its
 * holder gives up by waiting for the next date.
 */
export function americanExcess({ option, dates }: Omit<Bermudan, "control">): number {
  if (boundaryCount(option) === 0) return 0;
  const { rate, dividendYield } = putRates(option);
  const length = option.years / dates;
  const interest = -Math.expm1(-rate * length);
  const lost = interest + Math.max(0, Math.expm1(-dividendYield * length));
  return (option.side === CALL ? option.spot : option.strike) * lost * Math.max(1, Math.exp(-rate * option.years));
}
