// Prices and Greeks against independent integrals are in fixtures/cases/baskets.jsonl.
import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluate } from "../../support/evaluate.js";
import { AT_THE_MONEY, between, everyday, valueOf } from "../../support/options.js";
import { sweep } from "./support.js";

const basketRow = async (
  { type, spots, strike, years, rate, vols, weights, correlation, dividendYield = 0 },
  options,
) =>
  (
    await evaluate("BASKET.PRICE", [
      type,
      [spots],
      strike,
      years,
      rate,
      [vols],
      [weights],
      correlation,
      dividendYield,
      options,
    ])
  )[0];
const priceOf = async (basket, options = "") => (await basketRow(basket, options))[0];

const asset = fc.tuple(between(80, 120), between(0.1, 0.5), between(0, 1.5), between(-1, 1), between(-1, 1));

/** Correlations from three factors, so that no one of them explains all. */
const baskets = (fewest, most) =>
  fc.tuple(everyday, fc.array(asset, { minLength: fewest, maxLength: most, size: "max" })).map(([option, assets]) => {
    const loadings = assets.map(([, , ...raw]) => raw.map((loading) => loading / Math.hypot(...raw, 0.7)));
    const product = (one, other) => one.reduce((sum, loading, factor) => sum + loading * other[factor], 0);
    return {
      ...option,
      spots: assets.map(([spot]) => spot),
      vols: assets.map(([, vol]) => vol),
      weights: assets.map(() => 1),
      correlation: loadings.map((one) => loadings.map((other) => (one === other ? 1 : product(one, other)))),
    };
  });

test.each([
  ["sum", (size) => () => 1 / size],
  ["sum", () => (_, index) => (index === 0 ? 2 : (-1) ** index / 2)],
  ["best", () => () => 1],
  ["worst", () => () => 1],
])("the %s of three to ten assets is within 1e-4 of its size of a plain simulation", (combine, weighing) =>
  sweep(baskets(3, 10), 2, async (drawn, seed) => {
    const basket = { ...drawn, weights: drawn.spots.map(weighing(drawn.spots.length)) };
    const simulation = `method=mc; sampling=sobol; paths=${2 ** 18}; seed=${seed}; show=price,stderr`;
    const [simulated, stderr] = await basketRow(basket, `combine=${combine}; ${simulation}`);
    const price = await priceOf(basket, `combine=${combine}`);
    expect(stderr).toBeLessThan(0.01);
    expect(price).toBeWithin(Math.hypot(0.01, 3 * stderr), simulated);
  }),
);

test("the best and the worst of two add up to the two vanillas", () =>
  sweep(baskets(2, 2), 20, async (basket) => {
    const vanilla = (index) => valueOf("BS.PRICE", { ...basket, spot: basket.spots[index], vol: basket.vols[index] });
    const both = (await priceOf(basket, "combine=best")) + (await priceOf(basket, "combine=worst"));
    expect(both).toBeWithin(1e-10, (await vanilla(0)) + (await vanilla(1)));
  }));

const THREE = { ...AT_THE_MONEY, spots: [100, 95, 105], vols: [0.2, 0.3, 0.25], weights: [1, 1, 1], correlation: 0.5 };

test.each(["call", "put"])(
  "a %s on the best of three follows from the worsts, by inclusion and exclusion",
  async (type) => {
    const worstOf = (held) => {
      const [spots, vols, weights] = [THREE.spots, THREE.vols, THREE.weights].map((list) => held.map((at) => list[at]));
      return priceOf({ ...THREE, type, spots, vols, weights }, "combine=worst");
    };
    let sum = 0;
    for (const held of [[0], [1], [2], [0, 1], [0, 2], [1, 2], [0, 1, 2]])
      sum -= (-1) ** held.length * (await worstOf(held));
    expect(await priceOf({ ...THREE, type }, "combine=best")).toBeWithin(0.005, sum);
  },
);

test("a best or a worst stays right where assets move as one, or one stands still", async () => {
  const asOne = { ...THREE, vols: [0.2, 0.2, 0.2], correlation: 1 };
  expect(await priceOf(asOne, "combine=best")).toBeWithin(
    1e-6,
    await valueOf("BS.PRICE", { ...AT_THE_MONEY, spot: 105 }),
  );
  expect(await priceOf(asOne, "combine=worst")).toBeWithin(
    1e-6,
    await valueOf("BS.PRICE", { ...AT_THE_MONEY, spot: 95 }),
  );
  // A call on the best of two and a sure 110 pays 10 and a call on the two struck at 110.
  const two = { ...THREE, type: "call", rate: 0, spots: [100, 95], vols: [0.2, 0.3], weights: [1, 1] };
  const withCash = { ...two, spots: [100, 95, 110], vols: [0.2, 0.3, 0], weights: [1, 1, 1] };
  expect(await priceOf(withCash, "combine=best; checks=off")).toBeWithin(
    0.005,
    10 + (await priceOf({ ...two, strike: 110 }, "combine=best")),
  );
});

test.each(["sum", "best", "worst"])(
  "the %s of three has a smooth gamma, whatever is shown beside it",
  async (combine) => {
    const at = (spot, show) =>
      basketRow(
        { ...THREE, strike: combine === "sum" ? 300 : 100, spots: THREE.spots.with(0, spot) },
        `combine=${combine}; asset=1; show=${show}`,
      );
    const gammas = (await Promise.all([98, 99, 100, 101, 102].map((spot) => at(spot, "gamma")))).flat();
    for (const index of [1, 2, 3])
      expect(gammas[index]).toBeWithin(
        1e-5 + 0.005 * Math.abs(gammas[index]),
        (gammas[index - 1] + gammas[index + 1]) / 2,
      );
    expect((await at(100, "rho,gamma,delta"))[1]).toBe(gammas[2]);
  },
);

test("a basket's price ignores the seed and the paths, and spare cells that come as zeros", async () => {
  const spare = Object.fromEntries(["spots", "vols", "weights"].map((list) => [list, [...THREE[list], 0, 0]]));
  expect(await priceOf({ ...THREE, ...spare }, "combine=worst; seed=9; paths=100")).toBe(
    await priceOf(THREE, "combine=worst"),
  );
});

test("a best or a worst refuses a weight that is not above 0", async () => {
  expect(await priceOf({ ...THREE, weights: [1, -1, 1] }, "combine=best")).toEqual({
    error: "#VALUE!",
    message: expect.stringMatching(/weights item 2 is -1.*above 0/),
  });
});
