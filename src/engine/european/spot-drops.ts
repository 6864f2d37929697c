import { CALL, type Contract, type Dividend } from "../market/contract";
import { exp } from "../math/exp";
import { SQRT_TWO_PI } from "../math/normal";
import { europeanGreeks } from "./greeks";
import { blackValue } from "./black";

/** A value with its first two derivatives in the spot. */
export interface Curve {
  readonly price: number;
  readonly delta: number;
  readonly gamma: number;
}

type CurveAt = (spot: number) => Curve;

/** Deviations after which a normal tail is dropped: it holds 3e-14. */
const REACH = 7.5;
/** On a smooth integrand the trapezoid rule's error is exp(-2π² / spacing²), with the spacing in widths: 4e-14. */
const SPACING = 0.8;
const WIDEST_STEP = 0.3;
/** Dates closer than this share of their distance are taken as one, which keeps the node count under 10,000. */
const SAME_DATE = 1e-5;

/** The call's value just after an ex-date, on nodes evenly spaced in the log of the spot after the drop. */
interface Slice {
  /** The log of each node's spot before the drop, increasing. */
  readonly logSpots: number[];
  /** Each node's value times the width that it stands for in that log. */
  readonly masses: number[];
}

/** Moves each dividend that all but shares a date with the next, or with expiry, onto that date. */
function merged({ dividends, years, rate }: Contract): Dividend[] {
  const schedule: Dividend[] = [{ years, amount: 0 }];
  for (const dividend of [...dividends].reverse()) {
    const next = schedule[0];
    const gap = next.years - dividend.years;
    if (gap > SAME_DATE * next.years) schedule.unshift(dividend);
    else schedule[0] = { years: next.years, amount: next.amount + dividend.amount * Math.exp(rate * gap) };
  }
  return schedule;
}

/** The lowest and highest that the spot can be just after each date. Moving early moves it furthest. */
function envelope(
  { spot, rate, dividendYield, vol }: Contract,
  schedule: readonly Dividend[],
  leeway: number,
): { low: number; high: number }[] {
  let low = spot * Math.exp(-leeway);
  let high = spot * Math.exp(leeway);
  let start = 0;
  return schedule.map(({ years, amount }) => {
    const drift = (rate - dividendYield) * (years - start);
    const spread = REACH * vol * (Math.sqrt(years) - Math.sqrt(start)) + 0.5 * vol * vol * (years - start);
    low = Math.max(low * exp(drift - spread) - amount, 0);
    high = Math.max(high * exp(drift + spread) - amount, 0);
    start = years;
    return { low, high };
  });
}

/** The discounted mean of a slice, seen from `years` before its date, as a function of the spot then. */
function meanOf(
  { logSpots, masses }: Slice,
  { rate, dividendYield, vol }: Contract,
  years: number,
): (spot: number) => Curve {
  const deviation = vol * Math.sqrt(years);
  const drift = (rate - dividendYield) * years - 0.5 * deviation * deviation;
  const perDeviation = 1 / deviation;
  const scale = (exp(-rate * years) * perDeviation) / SQRT_TWO_PI;
  // Spots are mostly asked for in increasing order, so the window of nodes starts from where it was.
  let first = 0;
  return (spot) => {
    const centre = Math.log(spot) + drift;
    while (first > 0 && logSpots[first - 1] >= centre - REACH * deviation) first--;
    while (first < logSpots.length && logSpots[first] < centre - REACH * deviation) first++;
    let sum = 0;
    let firstMoment = 0;
    let secondMoment = 0;
    for (let node = first; node < logSpots.length; node++) {
      const z = (logSpots[node] - centre) * perDeviation;
      if (z > REACH + deviation) break;
      const term = masses[node] * exp(-0.5 * z * z);
      sum += term;
      firstMoment += term * z;
      secondMoment += term * z * z;
    }
    const slope = firstMoment * perDeviation;
    const bend = (secondMoment - sum) * perDeviation * perDeviation;
    return { price: scale * sum, delta: (scale * slope) / spot, gamma: (scale * (bend - slope)) / (spot * spot) };
  };
}

/**
 * A call by integrating back from one ex-date to the next (Haug, Haug and Lewis 2003). In the log of the spot after
 * each drop every integrand is smooth, however large the dividend, so the trapezoid rule converges geometrically.
 * The schedule's last entry is expiry, and its amount adds to the strike.
 */
function callCurve(contract: Contract, schedule: readonly Dividend[], strike: number, leeway: number): CurveAt {
  const { rate, dividendYield, vol } = contract;
  const carry = rate - dividendYield;
  const { years: expiry, amount: lastAmount } = schedule[schedule.length - 1];
  const fullStrike = strike + lastAmount;
  if (schedule.length === 1)
    return (spot) => europeanGreeks({ ...contract, spot, side: CALL, strike: fullStrike, years: expiry });

  const lastStretch = expiry - schedule[schedule.length - 2].years;
  const [discount, growth, deviation] = [
    exp(-rate * lastStretch),
    exp(carry * lastStretch),
    vol * Math.sqrt(lastStretch),
  ];
  let priceAt = (spot: number): number => discount * blackValue(CALL, spot * growth, fullStrike, deviation);
  const ranges = envelope(contract, schedule, leeway);
  for (let date = schedule.length - 2; ; date--) {
    const { years, amount } = schedule[date];
    const before = years - (schedule[date - 1]?.years ?? 0);
    const after = schedule[date + 1].years - years;
    const left = expiry - years;
    const worthless = Math.log(fullStrike) - carry * left - REACH * vol * Math.sqrt(left) - 0.5 * vol * vol * left;
    const lowest = Math.max(Math.log(ranges[date].low), worthless);
    const highest = Math.log(ranges[date].high);
    const step = Math.min(WIDEST_STEP, (SPACING * vol) / Math.sqrt(1 / before + 1 / after));

    const slice: Slice = { logSpots: [], masses: [] };
    for (let node = 0; lowest + node * step <= highest; node++) {
      const spot = exp(lowest + node * step);
      slice.logSpots.push(Math.log(spot + amount));
      slice.masses.push((priceAt(spot) * step * spot) / (spot + amount));
    }
    const mean = meanOf(slice, contract, before);
    if (date === 0) return mean;
    priceAt = (spot) => mean(spot).price;
  }
}

/** What the stock at expiry is worth today. A dividend cannot take more than the spot, so this is a call struck at 0. */
function stockCurve(contract: Contract, schedule: readonly Dividend[], leeway: number): CurveAt {
  const { years, rate, dividendYield } = contract;
  const paid = schedule.filter((dividend) => dividend.amount > 0);
  const lastDate = paid[paid.length - 1].years;
  if (envelope(contract, paid, leeway)[paid.length - 1].low > 0) {
    const delta = exp(-dividendYield * years);
    const lost = paid.reduce(
      (sum, dividend) => sum + dividend.amount * exp((dividendYield - rate) * dividend.years),
      0,
    );
    return (spot) => ({ price: delta * (spot - lost), delta, gamma: 0 });
  }
  const callAt = callCurve(contract, paid, 0, leeway);
  const decay = exp(-dividendYield * (years - lastDate));
  return (spot) => {
    const { price, delta, gamma } = callAt(spot);
    return { price: decay * price, delta: decay * delta, gamma: decay * gamma };
  };
}

/**
 * A European option on a spot that drops by each dividend, at any spot within `leeway` of the contract's in log spot.
 * The vol is above 0 and there is a dividend.
 */
export function spotDropCurves(contract: Contract, leeway: number): CurveAt {
  const schedule = merged(contract);
  const callAt = callCurve(contract, schedule, contract.strike, leeway);
  const stockAt = contract.side === CALL ? undefined : stockCurve(contract, schedule, leeway);
  return (spot) => {
    const call = callAt(spot);
    if (!stockAt) return { price: call.price, delta: call.delta, gamma: call.gamma };
    const stock = stockAt(spot);
    return {
      price: Math.max(0, call.price - stock.price + contract.strike * exp(-contract.rate * contract.years)),
      delta: Math.min(0, call.delta - stock.delta),
      gamma: call.gamma - stock.gamma,
    };
  };
}

export const spotDropCurve = (contract: Contract): Curve => spotDropCurves(contract, 0)(contract.spot);
