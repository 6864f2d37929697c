import { autoCost, autoValuation, takesIntegral } from "../american/auto";
import { mayExerciseEarly } from "../american/grid/valuation";
import type { Accuracy } from "../greeks/valuation";
import { type Contract, payoff, type Side } from "../market/contract";
import { europeanPrice } from "../european/black";
import { noAnswer, Refusal } from "../../refusal";
import { PriceCurve } from "./price-curve";
import { forEachBlock, type Market, MarketPaths, type Scenarios } from "./scenarios";

export interface HeldOption {
  readonly side: Side;
  readonly strike: number;
  readonly years: number;
  readonly rate: number;
  readonly vol: number;
  readonly exercise: "european" | "american";
}

/** An option, or the underlying itself. */
export interface Position {
  /** The row that a message names. */
  readonly row: number;
  readonly quantity: number;
  /** Its place in the market's underlyings. */
  readonly underlying: number;
  readonly dividendYield: number;
  readonly option?: HeldOption;
}

export interface Book extends Market {
  readonly positions: readonly Position[];
  readonly accuracy: Accuracy;
}

/** What a curve may add to the error of a price, as a share of the strike: a tenth of what the accuracy allows. */
const CURVE_TOLERANCE: Record<Accuracy, number> = { fast: 1e-6, standard: 1e-7, precise: 1e-8 };

function contractAfter(elapsed: number, spot: number, { dividendYield }: Position, option: HeldOption): Contract {
  const { side, strike, rate, vol } = option;
  const years = option.years - elapsed;
  return { side, spot, strike, years, rate, dividendYield, vol, dividends: [], dividendModel: "spot" };
}

/** The date of the spot that settles a position's value: the horizon, or an earlier expiry. */
const dateOf = ({ option }: Position, horizon: number): number => Math.min(horizon, option?.years ?? horizon);

function valueToday(position: Position, { underlyings, accuracy }: Book): number {
  const { spot } = underlyings[position.underlying];
  const { option } = position;
  return option
    ? autoValuation(contractAfter(0, spot, position, option), option.exercise, accuracy, "price").price
    : spot;
}

/** One unit's value at the horizon, given the spot on its date. Dividends buy more shares, and a payoff earns the rate. */
function valuerOf(position: Position, { horizon, accuracy }: Book): (spot: number) => number {
  const { option } = position;
  if (!option) {
    const shares = Math.exp(position.dividendYield * horizon);
    return (spot) => shares * spot;
  }
  const { side, strike, exercise } = option;
  if (option.years <= horizon) {
    const growth = Math.exp(option.rate * (horizon - option.years));
    return (spot) => growth * payoff(side, spot, strike);
  }
  const later = contractAfter(horizon, strike, position, option);
  if (!mayExerciseEarly(later, exercise)) {
    const moved = { ...later };
    return (spot) => {
      moved.spot = spot;
      return europeanPrice(moved);
    };
  }
  // The boundary is solved once and remembered, so each of the curve's points costs one integral.
  const price = (spot: number): number =>
    autoValuation(contractAfter(horizon, spot, position, option), exercise, accuracy, "price").price;
  const curve = new PriceCurve(price, strike, CURVE_TOLERANCE[accuracy]);
  return (spot) => Math.max(curve.at(spot), payoff(side, spot, strike));
}

function inRow<Value>({ row }: Position, compute: () => Value): Value {
  try {
    return compute();
  } catch (thrown) {
    throw thrown instanceof Refusal ? new Refusal(thrown.kind, `positions row ${row}: ${thrown.message}`) : thrown;
  }
}

// Past these a spot, or a pricer's arithmetic on it, is about to overflow.
const isPriceable = (spot: number): boolean => spot > 1e-100 && spot < 1e100;
const outOfRange = (): Refusal =>
  noAnswer("its value leaves the range of numbers in some scenario. Check the sizes and units of its inputs.");

/** The profit in each scenario, by full revaluation: a row each, of the total or of one column for each position. */
export function bookOutcomes(book: Book, scenarios: Scenarios, isByPosition: boolean): Float64Array {
  const columns = isByPosition ? book.positions.length : 1;
  const outcomes = new Float64Array(scenarios.count * columns);
  const paths = new MarketPaths(book);
  // Latest date first, as the paths are walked, and an underlying's positions together, since they share its spots.
  const holdings = book.positions
    .map((position, index) => ({
      position,
      column: isByPosition ? index : 0,
      date: dateOf(position, book.horizon),
      today: inRow(position, () => valueToday(position, book)),
      valueAt: valuerOf(position, book),
    }))
    .sort((first, second) => second.date - first.date || first.position.underlying - second.position.underlying);

  forEachBlock(scenarios, (stream, start, count) => {
    paths.draw(stream);
    for (const { position, column, date, today, valueAt } of holdings) {
      const spots = paths.spotsAt(date, position.underlying);
      inRow(position, () => {
        for (let path = 0, at = start * columns + column; path < count; path++, at += columns) {
          if (!isPriceable(spots[path])) throw outOfRange();
          outcomes[at] += position.quantity * (valueAt(spots[path]) - today);
          if (!Number.isFinite(outcomes[at])) throw outOfRange();
        }
      });
    }
  });
  return outcomes;
}

/** Estimated microseconds for a run of scenarios: to set it up, and for each of them. */
export function bookCost({ positions, loadings, horizon, accuracy }: Book): { setUp: number; each: number } {
  const factors = loadings[0].length;
  const dates = new Set(positions.map((position) => dateOf(position, horizon))).size;
  const spotsWanted = Math.min(positions.length, loadings.length + dates);
  let setUp = 100;
  for (const position of positions) {
    const { option } = position;
    const contract = option && contractAfter(0, option.strike, position, option);
    if (!contract || !mayExerciseEarly(contract, option.exercise)) setUp += 3;
    // A curve takes a hundred or so prices, which share one boundary or a few grids.
    else setUp += autoCost(contract, "american", accuracy) * (takesIntegral(contract, "american") ? 20 : 12);
  }
  return { setUp, each: 0.06 * positions.length + 0.01 * factors * dates + (0.01 + 0.001 * factors) * spotsWanted };
}
