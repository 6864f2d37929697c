// With cash dividends each stretch between dates has a lattice of its own, so that no date moves to fit a step. A spot
// that drops falls between the next lattice's levels, where its value is interpolated (Vellekoop and Nieuwenhuis 2006).
import { takeGreater } from "../../grid/kinks";
import type { Layer } from "../../grid/problem";
import { CALL, type Contract, type Exercise } from "../../market/contract";
import { hasEscrow, lessEscrow, presentValue } from "../../market/dividends";
import { cubicAt } from "../../math/interpolation";
import { valueAtZero } from "../grid/events";
import { FLOOR, levelsOf, stepper, strideOf, VALUES } from "./levels";
import { type LatticeName, movesOf } from "./moves";

/** However soon the first date, the wait for it gets this share of the depth: its kink decides today's Greeks. */
const FIRST_SHARE = 0.25;
/** A later stretch under this share of a step would need too many levels, and passes in no time. */
const LEAST_STEP = 1 / 16;
/** As a share of the life: dates this close are one date, and a shorter first stretch would leave gamma to rounding. */
const SAME_DATE = 1e-12;
const LEAST_FIRST = 1e-8;

/** On a date that is both, the dividend is paid before the option may be exercised. */
interface LatticeDate {
  readonly years: number;
  readonly amount: number;
}

/** The option's worth on a date: that of holding on or, where it may be exercised, the greater of the two. */
interface Worth {
  readonly held: (spot: number) => number;
  readonly exercised?: (spot: number) => number;
}

/** The ex-dates, and with an amount of 0 the dates of exercise, in order. The last is expiry. */
function datesOf({ years, dividends }: Contract, exercise: Exercise): LatticeDate[] {
  const count = typeof exercise === "number" ? exercise : 1;
  const exerciseDates = Array.from({ length: count }, (_, date) => {
    const planned = date === count - 1 ? years : (years * (date + 1)) / count;
    const exDate = dividends.find((dividend) => Math.abs(dividend.years - planned) < SAME_DATE * years);
    return { years: exDate?.years ?? planned, amount: 0 };
  });
  return [...dividends, ...exerciseDates].sort((first, second) => first.years - second.years);
}

/** Takes the payoff back to today, and gives today's spot with the one each side. */
export function rollBetweenDates(contract: Contract, exercise: Exercise, name: LatticeName, depth: number): Layer {
  const { side, strike, years, rate, dividends } = contract;
  const { spot } = lessEscrow(contract);
  const isEscrowed = hasEscrow(contract);
  const isAmerican = exercise === "american";
  const escrowAfter = (time: number): number => (isEscrowed ? presentValue(dividends, rate, time) : 0);

  /** The values at `start`, from the worth at `end`. Today's spot is on a level, which is `at`. */
  function cross(start: number, end: number, worth: Worth): Layer & { readonly at: number } {
    const length = Math.max(end - start, LEAST_FIRST * years);
    const share = Math.max(length / years, start === 0 ? FIRST_SHARE : 0);
    // An even number brings a binomial lattice back to the levels that it left.
    const steps = 2 * Math.ceil((depth * share) / 2);
    const moves = movesOf(name, { ...contract, years: length }, steps);
    const paid = dividends.filter((dividend) => dividend.years <= start);
    const { below, above } = levelsOf({ ...contract, spot, years: start + length, dividends: paid }, moves);
    const levels = new Float64Array(below + above + 1).map(
      (_, level) => spot * Math.exp((level - below) * moves.spacing),
    );
    const stride = strideOf(moves);
    const offset = below % stride;
    const spots = levels.filter((_, level) => level % stride === offset);
    const layer = { yearsLeft: years - start, spots, values: spots.map(worth.held) };
    if (worth.exercised) takeGreater(layer, worth.exercised, "integral");
    // The edges are never stepped, so one that lies between the levels in use starts from its neighbour.
    for (let level = 0; level < levels.length; level++)
      VALUES[level] = layer.values[Math.max(0, Math.floor((level - offset) / stride))];

    const stepTo = stepper(moves, Math.exp((-rate * length) / steps), { below, above });
    const escrow = escrowAfter(start);
    for (let step = steps - 1; step >= 0; step--) {
      if (isAmerican && (isEscrowed || step === steps - 1)) {
        const lacking = strike - escrow * Math.exp((rate * length * step) / steps);
        for (let level = 0; level < levels.length; level++) FLOOR[level] = side * (levels[level] - lacking);
      }
      stepTo(step, isAmerican);
    }
    return { ...layer, values: spots.map((_, node) => VALUES[offset + stride * node]), at: (below - offset) / stride };
  }

  /** The worth just before a date, from that just after it. */
  function before({ years: date, amount }: LatticeDate, { held, exercised }: Worth): Worth {
    const escrow = escrowAfter(date) + (isEscrowed ? amount : 0);
    const gain = (level: number): number => side * (level + escrow - strike);
    const dropped = (value: Worth["held"]): Worth["held"] =>
      isEscrowed || amount === 0 ? value : (level) => value(Math.max(0, level - amount));
    const [waited, taken] = [dropped(held), exercised && dropped(exercised)];
    if (amount > 0 && !(isAmerican && side === CALL)) return { held: waited, exercised: taken };
    return { held: waited, exercised: taken ? (level) => Math.max(gain(level), taken(level)) : gain };
  }

  const dates = datesOf(contract, exercise);
  let worth: Worth = { held: () => 0 };
  for (let index = dates.length - 1; index > 0; index--) {
    const [start, end] = [dates[index - 1].years, dates[index].years];
    worth = before(dates[index], worth);
    if (end - start < (LEAST_STEP * years) / depth) continue;
    const { spots, values } = cross(start, end, worth);
    const atZero = isEscrowed ? values[0] : valueAtZero(contract, exercise, years - start);
    worth = {
      held: (level) =>
        level < spots[0] ? atZero + ((values[0] - atZero) * level) / spots[0] : cubicAt(spots, values, level),
    };
  }
  const { spots, values, at } = cross(0, dates[0].years, before(dates[0], worth));
  return { yearsLeft: years, spots: spots.slice(at - 1, at + 2), values: values.slice(at - 1, at + 2) };
}
