import { impliedDeviation } from "../../european/implied-deviation";
import { Refusal } from "../../../refusal";
import type { LeastSquares, Point } from "./least-squares";
import { type Expiry, type Quote, quoteCount } from "./quotes";

/** What a fit needs to know of a model. */
export interface Fittable<Model> extends Pick<LeastSquares, "lower" | "upper"> {
  modelAt(point: Point): Model;
  /** The coordinates that quotes at so few dates cannot tell from others. They stay at 0. */
  heldFor?(dates: number): readonly number[];
  /** Points to start from, given a few quotes in order of expiry. */
  starts(quotes: readonly Quote[]): Point[];
  /** Each strike's share of time value, smooth in the model around `near`. `undefined` for a model not worth pricing. */
  smile(model: Model, expiry: Expiry, near: Model): Float64Array | undefined;
  /** The same as the model's price formula gives it, where `smile` is rougher. */
  exactSmile?(model: Model, expiry: Expiry): Float64Array;
  /** Bounds within which to fit quotes out to that many years again, if the best model is too wild for `exactSmile`. */
  tameBounds?(years: number): Pick<LeastSquares, "lower" | "upper">;
  /** Estimated microseconds for the smile of that many strikes. */
  cost(strikes: number): number;
}

const SMALLEST_SHARE = 1e-300;
const LARGEST_SHARE = 1 - 1e-15;

/** The model's implied vol less the quote's, for each quote. */
export function volErrors(
  expiries: readonly Expiry[],
  smileOf: (expiry: Expiry) => Float64Array | undefined,
): Float64Array | undefined {
  const errors = new Float64Array(quoteCount(expiries));
  let at = 0;
  for (const expiry of expiries) {
    const shares = smileOf(expiry);
    if (!shares) return undefined;
    const root = Math.sqrt(expiry.years);
    for (let index = 0; index < shares.length; index++) {
      if (!Number.isFinite(shares[index])) return undefined;
      const share = Math.min(LARGEST_SHARE, shares[index]);
      const deviation = share > SMALLEST_SHARE ? impliedDeviation(expiry.moneynesses[index], share) : 0;
      errors[at++] = deviation / root - expiry.vols[index];
    }
  }
  return errors;
}

function unlessRefused<Value>(compute: () => Value): Value | undefined {
  try {
    return compute();
  } catch (thrown) {
    if (thrown instanceof Refusal) return undefined;
    throw thrown;
  }
}

/** The model's vol errors as its price formula gives them, or `undefined` if that would refuse one of the quotes. */
export const exactErrors = <Model>(
  fittable: Fittable<Model>,
  model: Model,
  expiries: readonly Expiry[],
): Float64Array | undefined =>
  // The longest expiry is the likeliest to be refused, so it goes first.
  unlessRefused(() => volErrors([...expiries].reverse(), (expiry) => fittable.exactSmile?.(model, expiry)));

/** Fitting a model to quotes, as a problem in least squares. */
export function fitProblem<Model>(
  fittable: Fittable<Model>,
  expiries: readonly Expiry[],
  isTame = false,
): LeastSquares {
  const held = fittable.heldFor?.(new Set(expiries.map((expiry) => expiry.years)).size) ?? [];
  const { lower, upper } = (isTame && fittable.tameBounds?.(expiries[expiries.length - 1].years)) || fittable;
  const holding = (bounds: Point): Point => bounds.map((bound, axis) => (held.includes(axis) ? 0 : bound));
  return {
    lower: holding(lower),
    upper: holding(upper),
    residualsAt(point, near) {
      const model = fittable.modelAt(point);
      const nearModel = fittable.modelAt(near);
      // A trial step to where the model cannot be priced is only a step not to take.
      return unlessRefused(() => volErrors(expiries, (expiry) => fittable.smile(model, expiry, nearModel)));
    },
  };
}
