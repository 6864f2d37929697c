import { expect, test } from "vitest";
import { correlationFactor } from "../../src/engine/math/correlation";
import { RandomStream } from "../../src/engine/math/random";
import { correlation, loadingsOf } from "../../src/functions/arguments/correlation";

const dot = (first, second) => first.reduce((sum, entry, index) => sum + entry * second[index], 0);
const productOf = (rows) => rows.map((row) => rows.map((other) => dot(row, other)));
const largestGap = (first, second) => Math.max(...first.flat().map((entry, at) => Math.abs(entry - second.flat()[at])));
const read = (range, assets = range.length) => productOf(loadingsOf(correlation.readRange(range), assets, "spots"));

test.each([
  [1, 1],
  [5, 5],
  [5, 1],
  [12, 3],
  [30, 29],
])("the loadings of %i assets driven by %i factors give back their correlations", (assets, factors) => {
  const stream = new RandomStream(assets, factors);
  const directions = Array.from({ length: assets }, () => {
    const direction = new Float64Array(factors);
    stream.fillNormals(direction);
    return direction.map((entry) => entry / Math.hypot(...direction));
  });
  const matrix = productOf(directions);
  const loadings = correlationFactor(matrix);
  expect(loadings[0]).toHaveLength(factors);
  expect(largestGap(productOf(loadings), matrix)).toBeLessThan(1e-12);
});

// prettier-ignore
test.each([
  [[[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]], /assets 1, 2 and 3 contradict/],
  [[[1, 1, 1], [1, 1, 0.5], [1, 0.5, 1]], /assets 1, 2 and 3 contradict/],
  [[[1, 0.5], [0.4, 1]], /0.5 in row 1, column 2 but 0.4 in row 2, column 1/],
  [[[0.04, 0.01], [0.01, 0.09]], /diagonal must be 1/],
  [[[1, 60], [60, 1]], /60 in row 1, column 2. Use numbers from -1 to 1/],
  [[[1, 0.5, 0], [0.5, 1, 0]], /2 rows by 3 columns/],
])("%j is refused with the reason", (matrix, reason) => {
  expect(() => read(matrix)).toThrow(reason);
});

// prettier-ignore
test("one triangle, or one number, stands for the whole matrix", () => {
  const whole = [[1, -0.5, -0.5], [-0.5, 1, -0.5], [-0.5, -0.5, 1]];
  expect(largestGap(read([[1, 0, 0], [-0.5, 1, 0], [-0.5, -0.5, 1]]), whole)).toBeLessThan(1e-12);
  expect(largestGap(read([[1, -0.5, -0.5], [null, 1, -0.5], [null, null, 1]]), whole)).toBeLessThan(1e-12);
  expect(largestGap(read([["-50%"]], 3), whole)).toBeLessThan(1e-12);
  expect(() => read([[-0.5]], 4)).toThrow(/impossible for every pair of 4 spots/);
});
