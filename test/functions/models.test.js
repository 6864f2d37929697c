import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { evaluate } from "../support/evaluate.js";
import { hestonByOde, localVolByTree, mertonByFourier } from "../support/model-references.js";
import { AT_THE_MONEY, between, everyday, forAll, rowOf, valueOf } from "../support/options.js";

const modelRow = async (model, { type, spot, strike, years, rate, dividendYield }, parameters, options = null) =>
  (await evaluate(`${model}.PRICE`, [type, spot, strike, years, rate, [parameters], dividendYield, options]))[0];
const priceOf = async (...call) => (await modelRow(...call))[0];

const GREEKS = "show=price,delta,gamma,vega,theta,rho; units=raw";
const HESTON = [0.04, 2, 0.06, 0.6, -0.7];
const MERTON = [0.2, 1, -0.1, 0.15];
const SURFACE = [0.25, -0.3, 0.03, 0.2, -0.005, 0.04];
// MODEL_RUNS widens the search by hand.
const RUNS = Number(process.env.MODEL_RUNS ?? 12);

describe.each([
  ["HESTON", (vol) => [vol * vol, 2, vol * vol, 0, -0.5], 1e-5],
  ["HESTON", (vol) => [vol * vol, 0, 0, 1e-9, 0.5], 1e-5],
  ["MERTON", (vol) => [vol, 0, -0.1, 0.2], 1e-5],
  ["LOCALVOL", (vol) => [vol, 0, 0, 0, 0, 0], 5e-4],
])("%s with a flat vol", (model, flat, tolerance) => {
  test("has Black-Scholes' price and Greeks", () =>
    forAll(everyday, 6, async (option) => {
      const expected = await rowOf("BS.PRICE", option, GREEKS);
      const row = await modelRow(model, option, flat(option.vol), GREEKS);
      row.forEach((value, column) =>
        expect(value).toBeWithin(tolerance * (0.1 + Math.abs(expected[column])), expected[column]),
      );
    }));

  test("is worth its payoff at expiry", async () => {
    expect(await modelRow(model, { ...AT_THE_MONEY, spot: 90, years: 0 }, flat(0.2), "show=price,delta")).toEqual([
      10, -1,
    ]);
  });
});

test("Heston's price is that of its Riccati equations solved step by step, from a day to thirty years", () => {
  const model = fc.tuple(between(0.01, 0.3), between(0.1, 5), between(0.02, 0.3), between(0, 1.2), between(-0.9, 0.7));
  return forAll(
    fc.tuple(everyday, fc.constantFrom(1 / 365, 0.1, 1, 10, 30), model),
    RUNS,
    async ([terms, years, parameters]) => {
      const option = { ...terms, years, spot: 100 * (terms.spot / 100) ** Math.min(1, Math.sqrt(years)) };
      expect(await priceOf("HESTON", option, parameters, "checks=off")).toBeWithin(
        1e-8,
        hestonByOde(option, parameters),
      );
    },
  );
});

test("a far Heston price keeps its digits", async () => {
  const option = { ...AT_THE_MONEY, strike: 50, years: 0.1 };
  const ratio = (await priceOf("HESTON", option, [0.04, 1, 0.04, 1e-10, 0])) / (await valueOf("BS.PRICE", option));
  expect(ratio).toBeWithin(1e-8, 1);
});

test("Merton's series is the Fourier integral of the model, at any intensity", () =>
  forAll(
    fc.tuple(everyday, between(-2, 11), between(-0.4, 0.3), between(0, 0.4)),
    5 * RUNS,
    async ([option, power, mean, spread]) => {
      const scale = Math.min(1, 10 ** (-power / 2));
      const parameters = [option.vol, 10 ** power, mean * scale, spread * scale];
      expect(await priceOf("MERTON", option, parameters)).toBeWithin(1e-8, mertonByFourier(option, parameters));
    },
  ));

test.each(["european", "american"])("a %s price under local vol is a fine trinomial tree's", (exercise) => {
  const surface = fc.tuple(
    between(0.15, 0.4),
    between(-0.4, 0),
    between(-0.02, 0.05),
    between(-0.2, 0),
    between(0, 0.01),
    between(-0.05, 0),
  );
  return forAll(fc.tuple(everyday, surface), Math.ceil(RUNS / 3), async ([option, parameters]) => {
    const price = await priceOf("LOCALVOL", option, parameters, `exercise=${exercise}`);
    expect(price).toBeWithin(1e-3, localVolByTree(option, parameters, exercise === "american"));
  });
});

test("an American option under a flat local vol is AMER.PRICE's", () =>
  forAll(everyday, RUNS, async (option) => {
    const price = await priceOf("LOCALVOL", option, [option.vol, 0, 0, 0, 0, 0], "exercise=american");
    expect(price).toBeWithin(3e-4, await valueOf("AMER.PRICE", option, "accuracy=precise"));
  }));

test("a local vol below 0 counts as 0", async () => {
  const option = { ...AT_THE_MONEY, strike: 120 };
  expect(await priceOf("LOCALVOL", option, [-0.1, 0, 0, 0, 0, 0])).toBeWithin(1e-12, 120 * Math.exp(-0.05) - 100);
  // 0.3 - 0.6·t is above 0 for half a year, over which its square adds up to 0.015.
  const expected = await valueOf("BS.PRICE", { ...option, vol: Math.sqrt(0.015) });
  expect(await priceOf("LOCALVOL", option, [0.3, 0, -0.6, 0, 0, 0])).toBeWithin(1e-4, expected);
});

describe("method=mc", () => {
  const CALL = { ...AT_THE_MONEY, type: "call", strike: 105, dividendYield: 0.02 };

  test.each([
    ["HESTON", HESTON, "qe"],
    ["HESTON", [0.04, 2, 0.06, 0.3, -0.7], "euler"],
    ["HESTON", [0.04, 2, 0.06, 0.3, -0.7], "milstein"],
    ["HESTON", [0.04, 0.5, 0.04, 1.5, 0.8], "qe"],
    ["HESTON", [0.09, 3, 0.02, 0, -0.9], "qe"],
    ["MERTON", MERTON, "exact"],
    ["MERTON", MERTON, "milstein"],
    ["MERTON", [0.1, 5000, -0.001, 0.003], "exact"],
    ["LOCALVOL", SURFACE, "log-euler"],
    ["LOCALVOL", SURFACE, "euler"],
    ["LOCALVOL", [0.4, 0.2, 0, 1.5, 0, 0], "milstein"],
  ])("%s %j by %s is within four standard errors of the price", async (model, parameters, sde) => {
    const [price, stderr] = await modelRow(
      model,
      CALL,
      parameters,
      `method=mc; sde=${sde}; paths=40000; show=price,stderr`,
    );
    expect(stderr).toBeLessThan(0.12);
    expect(price).toBeWithin(4 * stderr, await priceOf(model, CALL, parameters));
  });

  test.each([
    ["HESTON", HESTON],
    ["MERTON", MERTON],
    ["LOCALVOL", SURFACE],
  ])("%s has its Greeks to within a tenth", async (model, parameters) => {
    const expected = await modelRow(model, CALL, parameters, GREEKS);
    const row = await modelRow(model, CALL, parameters, `method=mc; timeSteps=20; paths=60000; ${GREEKS}`);
    row.forEach((value, column) => expect(value / expected[column]).toBeWithin(0.1, 1));
  });
});

describe("parameters", () => {
  const price = async (parameters, name = "HESTON.PRICE") =>
    (await evaluate(name, ["put", 100, 100, 1, 0.05, parameters]))[0][0];
  const named = ["v0", "kappa", "theta", "xi", "rho"].map((name, index) => [name, HESTON[index]]);

  test("are read from a row, a column, or names and values in any order", async () => {
    const expected = await price([HESTON]);
    const layouts = [
      HESTON.map((value) => [String(value)]),
      [["Name", "Value"], ...named.toReversed(), ["rmse", 0.01], ["quotes", 20], [0, 0]],
      [named.map(([name]) => name.toUpperCase()), HESTON],
      // The value column of a fit's result.
      [...HESTON, 0.01, 20].map((value) => [value]),
    ];
    expect(await Promise.all(layouts.map((layout) => price(layout)))).toEqual(layouts.map(() => expected));
  });

  test.each([
    [[HESTON.slice(1)], /1 row by 4 columns.*v0, kappa/],
    [[HESTON.with(4, -70)], /rho -70 is below -1/],
    [[HESTON.with(0, -0.04)], /v0 -0.04 is below 0/],
    [[[0, 0, 0, 0, 0]], /blank cell/],
    [named.slice(1), /has no v0/],
    [named.with(3, ["intensity", 1]), /"intensity".*another model's fit/],
    [[[20, 1, -0.1, 0.1]], /vol 20 is 2000%/, "MERTON.PRICE"],
  ])("%j are refused", async (parameters, message, name) => {
    expect(await price(parameters, name)).toEqual({ error: "#VALUE!", message: expect.stringMatching(message) });
  });
});
