// A best or a worst is a sum of normal chances: that each asset wins, measured in that asset, and that none passes the
// strike (Johnson 1987). Each is taken one asset at a time, given those before (Genz 1992), which is smooth and bounded.
import { correlationFactor, type Matrix } from "../../math/correlation";
import { normalCdf } from "../../math/normal";
import { tabledQuantile } from "../../math/sobol";
import type { Simulation } from "../../montecarlo/simulation";
import { discountOf } from "../lognormal";
import { type Basket, correlationOf, largestDeviation, legsOf } from "./contract";

/** A point's work grows as the cube of the assets. */
const MOST_ASSETS = 32;
/** An asset with less of its own than this share of the largest deviation would make a chance jump. */
const LEAST_OWN_SHARE = 0.003;
const FACTOR_STEPS = 60;
const NEGLIGIBLE_CHANCE = 1e-13;

/** The loadings on one normal that best explain the correlations between different assets, by least squares. */
function commonLoadings(matrix: Matrix): number[] {
  const loadings = correlationFactor(matrix).map(([first]) => first);
  for (let step = 0; step < FACTOR_STEPS; step++) {
    for (const [asset, row] of matrix.entries()) {
      let [products, squares] = [0, 1e-9];
      for (const [other, loading] of loadings.entries()) {
        if (other === asset) continue;
        products += row[other] * loading;
        squares += loading * loading;
      }
      loadings[asset] = Math.max(-1, Math.min(1, (loadings[asset] + products / squares) / 2));
    }
  }
  return loadings;
}

/** Cholesky's triangle by rows, with the assets in that order. It holds NaN if the matrix has none. */
function triangleOf(covarianceOf: (one: number, other: number) => number, order: readonly number[]): number[][] {
  const rows: number[][] = [];
  for (const asset of order) {
    const row: number[] = [];
    const left = (other: number, along: readonly number[]): number =>
      row.reduce((rest, loading, factor) => rest - loading * along[factor], covarianceOf(asset, other));
    for (const [place, before] of rows.entries()) row.push(left(order[place], before) / before[place]);
    rows.push([...row, Math.sqrt(left(asset, row))]);
  }
  return rows;
}

/** The assets' normals as a common one and the rest. Given the common one they are nearly independent, which suits Genz. */
export interface Separation {
  readonly common: readonly number[];
  /** For each asset, the rest's triangle with that asset first and the others after it in a ring. */
  readonly triangles: readonly Matrix[];
}

/** `undefined` where it cannot serve: for a sum, very many assets, or an asset that the others all but fix. */
export function separationOf(basket: Basket): Separation | undefined {
  const legs = legsOf(basket);
  const size = legs.length;
  if (basket.combine === "sum" || size > MOST_ASSETS || basket.loadings[0].length < size) return undefined;
  const matrix = legs.map((_, one) => legs.map((_, other) => correlationOf(basket, one, other)));
  const fitted = commonLoadings(matrix);
  const ringFrom = (first: number): number[] => legs.map((_, place) => (first + place) % size);
  const ownShares = (rows: Matrix): number[] => rows.map((row, place) => row[place]);
  const whole = ownShares(triangleOf((one, other) => matrix[one][other], ringFrom(0)));
  const least = LEAST_OWN_SHARE * largestDeviation(basket);
  // The fit can take more than the matrix has to give.
  for (const share of [1, 0.9, 0.7, 0]) {
    const common = fitted.map((loading) => share * loading);
    const restOf = (one: number, other: number): number => matrix[one][other] - common[one] * common[other];
    const own = ownShares(triangleOf(restOf, ringFrom(0)));
    if (
      own.every(
        (left, asset) =>
          left > 0.6 * whole[asset] * Math.sqrt(1 - common[asset] ** 2) && left * legs[asset].deviation > least,
      )
    )
      return { common, triangles: legs.map((_, first) => triangleOf(restOf, ringFrom(first))) };
  }
  return undefined;
}

/**
 * The chance that some sums of normals all stay under their limits. Each row of `rows` is divided by the weight of its
 * own normal, and holds its limit, the common normal's weight, and the weights of those before it.
 */
function chanceUnder(rows: Float64Array, common: number, uniforms: Float64Array, drawn: Float64Array): number {
  let chance = 1;
  for (let place = 0, at = 0; place < drawn.length && chance > NEGLIGIBLE_CHANCE; place++) {
    let limit = rows[at++] - rows[at++] * common;
    for (let before = 0; before < place; before++) limit -= rows[at++] * drawn[before];
    const under = normalCdf(limit);
    chance *= under;
    drawn[place] = tabledQuantile(under * uniforms[place]);
  }
  return chance;
}

/** A log as its mean, then its weights on the common normal and on the triangle's. */
type Log = readonly number[];

/** The rows for `chanceUnder` that keep each of the logs under 0. The last weight of each may have either sign. */
function rowsUnder(logs: readonly Log[]): Float64Array {
  const signs = logs.map((log, place) => Math.sign(log[place + 2]));
  return Float64Array.from(
    logs.flatMap(([mean, common, ...weights], place) => {
      const turned = weights.slice(0, place).map((weight, before) => signs[before] * weight);
      return [-mean, common, ...turned].map((entry) => entry / Math.abs(weights[place]));
    }),
  );
}

export function separatedSimulation(basket: Basket, { common, triangles }: Separation): Simulation {
  const { side, strike } = basket;
  const direction = basket.combine === "best" ? 1 : -1;
  const legs = legsOf(basket);
  const size = legs.length;
  /** Each leg's log over the strike, in the ring from `first`. Measured in that asset, the means move with it. */
  const logsFrom = (first: number, isMeasure: boolean): Log[] =>
    triangles[first].map((row, place) => {
      const asset = (first + place) % size;
      const { forward, deviation } = legs[asset];
      const shift = isMeasure ? legs[first].deviation * correlationOf(basket, asset, first) : 0;
      const mean = Math.log(forward / strike) + deviation * (shift - deviation / 2);
      return [mean, ...[common[asset], ...row].map((loading) => deviation * loading)];
    });
  const times = (sign: number, log: Log): Log => log.map((entry) => sign * entry);
  const winners = legs.map((_, asset) => {
    const [own, ...others] = logsFrom(asset, true);
    const leads = others.map((log) => log.map((entry, at) => direction * (entry - (own[at] ?? 0))));
    return rowsUnder([times(-side, own), ...leads]);
  });
  const allShort = rowsUnder(logsFrom(0, false).map((log) => times(direction, log)));
  const scale = side * discountOf(basket);
  const [uniforms, drawn] = [new Float64Array(size).fill(0.5), new Float64Array(size)];
  return {
    dimensions: size,
    outputs: 1,
    sample(normals, count, [prices]) {
      for (let path = 0, at = 0; path < count; path++) {
        const shared = normals[at++];
        // The last asset's chance needs no draw.
        for (let place = 0; place < size - 1; place++) uniforms[place] = normalCdf(normals[at++]);
        const short = chanceUnder(allShort, shared, uniforms, drawn);
        let value = -strike * (side === direction ? 1 - short : short);
        for (let asset = 0; asset < size; asset++)
          value += legs[asset].forward * chanceUnder(winners[asset], shared, uniforms, drawn);
        prices[path] = scale * value;
      }
    },
  };
}
