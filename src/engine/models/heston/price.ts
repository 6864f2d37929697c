import type { Terms } from "../../market/contract";
import { timeValueShare } from "../../european/black";
import { exp } from "../../math/exp";
import { turn, TURNED } from "../../math/turn";
import { noAnswer } from "../../../refusal";
import { priceFromTimeValue } from "../time-value";
import { contourFor, type Contour } from "./contour";
import { type Heston, LEAST_XI, LOG_MOMENT, logMoment, meanVariance } from "./moments";

const FIRST_STEP = 0.125;
/** The most that two rules may differ by, and the size of the last term, each as a share of the integrand's peak. */
const MOST_CHANGE = 3e-8;
const NEGLIGIBLE = 1e-12;
const MOST_HALVINGS = 9;
// The contour is then 1e26 of its scale long.
const FURTHEST = 60;
const SMALLEST_LOG = -700;

/** The integrand summed over places `first`, `first + step` and so on: all of them, and with alternating signs. */
const SUMS = new Float64Array(2);

function sumAlong(
  model: Heston,
  years: number,
  moneyness: number,
  contour: Contour,
  first: number,
  step: number,
): void {
  const { power, scale, tilt, logHeight } = contour;
  const along = scale * Math.cos(tilt);
  const across = -scale * Math.sin(tilt);
  const stride = exp(step);
  let growth = exp(first);
  let sum = 0;
  let alternating = 0;
  for (let place = first, sign = 1; place < FURTHEST; place += step, sign = -sign, growth *= stride) {
    const cosh = 0.5 * (growth + 1 / growth);
    const sinh = growth - cosh;
    const powerRe = power + across * (cosh - 1);
    const powerIm = along * sinh;
    logMoment(model, years, powerRe, powerIm);
    // The contour's slope over i, divided by s·(s - 1).
    const productRe = powerRe * (powerRe - 1) - powerIm * powerIm;
    const productIm = powerIm * (2 * powerRe - 1);
    const size = exp(LOG_MOMENT[0] + powerRe * moneyness - logHeight) / (productRe * productRe + productIm * productIm);
    const weightRe = size * (along * cosh * productRe - across * sinh * productIm);
    const weightIm = -size * (along * cosh * productIm + across * sinh * productRe);
    const phase = LOG_MOMENT[1] + powerIm * moneyness;
    turn(phase);
    const term = (place === 0 ? 0.5 : 1) * (weightRe * TURNED[0] - weightIm * TURNED[1]);
    sum += term;
    alternating += sign * term;
    if (!(Math.abs(weightRe) + Math.abs(weightIm) > NEGLIGIBLE * scale)) break;
  }
  SUMS[0] = sum;
  SUMS[1] = alternating;
}

/**
 * The out-of-the-money value is strike / 2πi times the integral of e^(s·moneyness) · moment(s) / (s·(s - 1)) up a line
 * in the complex plane. The trapezoid rule's error is about squared each time its step is halved.
 */
export function hestonTimeValue(model: Heston, years: number, moneyness: number): number {
  const variance = meanVariance(model, years);
  if (model.xi < LEAST_XI || variance === 0) return timeValueShare(moneyness, Math.sqrt(variance));
  const contour = contourFor(model, years, moneyness);
  const logUnit = contour.logHeight + Math.max(0, -moneyness);
  if (logUnit < SMALLEST_LOG) return 0;
  // Passing between the poles at 0 and 1 leaves out the residue of one.
  const residue = contour.power > 0 && contour.power < 1 ? 1 : 0;
  let step = FIRST_STEP;
  sumAlong(model, years, moneyness, contour, 0, step);
  let integral = step * SUMS[0];
  let change = step * SUMS[1];
  for (let halving = 0; halving < MOST_HALVINGS; halving++) {
    if (Math.abs(change) < MOST_CHANGE * contour.scale) return residue + (Math.exp(logUnit) * integral) / Math.PI;
    sumAlong(model, years, moneyness, contour, step / 2, step);
    step /= 2;
    change = step * SUMS[0] - integral / 2;
    integral += change;
  }
  throw noAnswer("Heston's integral did not converge for these parameters. Check their sizes, or use method=mc.");
}

export const hestonPrice = (terms: Terms, model: Heston): number =>
  priceFromTimeValue(terms, (moneyness) => hestonTimeValue(model, terms.years, moneyness));
