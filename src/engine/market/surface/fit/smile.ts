// One expiry as the fit sees it: its knots, its bands, and what a smile is expected to look like where they are silent.
import { median } from "../../../math/median";
import { type Band, bandsOf, hasMiddle } from "./bands";
import { Basis } from "./basis";
import type { QuotedExpiry } from "./quoted";
import type { Rows } from "./rows";

const LEAST_STRIKES = 3;

export interface Smile {
  readonly years: number;
  /** vol · √years near the money. In this unit of moneyness, and its square of variance, all smiles look alike. */
  readonly deviation: number;
  readonly strikes: readonly number[];
  readonly basis: Basis;
  readonly bands: readonly Band[];
}

/** In deviations: the least that the knots cover, and the distance within which they are about evenly spaced. */
const [LEAST_BELOW, LEAST_ABOVE, PACKING] = [5, 4, 1.5];
/** The knots go this much further than the quotes, which leaves room to turn towards the wings of other expiries. */
const OVERHANG = 1.3;
/** In moneyness, so that strikes stay within reason at any vol. */
const FURTHEST = 12;

function knotStrikes(forward: number, deviation: number, priced: readonly Band[], count: number): number[] {
  const stretched = (least: number, quoted: number): number =>
    Math.asinh(Math.min(FURTHEST, Math.max(least * deviation, OVERHANG * quoted)) / (PACKING * deviation));
  const below = stretched(LEAST_BELOW, -priced[0].moneyness);
  const step = (below + stretched(LEAST_ABOVE, priced.at(-1)!.moneyness)) / (count - 1);
  return Array.from({ length: count }, (_, knot) => {
    const strike = forward * Math.exp(PACKING * deviation * Math.sinh(knot * step - below));
    // People read the table, so a strike has no more digits than its spacing needs.
    const digits = Math.ceil(2.3 - Math.log10(PACKING * deviation * step));
    return Number(strike.toPrecision(Math.min(15, Math.max(3, digits))));
  });
}

const NEAREST_QUOTES = 5;

/** Undefined if too few strikes have a price. */
export function smileOf(expiry: QuotedExpiry, knots: number): Smile | undefined {
  const { years, forward } = expiry;
  const bands = bandsOf(expiry);
  const priced = bands.filter(hasMiddle);
  if (new Set(priced.map(({ moneyness }) => moneyness)).size < LEAST_STRIKES) return undefined;
  const nearest = [...priced].sort((a, b) => Math.abs(a.moneyness) - Math.abs(b.moneyness)).slice(0, NEAREST_QUOTES);
  const deviation = Math.sqrt(median(nearest.map(({ middle }) => middle)));
  const strikes = knotStrikes(forward, deviation, priced, knots);
  const places = Float64Array.from(strikes, (strike) => Math.log(strike / forward));
  return { years, deviation, strikes, basis: new Basis(places, deviation ** 2), bands };
}

/** A mid is taken to be this share of the half spread from the truth. */
const MID_ERROR = 0.4;

/** Draws the smile to the middle of a band. */
export function addMiddle(squares: Rows, { basis }: Smile, offset: number, band: Band, trust: number): void {
  const error = MID_ERROR * band.scale;
  basis.put(squares, offset, band.moneyness, 1 / error);
  squares.close(band.middle / error, trust);
}

/** The usual size of the variance's curvature at the money, and how far along the knots' sinh it takes to change. */
const USUAL_CURVATURE = 0.5;
const PERSISTENCE = 1.5;

/** Curvature is expected to change slowly, and to die away in the wings. */
export function addSmoothness(squares: Rows, { basis, deviation }: Smile, offset: number): void {
  const stretched = basis.knots.map((knot) => Math.asinh(knot / (PACKING * deviation)));
  const perUsual = stretched.map((place) => Math.cosh(place) / USUAL_CURVATURE);
  for (let knot = 0; knot < stretched.length - 1; knot++) {
    const kept = Math.exp((stretched[knot] - stretched[knot + 1]) / PERSISTENCE);
    basis.putCurvatures(squares, offset, knot, [-kept * perUsual[knot], perUsual[knot + 1]]);
    squares.close(0, 1 / (1 - kept * kept));
  }
}

/** In deviations. */
const COMPARED_AT = [-8, -5.5, -4, -3, -2, -1.3, -0.6, 0, 0.6, 1.3, 2, 3, 4];
/** How far the slope of a smile, in its own units, usually moves while the time to expiry grows e-fold. */
const USUAL_DRIFT = 0.3;
const LEAST_SEPARATION = 0.05;

/**
 * Where an expiry has no quotes it takes its shape from the one before and the one after. Only slopes are compared,
 * so the level is free to jump, as it does over earnings.
 */
export function addLikeness(squares: Rows, earlier: Smile, later: Smile, offset: number): void {
  const separation = Math.max(LEAST_SEPARATION, Math.log(later.years / earlier.years));
  for (const distance of COMPARED_AT) {
    earlier.basis.put(
      squares,
      offset - earlier.strikes.length,
      distance * earlier.deviation,
      0,
      -1 / earlier.deviation,
    );
    later.basis.put(squares, offset, distance * later.deviation, 0, 1 / later.deviation);
    squares.close(0, 1 / (separation * USUAL_DRIFT ** 2 * (1 + distance ** 2 / 4)));
  }
}
