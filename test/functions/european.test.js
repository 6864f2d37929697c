import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { evaluate } from "../support/evaluate.js";
import {
  AT_THE_MONEY,
  between,
  everyday,
  forAll,
  rowOf,
  slopeOf,
  stretched,
  valueOf,
  withDividends,
} from "../support/options.js";

const priceOf = (option, options) => valueOf("BS.PRICE", option, options);

describe("a European price", () => {
  test("obeys put-call parity", () =>
    forAll(stretched, 300, async (option) => {
      const { spot, strike, years, rate, dividendYield } = option;
      const gap = (await priceOf({ ...option, type: "call" })) - (await priceOf({ ...option, type: "put" }));
      expect(gap).toBeWithin(
        1e-14 * (spot + strike),
        spot * Math.exp(-dividendYield * years) - strike * Math.exp(-rate * years),
      );
    }));

  test("lies within BS.BOUNDS, and reaches them with no vol and with no end of it", () =>
    forAll(stretched, 200, async (option) => {
      const { type, spot, strike, years, rate, dividendYield } = option;
      const [[lower, upper]] = await evaluate("BS.BOUNDS", [type, spot, strike, years, rate, dividendYield]);
      const rounding = 1e-14 * (spot + strike);
      expect(await priceOf(option)).toBeWithin((upper - lower) / 2 + rounding, (upper + lower) / 2);
      expect(await priceOf({ ...option, vol: 0 }, "checks=off")).toBeWithin(rounding, lower);
      expect(await priceOf({ ...option, vol: 1e4 }, "checks=off")).toBeWithin(rounding, upper);
    }));

  test("rises with vol, and a call's with the spot", () =>
    forAll(stretched, 300, async (option) => {
      const call = { ...option, type: "call" };
      expect(await priceOf({ ...option, vol: 1.01 * option.vol })).toBeGreaterThanOrEqual(await priceOf(option));
      expect(await priceOf({ ...call, spot: 1.01 * call.spot })).toBeGreaterThanOrEqual(await priceOf(call));
    }));

  test("is the same number with its Greeks as without", () =>
    forAll(fc.oneof(stretched, withDividends), 200, async (option) => {
      expect(await valueOf("BS.GREEKS", option)).toBe(await priceOf(option));
    }));
});

describe("a European implied vol", () => {
  const wings = fc
    .record({ side: fc.constantFrom(1, -1), years: between(1 / 365, 10), vol: between(0.01, 2), share: between(0, 1) })
    .map(({ side, years, vol, share }) => {
      const strike = 100 * Math.exp(side * share * Math.min(3, 30 * vol * Math.sqrt(years)));
      return { type: side, spot: 100, strike, years, rate: 0, vol };
    });

  test.each(["householder", "newton"])("by %s returns the vol that made the price, far into the wings", (method) =>
    forAll(wings, 1000, async (option) => {
      expect(
        (await valueOf("IMPVOL", { ...option, vol: await priceOf(option) }, `method=${method}`)) / option.vol,
      ).toBeWithin(1e-12, 1);
    }),
  );

  test("exists for any price inside the bounds, and reprices it", () =>
    forAll(fc.tuple(stretched, between(-12, 12)), 500, async ([option, logOdds]) => {
      const { type, spot, strike, years, rate, dividendYield } = option;
      const [[lower, upper]] = await evaluate("BS.BOUNDS", [type, spot, strike, years, rate, dividendYield]);
      const price = lower + (upper - lower) / (1 + 10 ** logOdds);
      const vol = await valueOf("IMPVOL", { ...option, vol: price });
      expect((await priceOf({ ...option, vol }, "checks=off")) / price).toBeWithin(1e-11, 1);
    }));

  test.each(["spot", "escrowed"])("reprices a quote under dividendModel=%s", (model) =>
    forAll(withDividends, 40, async (option) => {
      const options = `dividendModel=${model}`;
      const price = (await priceOf(option, options)) + 0.05;
      expect(
        await priceOf({ ...option, vol: await valueOf("IMPVOL", { ...option, vol: price }, options) }, options),
      ).toBeWithin(1e-8, price);
    }),
  );
});

describe("European Greeks", () => {
  const SLOPES = [
    ["delta", "price", "spot", 1],
    ["gamma", "delta", "spot", 1],
    ["vega", "price", "vol", 1],
    ["theta", "price", "years", -1],
    ["rho", "price", "rate", 1],
    ["phi", "price", "dividendYield", 1],
    ["vanna", "delta", "vol", 1],
    ["volga", "vega", "vol", 1],
    ["charm", "delta", "years", -1],
  ];

  test.each([
    ["no dividends", everyday, "spot"],
    ["a spot that drops", withDividends, "spot"],
    ["escrowed dividends", withDividends, "escrowed"],
  ])("are the price's slopes with %s", (_, arbitrary, model) =>
    forAll(arbitrary, 12, async (option) => {
      for (const [greek, of, input, sign] of SLOPES) {
        const options = (column) => `show=${column}; units=raw; dividendModel=${model}`;
        const slope = sign * (await slopeOf("BS.PRICE", option, input, input === "spot" ? 1e-2 : 1e-4, options(of)));
        expect(await priceOf(option, options(greek)), greek).toBeWithin(2e-4 * (Math.abs(slope) + 0.01), slope);
      }
    }),
  );

  test("at expiry are their limits, and #N/A where the limit is infinite", async () => {
    const expiring = { ...AT_THE_MONEY, years: 0, dividendYield: 0.02 };
    const show = "show=price,delta,gamma,vega,theta,rho,phi,vanna,volga,charm";
    for (const spot of [90, 110]) {
      const nearly = await rowOf("BS.PRICE", { ...expiring, spot, years: 1e-12 }, show);
      (await rowOf("BS.PRICE", { ...expiring, spot }, show)).forEach((value, column) =>
        expect(value).toBeWithin(1e-9, nearly[column]),
      );
    }
    const infinite = { error: "#N/A", message: expect.stringContaining("at the money") };
    expect(await rowOf("BS.GREEKS", expiring)).toEqual([0, -0.5, infinite, 0, infinite, 0]);
  });

  test("of Black-76 hold the forward fixed", async () => {
    const black = async (name, forward, years, rate, vol, options) =>
      (await evaluate(name, ["call", forward, 100, years, rate, vol, options]))[0];
    const [price, delta, , , theta, rho] = await black("BLACK.GREEKS", 105, 2, 0.05, 0.3, "units=raw");
    const slope = async (moved) =>
      ((await black("BLACK.PRICE", ...moved(1e-5)))[0] - (await black("BLACK.PRICE", ...moved(-1e-5)))[0]) / 2e-5;
    expect(delta).toBeWithin(1e-7, await slope((step) => [105 + step, 2, 0.05, 0.3]));
    expect(theta).toBeWithin(1e-7, await slope((step) => [105, 2 - step, 0.05, 0.3]));
    expect(rho).toBeWithin(1e-7, await slope((step) => [105, 2, 0.05 + step, 0.3]));
    expect((await black("BLACK.IMPVOL", 105, 2, 0.05, price))[0]).toBeWithin(1e-14, 0.3);
  });
});

describe("cash dividends", () => {
  test("leave a call and a put in parity, by BS.PARITY", async () => {
    const option = {
      ...AT_THE_MONEY,
      dividendYield: 0.01,
      dividends: [
        [0.25, 2],
        [0.75, 2],
      ],
    };
    for (const model of ["spot", "escrowed"]) {
      const [call, put] = await Promise.all(
        ["call", "put"].map((type) => priceOf({ ...option, type }, `dividendModel=${model}`)),
      );
      const [[gap]] = await evaluate("BS.PARITY", [
        call + 0.25,
        put,
        100,
        100,
        1,
        0.05,
        0.01,
        option.dividends,
        `dividendModel=${model}`,
      ]);
      expect(gap).toBeWithin(1e-10, 0.25);
    }
  });

  test("give the same price by quadrature as on a fine grid", () =>
    forAll(withDividends, 10, async (option) => {
      expect(await priceOf(option)).toBeWithin(
        5e-5,
        await valueOf("AMER.PSOR", option, "exercise=european; nodes=2000; steps=400; width=5"),
      );
    }));

  test("far larger than the spot leave a put its discounted strike and a call nothing, and cannot be escrowed", async () => {
    const option = { ...AT_THE_MONEY, dividends: [[0.5, 1000]] };
    expect(await priceOf(option)).toBeWithin(1e-10, 100 * Math.exp(-0.05));
    expect(await priceOf({ ...option, type: "call" })).toBeWithin(1e-10, 0);
    expect(await valueOf("AMER.PRICE", option)).toBeWithin(1e-3, 100 * Math.exp(-0.025));
    expect(await priceOf(option, "dividendModel=escrowed")).toEqual({
      error: "#VALUE!",
      message: expect.stringContaining("dividendModel=spot"),
    });
  });

  test("that can take the whole spot can make a put cheaper with more vol, and IMPVOL then says so", async () => {
    const option = { ...AT_THE_MONEY, spot: 10, strike: 12, dividends: [[0.5, 8]] };
    const [calm, wild] = await Promise.all([0.1, 0.6].map((vol) => priceOf({ ...option, vol })));
    expect(wild).toBeLessThan(calm);
    expect(await valueOf("IMPVOL", { ...option, vol: wild })).toEqual({
      error: "#N/A",
      message: expect.stringContaining("no single vol"),
    });
  });

  test("may come in any order, and two on one date add up", async () => {
    const shuffled = await priceOf({
      ...AT_THE_MONEY,
      dividends: [
        [0.75, 1],
        [0.25, 2],
        [0.75, 2],
      ],
    });
    expect(shuffled).toBe(
      await priceOf({
        ...AT_THE_MONEY,
        dividends: [
          [0.25, 2],
          [0.75, 3],
        ],
      }),
    );
  });

  test.each([
    ["options in their place", "nodes=400", /looks like options, which go one place later/],
    ["a date as text", [["15 Mar 2027", 2]], /row 1: time/],
    ["a negative amount", [[0.5, -2]], /below 0/],
    ["three columns", [[0.5, 2, 3]], /two columns/],
  ])("refuse %s", async (_, dividends, message) => {
    expect(await priceOf({ ...AT_THE_MONEY, dividends })).toEqual({
      error: "#VALUE!",
      message: expect.stringMatching(message),
    });
  });
});

test("BS.STRIKE takes a put's delta with either sign, and refuses a delta in points or out of reach", async () => {
  const strikeAt = async (type, delta) => (await evaluate("BS.STRIKE", [type, 100, delta, 1, 0.05, 0.2, 0.04]))[0][0];
  expect(
    await valueOf("BS.DELTA", { ...AT_THE_MONEY, dividendYield: 0.04, strike: await strikeAt("put", 0.25) }),
  ).toBeWithin(1e-14, -0.25);
  expect(await strikeAt("put", -0.25)).toBe(await strikeAt("put", 0.25));
  expect(await strikeAt("call", 25)).toEqual({ error: "#VALUE!", message: expect.stringContaining("0.25") });
  expect(await strikeAt("call", 0.98)).toEqual({ error: "#N/A", message: expect.stringContaining("0.9607") });
});
