// All the expiries at once, by a sequence of quadratic programs. Each takes the rules against arbitrage at the points
// where the last one broke them.
import { emptyReading, readSpline, type Spline } from "../spline";
import { NO_VARIANCE } from "../surface";
import { hasMiddle, missOf } from "./bands";
import { minimise } from "./interior-point";
import { Stretch } from "./no-arbitrage";
import { Rows } from "./rows";
import { addLikeness, addMiddle, addSmoothness, type Smile } from "./smile";

/** What it costs to pass half a spread outside a quote. The cost is linear, so no quote can pull harder than this. */
const OUTSIDE_COST = 30;
/** The share of the half spread by which the fit aims inside the bid and the ask. */
const INSET = 0.04;
/** At first the mids count for little, so that where quotes conflict one side wins, and they do not meet halfway. */
const FIRST_PULL = 0.05;
/** A quote that the last fit missed by this many half spreads keeps half its trust. */
const TOLERATED_MISS = 2;

const READING = emptyReading();

function addQuotes(squares: Rows, floors: Rows, smile: Smile, offset: number, last?: Spline): void {
  for (const band of smile.bands) {
    const { moneyness, low, high, scale } = band;
    const miss = last ? missOf(band, readSpline(last, moneyness, READING).value) : 0;
    const trust = band.trust / (1 + (miss / TOLERATED_MISS) ** 2);
    if (!(trust > 0)) continue;
    if (hasMiddle(band)) addMiddle(squares, smile, offset, band, last ? trust : FIRST_PULL * trust);
    const inset = INSET * Math.min(1, (high - low) / (2 * scale));
    if (low > 0) {
      smile.basis.put(floors, offset, moneyness, 1 / scale);
      floors.close(low / scale + inset, OUTSIDE_COST * trust);
    }
    if (high < Infinity) {
      smile.basis.put(floors, offset, moneyness, -1 / scale);
      floors.close(inset - high / scale, OUTSIDE_COST * trust);
    }
  }
}

/** The coefficients of level smiles whose variance rises with time: a surface that is far from any arbitrage. */
function levelSurface(smiles: readonly Smile[]): number[] {
  let level = 0;
  return smiles.flatMap(({ deviation, years, strikes }, index) => {
    level = Math.max(deviation ** 2, level * (years / (smiles[index - 1]?.years ?? years)) ** 0.25);
    return strikes.map(() => level / deviation ** 2);
  });
}

/**
 * After this many solves, each only mends the last with the least change. Its steps are then so short that the tangents
 * of the butterfly rule hold along them.
 */
const FREE_ROUNDS = 4;
const MOST_SOLVES = 12;
const STEADINESS = 100;
/** The mean gaps at which the first solve, the next ones and the mending ones stop, where missing a mid by half a spread costs about 3. */
const [ROUGH, FINE, EXACT] = [0.1, 0.01, 1e-5];
/** What arbitrage is then left may go if the surface moves this share of the way to level smiles, doubled each round. */
const FIRST_RETREAT = 2 ** -14;

export interface JointFit {
  readonly variances: readonly Spline[];
  /** For each expiry, whether arbitrage is left at it or on the way to it. */
  readonly breaches: readonly boolean[];
}

/** `unknowns` is the first guess at the smiles' coefficients. */
export function fitTogether(smiles: readonly Smile[], unknowns: Float64Array): JointFit {
  const knots = smiles[0].strikes.length;
  const splinesOf = (coefficients: Float64Array): Spline[] => [
    NO_VARIANCE,
    ...smiles.map(({ basis }, index) => basis.splineOf(coefficients, index * knots)),
  ];
  const stretches = smiles.map((smile, index) => new Stretch(smiles[index - 1], smile, index * knots));
  const [squares, floors] = [new Rows(), new Rows()];
  smiles.forEach((smile, index) => {
    addSmoothness(squares, smile, index * knots);
    if (index > 0) addLikeness(squares, smiles[index - 1], smile, index * knots);
  });
  const shapeRows = squares.count;
  let variances: Spline[] = [];

  const solve = (round: number): void => {
    const isMending = round >= FREE_ROUNDS;
    floors.truncate(0);
    if (!isMending) {
      squares.truncate(shapeRows);
      smiles.forEach((smile, index) => addQuotes(squares, floors, smile, index * knots, variances[index + 1]));
    } else {
      for (let column = 0; round === FREE_ROUNDS && column < unknowns.length; column++) {
        squares.put(column, 1);
        squares.close(0, STEADINESS / (1 + unknowns[column] ** 2));
      }
      squares.evaluate(unknowns, squares.targets);
    }
    stretches.forEach((stretch, index) => {
      stretch.addCalendars(floors, isMending);
      if (round > 0) stretch.addButterflies(floors, isMending, variances[index], variances[index + 1]);
    });
    minimise(squares, floors, unknowns, round === 0 ? ROUGH : isMending ? EXACT : FINE);
    variances = splinesOf(unknowns);
  };

  const level = levelSurface(smiles);
  let breaches = smiles.map(() => true);
  for (let round = 0; round < MOST_SOLVES; round++) {
    solve(round);
    if (!unknowns.every(Number.isFinite)) return { variances: variances.slice(1), breaches: smiles.map(() => true) };
    breaches = stretches.map((stretch, index) => stretch.tighten(variances[index], variances[index + 1]));
    if (round > 0 && !breaches.includes(true)) break;
    if (round < FREE_ROUNDS) continue;
    const share = FIRST_RETREAT * 2 ** (round - FREE_ROUNDS);
    const safer = splinesOf(unknowns.map((value, column) => value + share * (level[column] - value)));
    if (stretches.every((stretch, index) => stretch.isClear(safer[index], safer[index + 1])))
      return { variances: safer.slice(1), breaches: smiles.map(() => false) };
  }
  return { variances: variances.slice(1), breaches };
}
