import { timeValueShare } from "../../european/black";
import { exp } from "../../math/exp";
import { turn, TURNED } from "../../math/turn";
import { type Heston, LEAST_XI, LOG_MOMENT, logMoment, meanVariance, realLogMoment } from "./moments";
import { hestonTimeValue } from "./price";

/** The error allowed in a time value, as a share of the forward. */
const TOLERANCE = 1e-11;
/** A smaller time value would have under five good digits. */
const SMALLEST_SHARED = 1e5 * TOLERANCE;
/** The points that one strike's own contour costs. */
const POINTS_A_STRIKE = 60;
const MOST_POINTS = 4096;

const WEIGHTS = new Float64Array(2 * MOST_POINTS);

/** The log moneyness on one side past which options are worth under the tolerance, by Chernoff's bound. */
function tailReach(model: Heston, years: number, variance: number, direction: 1 | -1): number {
  const logOdds = -Math.log(TOLERANCE);
  let best = 2 * logOdds;
  for (let distance = Math.min(1e12, Math.sqrt((2 * logOdds) / variance)); distance > 0.5; distance /= 1.25) {
    const logSize = Math.max(realLogMoment(model, years, 0.5 + direction * distance), 0.5 * variance * distance ** 2);
    const reach = (logOdds + logSize - Math.log(2 * distance)) / distance;
    if (reach < best) best = reach;
    else if (best < 2 * logOdds) break;
  }
  return best;
}

/** Tabulates Black's integrand less Heston's along s = 1/2 + i·u. Gives the points used, or 0 if it needs more than `most`. */
function tabulate(model: Heston, years: number, variance: number, step: number, most: number): number {
  for (let point = 0; point < most; point++) {
    const frequency = point * step;
    const product = frequency * frequency + 0.25;
    logMoment(model, years, 0.5, frequency);
    const size = exp(LOG_MOMENT[0]);
    const black = exp(-0.5 * variance * product);
    const weight = (point === 0 ? step / 2 : step) / (Math.PI * product);
    turn(LOG_MOMENT[1]);
    WEIGHTS[2 * point] = weight * (black - size * TURNED[0]);
    WEIGHTS[2 * point + 1] = -weight * size * TURNED[1];
    if (size + black < 10 * TOLERANCE * frequency) return point + 1;
  }
  return 0;
}

/** The real part of the tabulated Fourier series, by Horner's rule. */
function seriesAt(angle: number, points: number): number {
  turn(angle);
  const cosine = TURNED[0];
  const sine = TURNED[1];
  let real = 0;
  let imaginary = 0;
  for (let point = points - 1; point >= 0; point--) {
    const turned = real * cosine - imaginary * sine + WEIGHTS[2 * point];
    imaginary = real * sine + imaginary * cosine + WEIGHTS[2 * point + 1];
    real = turned;
  }
  return real;
}

/**
 * The time values of many strikes at one expiry, which share the characteristic function. Taking Black's value out
 * removes the poles, so that equal steps can be long: their only error is the value of options a period away.
 */
export function hestonSmile(model: Heston, years: number, moneynesses: Float64Array): Float64Array {
  const variance = meanVariance(model, years);
  const alone = (moneyness: number): number => hestonTimeValue(model, years, moneyness);
  if (model.xi < LEAST_XI || variance === 0) return moneynesses.map(alone);
  const widest = moneynesses.reduce((most, moneyness) => Math.max(most, Math.abs(moneyness)), 0);
  const period = widest + Math.max(tailReach(model, years, variance, 1), tailReach(model, years, variance, -1));
  const step = (2 * Math.PI) / period;
  const points = tabulate(model, years, variance, step, Math.min(MOST_POINTS, POINTS_A_STRIKE * moneynesses.length));
  if (points === 0) return moneynesses.map(alone);
  const deviation = Math.sqrt(variance);
  return moneynesses.map((moneyness) => {
    const correction = exp(0.5 * Math.abs(moneyness)) * seriesAt(step * moneyness, points);
    const share = timeValueShare(moneyness, deviation) + correction;
    return share > SMALLEST_SHARED ? share : alone(moneyness);
  });
}
