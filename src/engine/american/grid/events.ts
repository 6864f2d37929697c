import { CALL, type Contract, type Exercise, PUT } from "../../market/contract";
import { hasEscrow, hasSpotDrops, presentValue } from "../../market/dividends";
import { dropSpot } from "../../grid/drop";
import { meshAroundKink, takeGreater } from "../../grid/kinks";
import type { GridEvent, GridSettings, Layer } from "../../grid/problem";
import { rateChangeEvents, rateChanges, unitsAt } from "./on-curves";

/** Dates closer than this share of the option's life are one date. */
const SAME_DATE = 1e-12;

/** The strike that the mesh's spot is compared with. Under the escrowed model that spot lacks the dividends to come. */
export function strikeAt(contract: Contract, yearsLeft: number): number {
  const { stock, cash } = unitsAt(contract, yearsLeft);
  // Going back in time, a step that ends on an ex-date is still after the payment.
  const now = yearsLeft < contract.years ? contract.years * (1 + SAME_DATE) - yearsLeft : 0;
  const escrow = hasEscrow(contract) ? presentValue(contract.dividends, contract.rate, now) : 0;
  return (cash * contract.strike - escrow) / stock;
}

/** What the option is worth once the stock is worthless: a put is then sure of the strike, at the best date allowed. */
export function valueAtZero(contract: Contract, exercise: Exercise, yearsLeft: number): number {
  if (contract.side === CALL) return 0;
  const period = exercise === "european" ? Infinity : contract.years / Number(exercise);
  const soonest = exercise === "american" ? 0 : (yearsLeft + SAME_DATE * contract.years) % period;
  const waits = [Math.min(soonest, yearsLeft), yearsLeft];
  // On curves the best date may lie between those two.
  if (exercise === "american") waits.push(...rateChanges(contract).map((left) => Math.max(0, yearsLeft - left)));
  else if (contract.curves) for (let wait = soonest + period; wait < yearsLeft; wait += period) waits.push(wait);
  const worths = waits.map((wait) => Math.exp(-contract.rate * wait) * unitsAt(contract, yearsLeft - wait).cash);
  return contract.strike * Math.max(...worths);
}

/** Sees the values of holding on, on a date when the option may be exercised against that strike. */
export type ExerciseObserver = (layer: Layer, strike: number) => void;

/** Within this share of the life, a first ex-date leaves a call's kink too little time to spread over the mesh's nodes. */
const SOON = 0.2;
/** In deviations to that date. */
const KINK_PACKING = 2;

/** A put's steps while it waits for a dividend, and while it may be exercised, as shares of a stretch's usual number. */
const WAITING = 0.18;
const EXERCISABLE = 0.45;
/** The payoff's kink counts as smoothed once it is this share of the coming stretch away. */
const SMOOTHED = 0.2;

/**
 * An American put's ex-date leaves no kink, and the put is then held until the interest on the strike outweighs the
 * dividend. The number of steps does not depend on the rate, so that their error cancels in rho.
 */
function pacedExDate(
  contract: Contract,
  payment: GridEvent,
  amount: number,
  stretch: number,
  steps: number,
): GridEvent[] {
  const { strike, years, rate, dividendYield } = contract;
  const { yearsLeft } = payment;
  if (yearsLeft < SMOOTHED * stretch) return [payment];
  const stepsOf = (share: number): number => Math.ceil(share * steps * Math.sqrt(stretch / years));
  const waiting = { yearsLeft, pace: { steps: stepsOf(WAITING), rannacher: 1 }, apply: payment.apply };
  const wait = Math.log1p(amount / strike) / (rate - Math.min(0, dividendYield));
  if (!(wait > 0 && wait < 0.999 * stretch)) return [waiting];
  return [waiting, { yearsLeft: yearsLeft + wait, pace: { steps: stepsOf(EXERCISABLE), rannacher: 0 }, apply() {} }];
}

/** The ex-dates and the dates of exercise, from expiry backwards. */
export function eventsOf(
  contract: Contract,
  exercise: Exercise,
  settings: GridSettings,
  observer?: ExerciseObserver,
): GridEvent[] {
  const { side, years, vol } = contract;
  const exerciseOn = (yearsLeft: number, strike: number): GridEvent => ({
    yearsLeft,
    apply(layer) {
      observer?.(layer, strike);
      const worth = side * unitsAt(contract, yearsLeft).stock;
      takeGreater(layer, (spot) => worth * (spot - strike));
    },
  });
  const events: GridEvent[] = [];
  const exDates = contract.dividends.map((dividend) => years - dividend.years);
  for (let date = 1; typeof exercise === "number" && date < exercise; date++) {
    const planned = (years * date) / exercise;
    const yearsLeft = exDates.find((exDate) => Math.abs(exDate - planned) < SAME_DATE * years) ?? planned;
    events.push(exerciseOn(yearsLeft, strikeAt(contract, yearsLeft)));
  }
  for (const [index, { amount }] of contract.dividends.entries()) {
    const yearsLeft = Math.min(exDates[index], years * (1 - 2 * SAME_DATE));
    if (yearsLeft === 0) continue;
    const stretch = (exDates[index - 1] ?? years) - yearsLeft;
    const apply = (layer: Layer): void => {
      if (hasSpotDrops(contract)) dropSpot(layer, amount, valueAtZero(contract, exercise, yearsLeft));
    };
    const isPaced = exercise === "american" && side === PUT && settings.stepping === "mixed" && !contract.curves;
    events.push(
      ...(isPaced
        ? pacedExDate(contract, { yearsLeft, apply }, amount, stretch, settings.steps)
        : [{ yearsLeft, apply }]),
    );
    if (exercise !== "american" || side !== CALL) continue;
    const { stock } = unitsAt(contract, yearsLeft);
    const strike = strikeAt(contract, yearsLeft) - (hasEscrow(contract) ? amount / stock : 0);
    // Packed nodes would make an explicit scheme unstable.
    const mayPack = settings.spacing === "concentrated" && settings.scheme !== "explicit";
    const remesh = (layer: Layer): Float64Array | undefined =>
      meshAroundKink(layer, (spot) => stock * (spot - strike), KINK_PACKING * vol * Math.sqrt(stretch), settings);
    events.push({
      ...exerciseOn(yearsLeft, strike),
      ...(index === 0 && stretch < SOON * years && mayPack && { remesh }),
    });
  }
  if (exercise === "american") events.push(...rateChangeEvents(contract, events));
  // The sort is stable: an exercise date that is also an ex-date comes after the payment.
  return events.sort((first, second) => first.yearsLeft - second.yearsLeft);
}
