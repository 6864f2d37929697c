import { exp } from "../../math/exp";
import { turn, TURNED } from "../../math/turn";

/** Heston 1993: dv = kappa·(theta - v)·dt + xi·√v·dW from v0, where W has correlation rho with the spot. */
export interface Heston {
  readonly v0: number;
  readonly kappa: number;
  readonly theta: number;
  readonly xi: number;
  readonly rho: number;
}

/** Under this vol of vol the variance's path is certain, to rounding. */
export const LEAST_XI = 1e-14;

/** The integral of e^(-kappa·t) up to that time. */
export const fadedYears = (kappa: number, years: number): number =>
  kappa * years < 1e-16 ? years : -Math.expm1(-kappa * years) / kappa;

/** The mean of the variance's integral up to that time. */
export function meanVariance({ v0, kappa, theta }: Heston, years: number): number {
  const faded = fadedYears(kappa, years);
  return v0 * faded + theta * Math.max(0, years - faded);
}

/** Where `logMoment` leaves its real and imaginary parts, so that it allocates nothing. */
export const LOG_MOMENT = new Float64Array(2);

/**
 * The log of the mean of (final spot / forward)^s for a complex power s: the characteristic function, at s = i·u.
 * With beta = kappa - rho·xi·s and root = √(beta² - xi²·s·(s - 1)), it is
 *
 *     v0·s·(s - 1)·fade / (1 + w) + kappa·theta·(gap·years - 2·ln(1 + w)) / xi²
 *
 * where gap = beta - root, fade = (1 - e^(-root·years)) / (2·root) and w = gap·fade. In this form the logarithm stays on
 * its principal branch, and nothing cancels as xi falls to 0.
 */
export function logMoment(model: Heston, years: number, powerRe: number, powerIm: number): void {
  const { v0, kappa, theta, xi, rho } = model;
  const xiSquared = xi * xi;
  const productRe = powerRe * (powerRe - 1) - powerIm * powerIm;
  const productIm = powerIm * (2 * powerRe - 1);
  const betaRe = kappa - rho * xi * powerRe;
  const betaIm = -rho * xi * powerIm;

  // Expanded in s, since its two squares cancel as rho nears ±1.
  const linear = xi * (xi - 2 * kappa * rho);
  const quadratic = xiSquared * (1 - rho) * (1 + rho);
  const squareRe = kappa * kappa + linear * powerRe - quadratic * (productRe + powerRe);
  const squareIm = powerIm * (linear - 2 * quadratic * powerRe);
  const rootNorm = Math.sqrt(squareRe * squareRe + squareIm * squareIm);
  const larger = Math.sqrt(0.5 * (rootNorm + Math.abs(squareRe)));
  const smaller = larger > 0 ? (0.5 * squareIm) / larger : 0;
  const rootRe = squareRe >= 0 ? larger : Math.abs(smaller);
  const rootIm = squareRe >= 0 ? smaller : squareIm < 0 ? -larger : larger;

  let gapRe = betaRe - rootRe;
  let gapIm = betaIm - rootIm;
  if (betaRe * rootRe + betaIm * rootIm > 0) {
    const sumRe = betaRe + rootRe;
    const sumIm = betaIm + rootIm;
    const scale = xiSquared / (sumRe * sumRe + sumIm * sumIm);
    gapRe = scale * (productRe * sumRe + productIm * sumIm);
    gapIm = scale * (productIm * sumRe - productRe * sumIm);
  }

  let fadeRe = 0.5 * years;
  let fadeIm = 0;
  if (rootNorm > 0) {
    // By the half angle, 1 - e^(-root·years) keeps its digits when it is small.
    const decay = rootRe * years;
    const lost = decay < 0.1 ? -Math.expm1(-decay) : 1 - exp(-decay);
    turn(0.5 * rootIm * years);
    const cosine = TURNED[0];
    const sine = TURNED[1];
    const lostRe = lost + 2 * (1 - lost) * sine * sine;
    const lostIm = 2 * (1 - lost) * sine * cosine;
    const scale = 0.5 / rootNorm;
    fadeRe = scale * (lostRe * rootRe + lostIm * rootIm);
    fadeIm = scale * (lostIm * rootRe - lostRe * rootIm);
  }

  const wRe = gapRe * fadeRe - gapIm * fadeIm;
  const wIm = gapRe * fadeIm + gapIm * fadeRe;
  const norm = (1 + wRe) * (1 + wRe) + wIm * wIm;
  const logNorm = norm < 0.5 ? Math.log(norm) : Math.log1p(wRe * (2 + wRe) + wIm * wIm);
  const topRe = productRe * fadeRe - productIm * fadeIm;
  const topIm = productRe * fadeIm + productIm * fadeRe;
  const start = v0 / norm;
  const pull = (kappa * theta) / xiSquared;
  LOG_MOMENT[0] = start * (topRe * (1 + wRe) + topIm * wIm) + pull * (gapRe * years - logNorm);
  LOG_MOMENT[1] = start * (topIm * (1 + wRe) - topRe * wIm) + pull * (gapIm * years - 2 * Math.atan2(wIm, 1 + wRe));
}

/** Whether the final spot's moment of a real power outside 0 to 1 is finite (Andersen and Piterbarg 2007). */
export function hasMoment({ kappa, xi, rho }: Heston, years: number, power: number): boolean {
  const beta = kappa - rho * xi * power;
  const square = beta * beta - xi * xi * power * (power - 1);
  const root = Math.sqrt(Math.abs(square));
  if (square < 0) return root * years < 2 * Math.atan2(root, -beta);
  return beta >= 0 || (root > 0 ? Math.tanh(0.5 * root * years) / root : 0.5 * years) * -beta < 1;
}

/** The log of a real moment. It is infinite where the moment is. */
export function realLogMoment(model: Heston, years: number, power: number): number {
  if (model.xi < LEAST_XI) return 0.5 * power * (power - 1) * meanVariance(model, years);
  if (!hasMoment(model, years, power)) return Infinity;
  logMoment(model, years, power, 0);
  return LOG_MOMENT[0];
}
