import { studentWidth } from "../math/student";

/** A mean, and the sums of centred squares and of centred products with the control. */
interface Spread {
  readonly mean: number;
  readonly squares: number;
  readonly products: number;
}

/** About how much a rare path adds to each output. It keeps the errors honest when few such paths, or none, were drawn. */
export type Rarities = readonly number[];

/** All that is kept of some samples. */
export interface Moments {
  readonly count: number;
  readonly control: Spread;
  readonly outputs: readonly Spread[];
  readonly rarities: Rarities;
  /** The most degrees of freedom that an interval may count on. */
  readonly mostDegrees?: number;
}

/** The control's spread and an output's. A sum waits on its own last addition, so one pass takes several in the time of one. */
function spreadsOf(control: Float64Array, values: Float64Array, count: number): [control: Spread, output: Spread] {
  let controlSum = 0;
  let sum = 0;
  for (let index = 0; index < count; index++) {
    controlSum += control[index];
    sum += values[index];
  }
  const controlMean = controlSum / count;
  const mean = sum / count;
  let controlSquares = 0;
  let squares = 0;
  let products = 0;
  for (let index = 0; index < count; index++) {
    const centredControl = control[index] - controlMean;
    const centred = values[index] - mean;
    controlSquares += centredControl * centredControl;
    squares += centred * centred;
    products += centred * centredControl;
  }
  return [
    { mean: controlMean, squares: controlSquares, products: controlSquares },
    { mean, squares, products },
  ];
}

export function momentsOf(
  results: readonly Float64Array[],
  control: Float64Array,
  count: number,
  rarities: Rarities,
): Moments {
  const spreads = results.map((values) => spreadsOf(control, values, count));
  return { count, control: spreads[0][0], outputs: spreads.map((pair) => pair[1]), rarities };
}

/** The moments of two sets of samples together (Chan, Golub and LeVeque 1983). */
export function mergeMoments(first: Moments, second: Moments): Moments {
  const count = first.count + second.count;
  const weight = (first.count * second.count) / count;
  const controlGap = second.control.mean - first.control.mean;
  const merge = (one: Spread, other: Spread): Spread => {
    const gap = other.mean - one.mean;
    return {
      mean: one.mean + (gap * second.count) / count,
      squares: one.squares + other.squares + weight * gap * gap,
      products: one.products + other.products + weight * gap * controlGap,
    };
  };
  return {
    count,
    control: merge(first.control, second.control),
    outputs: first.outputs.map((spread, output) => merge(spread, second.outputs[output])),
    rarities: first.rarities,
  };
}

export interface Estimate {
  readonly mean: number;
  readonly stderr: number;
  /** The degrees of freedom of its standard error. */
  readonly degrees: number;
  /** How many times the control was taken off. */
  readonly slope: number;
}

const ENOUGH_RARE_PATHS = 2;

/** How much of an allowance for rare paths is still needed: little, once the prices have scattered as a few would make them. */
export function rarityShare({ control, outputs: [price], rarities }: Moments): number {
  const seen = price.squares - (control.squares > 0 ? price.products ** 2 / control.squares : 0);
  const enough = ENOUGH_RARE_PATHS * rarities[0] ** 2;
  return seen > enough ? enough / seen : 1;
}

/** One output's mean. With the control it is the regression line's value where the control has its true mean, 0. */
function estimateOf(moments: Moments, output: number, usesControl: boolean): Estimate {
  const { count, control } = moments;
  const { mean, squares, products } = moments.outputs[output];
  const isRegressed = usesControl && control.squares > 0;
  const slope = isRegressed ? products / control.squares : 0;
  const degrees = count - (isRegressed ? 2 : 1);
  const leverage = 1 / count + (isRegressed ? control.mean ** 2 / control.squares : 0);
  const variance = (Math.max(0, squares - slope * products) / degrees) * leverage;
  // Having seen no rare path in n, up to three may still be expected in n: this widens a 95% interval by that much.
  const share = output === 0 ? 1 : rarityShare(moments);
  const unseen = (1.5 * share * (moments.rarities[output] ?? 0)) / count;
  return {
    mean: mean - slope * control.mean,
    stderr: Math.sqrt(variance + unseen * unseen),
    degrees: Math.min(degrees, moments.mostDegrees ?? Infinity),
    slope,
  };
}

/** The price, then any Greeks in their order; and the paths that made them. */
export interface Estimates {
  readonly estimates: readonly Estimate[];
  readonly paths: number;
}

export const estimatesOf = (moments: Moments, usesControl: boolean): Estimate[] =>
  moments.outputs.map((_, output) => estimateOf(moments, output, usesControl));

/** The mean of an output less `slope` times the control, for a control whose own mean need not be 0. */
export function estimateAtSlope({ count, control, outputs }: Moments, output: number, slope: number): Estimate {
  const own = outputs[output];
  const squares = Math.max(0, own.squares - slope * (2 * own.products - slope * control.squares));
  const degrees = count - 1;
  return { mean: own.mean - slope * control.mean, stderr: Math.sqrt(squares / degrees / count), degrees, slope };
}

/** Student's interval around an estimate. */
export function intervalAround({ mean, stderr, degrees }: Estimate, confidence: number): { low: number; high: number } {
  const margin = studentWidth(confidence, degrees) * stderr;
  return { low: mean - margin, high: mean + margin };
}
