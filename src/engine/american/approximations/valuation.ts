import { europeanPrice } from "../../european/black";
import { type Bump, differencedGreeks, type GreekName, marketScales, movedMarket } from "../../greeks/differences";
import { type Detail, exercisedNow, type Valuation } from "../../greeks/valuation";
import { CALL, type Contract, type Vanilla } from "../../market/contract";
import { perpetualPutPower, putRates } from "../region";

/**
 * A published formula, for a put with a rate above 0 or a call with a yield above 0. `held` is its value short of the
 * critical spot, and runs on smoothly past it. It is `undefined` where the formula breaks down.
 */
export type Approximation = (option: Vanilla) => { readonly criticalSpot: number; readonly held: number | undefined };

const WANTED: Record<Exclude<Detail, "price">, readonly GreekName[]> = {
  "spot-greeks": ["delta", "gamma", "theta"],
  "all-greeks": ["delta", "gamma", "theta", "vega", "rho"],
};

const STEP = 1e-3;
const LEAST_RATE_SCALE = 1e-6;

/** The formula's value and its own slopes, which are what a spreadsheet's bumps find. `undefined` where it has none. */
export function approximateValuation(option: Contract, detail: Detail, formula: Approximation): Valuation | undefined {
  const { side, spot, vol } = option;
  const { rate, dividendYield } = putRates(option);
  if (!(rate > 0)) return undefined;
  const { criticalSpot, held } = formula(option);
  if (side * (spot - criticalSpot) >= 0) return exercisedNow(option);
  if (held === undefined) return undefined;
  const price = Math.max(0, held);
  if (detail === "price") return { price, exercise: false };

  function heldAt(bump: Bump): number {
    const moved = movedMarket(option, bump);
    return putRates(moved).rate > 0 ? (formula(moved).held ?? NaN) : europeanPrice(moved);
  }
  const market = marketScales(option);
  const scales = {
    ...market,
    spot: Math.min(market.spot, spot / (1 + perpetualPutPower(rate, dividendYield, vol))),
    // A put's premium starts abruptly at a rate of 0.
    rate: side === CALL ? market.rate : Math.min(market.rate, Math.max(10 * rate, LEAST_RATE_SCALE)),
  };
  const greeks = differencedGreeks(heldAt, scales, WANTED[detail], STEP);
  return Object.values(greeks).some(Number.isNaN) ? undefined : { ...greeks, price, exercise: false };
}
