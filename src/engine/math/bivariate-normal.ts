import { exp } from "./exp";
import { normalCdf } from "./normal";
import { gaussLegendre } from "./quadrature";

const { points: POINTS, weights: WEIGHTS } = gaussLegendre(13);

/** Owen's T(h, k / h) for 0 ≤ k ≤ h, where its integrand is smooth. */
function narrowWedge(h: number, k: number): number {
  const slope = k / h;
  let sum = 0;
  for (let node = 0; node < POINTS.length; node++) {
    const stretch = 1 + (slope * POINTS[node]) ** 2;
    sum += (WEIGHTS[node] * exp(-0.5 * h * h * stretch)) / stretch;
  }
  return (slope * sum) / (2 * Math.PI);
}

/** Owen's T(h, k / h): the chance of a normal pair beyond h, between the axis and the ray through (h, k). */
function wedge(h: number, k: number): number {
  const sign = h < 0 === k < 0 ? 1 : -1;
  const across = Math.abs(h);
  const up = Math.abs(k);
  if (up <= across) return sign * narrowWedge(across, up);
  const acrossTail = normalCdf(-across);
  const upTail = normalCdf(-up);
  return sign * (0.5 * (acrossTail + upTail) - acrossTail * upTail - narrowWedge(up, across));
}

/** The chance that two normals are under x and y (Owen 1956), within 1e-15. Their correlation is not ±1. */
export function bivariateCdf(x: number, y: number, correlation: number): number {
  if (x === 0 && y === 0) return 0.25 + Math.asin(correlation) / (2 * Math.PI);
  const apart = Math.sqrt((1 - correlation) * (1 + correlation));
  const wedges = wedge(x, (y - correlation * x) / apart) + wedge(y, (x - correlation * y) / apart);
  return 0.5 * (normalCdf(x) + normalCdf(y)) - wedges - (x < 0 === y < 0 ? 0 : 0.5);
}
