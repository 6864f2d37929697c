// A basket's normals are turned so that the first matters most. The payoff is integrated along that one exactly, which
// leaves a smooth function of the others (Choi 2018; Liu and Owen 2023).
import { CALL, PUT, type Side } from "../../market/contract";
import type { Matrix } from "../../math/correlation";
import { exp } from "../../math/exp";
import { principalAxes } from "../../math/principal-axes";
import type { Simulation } from "../../montecarlo/simulation";
import { discountOf } from "../lognormal";
import { extremeAlong, sumAlong } from "./along-axis";
import { type Basket, basketForward, correlationOf, largestDeviation, legsOf } from "./contract";

function dot(first: ArrayLike<number>, second: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < first.length; index++) sum += first[index] * second[index];
  return sum;
}

/** How much a sum's bend counts beside its slope. */
const BEND = 0.05;

/** Roughly the mean product of the payoff's slopes along each pair of normals, given each asset's size. */
function slopeProducts(basket: Basket, sizes: readonly number[]): Matrix {
  const { combine, loadings } = basket;
  // Every asset moves a sum at once, while a best or a worst follows one at a time.
  const together = (one: number, other: number): number =>
    1 + (combine === "sum" ? BEND * correlationOf(basket, one, other) : Number(one === other));
  const ofAssets = sizes.map((size, one) => sizes.map((otherSize, other) => size * otherSize * together(one, other)));
  const columns = loadings[0].map((_, factor) => loadings.map((row) => row[factor]));
  const weighed = columns.map((column) => ofAssets.map((row) => dot(row, column)));
  return columns.map((column) => weighed.map((other) => dot(column, other)));
}

const POWER_STEPS = 8;

/**
 * The same basket on normals in order of how much they matter. Axes that matter alike swap at the least change, and the
 * price's error would jump with them. So they come from sizes rounded to powers of 2, and only the first is refined.
 */
export function alignedBasket(basket: Basket): Basket {
  const exact = legsOf(basket).map(
    ({ forward, deviation }) => (basket.combine === "worst" ? 1 / forward : forward) * deviation,
  );
  const largest = Math.max(...exact.map(Math.abs));
  const sizes = exact.map((size) => size / largest);
  const rounded = sizes.map((size) => Math.sign(size) * 2 ** Math.round(Math.log2(Math.abs(size))));
  const axes = principalAxes(slopeProducts(basket, rounded));
  const products = slopeProducts(basket, sizes);
  let first = axes[0];
  for (let step = 0; step < POWER_STEPS; step++) {
    const stretched = first.map((_, factor) => dot(products[factor], first));
    const length = Math.hypot(...stretched);
    if (length > 0) first = stretched.map((part) => part / length);
  }
  // This mirror takes the rough first axis to the refined one, and keeps the others at right angles to it.
  const mirror = first.map((part, factor) => part + axes[0][factor]);
  const reflected = axes.map((axis) => {
    const along = (2 * dot(mirror, axis)) / dot(mirror, mirror);
    return axis.map((part, factor) => part - along * mirror[factor]);
  });
  return { ...basket, loadings: basket.loadings.map((row) => reflected.map((axis) => dot(row, axis))) };
}

/** A sum is integrated on the side with the lighter tail, and parity gives the other. */
const sideFor = (basket: Basket): Side =>
  basket.combine !== "sum" ? basket.side : largestDeviation(basket, CALL) < largestDeviation(basket, PUT) ? CALL : PUT;

/** The deviation off the first axis beyond which a leg's value lies in points too rare to meet. */
const HEAVY_TAIL = 0.7;

/** The assets of an aligned basket that can take its payoff far, on points that are rare. */
export function heavyAssets(basket: Basket): number[] {
  const side = sideFor(basket);
  if (basket.combine === "worst") return [];
  return legsOf(basket).flatMap(({ forward, deviation }, asset) =>
    side * forward > 0 && deviation * Math.sqrt(1 - basket.loadings[asset][0] ** 2) > HEAVY_TAIL ? [asset] : [],
  );
}

/**
 * An aligned basket as a function of its normals but the first. `base` is the basket before any bump. Each point is also
 * taken as each heavy asset sees it, and weighted for that mixture, which bounds what it can add.
 */
export function conditionedSimulation(basket: Basket, base: Basket): Simulation {
  const { strike, loadings, combine } = basket;
  const legs = legsOf(basket);
  const side = sideFor(base);
  const slopes = Float64Array.from(legs, ({ deviation }, asset) => deviation * loadings[asset][0]);
  const exposures = legs.map(({ deviation }, asset) =>
    Float64Array.from(loadings[asset].slice(1), (x) => deviation * x),
  );
  const logForwards = Float64Array.from(legs, ({ forward }) => Math.log(Math.abs(forward)));
  const logMedians = logForwards.map((log, asset) => log - 0.5 * dot(exposures[asset], exposures[asset]));
  const signs = legs.map(({ forward }) => Math.sign(forward));
  const along =
    combine === "sum"
      ? sumAlong(side, strike, signs, slopes)
      : extremeAlong(side, strike, combine === "best" ? 1 : -1, slopes);

  const heavy = heavyAssets(base);
  const cash = legsOf(base).reduce((most, { forward }) => Math.max(most, Math.abs(forward)), Math.abs(strike));
  const sizes = [cash, ...heavy.map((asset) => Math.abs(legs[asset].forward))];
  const shifts = [-1, ...heavy].map((seen) =>
    Float64Array.from(exposures, (row) => (seen < 0 ? 0 : dot(row, exposures[seen]))),
  );
  const discount = discountOf(basket);
  const parity = side === basket.side ? 0 : basket.side * (basketForward(basket) - strike);
  const dimensions = Math.max(1, exposures[0].length);
  const [unshifted, logs] = [logMedians.slice(), logMedians.slice()];
  return {
    dimensions,
    outputs: 1,
    sample(normals, count, [prices]) {
      for (let path = 0; path < count; path++) {
        for (let asset = 0; asset < logs.length; asset++) {
          const row = exposures[asset];
          let log = logMedians[asset];
          for (let factor = 0; factor < row.length; factor++) log += row[factor] * normals[path * dimensions + factor];
          unshifted[asset] = log;
        }
        let value = parity;
        for (let view = 0; view < shifts.length; view++) {
          for (let asset = 0; asset < logs.length; asset++) logs[asset] = unshifted[asset] + shifts[view][asset];
          let density = cash;
          for (const asset of heavy) density += exp(logs[asset]);
          value += (sizes[view] * along(logs)) / density;
        }
        prices[path] = discount * value;
      }
    },
  };
}
