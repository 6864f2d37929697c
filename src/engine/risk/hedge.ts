import { LEAST_DEVIATION } from "../european/certain-path";
import { payoff, type Vanilla } from "../market/contract";
import { europeanPrice } from "../european/black";
import { exp } from "../math/exp";
import { normalCdfFrom, normalDensity } from "../math/normal";
import { bridgedColumns, type Columns } from "../montecarlo/columns";
import { BLOCK } from "../montecarlo/simulation";
import { noAnswer, rounded } from "../../refusal";
import { forEachBlock, type Scenarios } from "./scenarios";

/** A European option that is sold at its vol, and hedged at that vol until it expires. */
export interface Hedging {
  readonly option: Vanilla;
  /** How the price really moves: dS = drift · S dt + realizedVol · S dW. */
  readonly drift: number;
  readonly realizedVol: number;
  /** Equal periods, with a trade at the start of each. */
  readonly periods: number;
  readonly hedge: "none" | "delta" | "gamma";
  /** The option that a gamma hedge trades. It expires no sooner than the one sold. */
  readonly second: Vanilla;
  /** Paid on each unit of value traded, from the opening trade to the closing one. */
  readonly cost: number;
}

// A block's paths, in constant arrays because those are the fastest to index.
const NORMALS = new Float64Array(BLOCK);
/** ln(spot / today's spot). */
const RETURNS = new Float64Array(BLOCK);
const SHARES = new Float64Array(BLOCK);
const SECOND_OPTIONS = new Float64Array(BLOCK);
/** The cash account, discounted to today, which is how it earns and pays the rate. */
const CASH = new Float64Array(BLOCK);

/** What all paths share on one date. On a path, d1 = return · perDeviation + offset. */
function termsAt(option: Vanilla, date: number) {
  const { spot, strike, rate, dividendYield, vol } = option;
  const yearsLeft = option.years - date;
  const deviation = vol * Math.sqrt(yearsLeft);
  return {
    deviation,
    perDeviation: 1 / deviation,
    offset: (Math.log(spot / strike) + (rate - dividendYield) * yearsLeft) / deviation + deviation / 2,
    yieldDiscount: Math.exp(-dividendYield * yearsLeft),
    discountedStrike: strike * Math.exp(-rate * yearsLeft),
  };
}

function hedgeDelta({ option, cost }: Hedging, date: number, count: number): void {
  const { side } = option;
  const { perDeviation, offset, yieldDiscount } = termsAt(option, date);
  const discountedSpot = option.spot * Math.exp(-option.rate * date);
  for (let path = 0; path < count; path++) {
    const d1 = RETURNS[path] * perDeviation + offset;
    const shares = side * yieldDiscount * normalCdfFrom(side * d1, normalDensity(d1));
    const bought = shares - SHARES[path];
    CASH[path] -= (bought + cost * Math.abs(bought)) * discountedSpot * exp(RETURNS[path]);
    SHARES[path] = shares;
  }
}

/** The second option cancels gamma, and shares cancel the delta that is left. */
function hedgeGamma({ option, second, cost }: Hedging, date: number, count: number): void {
  const { side } = option;
  const sold = termsAt(option, date);
  const held = termsAt(second, date);
  const discount = Math.exp(-option.rate * date);
  const ratioAtTheMoney = (sold.yieldDiscount * held.deviation) / (held.yieldDiscount * sold.deviation);
  for (let path = 0; path < count; path++) {
    const spot = option.spot * exp(RETURNS[path]);
    const soldD1 = RETURNS[path] * sold.perDeviation + sold.offset;
    const heldD1 = RETURNS[path] * held.perDeviation + held.offset;
    const heldD2 = heldD1 - held.deviation;
    const soldDelta = side * sold.yieldDiscount * normalCdfFrom(side * soldD1, normalDensity(soldD1));
    const heldDelta = side * held.yieldDiscount * normalCdfFrom(side * heldD1, normalDensity(heldD1));
    const price = spot * heldDelta - side * held.discountedStrike * normalCdfFrom(side * heldD2, normalDensity(heldD2));
    // The ratio of the gammas in one exponent, since far from the strike both underflow.
    const options = ratioAtTheMoney * exp(0.5 * (heldD1 - soldD1) * (heldD1 + soldD1));
    const shares = soldDelta - options * heldDelta;
    const onShares = (shares - SHARES[path]) * spot;
    const onOptions = (options - SECOND_OPTIONS[path]) * price;
    CASH[path] -= discount * (onShares + onOptions + cost * (Math.abs(onShares) + Math.abs(onOptions)));
    SHARES[path] = shares;
    SECOND_OPTIONS[path] = options;
  }
}

/** One period passes, in which the dividends buy more shares. A whole block is drawn, so a path owes nothing to the count. */
function advance({ option, drift, realizedVol, periods }: Hedging, stream: Columns, count: number): void {
  const period = option.years / periods;
  const trend = (drift - 0.5 * realizedVol * realizedVol) * period;
  const deviation = realizedVol * Math.sqrt(period);
  const growth = Math.exp(option.dividendYield * period);
  stream.fillNormals(NORMALS);
  for (let path = 0; path < count; path++) {
    RETURNS[path] += trend + deviation * NORMALS[path];
    SHARES[path] *= growth;
  }
}

/** A path's discounted profit, once the hedge is sold and the option paid. */
function closedOut({ option, second, cost }: Hedging, path: number): number {
  const spot = option.spot * exp(RETURNS[path]);
  const inShares = SHARES[path] * spot;
  const held = SECOND_OPTIONS[path];
  const inOptions = held === 0 ? 0 : held * europeanPrice({ ...second, spot, years: second.years - option.years });
  const proceeds = inShares + inOptions - cost * (Math.abs(inShares) + Math.abs(inOptions));
  return CASH[path] + exp(-option.rate * option.years) * (proceeds - payoff(option.side, spot, option.strike));
}

/** Under this share of the spot, a P&L relative to the premium is set by paths too rare to be drawn, or by rounding. */
const LEAST_PREMIUM = 1e-8;

/** Refuses an option that leaves nothing to hedge. */
export function checkHedgeable(option: Vanilla): void {
  const { spot, years, vol } = option;
  if (vol * Math.sqrt(years) < LEAST_DEVIATION)
    throw noAnswer(`With years ${years} and vol ${vol} there is nothing to hedge. Both must be above 0.`);
  const premium = europeanPrice(option);
  if (premium < LEAST_PREMIUM * spot) {
    throw noAnswer(
      `The premium is ${rounded(premium, 3)}, too small to measure a P&L against. Check the strike, years and vol.`,
    );
  }
}

/** Each path's discounted profit from a self-financing hedge, relative to the premium. */
export function hedgeOutcomes(hedging: Hedging, scenarios: Scenarios): Float64Array {
  const { option, periods, hedge } = hedging;
  const premium = europeanPrice(option);
  const outcomes = new Float64Array(scenarios.count);
  forEachBlock(scenarios, (columns, start, count) => {
    const stream = scenarios.sampling === "sobol" ? bridgedColumns(columns, periods) : columns;
    for (const zeroed of [RETURNS, SHARES, SECOND_OPTIONS]) zeroed.fill(0);
    CASH.fill(premium);
    for (let period = 0; period < periods; period++) {
      const date = (option.years * period) / periods;
      if (hedge === "delta") hedgeDelta(hedging, date, count);
      if (hedge === "gamma") hedgeGamma(hedging, date, count);
      advance(hedging, stream, count);
    }
    for (let path = 0; path < count; path++) outcomes[start + path] = closedOut(hedging, path) / premium;
  });
  if (outcomes.every(Number.isFinite)) return outcomes;
  throw noAnswer("The hedge leaves the range of numbers on some path. Check the vols, the drift and the strikes.");
}

const PERIOD_COST = { none: 0.008, delta: 0.03, gamma: 0.07 };

/** Estimated microseconds for one path. */
export const hedgeCost = ({ hedge, periods }: Hedging): number => 0.05 + periods * PERIOD_COST[hedge];
