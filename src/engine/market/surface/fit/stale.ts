// Finds the quotes, and the whole expiries, that the rest of a chain contradicts, before they can bend the fit.
import { median } from "../../../math/median";
import { emptyReading, readSpline, type Spline } from "../spline";
import { type Band, hasMiddle } from "./bands";
import type { BandedMatrix } from "./banded";
import { leastSquares, Rows } from "./rows";
import { addMiddle, addSmoothness, type Smile } from "./smile";

/** How much of its own fitted value each of the first rows decides. */
function leverages({ starts, columns, factors, weights }: Rows, count: number, factor: BandedMatrix): Float64Array {
  const size = factor.firstColumns.length;
  const inverse = new Float64Array(size * size);
  for (let column = 0; column < size; column++) {
    inverse[column * size + column] = 1;
    factor.solve(inverse.subarray(column * size, (column + 1) * size));
  }
  return new Float64Array(count).map((_, row) => {
    let sum = 0;
    for (let term = starts[row]; term < starts[row + 1]; term++) {
      for (let other = starts[row]; other < starts[row + 1]; other++)
        sum += factors[term] * factors[other] * inverse[columns[term] * size + columns[other]];
    }
    return weights[row] * sum;
  });
}

/** In standard errors. */
const STALE_BEYOND = 4.5;
const MOST_PASSES = 30;
const ROBUST_PASSES = 12;
/** With fewer, there is no telling which quote is the odd one. */
const LEAST_WITNESSES = 5;

/** Where the quotes are tighter than any smile can follow, it takes more to stand out. */
const limitAmong = (errors: readonly number[]): number => STALE_BEYOND * Math.max(1, 1.5 * median(errors));

/**
 * Fits an expiry alone, and takes the trust from each quote that is far from where the others put it. Gives the
 * coefficients of the smile through the rest.
 */
export function screenQuotes(smile: Smile): Float64Array {
  const priced = smile.bands.filter(hasMiddle);
  const squares = new Rows();
  for (const band of priced) addMiddle(squares, smile, 0, band, band.trust);
  addSmoothness(squares, smile, 0);
  const { weights, targets } = squares;
  const fitted = new Float64Array(squares.count);
  const fit = () => {
    const solution = leastSquares(smile.strikes.length, squares);
    squares.evaluate(solution.unknowns, fitted);
    return { ...solution, misses: priced.map((_, row) => Math.abs(fitted[row] - targets[row])) };
  };

  // Stale quotes side by side vouch for each other, but not in a fit that limits how hard each can pull.
  let { unknowns, factor, misses } = fit();
  if (priced.length <= LEAST_WITNESSES) return unknowns;
  if (misses.some((miss) => miss > STALE_BEYOND)) {
    for (let pass = 0; pass < ROBUST_PASSES; pass++) {
      priced.forEach(({ trust }, row) => (weights[row] = trust / Math.max(1, misses[row])));
      misses = fit().misses;
    }
    const limit = 2 * limitAmong(misses);
    priced.forEach(({ trust }, row) => (weights[row] = misses[row] > limit ? 0 : trust));
    ({ unknowns, factor, misses } = fit());
  }

  // A quote with no near neighbour draws the smile to itself, so each is judged by the fit without it.
  const isKept = (_: unknown, row: number): boolean => weights[row] > 0;
  for (let pass = 0; pass < MOST_PASSES && priced.filter(isKept).length > LEAST_WITNESSES; pass++) {
    const own = leverages(squares, priced.length, factor);
    const errors = misses.map((miss, row) => miss * Math.sqrt(weights[row] / Math.max(1 - own[row], 1e-9)));
    const limit = limitAmong(errors.filter(isKept));
    const worst = errors.reduce((most, error) => Math.max(most, error), 0);
    if (!(worst > limit)) break;
    // A stale quote makes its neighbours look wrong too, so only the worst of each neighbourhood goes in one pass.
    for (const [row, error] of errors.entries()) {
      const isWorst = errors.slice(Math.max(0, row - 4), row + 5).every((other) => other <= error);
      if (isWorst && error > Math.max(limit, worst / 2)) weights[row] = 0;
    }
    ({ unknowns, factor, misses } = fit());
  }
  for (const [row, band] of priced.entries()) if (weights[row] === 0 && misses[row] > STALE_BEYOND) band.trust = 0;
  return unknowns;
}

/** An expiry, and its variance when fitted alone. */
export interface LoneSmile {
  readonly smile: Smile;
  readonly variance: Spline;
}

const READING = emptyReading();
const trusted = ({ smile }: LoneSmile): Band[] => smile.bands.filter((band) => hasMiddle(band) && band.trust > 0);

/** The share of one expiry's quotes, among the other's strikes, that are well on the wrong side of the other's smile. */
function shareAgainst(own: LoneSmile, other: LoneSmile): number {
  const others = trusted(other);
  const [first, last] = [others[0].moneyness, others.at(-1)!.moneyness];
  const shared = trusted(own).filter(({ moneyness }) => moneyness >= first && moneyness <= last);
  const isEarlier = own.smile.years < other.smile.years;
  const doubt = median(others.map(({ scale, middle }) => scale / middle));
  const wrong = shared.filter((band) => {
    const variance = readSpline(other.variance, band.moneyness, READING).value;
    return isEarlier ? variance * (1 + doubt) < band.low : variance * (1 - doubt) > band.high;
  });
  return shared.length > 0 ? wrong.length / shared.length : 0;
}

const NEIGHBOURS = 3;
const MOST_AGAINST = 0.5;

/** The expiry most at odds with those around it, if most of its quotes have calendar arbitrage against one of them. */
export function staleExpiry<One extends LoneSmile>(all: readonly One[]): One | undefined {
  const logVol = ({ smile }: LoneSmile): number => Math.log(smile.deviation / Math.sqrt(smile.years));
  const conflicts = all.map(() => 0);
  for (const [index, one] of all.entries()) {
    for (let next = index + 1; next <= index + NEIGHBOURS && next < all.length; next++) {
      if (Math.max(shareAgainst(one, all[next]), shareAgainst(all[next], one)) <= MOST_AGAINST) continue;
      conflicts[index]++;
      conflicts[next]++;
    }
  }
  const oddness = (index: number): number => {
    const around = all.slice(Math.max(0, index - 2), index + 3).map(logVol);
    // Between two that are equally odd, the one with fewer quotes goes.
    return Math.abs(logVol(all[index]) - median(around)) + 0.1 / trusted(all[index]).length;
  };
  const [worst] = [...all.keys()]
    .filter((index) => conflicts[index] > 0)
    .sort((first, second) => conflicts[second] - conflicts[first] || oddness(second) - oddness(first));
  return all[worst];
}
