import { normalQuantile } from "./normal";
import { findRoot } from "./roots";

// From here on the expansion below is within 1e-9 at any usual confidence.
const MANY_DEGREES = 200;

/** The chance that Student's t lies within ±t (Abramowitz and Stegun 26.7.3 and 26.7.4). */
function centralMass(t: number, degrees: number): number {
  const angle = Math.atan(t / Math.sqrt(degrees));
  const cosine = Math.cos(angle);
  const isOdd = degrees % 2 === 1;
  let sum = 0;
  for (let power = isOdd ? 1 : 0, term = cosine ** power; power <= degrees - 2; power += 2) {
    sum += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  return isOdd ? (2 / Math.PI) * (angle + Math.sin(angle) * sum) : Math.sin(angle) * sum;
}

/** How many standard errors either side of a mean make an interval of that confidence. */
export function studentWidth(confidence: number, degrees: number): number {
  if (degrees < MANY_DEGREES) {
    // Searching in the angle keeps the bracket finite.
    const widthAt = (angle: number): number => Math.sqrt(degrees) * Math.tan(angle);
    const bracket = { low: 0, atLow: -confidence, high: Math.PI / 2, atHigh: 1 - confidence };
    return widthAt(findRoot((angle) => centralMass(widthAt(angle), degrees) - confidence, bracket, 1e-14));
  }
  // Abramowitz and Stegun 26.7.5.
  const z = -normalQuantile((1 - confidence) / 2);
  const square = z * z;
  const terms = [
    (square + 1) / 4,
    ((5 * square + 16) * square + 3) / 96,
    (((3 * square + 19) * square + 17) * square - 15) / 384,
    ((((79 * square + 776) * square + 1482) * square - 1920) * square - 945) / 92160,
  ];
  return z * (1 + terms.reduceRight((sum, term) => (sum + term) / degrees, 0));
}
