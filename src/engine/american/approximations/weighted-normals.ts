// Normal probabilities times a weight that is given by its log. At a low vol Bjerksund and Stensland's weights pass
// 1e16 against tails as small, so the two are joined before either is formed.
import { exp } from "../../math/exp";
import { millsRatio, normalCdf, SQRT_TWO_PI } from "../../math/normal";
import { gaussLegendre } from "../../math/quadrature";

export const weightedCdf = (logWeight: number, x: number): number =>
  x < 0 ? (exp(logWeight - 0.5 * x * x) * millsRatio(-x)) / SQRT_TWO_PI : exp(logWeight) * normalCdf(x);

/** For each node of the integral over the correlation's angle: its weight, and the factors of x² + y² and of x·y. */
function angleRule(correlation: number, count: number): Float64Array {
  const { points, weights } = gaussLegendre(count);
  const angle = Math.asin(correlation);
  const rule = new Float64Array(3 * count);
  for (let node = 0; node < count; node++) {
    const sine = Math.sin(angle * points[node]);
    const stretch = 1 / (1 - sine * sine);
    rule.set([(angle * weights[node]) / (2 * Math.PI), -0.5 * stretch, sine * stretch], 3 * node);
  }
  return rule;
}

/** Further out than this the integrand is a narrow peak, which takes the finer rule. */
const NEAR = 5;

/** The chance that two normals with that correlation, or `sign` times it, are under x and y (Drezner and Wesolowsky 1990). */
export function weightedPairCdf(correlation: number) {
  const [coarse, fine] = [16, 64].map((count) => angleRule(correlation, count));
  return (logWeight: number, x: number, y: number, sign: 1 | -1): number => {
    const far = Math.max(Math.abs(x), Math.abs(y));
    const rule = far > NEAR && logWeight > NEAR ? fine : coarse;
    const squares = x * x + y * y;
    const product = sign * x * y;
    let sum = 0;
    // The integrand is at most the density of the further of the two.
    if (logWeight - 0.5 * far * far > -40) {
      for (let at = 0; at < rule.length; at += 3)
        sum += rule[at] * exp(logWeight + rule[at + 1] * squares + rule[at + 2] * product);
    }
    return weightedCdf(logWeight, Math.min(x, y)) * normalCdf(Math.max(x, y)) + sign * sum;
  };
}
