import { CALL, type Contract, type Exercise, payoff } from "../../market/contract";
import { hasEscrow, hasSpotDrops, lessEscrow, presentValue } from "../../market/dividends";
import { valueAtZero } from "../grid/events";
import { dropSpot } from "../../grid/drop";
import type { Layer } from "../../grid/problem";
import { noAnswer } from "../../../refusal";
import type { Moves } from "./moves";

const MOST_LEVELS = 40_000;
/** In deviations. The spot gets further with a chance of 1e-12, so levels beyond keep their payoff. */
const REACH = 7;
const FURTHEST_REACH = 300;

// Constants of the module, for the reason given in grid/system.ts.
const VALUES = new Float64Array(MOST_LEVELS);
const NEXT = new Float64Array(MOST_LEVELS);
const FLOOR = new Float64Array(MOST_LEVELS);
const WEIGHTS = new Float64Array(64);

/** How many levels lie under and over today's spot. Their number grows like the root of the depth. */
function levelsOf(contract: Contract, { spacing, chances }: Moves): { below: number; above: number } {
  const { spot, years, rate, dividendYield, vol, dividends } = contract;
  const carry = (rate - dividendYield) * years;
  const reach = REACH * vol * Math.sqrt(years) + (vol * vol * years) / 2;
  const lowest = Math.exp(Math.min(0, carry) - reach);
  const paid = hasSpotDrops(contract) ? dividends.reduce((sum, { amount }) => sum + amount, 0) / spot : 0;
  const down = -Math.log(Math.max(lowest - paid * Math.exp(Math.abs(carry)), lowest / 20));
  const up = reach + Math.max(0, carry);
  const [below, above] = [down, up].map((distance) => Math.ceil(distance / spacing) + chances.length);
  if (below + above < MOST_LEVELS && Math.max(below, above) * spacing < FURTHEST_REACH) return { below, above };
  throw noAnswer("The spot can move further than a lattice can reach. Check the vol and years, or use method=grid.");
}

/** A binomial step writes every other level from the ones between. */
function stepAlternate(first: number, size: number, isExercisable: boolean): void {
  const down = WEIGHTS[0];
  const up = WEIGHTS[2];
  let below = VALUES[first - 1];
  for (let level = first; level < size - 1; level += 2) {
    const above = VALUES[level + 1];
    const held = down * below + up * above;
    VALUES[level] = isExercisable && FLOOR[level] > held ? FLOOR[level] : held;
    below = above;
  }
}

function stepNeighbours(size: number, isExercisable: boolean): void {
  const down = WEIGHTS[0];
  const stay = WEIGHTS[1];
  const up = WEIGHTS[2];
  let below = VALUES[0];
  for (let level = 1; level < size - 1; level++) {
    const held = down * below + stay * VALUES[level] + up * VALUES[level + 1];
    below = VALUES[level];
    VALUES[level] = isExercisable && FLOOR[level] > held ? FLOOR[level] : held;
  }
}

function stepAny(size: number, count: number, isExercisable: boolean): void {
  const reach = count >> 1;
  for (let level = reach; level < size - reach; level++) {
    let held = 0;
    for (let move = 0; move < count; move++) held += WEIGHTS[move] * VALUES[level - reach + move];
    NEXT[level] = isExercisable && FLOOR[level] > held ? FLOOR[level] : held;
  }
  VALUES.set(NEXT.subarray(reach, size - reach), reach);
}

/** The cash paid at each step. Every ex-date moves to the nearest step, but never back onto today or a Bermudan's date. */
function paymentsByStep({ dividends, years }: Contract, depth: number, period: number): Map<number, number> {
  const payments = new Map<number, number>();
  for (const dividend of dividends) {
    const place = (dividend.years / years) * depth;
    const nearest = Math.round(place);
    const isTooEarly = nearest === 0 || (period > 1 && nearest % period === 0 && place > nearest + 1e-9);
    const step = isTooEarly ? nearest + 1 : nearest;
    payments.set(step, (payments.get(step) ?? 0) + dividend.amount);
  }
  return payments;
}

/**
 * Takes the payoff back to today, and gives the five levels around today's spot. A Bermudan's dates divide the depth.
 * A spot that drops falls between levels, where its value is interpolated (Vellekoop and Nieuwenhuis 2006).
 */
export function rollBack(contract: Contract, exercise: Exercise, moves: Moves, depth: number): Layer {
  const { side, strike, years, rate } = contract;
  const { below, above } = levelsOf(contract, moves);
  const size = below + above + 1;
  const { spot } = lessEscrow(contract);
  const spots = new Float64Array(size).map((_, level) => spot * Math.exp((level - below) * moves.spacing));
  const layer = { yearsLeft: 0, spots, values: VALUES.subarray(0, size) };
  const period = exercise === "american" ? 1 : exercise === "european" ? depth : depth / exercise;
  const payments = paymentsByStep(contract, depth, period);
  const schedule = [...payments].map(([step, amount]) => ({ years: (years * step) / depth, amount }));
  const isEscrowed = hasEscrow(contract);
  const moveCount = moves.chances.length;
  // A binomial step reaches only half the levels, but interpolating a drop needs them all.
  const alternates = moveCount === 3 && moves.chances[1] === 0 && !hasSpotDrops(contract);

  const fillFloor = (escrow: number): void => {
    for (let level = 0; level < size; level++) FLOOR[level] = payoff(side, spots[level] + escrow, strike);
  };
  const escrowAt = (step: number): number => (isEscrowed ? presentValue(schedule, rate, (years * step) / depth) : 0);
  const pay = (step: number, amount: number): void => {
    if (isEscrowed) fillFloor(escrowAt(step) + amount);
    else dropSpot(layer, amount, valueAtZero(contract, exercise, years * (1 - step / depth)));
    if (exercise !== "american" || side !== CALL) return;
    for (let level = 0; level < size; level++) VALUES[level] = Math.max(VALUES[level], FLOOR[level]);
  };

  WEIGHTS.set(moves.chances.map((chance) => chance * Math.exp((-rate * years) / depth)));
  fillFloor(0);
  layer.values.set(FLOOR.subarray(0, size));
  for (let step = depth - 1; step >= 0; step--) {
    const amount = payments.get(step + 1);
    if (amount) pay(step + 1, amount);
    const isExercisable = exercise === "american" || (step > 0 && step % period === 0);
    if (isEscrowed && isExercisable) fillFloor(step > 0 ? escrowAt(step) : contract.spot - spot);
    if (alternates) stepAlternate(2 - ((below + step) % 2), size, isExercisable);
    else if (moveCount === 3) stepNeighbours(size, isExercisable);
    else stepAny(size, moveCount, isExercisable);
  }
  return { yearsLeft: years, spots: spots.slice(below - 2, below + 3), values: VALUES.slice(below - 2, below + 3) };
}
