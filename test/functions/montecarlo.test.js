import { describe, expect, test } from "vitest";
import { createEvaluator } from "../support/evaluate.js";
import { AT_THE_MONEY, rowOf, tableOf, valueOf } from "../support/options.js";

const CALL = { ...AT_THE_MONEY, type: "call" };
const REDUCTIONS = ["no", "yes"].flatMap((antithetic) =>
  ["no", "yes"].map((control) => `antithetic=${antithetic}; control=${control}`),
);
const overSeeds = (count, name, option, options) =>
  Promise.all(Array.from({ length: count }, (_, seed) => rowOf(name, option, `${options}; seed=${seed}`)));

async function coverage(option, options, seeds) {
  const truth = await valueOf("BS.PRICE", option);
  return (
    (await overSeeds(seeds, "MC.STATS", option, options)).filter(([, , low, high]) => low <= truth && truth <= high)
      .length / seeds
  );
}

test("a seed gives the stream that it gave in the first release", async () => {
  // Pinned from the code. If these move, so do the numbers in people's workbooks.
  expect(await valueOf("MC.PRICE", CALL)).toBeWithin(1e-11, 10.450900426848598);
  expect(await valueOf("MC.PRICE", CALL, "seed=4000000000; paths=5001; antithetic=no; control=no")).toBeWithin(
    1e-11,
    10.517975271355223,
  );
  expect(await valueOf("MC.PRICE", { ...CALL, dividends: [[0.5, 2]] }, "seed=7")).toBeWithin(1e-11, 9.339704244426983);
});

test("a simulation split over workers gives the same value on any number of them", async () => {
  const tables = [];
  for (const workers of [0, 1, 3]) {
    const { evaluate, close } = createEvaluator({ workers });
    tables.push(await evaluate("MC.STATS", ["call", 100, 100, 1, 0.05, 0.2], { paths: 5_000_000 }));
    close();
  }
  expect(tables[0][0][0]).toBeWithin(4 * tables[0][0][1], 10.450583572185568);
  expect(tables.slice(1)).toEqual([tables[0], tables[0]]);
});

describe("the confidence interval", () => {
  // Three standard errors of a share of 95% in 2,000 seeds are 1.5%.
  test.each(REDUCTIONS)("holds the true price 19 times in 20 with %s", async (reduction) => {
    expect(await coverage(CALL, `${reduction}; paths=20000`, 2000)).toBeWithin(0.015, 0.95);
  });

  test("follows confidence=", async () => {
    expect(await coverage(AT_THE_MONEY, "paths=10000; confidence=80%", 2000)).toBeWithin(0.027, 0.8);
  });

  test.each([
    ["far out of the money", 220],
    ["deep in the money", 48],
  ])("still holds the price %s, where few paths cross the strike or none", async (_, strike) => {
    expect(await coverage({ ...CALL, strike }, "paths=10000", 500)).toBeGreaterThan(0.92);
  });

  test("is narrowed by each kind of variance reduction", async () => {
    const [plain, control, antithetic, both] = await Promise.all(
      REDUCTIONS.map((reduction) => valueOf("MC.PRICE", CALL, `${reduction}; show=stderr`)),
    );
    // The call's discounted payoff has a standard deviation of 14.72.
    expect(plain).toBeWithin(5e-4, 14.72 / Math.sqrt(100_000));
    expect(Math.max(control, antithetic)).toBeLessThan(0.75 * plain);
    expect(both).toBeLessThan(0.75 * Math.min(control, antithetic));
  });
});

test("a call whose value lies in paths too rare to draw is refused, unless the control stands in for them", async () => {
  const wild = { ...CALL, vol: 1.5, years: 10 };
  expect(await valueOf("MC.PRICE", wild, "control=no")).toEqual({
    error: "#N/A",
    message: expect.stringContaining("control=yes"),
  });
  const [price, stderr] = await rowOf("MC.STATS", wild);
  expect(price).toBeWithin(4 * stderr, await valueOf("BS.PRICE", wild));
});

describe.each(["bump", "pathwise", "likelihood"])("Greeks by estimator=%s", (estimator) => {
  const paying = {
    ...AT_THE_MONEY,
    dividendYield: 0.01,
    dividends: [
      [0.3, 4],
      [1, 2],
    ],
  };

  test.each([
    ["a call", CALL, "spot"],
    ["a put on a spot that drops", paying, "spot"],
    ["a put with escrowed dividends", paying, "escrowed"],
  ])("average to the exact ones for %s", async (_, option, model) => {
    const exact = await rowOf("BS.GREEKS", option, `dividendModel=${model}`);
    const rows = await overSeeds(
      20,
      "MC.GREEKS",
      option,
      `estimator=${estimator}; dividendModel=${model}; paths=50000`,
    );
    for (const [column, truth] of exact.entries()) {
      const mean = rows.reduce((sum, row) => sum + row[column], 0) / rows.length;
      const stderr = Math.sqrt(rows.reduce((sum, row) => sum + (row[column] - mean) ** 2, 0) / 19 / 20);
      expect(stderr / Math.abs(truth)).toBeLessThan(0.05);
      expect(mean, `column ${column}`).toBeWithin(4 * stderr, truth);
    }
  });

  test("leave the price as it is", async () => {
    expect(await valueOf("MC.GREEKS", CALL, `estimator=${estimator}`)).toBeWithin(
      1e-12,
      await valueOf("MC.PRICE", CALL),
    );
  });
});

test("MC.CONVERGE doubles the paths up to the number set, and four times the paths halve the error", async () => {
  const rows = await tableOf("MC.CONVERGE", CALL, "paths=102400");
  expect(rows.map(([paths]) => paths)).toEqual(Array.from({ length: 11 }, (_, row) => 100 * 2 ** row));
  expect(rows.at(-3)[2] / rows.at(-1)[2]).toBeWithin(0.15, 2);
  expect(rows.at(-1).slice(1)).toEqual((await rowOf("MC.STATS", CALL, "paths=102400")).slice(0, 4));
});
