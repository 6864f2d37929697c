// Bjerksund and Stensland: the value of exercising at a flat trigger (1993), or at one that steps down once (2002).
// The triggers are those of Haug's Complete Guide to Option Pricing Formulas, which spreadsheets follow.
import { logRatio } from "../../european/black";
import { CALL, type Vanilla } from "../../market/contract";
import { exp } from "../../math/exp";
import { millsRatio, normalCdfFrom, normalDensity } from "../../math/normal";
import { perpetualPutPower } from "../region";
import type { Approximation } from "./valuation";
import { weightedCdf, weightedPairCdf } from "./weighted-normals";

/** The call that has the option's value. Its levels are logs over the spot, in deviations of the whole life. */
class Call {
  readonly spot: number;
  readonly strike: number;
  readonly interest: number;
  readonly payout: number;
  readonly deviation: number;
  /** The perpetual call's value is the spot to this power. */
  readonly power: number;
  /** The true boundary at expiry, and how much higher the perpetual one is. */
  readonly atExpiry: number;
  readonly reach: number;

  constructor(private readonly option: Vanilla) {
    const { side, spot, strike, years, rate, dividendYield, vol } = option;
    const isCall = side === CALL;
    this.spot = isCall ? spot : strike;
    this.strike = isCall ? strike : spot;
    this.interest = (isCall ? rate : dividendYield) * years;
    this.payout = (isCall ? dividendYield : rate) * years;
    this.deviation = vol * Math.sqrt(years);
    const excess = perpetualPutPower(this.payout, this.interest, this.deviation);
    this.power = 1 + excess;
    this.atExpiry = this.strike * Math.max(1, this.interest / this.payout);
    this.reach = Math.max(this.strike + this.strike / excess - this.atExpiry, Number.EPSILON * this.strike);
  }

  /** The trigger for that share of the life. `scale` is where the two papers differ. */
  trigger(share: number, scale: number): number {
    const move = (this.interest - this.payout) * share + 2 * this.deviation * Math.sqrt(share);
    return this.atExpiry - this.reach * Math.expm1((-move * scale) / this.reach);
  }

  levelOf(price: number): number {
    return logRatio(price, this.spot) / this.deviation;
  }

  /** The drift of the level, for a claim that pays the spot to that power. */
  driftOf(power: number): number {
    return (this.interest - this.payout) / this.deviation + (power - 0.5) * this.deviation;
  }

  /** The value of exercising at a trigger that never expires. */
  perpetualAt(trigger: number, level: number): number {
    return (trigger - this.strike) * exp(-this.power * this.deviation * level);
  }

  /** The option's own critical spot. */
  criticalSpot(trigger: number): number {
    return this.option.side === CALL ? trigger : (this.strike * this.spot) / trigger;
  }

  /** Where drift outweighs vol the triggers fall to the strike or under it, and only the perpetual boundary is known. */
  withNoTrigger() {
    return { criticalSpot: this.criticalSpot(this.atExpiry + this.reach), held: undefined };
  }
}

/** The papers' φ: the chance of staying under `top` for that share of the life, and being under `level` then. */
function staysUnder(drift: number, share: number, top: number, level: number): number {
  const root = Math.sqrt(share);
  const end = (level - drift * share) / root;
  const reflected = end - (2 * top) / root;
  const density = normalDensity(end);
  if (level !== top || reflected >= 0) return normalCdfFrom(end, density) - weightedCdf(2 * drift * top, reflected);
  // At the top itself the two terms have one density.
  return normalCdfFrom(end, density) - density * millsRatio(-reflected);
}

/** What is collected over that share of the life: at the trigger, or at its end with the spot above `floor`. */
function firstPeriod(call: Call, share: number, trigger: number, top: number, floor: number): number {
  const between = (drift: number): number => staysUnder(drift, share, top, top) - staysUnder(drift, share, top, floor);
  const early = call.perpetualAt(trigger, top) * (1 - staysUnder(call.driftOf(call.power), share, top, top));
  const stock = call.spot * exp(-call.payout * share) * between(call.driftOf(1));
  return early + stock - call.strike * exp(-call.interest * share) * between(call.driftOf(0));
}

export const bjerksundStensland1993: Approximation = (option) => {
  const call = new Call(option);
  const trigger = call.trigger(1, call.atExpiry);
  if (!(trigger > call.strike)) return call.withNoTrigger();
  const held = firstPeriod(call, 1, trigger, call.levelOf(trigger), call.levelOf(call.strike));
  return { criticalSpot: call.criticalSpot(trigger), held };
};

/** The share of the life after which the trigger steps down. */
const STEP = (Math.sqrt(5) - 1) / 2;
const ROOT_STEP = Math.sqrt(STEP);
const pairCdf = weightedPairCdf(ROOT_STEP);

/** The paper's Ψ: the chance of staying under `first` until the step and under `second` after it, and ending under `level`. */
function staysUnderBoth(drift: number, first: number, second: number, level: number): number {
  const direct = (second - drift * STEP) / ROOT_STEP;
  const mirrored = (second + drift * STEP) / ROOT_STEP;
  const shift = (2 * first) / ROOT_STEP;
  const end = level - drift;
  return (
    pairCdf(0, direct, end, 1) -
    pairCdf(2 * drift * first, direct - shift, end - 2 * first, 1) -
    pairCdf(2 * drift * second, mirrored, end - 2 * second, -1) +
    pairCdf(2 * drift * (second - first), mirrored - shift, end - 2 * (second - first), -1)
  );
}

export const bjerksundStensland2002: Approximation = (option) => {
  const call = new Call(option);
  const scale = call.strike * (call.strike / call.atExpiry);
  const trigger = call.trigger(1, scale);
  const laterTrigger = call.trigger(STEP, scale);
  if (!(trigger > call.strike)) return call.withNoTrigger();
  const first = call.levelOf(trigger);
  const second = call.levelOf(laterTrigger);
  const atStrike = call.levelOf(call.strike);
  const inTheMoney = (drift: number): number =>
    staysUnderBoth(drift, first, second, second) - staysUnderBoth(drift, first, second, atStrike);
  const drift = call.driftOf(call.power);
  const reachesLater = staysUnder(drift, STEP, first, second) - staysUnderBoth(drift, first, second, second);
  const held =
    firstPeriod(call, STEP, trigger, first, second) +
    call.perpetualAt(laterTrigger, second) * reachesLater +
    call.spot * exp(-call.payout) * inTheMoney(call.driftOf(1)) -
    call.strike * exp(-call.interest) * inTheMoney(call.driftOf(0));
  return { criticalSpot: call.criticalSpot(trigger), held };
};
