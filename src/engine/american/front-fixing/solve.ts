// The unknown is the premium over the European price, not the price as in the paper. It obeys the same equation and has
// no kink at the strike, which a mesh tied to a distant boundary could not resolve.
import { boundaryRange, nextDepth, type PremiumCurve } from "../premium-valuation";
import { putRates } from "../region";
import { CALL, PUT, type Vanilla } from "../../market/contract";
import { europeanPrice } from "../../european/black";
import { eliminate, LOWER, RHS, UPPER, VALUES } from "../../grid/system";
import { unstable } from "../../grid/time-steps";
import { cubicAt } from "../../math/interpolation";
import { vectors } from "../../math/tridiagonal";
import { noAnswer } from "../../../refusal";
import { type Transform, type TransformName, TRANSFORMS } from "./transforms";

export interface FrontSettings {
  readonly transform: TransformName;
  readonly isExplicit: boolean;
  readonly nodes: number;
  readonly steps: number;
  readonly width: number;
}

/** In deviations. A boundary goes further only where the premium is next to nothing. */
const USUAL_DEPTH = 3;
const FURTHEST_REACH = 100;

/** The distance between nodes, in log spot. */
function spacingOf(option: Vanilla, { transform, nodes, width }: FrontSettings): number {
  const { years, vol } = option;
  const { rate, dividendYield } = putRates(option);
  const { mostDepth, power } = boundaryRange(option);
  const deviation = vol * Math.sqrt(years);
  const driftToBoundary = Math.max(0, (dividendYield - rate) * years + deviation ** 2 / 2);
  const beyondStart = Math.min(width * deviation + driftToBoundary, width ** 2 / power);
  const reach = Math.min(mostDepth, USUAL_DEPTH * deviation + deviation ** 2 / 2) + beyondStart;
  // Central differences need diffusion to outweigh drift between two nodes.
  const needed = 1 + Math.ceil(reach * (Math.abs(rate - dividendYield) / (vol * vol) + 0.5));
  if (nodes >= needed && reach < FURTHEST_REACH) return reach / (nodes - 1);
  const remedy = nodes < needed && needed < 20_000 ? `Use nodes=${needed} or more, or method=grid` : "Use method=grid";
  throw noAnswer(
    `method=front-${transform} cannot price this option on ${nodes} nodes: the spot drifts too far for its vol. ${remedy}.`,
  );
}

/** A put's premium on nodes that move with the boundary, which is node 0. */
class Front {
  yearsLeft = 0;
  depth = 0;
  values: Float64Array;
  private previous: Float64Array;
  private lastMove = 0;
  private lastLength = 0;
  private readonly transform: Transform;
  private readonly range;

  constructor(
    private readonly option: Vanilla,
    private readonly spacing: number,
    settings: FrontSettings,
  ) {
    [this.values, this.previous] = vectors(2, settings.nodes);
    this.transform = TRANSFORMS[settings.transform](spacing);
    this.range = boundaryRange(option);
  }

  spotAt(depth: number): number {
    return this.range.start * Math.exp(-depth);
  }

  /** The operator's weights on a node's neighbours, while the boundary changes at `speed` as a share of itself. */
  weights(speed: number): { near: number; far: number } {
    const { rate, dividendYield, vol } = this.option;
    const { curvature, slope } = this.transform;
    const drift = rate - dividendYield + speed;
    const diffusion = (vol * vol) / 2;
    return { near: diffusion * curvature[0] + drift * slope[0], far: diffusion * curvature[1] + drift * slope[1] };
  }

  stepExplicitly(yearsLeft: number): void {
    const { values, previous: next, option } = this;
    const length = yearsLeft - this.yearsLeft;
    const fill = (depth: number, end: number): number => {
      const { near, far } = this.weights(this.transform.change(this.depth - depth) / length);
      const kept = 1 - length * (near + far + option.rate);
      for (let node = 1; node < end; node++)
        next[node] = kept * values[node] + length * (near * values[node - 1] + far * values[node + 1]);
      return next[1];
    };
    const depth = this.findDepth(yearsLeft, (trial) => fill(trial, 2));
    fill(depth, values.length - 1);
    next[0] = this.gainAt(depth, yearsLeft);
    this.accept(yearsLeft, depth);
  }

  /** By the second-order backward difference, for the boundary's speed as for the values. */
  stepImplicitly(yearsLeft: number): void {
    const { values, previous, option, transform } = this;
    const last = values.length - 1;
    const length = yearsLeft - this.yearsLeft;
    const ratio = this.lastLength > 0 ? length / this.lastLength : 0;
    const lastWeight = (1 + ratio) / length;
    const olderWeight = (ratio * ratio) / (1 + ratio) / length;
    const solve = (depth: number): number => {
      const move = this.depth - depth;
      const olderMove = move - this.lastMove;
      const { near, far } = this.weights(
        lastWeight * transform.change(move) - olderWeight * transform.change(olderMove),
      );
      const inverse = 1 / (lastWeight - olderWeight + near + far + option.rate);
      LOWER.fill(-near * inverse, 1, last);
      UPPER.fill(-far * inverse, 1, last);
      for (let node = 1; node < last; node++)
        RHS[node] = (lastWeight * values[node] - olderWeight * previous[node]) * inverse;
      LOWER[0] = UPPER[0] = LOWER[last] = UPPER[last] = RHS[last] = 0;
      RHS[0] = this.gainAt(depth, yearsLeft);
      eliminate(values.length, "low", false);
      return VALUES[1];
    };
    const depth = this.findDepth(yearsLeft, solve);
    solve(depth);
    previous.set(VALUES.subarray(0, values.length));
    this.accept(yearsLeft, depth);
  }

  /** What exercising at that depth pays over the European price. */
  private gainAt(depth: number, yearsLeft: number): number {
    const { strike, rate, dividendYield, vol } = this.option;
    const spot = this.spotAt(depth);
    // By parity, so that no two large numbers cancel.
    const carried = spot * Math.expm1(-dividendYield * yearsLeft) - strike * Math.expm1(-rate * yearsLeft);
    return carried - europeanPrice({ side: CALL, spot, strike, years: yearsLeft, rate, dividendYield, vol });
  }

  /**
   * At the boundary the price meets the payoff with the same slope, and the equation then fixes its curvature. That
   * gives the value on node 1 to third order, and the boundary is where the scheme's value there agrees.
   */
  private findDepth(yearsLeft: number, onFirstNode: (depth: number) => number): number {
    const { strike, rate, dividendYield, vol } = this.option;
    const { spacing } = this;
    const excess = (depth: number): number => {
      const curvature = (2 * (rate * strike - dividendYield * this.spotAt(depth))) / (vol * vol);
      return onFirstNode(depth) - this.gainAt(depth - spacing, yearsLeft) - 0.5 * curvature * spacing * spacing;
    };
    const stride = Math.max(1.2 * this.lastMove, 0.1 * vol * (Math.sqrt(yearsLeft) - Math.sqrt(this.yearsLeft)));
    return nextDepth(excess, this.depth, stride, Math.min(this.range.mostDepth + spacing, FURTHEST_REACH));
  }

  /** Moves on to the layer that a step has written over the one before last. */
  private accept(yearsLeft: number, depth: number): void {
    [this.values, this.previous] = [this.previous, this.values];
    this.lastMove = depth - this.depth;
    this.lastLength = yearsLeft - this.yearsLeft;
    this.depth = depth;
    this.yearsLeft = yearsLeft;
  }
}

/**
 * A call is solved as the put that mirrors it about the strike. Its own values grow with the spot, and errors made at a
 * distant boundary would swamp those near the strike.
 */
const asPut = (option: Vanilla): Vanilla => ({ ...option, ...putRates(option), side: PUT });

// The boundary's speed adds to the drift, and a bumped vol must be stable on the same steps.
const STABILITY_MARGIN = 1.05;

/** Makes the solver for an option and its bumps, which share a mesh so that its error cancels. */
export function frontFixing(base: Vanilla, settings: FrontSettings): (option: Vanilla) => PremiumCurve {
  const { isExplicit, steps } = settings;
  const spacing = spacingOf(base, settings);
  if (isExplicit) {
    const { near, far } = new Front(asPut(base), spacing, settings).weights(0);
    const needed = Math.ceil(STABILITY_MARGIN * base.years * (near + far + putRates(base).rate));
    if (steps < needed) throw unstable(settings, needed);
  }
  return (option) => {
    const front = new Front(asPut(option), spacing, settings);
    for (let step = 1; step <= steps; step++) {
      if (isExplicit) front.stepExplicitly((option.years * step) / steps);
      else front.stepImplicitly(option.years * (step / steps) ** 2);
    }
    const { side, strike } = option;
    const criticalSpot = strike * (front.spotAt(front.depth) / strike) ** -side;
    const distances = front.values.map((_, node) => node * spacing);
    const premiumAt = (spot: number): number => {
      const distance = side * Math.log(criticalSpot / spot);
      const premium = distance < distances[distances.length - 1] ? cubicAt(distances, front.values, distance) : 0;
      return side === CALL ? (premium * spot) / strike : premium;
    };
    return { criticalSpot, premiumAt };
  };
}

/** Estimated microseconds for one solve. */
export const frontCost = ({ isExplicit, nodes, steps }: FrontSettings): number =>
  20 + steps * (4 + nodes * (isExplicit ? 0.005 : 0.08));
