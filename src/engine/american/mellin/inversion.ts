import { exp } from "../../math/exp";
import { SQRT_TWO_PI } from "../../math/normal";
import { gaussLaguerre } from "./laguerre";

const { points: POINTS, weights: WEIGHTS } = gaussLaguerre(16);
/** How far the contour stays from the pole at least, in units of 1 / deviation. It gives the least error: 1e-10. */
const CLEARANCE = 5;

/**
 * The inverse Mellin transform (1 / 2πi) ∫ exp(z·mean + z²·deviation² / 2) dz / z, along a contour right of the pole at
 * 0. Writing 1 / z as ∫ exp(-z·w) dw turns it into an integral over w > 0 with the weight exp(-c·w), where c is the
 * contour's place, for Gauss-Laguerre quadrature (Frontczak and Schöbel; Maswera 2017, 4.2.2). The paper leaves c free.
 * Here it is set so that the weight matches the integrand's decay, on whichever side of the pole that is.
 */
export function invertPole(mean: number, deviation: number): number {
  const distance = Math.abs(mean) / deviation;
  const contour = distance + CLEARANCE;
  let sum = 0;
  for (let index = 0; distance < 9 && index < POINTS.length; index++) {
    const shifted = distance + POINTS[index] / contour;
    sum += WEIGHTS[index] * exp(POINTS[index] - 0.5 * shifted * shifted);
  }
  const integral = sum / (contour * SQRT_TWO_PI);
  // Crossing the pole picks up its residue.
  return mean > 0 ? 1 - integral : integral;
}
