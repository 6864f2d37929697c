import { europeanPrice } from "../../../european/black";
import { europeanGreeks } from "../../../european/greeks";
import { type Accuracy, type Detail, exercisedNow, type Valuation } from "../../../greeks/valuation";
import { CALL, type Contract, payoff, type Vanilla } from "../../../market/contract";
import { forwardPeriods, sharesCurves } from "../../../market/curves";
import { thetaOfHeld } from "../../theta";
import type { Premium } from "../premium";
import { logBoundaryAt, type SolvedLeg } from "./boundary";
import { premiumOver } from "./premium";
import { legsOf, pricingPoints, retraceBoundary, traceBoundary } from "./trace";

const deviationOf = ({ vol, years }: Vanilla): number => vol * Math.sqrt(years);

const sharesMarket = (one: Vanilla, other: Vanilla): boolean =>
  one.vol === other.vol &&
  one.side === other.side &&
  one.rate === other.rate &&
  one.dividendYield === other.dividendYield &&
  sharesCurves(one, other);

// A boundary does not depend on the spot and scales with the strike, so a ladder solves one.
let last: { option: Vanilla; accuracy: Accuracy; boundary: SolvedLeg[] | undefined } | undefined;

function boundaryOf(option: Vanilla, accuracy: Accuracy): SolvedLeg[] | undefined {
  if (last?.accuracy !== accuracy || !sharesMarket(last.option, option)) {
    const legs = legsOf(option);
    last = { option, accuracy, boundary: legs && traceBoundary(legs, deviationOf(option), accuracy) };
  }
  return last.boundary;
}

const heightOver = (boundary: readonly SolvedLeg[], { side, spot, strike }: Vanilla): number =>
  Math.log(side === CALL ? strike / spot : spot / strike) - logBoundaryAt(boundary[boundary.length - 1], 1);

const notional = (option: Vanilla): number => (option.side === CALL ? option.spot : option.strike);

const NOISE = 3e-7;
const VOL_BUMP = 2e-3;
const RATE_BUMP = 1e-4;

function bumpedGreeks(
  option: Vanilla,
  boundary: readonly SolvedLeg[],
  height: number,
  price: number,
): { vega: number; rho: number } {
  const { side, years, rate, vol } = option;
  const bumped = (volShift: number, rateShift: number): number => {
    const moved = { ...option, vol: vol + volShift, rate: rate + rateShift };
    const shift = rateShift * years;
    const legs = retraceBoundary(boundary, side === CALL ? 0 : shift, side === CALL ? shift : 0, deviationOf(moved));
    if (!legs) return NaN;
    const movedHeight = heightOver(legs, moved);
    if (movedHeight <= 0) return payoff(side, option.spot, option.strike);
    const premium = premiumOver(legs, deviationOf(moved), 1, movedHeight, pricingPoints, height);
    return europeanPrice(moved) + notional(option) * premium.value;
  };
  const slopeOf = (priceAt: (shift: number) => number, step: number): number => {
    const [above, below] = [priceAt(step), priceAt(-step)];
    // A bumped boundary is not checked as the first one was, so the three prices have to lie on a line.
    const isStraight = Math.abs(above + below - 2 * price) < 0.02 * Math.abs(above - below) + NOISE * notional(option);
    return isStraight ? (above - below) / (2 * step) : NaN;
  };
  // A put's rates must stay above 0, where it has this boundary.
  const room = side === CALL ? Infinity : Math.min(...boundary.map((leg) => leg.rate)) / years;
  return {
    vega: Math.max(
      0,
      slopeOf((shift) => bumped(shift, 0), VOL_BUMP * vol),
    ),
    rho: side * Math.max(0, side * slopeOf((shift) => bumped(0, shift), Math.min(RATE_BUMP, room / 20))),
  };
}

function spotGreeks(option: Vanilla, price: number, premium: Premium): { delta: number; gamma: number; theta: number } {
  const { side, spot } = option;
  const european = europeanGreeks(option);
  const perSpot = notional(option) / spot;
  const premiumDelta = side === CALL ? premium.value - premium.slope : perSpot * premium.slope;
  const delta = side * Math.max(0, Math.min(1, side * (european.delta + premiumDelta)));
  const gamma = Math.max(0, european.gamma + (perSpot * (premium.bend - premium.slope)) / spot);
  const [{ rate, dividendYield }] = forwardPeriods(option);
  return { delta, gamma, theta: thetaOfHeld({ ...option, rate, dividendYield }, { price, delta, gamma }) };
}

/** An American option on curves, with no cash dividends, or `undefined` where the method is not to be trusted. */
export function curvedValuation(option: Contract, accuracy: Accuracy, detail: Detail): Valuation | undefined {
  const boundary = boundaryOf(option, accuracy);
  if (!boundary) return undefined;
  const height = heightOver(boundary, option);
  if (height <= 0) return exercisedNow(option);
  const premium = premiumOver(boundary, deviationOf(option), 1, height, pricingPoints);
  const held = europeanPrice(option) + notional(option) * Math.max(premium.value, 0);
  const price = Math.max(held, payoff(option.side, option.spot, option.strike));
  if (detail === "price") return { price, exercise: false };
  const valuation = { price, exercise: false, ...spotGreeks(option, held, premium) };
  if (detail === "spot-greeks") return valuation;
  const bumped = bumpedGreeks(option, boundary, height, held);
  return Number.isNaN(bumped.vega + bumped.rho) ? undefined : { ...valuation, ...bumped };
}

/** The critical spot as a function of the years left. On a date when the rates change it is the one just before. */
export function curvedBoundary(option: Vanilla): ((yearsLeft: number) => number) | undefined {
  const boundary = boundaryOf(option, "precise");
  if (!boundary) return undefined;
  return (yearsLeft) => {
    const time = yearsLeft / option.years;
    const leg = boundary.find(({ start, length }) => time < start + length) ?? boundary[boundary.length - 1];
    return (
      option.strike *
      Math.exp(-option.side * logBoundaryAt(leg, Math.min(1, Math.max(0, time - leg.start) / leg.length)))
    );
  };
}
