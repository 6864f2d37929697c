import { CALL, type Contract, type Exercise, PUT } from "../../market/contract";
import { hasEscrow, hasSpotDrops, presentValue } from "../../market/dividends";
import { takeGreater } from "../../grid/kinks";
import { buildMesh } from "../../grid/mesh";
import type { EarlyExercise, GridEvent, GridProblem, GridSettings, Layer } from "../../grid/problem";
import { cubicAt, intervalOf } from "../../math/interpolation";
import { boundaryCount } from "../region";
import { strikeAtExpiry, type VanillaMesh } from "./mesh";

/** Dates closer than this share of the option's life are one date. */
const SAME_DATE = 1e-12;

/** The strike that the mesh's spot is compared with. Under the escrowed model that spot lacks the dividends to come. */
export function strikeAt(contract: Contract, yearsLeft: number): number {
  if (!hasEscrow(contract)) return contract.strike;
  // Going back in time, a step that ends on an ex-date is still after the payment.
  const now = yearsLeft < contract.years ? contract.years * (1 + SAME_DATE) - yearsLeft : 0;
  return contract.strike - presentValue(contract.dividends, contract.rate, now);
}

function earlyExercise(contract: Contract): EarlyExercise {
  const { side } = contract;
  const edge = side === CALL ? "high" : "low";
  const mayLeaveEdge =
    boundaryCount(contract) === 2 ||
    (contract.dividends.length > 0 && Math.min(contract.rate, contract.dividendYield) < 0);
  return {
    region: mayLeaveEdge ? "between" : edge,
    isSteady: !hasEscrow(contract),
    fillFloor({ spots, yearsLeft }, floor) {
      const strike = strikeAt(contract, yearsLeft);
      // From the edge that is in the money, as far as the strike and the last floor reach.
      for (let node = side === CALL ? spots.length - 1 : 0; node >= 0 && node < spots.length; node -= side) {
        const gain = side * (spots[node] - strike);
        if (gain > 0) floor[node] = gain;
        else if (floor[node] > 0) floor[node] = 0;
        else break;
      }
    },
  };
}

/** What the option is worth once the stock is worthless: a put is then sure of the strike, at the best date allowed. */
export function valueAtZero(contract: Contract, exercise: Exercise, yearsLeft: number): number {
  if (contract.side === CALL) return 0;
  const period = exercise === "european" ? Infinity : contract.years / Number(exercise);
  const soonest = exercise === "american" ? 0 : (yearsLeft + SAME_DATE * contract.years) % period;
  return contract.strike * Math.max(Math.exp(-contract.rate * soonest), Math.exp(-contract.rate * yearsLeft));
}

/** Turns the values just after an ex-date into those just before it. */
export function dropSpot({ spots, values }: Layer, amount: number, atZero: number): void {
  const after = values.slice();
  const slopeAtZero = (after[0] - atZero) / spots[0];
  for (let node = 0, interval = 0; node < spots.length; node++) {
    const dropped = Math.max(spots[node] - amount, 0);
    while (spots[interval + 1] <= dropped && interval < spots.length - 2) interval++;
    values[node] = dropped < spots[0] ? atZero + slopeAtZero * dropped : cubicAt(spots, after, dropped, interval);
  }
  // The spot cannot drop below 0, which leaves a kink where it equals the dividend. Its cell gets its average.
  const left = intervalOf(spots, amount);
  if (left === 0 || left >= spots.length - 2) return;
  const width = spots[left + 1] - spots[left];
  const crossing = (amount - spots[left]) / width;
  values[crossing < 0.5 ? left : left + 1] += 0.5 * slopeAtZero * width * (crossing - 0.5) ** 2;
}

/** Sees the values of holding on, on a date when the option may be exercised against that strike. */
export type ExerciseObserver = (layer: Layer, strike: number) => void;

function eventsOf(contract: Contract, exercise: Exercise, observer?: ExerciseObserver): GridEvent[] {
  const { side, years } = contract;
  const exerciseAt = (layer: Layer, strike: number): void => {
    observer?.(layer, strike);
    takeGreater(layer, (spot) => side * (spot - strike));
  };
  const events: GridEvent[] = [];
  const exDates = contract.dividends.map((dividend) => years - dividend.years);
  for (let date = 1; typeof exercise === "number" && date < exercise; date++) {
    const planned = (years * date) / exercise;
    const yearsLeft = exDates.find((exDate) => Math.abs(exDate - planned) < SAME_DATE * years) ?? planned;
    events.push({ yearsLeft, apply: (layer) => exerciseAt(layer, strikeAt(contract, yearsLeft)) });
  }
  for (const [index, { amount }] of contract.dividends.entries()) {
    const yearsLeft = Math.min(exDates[index], years * (1 - 2 * SAME_DATE));
    if (yearsLeft === 0) continue;
    const apply = (layer: Layer): void => {
      if (hasSpotDrops(contract)) dropSpot(layer, amount, valueAtZero(contract, exercise, yearsLeft));
      if (exercise === "american" && side === CALL)
        exerciseAt(layer, strikeAt(contract, yearsLeft) - (hasEscrow(contract) ? amount : 0));
    };
    events.push({ yearsLeft, apply });
  }
  // The sort is stable: an exercise date that is also an ex-date comes after the payment.
  return events.sort((first, second) => first.yearsLeft - second.yearsLeft);
}

function fillPayoff(contract: Contract, exercise: Exercise, layer: Layer): void {
  const { side, strike } = contract;
  const last = contract.dividends.at(-1);
  const takesLastDividend =
    side === CALL && exercise === "american" && hasEscrow(contract) && last?.years === contract.years;
  const kink = takesLastDividend ? strike - last.amount : strikeAtExpiry(contract, exercise);
  takeGreater(layer, (spot) => side * (spot - kink));
  // The spot cannot drop below 0.
  if (side === PUT && kink > strike)
    layer.values.forEach((value, node) => (layer.values[node] = Math.min(value, strike)));
}

/** A call or a put, with its exercise rights and cash dividends, as a problem for the grid. */
export function vanillaProblem(
  contract: Contract,
  exercise: Exercise,
  mesh: VanillaMesh,
  settings: GridSettings,
  observer?: ExerciseObserver,
): GridProblem {
  return {
    mesh: buildMesh(mesh, settings.nodes, settings.refinement),
    meshDrift: mesh.drift,
    years: contract.years,
    rate: contract.rate,
    carry: contract.rate - contract.dividendYield,
    vol: contract.vol,
    scale: contract.strike,
    fillPayoff: (layer) => fillPayoff(contract, exercise, layer),
    exercise: exercise === "american" ? earlyExercise(contract) : undefined,
    events: eventsOf(contract, exercise, observer),
  };
}
