import fc from "fast-check";
import { expect, test } from "vitest";
import { AT_THE_MONEY, between, everyday } from "../../support/options.js";
import { rowFor, shareOf, STEEP_SURFACE, sweep } from "./support.js";

const model = (...parameters) => fc.tuple(...parameters).map((values) => [[values]]);
const steep = model(
  between(0.18, 0.3),
  between(-2.5, -1),
  between(0, 0.2),
  between(-15, 0),
  between(0, 0.1),
  between(0, 2),
);
const roughHeston = model(
  between(0.02, 0.09),
  between(0.3, 2),
  between(0.02, 0.09),
  between(0.7, 1.5),
  between(-0.95, -0.5),
);
const merton = model(between(0.3, 0.7), between(0.1, 2), between(-0.2, 0), between(0.05, 0.2));
const nearTheMoney = fc
  .tuple(everyday, between(0.5, 1.5))
  .map(([option, years]) => ({ ...option, years, spot: 90 + option.spot / 10 }));

test.each([
  ["a steep local vol", "LOCALVOL.PRICE", steep, "timeSteps=25; accuracy=fast"],
  ["a steep local vol on Sobol points", "LOCALVOL.PRICE", steep, "timeSteps=25; accuracy=fast; sampling=sobol"],
  ["Heston by Euler's step", "HESTON.PRICE", roughHeston, "sde=euler; timeSteps=16"],
  ["Heston by Milstein's step", "HESTON.PRICE", roughHeston, "sde=milstein; timeSteps=16"],
  ["Heston by three of Andersen's steps", "HESTON.PRICE", roughHeston, "timeSteps=3; sampling=sobol"],
  ["Merton by two of Euler's steps", "MERTON.PRICE", merton, "sde=euler; timeSteps=2"],
  [
    "a continuous average of two steps",
    "ASIAN.PRICE",
    between(0.2, 0.6).map((vol) => [vol, "continuous"]),
    "timeSteps=2",
  ],
])("low and high hold the price of %s, where two standard errors do not", async (_, name, models, options) => {
  const draws = await sweep(fc.tuple(nearTheMoney, models), 16, async ([option, own], seed) => {
    const [exact] = await rowFor(name, option, own, options);
    const simulated = `${options}; method=mc; paths=16384; seed=${seed}; show=price,stderr,low,high`;
    const [price, stderr, low, high] = await rowFor(name, option, own, simulated);
    const miss = Math.abs(price - exact);
    return {
      isHeld: low <= exact && exact <= high,
      isNear: miss < 2 * stderr,
      slack: (high - low) / (miss + 4 * stderr),
    };
  });
  expect(shareOf(draws.map(({ isHeld }) => isHeld))).toBeGreaterThan(0.93);
  expect(shareOf(draws.map(({ isNear }) => isNear))).toBeLessThan(0.75);
  // Nor is the interval many times wider than it need be.
  expect(shareOf(draws.map(({ slack }) => slack < 6))).toBeGreaterThan(0.7);
});

test("the wider interval leaves a seed's price and standard error as they were in the first release", async () => {
  const option = { ...AT_THE_MONEY, type: "call", strike: 105, rate: 0.04, dividendYield: 0.012 };
  const priced = (options) => rowFor("LOCALVOL.PRICE", option, [[STEEP_SURFACE]], options);
  const [price, stderr, low] = await priced("method=mc; paths=20000; show=price,stderr,low");
  // Pinned from that release.
  expect([price, stderr]).toEqual([expect.closeTo(7.019212991738365, 11), expect.closeTo(0.014467700035290914, 11)]);
  const [exact] = await priced("accuracy=precise");
  expect(low).toBeLessThan(exact);
  expect(price - 2 * stderr).toBeGreaterThan(exact);
});
