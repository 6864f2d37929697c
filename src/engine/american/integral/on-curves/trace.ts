import { CALL, type Vanilla } from "../../../market/contract";
import { forwardPeriods } from "../../../market/curves";
import { gaussLegendre, type Quadrature } from "../../../math/quadrature";
import type { Accuracy } from "../../../greeks/valuation";
import { Rule } from "../rule";
import { type Leg, type PointsFor, type SolvedLeg } from "./boundary";
import { mismatchAt } from "./premium";
import { solveLeg } from "./solve";

interface Fineness {
  /** The nodes of a leg as long as the whole life. One that starts at expiry, where the boundary is steepest, has half as many again. */
  readonly nodes: number;
  readonly lastStep: number;
  /** The most that holding on may differ from exercising on the boundary, as a share of the strike. Prices are closer. */
  readonly mismatch: number;
}

const FINENESS: Record<Accuracy, Fineness> = {
  fast: { nodes: 4, lastStep: 1e-2, mismatch: 1e-5 },
  standard: { nodes: 6, lastStep: 3e-3, mismatch: 1.5e-6 },
  precise: { nodes: 14, lastStep: 1e-4, mismatch: 1e-7 },
};

/** The work grows with the square of the legs, and past this many a grid costs less. */
const MOST_LEGS = 32;
const MOST_SPLITS = 12;
/** Past these the integrands are too sharp, as they are for flat rates. */
const MOST_DRIFT = 4;
const MOST_DEVIATION = 5;
const MOST_INTEREST = 1.6;

const quadratures: Quadrature[] = [];
const gauss = (points: number): Quadrature => (quadratures[Math.ceil(points)] ??= gaussLegendre(Math.ceil(points)));

/** A boundary needs less of the earlier legs than a price does: its own errors average out. */
const solvingPoints: PointsFor = (nodes, span) => gauss(1.5 + 0.5 * nodes + (1 + 0.2 * nodes) * span);
export const pricingPoints: PointsFor = (nodes, span) => gauss(2 + 0.8 * nodes + (2.5 + 0.3 * nodes) * span);

const rules: Rule[] = [];
const ruleOf = (nodes: number): Rule =>
  (rules[nodes] ??= new Rule({ nodes, points: nodes + 1, pricingPoints: 0, lastStep: 0 }));

function legAfter(before: Leg | undefined, length: number, rate: number, dividendYield: number): Leg {
  return {
    start: before ? before.start + before.length : 0,
    length,
    rate,
    dividendYield,
    interest: before ? before.interest + before.rate * before.length : 0,
    income: before ? before.income + before.dividendYield * before.length : 0,
    ceiling: dividendYield > rate ? Math.log(rate / dividendYield) : 0,
  };
}

/** The option's periods from expiry back, as those of a unit put, or `undefined` where the method does not apply. */
export function legsOf(option: Vanilla): Leg[] | undefined {
  const { side, years, vol } = option;
  const deviation = vol * Math.sqrt(years);
  const periods = forwardPeriods(option);
  if (periods.length > MOST_LEGS || deviation > MOST_DEVIATION) return undefined;
  const legs: Leg[] = [];
  for (let index = periods.length - 1; index >= 0; index--) {
    const period = periods[index];
    const rate = years * (side === CALL ? period.dividendYield : period.rate);
    const dividendYield = years * (side === CALL ? period.rate : period.dividendYield);
    const isMild =
      Math.abs(rate - dividendYield) < MOST_DRIFT * deviation &&
      Math.max(rate, -dividendYield, dividendYield) < MOST_INTEREST;
    // With no interest to gain there is no boundary for a time, or there are two.
    if (!(rate > 0 && isMild)) return undefined;
    legs.push(
      legAfter(legs.at(-1), (period.end - (index > 0 ? periods[index - 1].end : 0)) / years, rate, dividendYield),
    );
  }
  return legs;
}

function nodesFor({ start, length, rate, dividendYield }: Leg, deviation: number, { nodes }: Fineness): number {
  const isHard = Math.abs(rate - dividendYield) > 1.8 * deviation || deviation > 1.1 || rate > 0.32;
  const share = Math.sqrt(Math.sqrt(length)) * (start < length ? 1.5 : 1) * (isHard ? 1.4 : 1);
  return Math.max(2, Math.round(nodes * share));
}

/** After a large change of rates the boundary may cross a long way in a short time, anywhere in the leg. */
function checkedShares(leg: Leg, before: Leg | undefined): readonly number[] {
  if (!before) return ONE_SHARE;
  const change = Math.abs(leg.rate - before.rate) + Math.abs(leg.dividendYield - before.dividendYield);
  return change > Math.min(leg.rate, before.rate) / 4 ? THREE_SHARES : ONE_SHARE;
}

const ONE_SHARE = [0.6];
const THREE_SHARES = [0.04, 0.3, 0.8];

/** A unit put's boundary from expiry back to today, or `undefined` if it cannot be found to that accuracy. */
export function traceBoundary(legs: readonly Leg[], deviation: number, accuracy: Accuracy): SolvedLeg[] | undefined {
  const fineness = FINENESS[accuracy];
  const solved: SolvedLeg[] = [];
  let splits = 0;
  // A leg that fails its check gets more nodes, and if that is not enough it is cut in two.
  const extend = (leg: Leg, shares: readonly number[], leastNodes: number): boolean => {
    const nodes = Math.max(leastNodes, nodesFor(leg, deviation, fineness));
    const found = solveLeg(solved, leg, deviation, ruleOf(nodes), fineness.lastStep, solvingPoints);
    if (found) {
      solved.push(found);
      const holdsAt = (share: number): boolean =>
        Math.abs(mismatchAt(solved, deviation, share, pricingPoints)) < fineness.mismatch;
      if (shares.every(holdsAt)) return true;
      solved.pop();
    }
    if (++splits > MOST_SPLITS) return false;
    if (leastNodes === 0) return extend(leg, shares, nodes + 4);
    const first = { ...leg, length: leg.length / 3 };
    const rest = legAfter(first, leg.length - first.length, leg.rate, leg.dividendYield);
    return extend(first, THREE_SHARES, nodes) && extend(rest, THREE_SHARES, nodes);
  };
  return legs.every((leg, index) => extend(leg, checkedShares(leg, legs[index - 1]), 0)) ? solved : undefined;
}

const BUMPED_STEP = 2e-4;

/** The boundary of a put that differs a little, on the same nodes, so that their errors cancel in a difference. */
export function retraceBoundary(
  near: readonly SolvedLeg[],
  rateShift: number,
  yieldShift: number,
  deviation: number,
): SolvedLeg[] | undefined {
  const solved: SolvedLeg[] = [];
  for (const old of near) {
    const leg = legAfter(solved.at(-1), old.length, old.rate + rateShift, old.dividendYield + yieldShift);
    const found = solveLeg(
      solved,
      leg,
      deviation,
      ruleOf(old.coefficients.length - 1),
      BUMPED_STEP,
      solvingPoints,
      old,
    );
    if (!found) return undefined;
    solved.push(found);
  }
  return solved;
}
