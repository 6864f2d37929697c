import { describe, expect, test } from "vitest";
import { AT_THE_MONEY, everyday, forAll, rowOf, slopeOf, tableOf, valueOf } from "../../support/options.js";

const NAMES = ["baw", "bjerksund-1993", "bjerksund-2002"];
const CALL = { ...AT_THE_MONEY, type: "call", dividendYield: 0.07 };

describe.each(NAMES)("method=%s", (name) => {
  const method = `method=${name}`;

  test("has its own price's slopes as Greeks", async () => {
    for (const option of [AT_THE_MONEY, CALL, { ...AT_THE_MONEY, rate: 1e-4 }]) {
      const [, delta, gamma, vega, theta, rho] = await rowOf("AMER.GREEKS", option, `${method}; units=raw`);
      const slope = (input, step, formula = "AMER.PRICE", more = "") =>
        slopeOf(formula, option, input, step, method + more);
      expect(delta).toBeWithin(1e-6, await slope("spot", 1e-3));
      expect(gamma).toBeWithin(1e-6, await slope("spot", 1e-2, "AMER.PRICE", "; show=delta"));
      expect(vega).toBeWithin(1e-4, await slope("vol", 1e-5));
      expect(theta).toBeWithin(1e-4, -(await slope("years", 1e-5)));
      expect(rho).toBeWithin(1e-3, await slope("rate", 1e-7));
    }
  });

  test("is the payoff deep in the money, and European where exercise never pays", async () => {
    const deep = await rowOf("AMER.PRICE", { ...AT_THE_MONEY, spot: 60 }, `${method}; show=price,delta,exercise`);
    expect(deep).toEqual([40, -1, true]);
    for (const option of [
      { ...CALL, dividendYield: 0 },
      { ...AT_THE_MONEY, rate: -0.01 },
    ])
      expect(await valueOf("AMER.PRICE", option, method)).toBe(await valueOf("BS.PRICE", option));
  });

  test("stays near the true price at a vol of 0.01%, where the published powers overflow", async () => {
    const quiet = { ...CALL, dividendYield: 0.05, vol: 1e-4 };
    expect((await valueOf("AMER.PRICE", quiet, method)) / (await valueOf("AMER.PRICE", quiet))).toBeWithin(0.01, 1);
  });

  test.each([
    ["cash dividends", { ...CALL, dividends: [[0.5, 2]] }, "", /cash dividends/],
    ["a Bermudan", CALL, "exercise=bermudan; dates=4", /bermudan/],
    ["a curve", { ...CALL, rate: "3m: 4%; 1y: 5%" }, "", /OPT\.RATE/],
    ["two boundaries", { ...AT_THE_MONEY, rate: -0.01, dividendYield: -0.03 }, "", /two exercise boundaries/],
    ["a call exercised for a rate below 0", { ...CALL, rate: -0.02, dividendYield: 0 }, "", /method=grid/],
  ])("refuses %s", async (_, option, more, message) => {
    expect((await valueOf("AMER.PRICE", option, `${method}; ${more}`)).message).toMatch(message);
  });
});

test("Bjerksund and Stensland price a strategy that can be followed, so they are never over the true price", () =>
  forAll(everyday, 100, async (option) => {
    const price = await valueOf("AMER.PRICE", option);
    for (const name of NAMES.slice(1))
      expect(await valueOf("AMER.PRICE", option, `method=${name}`)).toBeLessThan(price + 1e-5);
  }));

test("a trigger that falls to the wrong side of the strike is refused, unless exercise is sure", async () => {
  const drifting = { ...AT_THE_MONEY, years: 5, rate: 0.1, vol: 0.05 };
  for (const name of NAMES.slice(1)) {
    expect((await valueOf("AMER.PRICE", drifting, `method=${name}`)).error).toBe("#N/A");
    expect(await valueOf("AMER.PRICE", { ...drifting, spot: 90 }, `method=${name}`)).toBe(10);
  }
});

test("AMER.COMPARE adds them at its end only when asked", async () => {
  const small = "nodes=20; steps=6; depth=20; paths=200; timeSteps=12";
  const plain = await tableOf("AMER.COMPARE", AT_THE_MONEY, small);
  const longer = await tableOf("AMER.COMPARE", AT_THE_MONEY, `${small}; approximations=yes`);
  expect(longer.slice(0, -3)).toEqual(plain);
  const prices = await Promise.all(NAMES.map((name) => valueOf("AMER.PRICE", AT_THE_MONEY, `method=${name}`)));
  expect(longer.slice(-3).map((row) => row.slice(0, 2))).toEqual(NAMES.map((name, row) => [name, prices[row]]));
});
