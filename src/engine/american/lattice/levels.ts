// A lattice's levels, and one step back in time over them.
import type { Contract } from "../../market/contract";
import { hasSpotDrops } from "../../market/dividends";
import { noAnswer } from "../../../refusal";
import type { Moves } from "./moves";

const MOST_LEVELS = 40_000;
/** In deviations. The spot gets further with a chance of 1e-12, so levels beyond keep their payoff. */
const REACH = 7;
const FURTHEST_REACH = 300;

// Constants of the module, for the reason given in grid/system.ts.
export const VALUES = new Float64Array(MOST_LEVELS);
const NEXT = new Float64Array(MOST_LEVELS);
export const FLOOR = new Float64Array(MOST_LEVELS);
const WEIGHTS = new Float64Array(64);

/** How many levels lie under and over today's spot. Their number grows like the root of the depth. */
export function levelsOf(contract: Contract, { spacing, chances }: Moves): { below: number; above: number } {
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

/** A binomial lattice stands on every other level at a time. */
export const strideOf = ({ chances }: Moves): 1 | 2 => (chances.length === 3 && chances[1] === 0 ? 2 : 1);

/** Sets up the step from `step + 1` back to `step`. At step 0 the lattice stands on level `below`. */
export function stepper(
  moves: Moves,
  discount: number,
  { below, above }: { readonly below: number; readonly above: number },
): (step: number, isExercisable: boolean) => void {
  const size = below + above + 1;
  const count = moves.chances.length;
  WEIGHTS.set(moves.chances.map((chance) => chance * discount));
  if (strideOf(moves) === 2)
    return (step, isExercisable) => stepAlternate(2 - ((below + step) % 2), size, isExercisable);
  return (_, isExercisable) =>
    count === 3 ? stepNeighbours(size, isExercisable) : stepAny(size, count, isExercisable);
}
