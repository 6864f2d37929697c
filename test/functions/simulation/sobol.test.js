import { describe, expect, test } from "vitest";
import { createEvaluator, evaluate } from "../../support/evaluate.js";
import { AT_THE_MONEY, rowOf, tableOf, valueOf } from "../../support/options.js";
import { rootMeanSquare, rowFor, shareOf } from "./support.js";

const CALL = { ...AT_THE_MONEY, type: "call" };
const overSeeds = (count, run) => Promise.all(Array.from({ length: count }, (_, seed) => run(`seed=${seed}`)));

describe.each(["call", "put"].flatMap((type) => [70, 100, 140].map((strike) => ({ ...CALL, type, strike }))))(
  "a $type struck at $strike",
  (option) => {
    test("is within a tenth of a cent on 131,072 paths", async () => {
      const [price, , low, high, paths] = await rowOf("MC.STATS", option, "sampling=sobol; paths=131072");
      expect(paths).toBe(131_072);
      expect(Math.max(high - price, price - low)).toBeLessThan(0.001);
      expect(price).toBeWithin(0.001, await valueOf("BS.PRICE", option));
    });

    test("is held by the 95% interval for at least 93% of 1,000 seeds", async () => {
      const exact = await valueOf("BS.PRICE", option);
      const paths = process.env.SIMULATION_RUNS ? 131_072 : 4096;
      const rows = await overSeeds(1000, (seed) =>
        rowOf("MC.STATS", option, `sampling=sobol; paths=${paths}; ${seed}`),
      );
      const held = shareOf(rows.map(([, , low, high]) => low <= exact && exact <= high));
      expect(held).toBeGreaterThanOrEqual(0.93);
      expect(held).toBeLessThan(0.995);
    });
  },
);

test("the interval still holds the price when it is a few billionths wide", async () => {
  const [price, , , high] = await rowOf("MC.STATS", CALL, `sampling=sobol; paths=${2 ** 25}`);
  expect(high - price).toBeLessThan(1e-8);
  expect(price).toBeWithin(high - price, await valueOf("BS.PRICE", CALL));
});

test("an Asian of 64 fixings has under a quarter of the error of random paths, both with their control", async () => {
  const priced = (options) => rowFor("ASIAN.PRICE", CALL, [CALL.vol, 64], options);
  const [exact] = await priced("");
  const rows = await overSeeds(24, (seed) => priced(`method=mc; sampling=sobol; paths=16384; ${seed}`));
  const [randomError] = await priced("method=mc; paths=16384; show=stderr");
  expect(randomError / rootMeanSquare(rows.map(([price]) => price - exact))).toBeGreaterThan(4);
});

const BASKET = ["call", [[100, 90, 110]], 100, 1, 0.05, [[0.2, 0.3, 0.25]], [[0.4, 0.3, 0.3]], 0.4, 0];
const terms = (...own) => ["call", 100, 100, 1, 0.05, ...own];

test.each([
  ["MC.PRICE", terms(0.2, 0, [[0.5, 2]]), "", "BS.PRICE"],
  ["DIGITAL.PRICE", terms(0.2, 0), "method=mc"],
  ["BARRIER.PRICE", terms(0.2, "DO", 90, 2, 0), "method=mc"],
  ["ASIAN.PRICE", terms(0.2, 200, 0), "method=mc"],
  ["LOOKBACK.PRICE", terms(0.2, 100, 0), "method=mc"],
  ["BASKET.PRICE", BASKET, "method=mc"],
  ["HESTON.PRICE", terms([[0.04, 2, 0.06, 0.3, -0.7]], 0), "method=mc; timeSteps=32"],
  ["MERTON.PRICE", terms([[0.2, 1, -0.1, 0.15]], 0), "method=mc"],
  ["LOCALVOL.PRICE", terms([[0.25, -0.05, 0.03, 0, 0, 0]], 0), "method=mc"],
])("%s has less error than on random paths, and its price within it", async (name, args, options, exactName = name) => {
  const sampled = async (sampling) =>
    (await evaluate(name, [...args, `${options}; paths=16384; show=price,stderr`], { sampling }))[0];
  const [[price, stderr], [, randomError]] = await Promise.all(["sobol", "random"].map(sampled));
  expect(stderr).toBeLessThan(randomError / 1.5);
  expect(price).toBeWithin(4 * stderr, (await evaluate(exactName, args))[0][0]);
});

test.each(["lsm", "interpolated"])("AMER.PRICE with method=%s takes Sobol points", async (method) => {
  const options = "exercise=bermudan; dates=10";
  const sampled = (sampling) =>
    rowOf(
      "AMER.PRICE",
      AT_THE_MONEY,
      `${options}; method=${method}; sampling=${sampling}; paths=32768; show=price,stderr`,
    );
  const [[price, stderr], [, randomError]] = await Promise.all(["sobol", "random"].map(sampled));
  expect(stderr).toBeLessThan(randomError);
  // A learnt rule gives a little away.
  expect(price).toBeWithin(4 * stderr + 0.005, await valueOf("AMER.PRICE", AT_THE_MONEY, options));
});

test("bounds on paths that branch say that they cannot take Sobol points, and the others take them", async () => {
  const bounds = (method) =>
    rowOf("MC.BOUNDS", AT_THE_MONEY, `method=${method}; sampling=sobol; paths=4096; timeSteps=20`);
  for (const method of ["random-tree", "nested"])
    expect((await bounds(method))[0]).toEqual({
      error: "#VALUE!",
      message: expect.stringContaining("sampling=random"),
    });
  expect((await bounds("maximal"))[1]).toBeGreaterThan(await valueOf("AMER.PRICE", AT_THE_MONEY));
});

test("the ends of sample paths, scenarios and hedges are spread more evenly than chance would", async () => {
  const meanOf = (values) => values.reduce((sum, value) => sum + value) / values.length;
  const positions = [
    ["quantity", "type", "spot", "strike", "years", "rate", "vol", "drift"],
    [1, "stock", 100, null, null, 0, 0.2, 0],
  ];
  // Each has a mean of 0.
  const outcomes = {
    "MC.PATHS": async (options) =>
      (await evaluate("MC.PATHS", [100, 1, 0, 0.2, 1024, 8, options])).at(-1).map((end) => end - 100),
    "RISK.PNL": async (options) => (await evaluate("RISK.PNL", [positions, 0.1, null, options])).flat(),
    "HEDGE.SIM": async (options) =>
      (await evaluate("HEDGE.SIM", [...terms(0.2, 0.05, 8, 0), `${options}; hedge=none; show=pnl`])).flat(),
  };
  for (const [name, outcomesFor] of Object.entries(outcomes)) {
    const errorOf = async (sampling) =>
      rootMeanSquare(
        (await overSeeds(8, (seed) => outcomesFor(`paths=1024; sampling=${sampling}; ${seed}`))).map(meanOf),
      );
    expect(await errorOf("sobol"), name).toBeLessThan((await errorOf("random")) / 5);
  }
});

test("the value is the same on any number of workers, and is pinned to its seed", async () => {
  const rows = [];
  for (const workers of [0, 1, 3]) {
    const { evaluate, close } = createEvaluator({ workers });
    const simulated = (name, args, paths) => evaluate(name, args, { sampling: "sobol", paths });
    rows.push([
      await simulated("MC.STATS", terms(0.2), 2_200_000),
      await simulated("ASIAN.PRICE", terms(0.2, 150, 0, "method=mc; show=price,stderr"), 10_000),
    ]);
    close();
  }
  expect(rows.slice(1)).toEqual([rows[0], rows[0]]);
  // Pinned from the code. If these move, so do the numbers in people's workbooks.
  expect(await valueOf("MC.PRICE", CALL, "sampling=sobol; paths=1000; seed=7")).toBeWithin(1e-11, 10.446642160307974);
  expect(rows[0][1][0][0]).toBeWithin(1e-11, 5.793874896671632);
});

test("paths are rounded up by less than a sixteenth, and MC.CONVERGE ends on the same value", async () => {
  const options = "sampling=sobol; paths=100000";
  const [price, stderr, low, high, paths] = await rowOf("MC.STATS", CALL, options);
  expect(paths).toBe(25 * 4096);
  expect((await tableOf("MC.CONVERGE", CALL, options)).at(-1)).toEqual([paths, price, stderr, low, high]);
});
