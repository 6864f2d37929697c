import { expect, test } from "vitest";
import { exp, logOfOnePlus } from "../../src/engine/math/exp";
import { normalCdf, normalQuantile } from "../../src/engine/math/normal";
import { gaussLegendre } from "../../src/engine/math/quadrature";
import { RandomStream } from "../../src/engine/math/random";
import { findRoot } from "../../src/engine/math/roots";
import { studentWidth } from "../../src/engine/math/student";
import { turn, TURNED } from "../../src/engine/math/turn";
import "../support/matchers.js";

test("the table-driven exp and log agree with the platform's to the last digits", () => {
  for (let x = -45; x < 30; x += 0.0137) expect(exp(x) / Math.exp(x)).toBeWithin(5e-16, 1);
  for (let x = -0.4999; x < 1; x += 0.00037) expect(logOfOnePlus(x) / Math.log1p(x)).toBeWithin(7e-16, 1);
  expect(logOfOnePlus(1e-300)).toBe(1e-300);
});

test("the table-driven cosine and sine agree with the platform's, and a small angle keeps its digits", () => {
  for (let size = 1e-3; size < 1e7; size *= 1.003) {
    for (const angle of [size, -size]) {
      turn(angle);
      expect(TURNED[0]).toBeWithin(4e-16, Math.cos(angle));
      expect(TURNED[1]).toBeWithin(4e-16, Math.sin(angle));
    }
  }
  turn(-1e-300);
  expect([...TURNED]).toEqual([1, -1e-300]);
});

// From mpmath at 40 digits.
test.each([
  [-36, 4.182624065797283e-284],
  [-20, 2.7536241186062337e-89],
  [-8.5, 9.479534822203318e-18],
  [-3.25, 0.000577025042390767],
  [-1, 0.15865525393145705],
  [-0.03125, 0.4875350825656229],
  [0.5, 0.6914624612740131],
  [1.75, 0.9599408431361829],
])("the normal distribution at %d is right to its last digits", (x, probability) => {
  expect(normalCdf(x) / probability).toBeWithin(1e-15, 1);
  expect(normalQuantile(probability)).toBeWithin(1e-14, x);
});

// From mpmath, by inverting the incomplete beta function.
test.each([
  [0.95, 3, 3.1824463053],
  [0.95, 8, 2.3060041352],
  [0.99, 30, 2.7499956536],
  [0.95, 199, 1.9719565443],
  [0.99, 200, 2.6006344362],
  [0.9, 5000, 1.6451584376],
])("Student's interval at %d with %d degrees of freedom is ±%d", (confidence, degrees, width) => {
  expect(studentWidth(confidence, degrees)).toBeWithin(1e-8, width);
});

test("Gauss-Legendre with n points is exact to degree 2n - 1", () => {
  const { points, weights } = gaussLegendre(9);
  expect(points.reduce((sum, x, index) => sum + weights[index] * x ** 17, 0)).toBeWithin(1e-15, 1 / 18);
});

test("a root is found in a few steps where the function is smooth, and still found where it jumps", () => {
  let calls = 0;
  expect(findRoot((x) => (calls++, x ** 3 - 2), { low: 0, atLow: -2, high: 2, atHigh: 6 }, 1e-14)).toBeWithin(
    1e-14,
    Math.cbrt(2),
  );
  expect(calls).toBeLessThan(12);
  expect(findRoot((x) => Math.sign(x - 0.3), { low: 0, atLow: -1, high: 1, atHigh: 1 }, 1e-9)).toBeWithin(1e-9, 0.3);
});

test("the random normals have the normal distribution, tails included, across many blocks", () => {
  const edges = [-4, -3.7, -3, -2, -1, -0.3, 0, 0.3, 1, 2, 3, 3.7, 4, Infinity];
  const counts = edges.map(() => 0);
  const normals = new Float64Array(1024);
  const blocks = 2000;
  for (let block = 0; block < blocks; block++) {
    new RandomStream(1, block).fillNormals(normals);
    for (const normal of normals) counts[edges.findIndex((edge) => normal < edge)]++;
  }
  const expected = edges.map((edge, bin) => blocks * 1024 * (normalCdf(edge) - normalCdf(edges[bin - 1] ?? -Infinity)));
  // Chi-squared with 13 degrees of freedom passes 34.5 once in a thousand.
  expect(counts.reduce((sum, count, bin) => sum + (count - expected[bin]) ** 2 / expected[bin], 0)).toBeLessThan(34.5);
});

test("neighbouring seeds and blocks give unrelated streams", () => {
  const first = (seed, block) => new RandomStream(seed, block).uniform() - 0.5;
  const count = 20_000;
  for (const pairAt of [
    (index) => first(index, 0) * first(index + 1, 0),
    (index) => first(1, index) * first(1, index + 1),
    (index) => first(1, index + 2) * first(index + 2, 1),
  ]) {
    const correlation =
      (12 * Array.from({ length: count }, (_, index) => pairAt(index)).reduce((sum, product) => sum + product)) / count;
    expect(correlation).toBeWithin(4 / Math.sqrt(count), 0);
  }
});
