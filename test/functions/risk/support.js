import { expect } from "vitest";
import { RandomStream } from "../../../src/engine/math/random";
import "../../support/matchers.js";

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export function covariance(first, second) {
  const [firstMean, secondMean] = [mean(first), mean(second)];
  return mean(first.map((value, index) => (value - firstMean) * (second[index] - secondMean)));
}

export const stdev = (values) => Math.sqrt(covariance(values, values));

export const columnsOf = (table) => table[0].map((_, column) => table.map((row) => row[column]));

/** Checks that a sample's mean is within four standard errors of a value. */
export const expectMean = (values, expected) =>
  expect(mean(values)).toBeWithin((4 * stdev(values)) / Math.sqrt(values.length), expected);

export const refusal = (error, words) => [[{ error, message: expect.stringMatching(words) }]];

/** Daily returns with a common factor, in which the riskier assets earn more. */
export function sampleReturns(scenarios, assets, seed = 1) {
  const stream = new RandomStream(seed, 0);
  const normals = new Float64Array(assets + 1);
  return Array.from({ length: scenarios }, () => {
    stream.fillNormals(normals);
    return Array.from({ length: assets }, (_, asset) => {
      const risk = asset / assets;
      return 0.0005 + 0.002 * risk + (0.01 + 0.02 * risk) * (0.3 * normals[assets] + normals[asset]);
    });
  });
}
