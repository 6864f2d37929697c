import type { Quadrature } from "../../math/quadrature";

/** The Gauss-Laguerre rule, for integrating exp(-x) times a function from 0 to infinity. */
export function gaussLaguerre(count: number): Quadrature {
  const points = new Float64Array(count);
  const weights = new Float64Array(count);
  for (let index = 0; index < count; index++) {
    // With the roots found so far divided out, Newton's method climbs from just past the last one to the next.
    let x = index === 0 ? 0 : points[index - 1] + 1 / count;
    let slope = 0;
    for (let step = 0; step < 20; step++) {
      let value = 1;
      let before = 0;
      for (let degree = 1; degree <= count; degree++)
        [value, before] = [((2 * degree - 1 - x) * value - (degree - 1) * before) / degree, value];
      slope = x === 0 ? -count : (count * (value - before)) / x;
      const known = points.subarray(0, index).reduce((sum, root) => sum + 1 / (x - root), 0);
      x -= value / (slope - value * known);
    }
    points[index] = x;
    weights[index] = 1 / (x * slope * slope);
  }
  return { points, weights };
}
