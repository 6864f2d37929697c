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

/** Genz's (2004) counts of nodes, by the largest correlation that each serves. */
const [WEAK, MIDDLING, STRONG] = [6, 12, 20].map(gaussLegendre);
const MOST_BY_ANGLE = 0.9;

/** What the correlation adds, as an integral over its angle (Drezner and Wesolowsky 1990). Half-angle tangents spare the sines. */
function addedByAngle(x: number, y: number, correlation: number, apart: number): number {
  const size = Math.abs(correlation);
  const { points, weights } = size < 0.25 ? WEAK : size < 0.7 ? MIDDLING : STRONG;
  const end = correlation / (1 + apart);
  const halfSquares = 0.5 * (x * x + y * y);
  let sum = 0;
  for (let node = 0; node < points.length; node++) {
    const tangent = end * points[node];
    const over = 1 + tangent * tangent;
    const under = (2 - over) * (2 - over);
    const scale = 1 / (over * under);
    sum += weights[node] * under * scale * exp((2 * tangent * x * y - halfSquares * over) * over * over * scale);
  }
  return (end * sum) / Math.PI;
}

/** The chance that two normals are under x and y, within 1e-15; by Owen (1956) if they are close. Their correlation is not ±1. */
export function bivariateCdf(x: number, y: number, correlation: number): number {
  if (x === 0 && y === 0) return 0.25 + Math.asin(correlation) / (2 * Math.PI);
  const apart = Math.sqrt((1 - correlation) * (1 + correlation));
  if (Math.abs(correlation) < MOST_BY_ANGLE)
    return normalCdf(x) * normalCdf(y) + addedByAngle(x, y, correlation, apart);
  const wedges = wedge(x, (y - correlation * x) / apart) + wedge(y, (x - correlation * y) / apart);
  return 0.5 * (normalCdf(x) + normalCdf(y)) - wedges - (x < 0 === y < 0 ? 0 : 0.5);
}
