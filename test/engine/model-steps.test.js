import { expect, test } from "vitest";
import { RandomStream } from "../../src/engine/math/random";
import { hestonStep } from "../../src/engine/models/simulation/heston";
import { localVolPaths } from "../../src/engine/models/simulation/local-vol";
import { mertonPaths } from "../../src/engine/models/simulation/merton";
import { evaluate } from "../support/evaluate.js";
import "../support/matchers.js";

const ORDERS = [
  ["euler", 0.5],
  ["milstein", 1],
];
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const paths = (count, steps, options, vol = 0.4) => evaluate("MC.PATHS", [100, 1, 0.1, vol, count, steps, options]);

test("MC.PATHS starts at the spot and ends lognormal, and more paths change none", async () => {
  const rows = await paths(10_000, 3);
  expect(rows.map((row) => row.length)).toEqual([10_000, 10_000, 10_000, 10_000]);
  expect(new Set(rows[0])).toEqual(new Set([100]));
  const logs = rows[3].map((spot) => Math.log(spot / 100));
  expect(mean(logs)).toBeWithin(0.012, 0.1 - 0.08);
  expect(mean(logs.map((log) => (log - 0.02) ** 2))).toBeWithin(0.007, 0.16);
  expect(await paths(2, 3)).toEqual(rows.map((row) => row.slice(0, 2)));
  expect(await paths(2, 3, "seed=2")).not.toEqual(await paths(2, 3));
});

test.each(ORDERS)("MC.PATHS by %s has strong order %d, and weak order 1", async (sde, order) => {
  const errorAt = async (steps) => {
    const [exact, stepped] = [(await paths(500, steps)).at(-1), (await paths(500, steps, `sde=${sde}`)).at(-1)];
    return mean(exact.map((spot, path) => Math.abs(spot - stepped[path])));
  };
  expect(Math.log2((await errorAt(24)) / (await errorAt(384))) / 4).toBeWithin(0.08, order);
  const biasAt = async (steps) => 100 * Math.exp(0.1) - mean((await paths(5000, steps, `sde=${sde}`, 1e-3)).at(-1));
  expect(Math.log2((await biasAt(2)) / (await biasAt(8))) / 2).toBeWithin(0.08, 1);
});

const FINE = 1024;

/** The order at which paths of 8 and 64 steps near one of many steps, all along one Brownian path. */
function strongOrder(finalValue, sde) {
  const stream = new RandomStream(3, 0);
  const errors = [0, 0];
  for (let path = 0; path < 400; path++) {
    const fine = new Float64Array(FINE);
    stream.fillNormals(fine);
    const limit = finalValue("milstein", fine);
    [8, 64].forEach((steps, index) => {
      const each = FINE / steps;
      const coarse = Array.from(
        { length: steps },
        (_, step) => mean(fine.subarray(step * each, (step + 1) * each)) * Math.sqrt(each),
      );
      errors[index] += Math.abs(finalValue(sde, coarse) - limit);
    });
  }
  return Math.log2(errors[0] / errors[1]) / 3;
}

const FINAL_VALUES = {
  "local vol": (sde, normals) =>
    localVolPaths(
      { a: 0.3, b: -0.1, c: 0.02, d: 0, e: 0, f: 0 },
      { years: 1, carry: 0.03 },
      sde,
      normals.length,
    ).growthOf(normals, 0),
  Merton: (sde, normals) =>
    mertonPaths({ vol: 0.3, intensity: 2, jumpMean: -0.1, jumpVol: 0.1 }, 1, sde, normals.length).growthOf(
      [0.3, -1, ...normals],
      0,
    ),
  "Heston's variance"(sde, normals) {
    const step = hestonStep({ kappa: 0.5, theta: 0.09, xi: 0.25, rho: -0.5 }, 1 / normals.length, sde);
    const state = { logGrowth: 0, variance: 0.09, shortfall: 0 };
    for (const normal of normals) step(state, [normal, 0], 0);
    return state.variance;
  },
};

test.each(Object.keys(FINAL_VALUES).flatMap((model) => ORDERS.map((order) => [model, ...order])))(
  "%s by %s has strong order %d",
  (model, sde, order) => expect(strongOrder(FINAL_VALUES[model], sde)).toBeWithin(0.12, order),
);

test.each(["qe", "euler", "milstein"])("Heston's variance by %s reaches 0 and never passes it", (sde) => {
  const step = hestonStep({ kappa: 1, theta: 0.02, xi: 2, rho: -0.9 }, 0.05, sde);
  const normals = new Float64Array(20_000);
  new RandomStream(1, 0).fillNormals(normals);
  const state = { logGrowth: 0, variance: 0.02, shortfall: 0 };
  let least = Infinity;
  for (let at = 0; at < normals.length; at += 2) {
    step(state, normals, at);
    least = Math.min(least, state.variance);
  }
  expect(least).toBeGreaterThanOrEqual(0);
  expect(least).toBeLessThan(1e-15);
  expect(Number.isFinite(state.logGrowth)).toBe(true);
});
