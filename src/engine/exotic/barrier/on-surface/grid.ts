// A barrier option under Dupire's local vol, by the grid. It solves for the knock-out and for the vanilla on the same
// nodes and uses only their ratio, so most of its error cancels, and a knock-in and a knock-out add up to the vanilla.
import { noAnswer } from "../../../../refusal";
import { europeanPrice } from "../../../european/black";
import type { Accuracy } from "../../../greeks/valuation";
import { takeGreater } from "../../../grid/kinks";
import type { GridSettings, Layer, LocalVol } from "../../../grid/problem";
import { solveGrid } from "../../../grid/solve";
import { boundedLocalVariance, sectionAt, type Surface, surfaceOf } from "../../../market/surface/surface";
import { cubicAt, intervalOf } from "../../../math/interpolation";
import { discountOf } from "../../lognormal";
import { checkLocalVol, type Piece, piecesOf, type SurfaceBarrier } from "./contract";
import { isInReach, type Mesh, meshOf, spanOf } from "./mesh";

type Pace = Pick<GridSettings, "steps" | "stepping" | "rannacher">;

const STEPS = 14;
const LEAST_STEPS_BETWEEN_DATES = 2;

/** Steps are about equal in the root of the time back from the last kink in the values. */
function pacesOf(option: SurfaceBarrier): Pace[] {
  const { years, watched } = option;
  const leg = watched === "continuous" ? years : watched.interval;
  const steps = Math.max(LEAST_STEPS_BETWEEN_DATES, STEPS * Math.sqrt(leg / years));
  let kink = years;
  const paceOf = ({ start, end, endsOnFixing }: Piece): Pace => {
    if (endsOnFixing) kink = end;
    const [near, far] = [kink - end, kink - start].map((time) => Math.sqrt(time / leg));
    const isFresh = near < far / 2;
    return {
      steps: Math.ceil(steps * (isFresh ? far : far - near) - 1e-6) || 1,
      stepping: isFresh ? "quadratic" : "uniform",
      // The local vol jumps at each expiry, which ripples a little.
      rannacher: isFresh ? 2 : 1,
    };
  };
  return piecesOf(option).reverse().map(paceOf).reverse();
}

const PLAIN_GRID = {
  nodes: 0,
  omega: "auto",
  tolerance: "auto",
  iterations: "auto",
  width: 0,
  spacing: "concentrated",
  solver: "auto",
} as const;

function localVolFrom(surface: Surface, start: number): LocalVol {
  let [time, section] = [NaN, sectionAt(surface, start)];
  return (spot, years) => {
    if (years !== time) [time, section] = [years, sectionAt(surface, start + years)];
    return Math.sqrt(boundedLocalVariance(section, Math.log(spot / section.forward)));
  };
}

/** What is paid at expiry, and what is paid at the hit: `undefined` where the barrier does nothing. */
interface Claim {
  fillPayoff(layer: Layer): void;
  readonly atHit?: number;
}

interface Layout {
  readonly mesh: Mesh;
  readonly paces: readonly Pace[];
  readonly refinement: number;
}

function valueOf(option: SurfaceBarrier, surface: Surface, { mesh, paces, refinement }: Layout, claim: Claim): number {
  const { direction, watched, spot } = option;
  const { atHit } = claim;
  const { barrierNode } = mesh;
  const isWall = atHit !== undefined && watched === "continuous";
  const [first, last] = direction > 0 ? [0, barrierNode + 1] : [barrierNode, mesh.spots.length];
  const spots = isWall ? mesh.spots.subarray(first, last) : mesh.spots;
  const wall = isWall ? { [direction > 0 ? "upperEdge" : "lowerEdge"]: () => atHit } : {};
  let values: Float64Array = new Float64Array(spots.length);
  claim.fillPayoff({ yearsLeft: 0, spots, values });
  if (isWall) values[barrierNode - first] = atHit;

  for (const [index, { start, end, endsOnFixing }] of [...piecesOf(option).entries()].reverse()) {
    if (endsOnFixing && atHit !== undefined) {
      // The node on the jump takes the mean of its two sides, which keeps the error of second order.
      values[barrierNode] = (values[barrierNode] + atHit) / 2;
      values.fill(atHit, direction > 0 ? barrierNode + 1 : 0, direction > 0 ? spots.length : barrierNode);
    }
    const { before, after } = sectionAt(surface, (start + end) / 2);
    const length = after.years - before.years;
    const later = values;
    const problem = {
      mesh: spots,
      meshDrift: 0,
      years: end - start,
      rate: (after.interest - before.interest) / length,
      carry: Math.log(after.forward / before.forward) / length,
      vol: localVolFrom(surface, start),
      scale: option.strike,
      fillPayoff: (layer: Layer) => layer.values.set(later),
      events: [],
      ...wall,
    };
    ({ values } = solveGrid(problem, { ...PLAIN_GRID, ...paces[index], refinement }));
  }
  return cubicAt(spots, values, spot, Math.min(spots.length - 3, Math.max(1, intervalOf(spots, spot))));
}

/** Straight from one grid. */
interface Values {
  readonly vanilla: number;
  readonly knockOut: number;
  readonly rebate: number;
}

function valuesOn(option: SurfaceBarrier, surface: Surface, layout: Layout): Values {
  const { side, strike, rebate, knocksIn } = option;
  const fillPayoff = (layer: Layer): void => takeGreater(layer, (spot) => side * (spot - strike));
  const ofRebate: Claim = {
    fillPayoff: ({ values }) => void values.fill(knocksIn ? rebate : 0),
    atHit: knocksIn ? 0 : rebate,
  };
  return {
    vanilla: valueOf(option, surface, layout, { fillPayoff }),
    knockOut: valueOf(option, surface, layout, { fillPayoff, atHit: 0 }),
    rebate: rebate > 0 ? valueOf(option, surface, layout, ofRebate) : 0,
  };
}

const withoutError = (coarse: number, fine: number): number => fine + (fine - coarse) / 3;

function priceFrom(option: SurfaceBarrier, coarse: Values, fine: Values): number {
  const vanilla = withoutError(coarse.vanilla, fine.vanilla);
  const kept = vanilla > 0 ? Math.min(1, Math.max(0, withoutError(coarse.knockOut, fine.knockOut) / vanilla)) : 1;
  const rebate = Math.max(0, withoutError(coarse.rebate, fine.rebate));
  return europeanPrice(option) * (option.knocksIn ? 1 - kept : kept) + rebate;
}

/** The most that the price may move from one extrapolation to the next, as a share of the spot. */
const GAPS: Record<Accuracy, number> = { fast: 1e-5, standard: 2e-6, precise: 3e-7 };
const FINEST = 32;
const FINEST_ALLOWANCE = 10;
/** The grid must also find the surface's own vanilla, within this many gaps. */
const VANILLA_ALLOWANCE = 10;

type Pricer = (option: SurfaceBarrier) => number;

function pricerOf(base: SurfaceBarrier): Pricer {
  const surface = surfaceOf(base.marks);
  checkLocalVol(surface, base.years);
  const span = spanOf(base, surface);
  if (!isInReach(span))
    return (option) => (option.knocksIn ? option.rebate * discountOf(option) : europeanPrice(option));

  const paces = pacesOf(base);
  const solved = (refinement: number) => {
    const layout = { mesh: meshOf(span, base.barrier, refinement), paces, refinement };
    return { layout, values: valuesOn(base, surface, layout) };
  };
  const scale = Math.max(base.spot, base.strike, base.rebate);
  for (let [coarse, last] = [solved(1), NaN]; coarse.layout.refinement < FINEST;) {
    const fine = solved(2 * coarse.layout.refinement);
    const price = priceFrom(base, coarse.values, fine.values);
    const gap = scale * (fine.layout.refinement === FINEST ? FINEST_ALLOWANCE * GAPS.standard : GAPS[base.accuracy]);
    const vanillaMiss = withoutError(coarse.values.vanilla, fine.values.vanilla) - europeanPrice(base);
    if (Math.abs(price - last) <= gap && Math.abs(vanillaMiss) <= VANILLA_ALLOWANCE * gap) {
      const layouts = [coarse.layout, fine.layout];
      return (option) => {
        if (option === base) return price;
        const moved = surfaceOf(option.marks);
        return priceFrom(option, valuesOn(option, moved, layouts[0]), valuesOn(option, moved, layouts[1]));
      };
    }
    [coarse, last] = [fine, price];
  }
  throw noAnswer(
    "The grid did not converge under this surface's local vol. Run SURFACE.CHECK on it, or use method=mc.",
  );
}

const pricers = new WeakMap<SurfaceBarrier, Pricer>();

/** For a barrier that has not knocked. Bumps of one `base` share its grids, so their errors cancel in differences. */
export function surfaceBarrierPrice(option: SurfaceBarrier, base: SurfaceBarrier): number {
  if (!pricers.has(base)) pricers.set(base, pricerOf(base));
  return pricers.get(base)!(option);
}

/** Estimated microseconds. */
export const surfaceBarrierCost = ({ marks, watched }: SurfaceBarrier): number =>
  1000 * (STEPS + marks.expiries.length + (watched === "continuous" ? 0 : LEAST_STEPS_BETWEEN_DATES * watched.count));
