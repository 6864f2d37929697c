import { hasMoment, type Heston, LOG_MOMENT, logMoment, meanVariance } from "./moments";

/**
 * A hyperbola of complex powers: s(y) = power + scale·(i·cos(tilt)·sinh y - sin(tilt)·(cosh y - 1)). Equal steps in y
 * are short near the real axis, where the singularities lie, and grow with the integrand's tail.
 */
export interface Contour {
  readonly power: number;
  readonly scale: number;
  readonly tilt: number;
  /** The log of the integrand's size where the contour crosses the real axis. */
  readonly logHeight: number;
}

/** Moments stay finite this many times as far from the pole as the contour is. */
const MARGIN = 1.7;
/** The most that the scale may be, in standard deviations of the integrand's peak. */
const WIDEST = 2.5;
/** The share of the tail's best angle that is taken. Past 45 degrees the peak itself would no longer fall. */
const LEAN = 0.3;
const FIRST_RATIO = 1.3;
const MOST_TRIES = 200;
/** Heights whose logs differ by less than this are as good as each other. */
const LEVEL = 1;

/**
 * Chooses the contour for one strike. It crosses the real axis near the integrand's saddle, so that nothing cancels and
 * a small price keeps its digits, and it leans to where the tail falls without oscillating.
 */
export function contourFor(model: Heston, years: number, moneyness: number): Contour {
  const { v0, kappa, theta, xi, rho } = model;
  const tailRate = (v0 + kappa * theta * years) / xi;
  const tilt = LEAN * Math.atan2(moneyness - rho * tailRate, tailRate * Math.sqrt(1 - rho * rho));
  const logHeightAt = (power: number): number => {
    logMoment(model, years, power, 0);
    return LOG_MOMENT[0] + power * moneyness - Math.log(Math.abs(power * (power - 1)));
  };
  // A call's powers lie beyond the pole at 1, and a put's beyond the pole at 0.
  const powerAt = (distance: number): number => (moneyness < 0 ? 1 + distance : -distance);
  const hasMomentAt = (distance: number): boolean => hasMoment(model, years, powerAt(distance));
  if (!hasMomentAt(1)) return { power: 0.5, scale: 0.5, tilt, logHeight: logHeightAt(0.5) };

  const heightOf = (distance: number): number =>
    hasMomentAt(MARGIN * distance) ? logHeightAt(powerAt(distance)) : Infinity;
  const variance = meanVariance(model, years);
  // The saddle under Black-Scholes, with the two poles taken as one.
  const pull = Math.abs(moneyness) - variance / 2;
  let distance = Math.min(1e12, (pull + Math.sqrt(pull * pull + 8 * variance)) / (2 * variance)) || 1 / MARGIN;
  let ratio = FIRST_RATIO;
  while (MARGIN * distance > 1 && !hasMomentAt(MARGIN * distance)) distance /= ratio;
  let height = heightOf(distance);
  let nearer = heightOf(distance / ratio);
  let further = heightOf(distance * ratio);
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    if (nearer < height) {
      distance /= ratio;
      [nearer, height, further] = [heightOf(distance / ratio), nearer, height];
    } else if (further < height) {
      distance *= ratio;
      [nearer, height, further] = [height, further, heightOf(distance * ratio)];
    } else if (nearer - height > LEVEL) {
      ratio = Math.sqrt(ratio);
      nearer = heightOf(distance / ratio);
      further = heightOf(distance * ratio);
    } else break;
  }
  const bend = nearer + further - 2 * height;
  const width = bend > 0 && bend < Infinity ? (WIDEST * distance * Math.log(ratio)) / Math.sqrt(bend) : distance;
  const room = distance * (hasMomentAt(2 * distance) ? 1 : MARGIN - 1);
  return { power: powerAt(distance), scale: Math.min(width, room), tilt, logHeight: height };
}
