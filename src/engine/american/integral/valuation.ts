import { CALL, type Contract, payoff, type Vanilla } from "../../market/contract";
import { europeanPrice } from "../../european/black";
import { europeanGreeks } from "../../european/greeks";
import { thetaOfHeld } from "../theta";
import { type Accuracy, type Detail, exercisedNow, type Valuation } from "../../greeks/valuation";
import { type Boundary, depthAt, type UnitPut } from "./boundary";
import { legsOf } from "./on-curves/trace";
import { curvedBoundary, curvedValuation } from "./on-curves/valuation";
import { type Premium, premiumAbove } from "./premium";
import { RESOLUTIONS, ruleAt } from "./rule";
import { solveBoundary } from "./solve";

const FIRST_LEVEL: Record<Accuracy, number> = { fast: 0, standard: 1, precise: 2 };

/** Past this much drift per deviation the integrands are too sharp for the finest resolution. */
const MOST_DRIFT = 12;
const MOST_DEVIATION = 8;

function unitPut({ side, years, rate, dividendYield, vol }: Vanilla): UnitPut {
  return {
    rate: (side === CALL ? dividendYield : rate) * years,
    dividendYield: (side === CALL ? rate : dividendYield) * years,
    deviation: vol * Math.sqrt(years),
  };
}

/** The resolution that meets the accuracy for this put, or `undefined` where none is to be trusted. */
function levelFor({ rate, dividendYield, deviation }: UnitPut, accuracy: Accuracy): number | undefined {
  const drift = Math.abs(rate - dividendYield) / deviation;
  const interest = Math.max(rate, Math.abs(dividendYield));
  if (!(rate > 0 && drift < MOST_DRIFT && deviation < MOST_DEVIATION && interest < 4)) return undefined;
  if (drift > 4 || deviation > 5 || interest > 1.6) return RESOLUTIONS.length - 1;
  return FIRST_LEVEL[accuracy] + (drift > 1.8 || deviation > 1.1 || interest > 0.32 ? 1 : 0);
}

export const suitsIntegral = (option: Vanilla): boolean =>
  (option.curves ? legsOf(option) : levelFor(unitPut(option), "standard")) !== undefined;

// A boundary does not depend on the spot and scales with the strike, so a ladder or a scenario table solves few of them.
const REMEMBERED = 1024;
const remembered = new Array<Boundary | undefined>(REMEMBERED).fill(undefined);

const isSamePut = (one: UnitPut, other: UnitPut): boolean =>
  one.rate === other.rate && one.dividendYield === other.dividendYield && one.deviation === other.deviation;

function boundaryOf(option: Vanilla, accuracy: Accuracy): Boundary | undefined {
  const put = unitPut(option);
  const level = levelFor(put, accuracy);
  if (level === undefined) return undefined;
  const { rate, dividendYield, deviation } = put;
  const slot = (rate * 7_654_321.7 + dividendYield * 1_234_567.3 + deviation * 98_765_431.9 + level) & (REMEMBERED - 1);
  const known = remembered[slot];
  if (known && isSamePut(known.put, put) && known.rule.resolution === RESOLUTIONS[level]) return known;
  // The coarsest boundary costs a sixth of a standard one, and as a first guess it saves two steps of three.
  const rough = level > 0 ? solveBoundary(put, ruleAt(0)) : undefined;
  return (remembered[slot] = solveBoundary(put, ruleAt(level), rough));
}

/** The log of the unit put's spot over its critical spot today. At 0 or less, exercising is best. */
const heightOver = (boundary: Boundary, { side, spot, strike }: Vanilla): number =>
  Math.log((side === CALL ? strike / spot : spot / strike) / boundary.start) + boundary.depth;

/** The cash amount that the unit put is a share of. */
const notional = (option: Vanilla): number => (option.side === CALL ? option.spot : option.strike);

function priceOn(boundary: Boundary, option: Vanilla): number {
  const height = heightOver(boundary, option);
  if (height <= 0) return payoff(option.side, option.spot, option.strike);
  return europeanPrice(option) + notional(option) * premiumAbove(boundary, height).value;
}

const VOL_BUMP = 2e-4;
const RATE_BUMP = 2e-5;

const BUMPS = 4;
/** The rungs of a ladder come one after another, and bump one boundary alike. */
let latest: { readonly from: Boundary; readonly bumped: Boundary[] } | undefined;

function bumpedBoundary(put: UnitPut, from: Boundary): Boundary | undefined {
  if (latest?.from !== from) latest = { from, bumped: [] };
  for (const known of latest.bumped) if (isSamePut(known.put, put)) return known;
  const solved = solveBoundary(put, from.rule, from);
  if (solved && latest.bumped.length < BUMPS) latest.bumped.push(solved);
  return solved;
}

/** Vega and rho by bumping. Each bumped boundary is one Newton step from the first, so their errors cancel. */
function bumpedGreeks(option: Vanilla, boundary: Boundary): { vega: number; rho: number } {
  const { side, spot, strike, years, rate, dividendYield, vol } = option;
  const bumped = (newVol: number, newRate: number): number => {
    const moved = { side, spot, strike, years, rate: newRate, dividendYield, vol: newVol };
    const movedBoundary = bumpedBoundary(unitPut(moved), boundary);
    return movedBoundary ? priceOn(movedBoundary, moved) : NaN;
  };
  // A put's rate must stay above 0, where it has this boundary.
  const lowRate = side === CALL ? rate - RATE_BUMP : Math.max(rate - RATE_BUMP, rate / 2);
  return {
    vega: Math.max(0, bumped(vol * (1 + VOL_BUMP), rate) - bumped(vol * (1 - VOL_BUMP), rate)) / (2 * vol * VOL_BUMP),
    rho:
      (side * Math.max(0, side * (bumped(vol, rate + RATE_BUMP) - bumped(vol, lowRate)))) /
      (rate + RATE_BUMP - lowRate),
  };
}

function spotGreeks(option: Vanilla, price: number, premium: Premium): { delta: number; gamma: number; theta: number } {
  const { side, spot } = option;
  const european = europeanGreeks(option);
  const perSpot = notional(option) / spot;
  const premiumDelta = side === CALL ? premium.value - premium.slope : perSpot * premium.slope;
  // Each is held to the range that it is known to lie in, which next to the boundary it can leave by its last digits.
  const delta = side * Math.max(0, Math.min(1, side * (european.delta + premiumDelta)));
  const gamma = Math.max(0, european.gamma + (perSpot * (premium.bend - premium.slope)) / spot);
  const theta = Math.min(0, thetaOfHeld(option, { price, delta, gamma }));
  return { delta, gamma, theta };
}

/** An American option with no cash dividends by the integral method, or `undefined` where that is not to be trusted. */
export function integralValuation(option: Contract, accuracy: Accuracy, detail: Detail): Valuation | undefined {
  if (option.curves) return curvedValuation(option, accuracy, detail);
  const boundary = boundaryOf(option, accuracy);
  if (!boundary) return undefined;
  const height = heightOver(boundary, option);
  if (height <= 0) return exercisedNow(option);
  const premium = premiumAbove(boundary, height);
  const held = europeanPrice(option) + notional(option) * Math.max(premium.value, 0);
  const price = Math.max(held, payoff(option.side, option.spot, option.strike));
  if (detail === "price") return { price, exercise: false };
  const valuation = { price, exercise: false, ...spotGreeks(option, held, premium) };
  if (detail === "spot-greeks") return valuation;
  const bumped = bumpedGreeks(option, boundary);
  return Number.isNaN(bumped.vega + bumped.rho) ? undefined : { ...valuation, ...bumped };
}

/** `integralValuation`'s price at any spot, on flat rates. */
export function integralPricer(option: Vanilla, accuracy: Accuracy): ((spot: number) => number) | undefined {
  const { side, strike, years, rate, dividendYield, vol } = option;
  const boundary = option.curves ? undefined : boundaryOf(option, accuracy);
  if (!boundary) return undefined;
  return (spot) => {
    const moved = { side, spot, strike, years, rate, dividendYield, vol };
    const height = heightOver(boundary, moved);
    const intrinsic = payoff(side, spot, strike);
    if (height <= 0) return intrinsic;
    return Math.max(
      intrinsic,
      europeanPrice(moved) + notional(moved) * Math.max(premiumAbove(boundary, height).value, 0),
    );
  };
}

/** The critical spot as a function of the years left, or `undefined` where the method is not to be trusted. */
export function integralBoundary(option: Vanilla, accuracy: Accuracy): ((yearsLeft: number) => number) | undefined {
  if (option.curves) return curvedBoundary(option);
  const boundary = boundaryOf(option, accuracy);
  if (!boundary) return undefined;
  return (yearsLeft) => {
    const depth = yearsLeft > 0 ? depthAt(boundary, Math.sqrt(yearsLeft / option.years)) : 0;
    const share = boundary.start * Math.exp(-depth);
    return option.side === CALL ? option.strike / share : option.strike * share;
  };
}
