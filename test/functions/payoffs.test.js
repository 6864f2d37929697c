import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { evaluate } from "../support/evaluate.js";
import { AT_THE_MONEY, between, everyday, forAll, rowOf, stretched, valueOf } from "../support/options.js";

const CALL = { ...AT_THE_MONEY, type: "call", dividendYield: 0.02 };
const GREEKS = "units=raw; show=price,delta,gamma,vega,theta,rho";

/** A payoff as a function of an option and more options, giving its row. `own` lies between the vol and the yield. */
const payoff =
  (name, own = [], options = "") =>
  async ({ type, spot, strike, years, rate, vol, dividendYield }, more = "") =>
    (await evaluate(name, [type, spot, strike, years, rate, vol, ...own, dividendYield, `${options}; ${more}`]))[0];
const digital = (options) => payoff("DIGITAL.PRICE", [], options);
const barrier = (kind, level, rebate = 0, options) => payoff("BARRIER.PRICE", [kind, level, rebate], options);
const asian = (fixings, options) => payoff("ASIAN.PRICE", [fixings], options);
const lookback = (extreme = null) => payoff("LOOKBACK.PRICE", [extreme]);
const basket =
  (weights, correlation, options = "") =>
  async ({ type, spot, strike, years, rate, vol, dividendYield }, more = "") => {
    const [spots, vols] = [
      [spot, 90, 110],
      [vol, 0.3, 0.25],
    ].map((list) => [list.slice(0, weights.length)]);
    const args = [type, spots, strike, years, rate, vols, [weights], correlation, dividendYield, `${options}; ${more}`];
    return (await evaluate("BASKET.PRICE", args))[0];
  };
const priceOf = async (pricer, option, more) => (await pricer(option, more))[0];
const floating = (option) => ({ ...option, strike: "floating" });
const discountOf = ({ rate, years }) => Math.exp(-rate * years);
const evenTimes = (count, years) => Array.from({ length: count }, (_, date) => [((date + 1) * years) / count]);

const NEGATIVE_RATES = { ...CALL, years: 3, rate: -0.05, dividendYield: -0.06, vol: 0.15 };
const RUNNING = "pastFixings=4; pastAverage=96";

describe.each([
  ["a cash digital", digital(), CALL],
  ["an asset digital", digital("pays=asset"), { ...CALL, type: "put" }],
  ["a knock-out with a rebate", barrier("UO", 130, 5), { ...CALL, rate: 0.3 }],
  ["a knock-out's rebate at rates below 0", barrier("DO", 85, 50), NEGATIVE_RATES],
  ["a knock-out a hair from its barrier", barrier("DO", 99.9999, 2), CALL],
  ["a knock-in with a rebate", barrier("DI", 90, 3), { ...CALL, type: "put" }],
  ["a barrier that the drift reaches at a vol of 0.3%", barrier("UO", 103, 1), { ...CALL, vol: 0.003 }],
  ["a knock-out on dates", barrier("DO", 97, 2, "fixings=3"), CALL],
  ["a knock-in on dates", barrier("UI", 110, 2, "fixings=3"), { ...CALL, type: "put" }],
  ["a fresh floating lookback", lookback(), floating(CALL)],
  ["a lookback with the rate equal to the yield", lookback(108), { ...CALL, rate: 0.02 }],
  ["an Asian with a fixing today and none at expiry", asian([[0], [0.3], [0.31], [0.8]]), CALL],
  ["a running Asian", asian(6, RUNNING), NEGATIVE_RATES],
  ["a running Asian with a floating strike", asian(6, RUNNING), floating(CALL)],
  ["a geometric one", asian(6, `${RUNNING}; average=geometric`), floating({ ...CALL, type: "put" })],
  ["a continuous Asian with a floating strike", asian("continuous", "timeSteps=40"), floating(CALL)],
  ["a spread", basket([1, -1], 0.7, "asset=2"), { ...CALL, strike: 5 }],
  ["a spread with a strike below 0", basket([-1, 1], -0.4), { ...CALL, type: "put", strike: -12 }],
  ["a basket of opposites", basket([0.5, 0.5], -1), CALL],
])("%s", (_, pricer, option) => {
  test("has the same price and Greeks by simulation, within the simulation's scatter", async () => {
    const exact = await pricer(option, GREEKS);
    const seeds = [1, 2, 3, 4, 5, 6, 7, 8];
    const runs = await Promise.all(
      seeds.map((seed) => pricer(option, `${GREEKS},stderr; method=mc; paths=6000; seed=${seed}`)),
    );
    for (const [column, value] of exact.entries()) {
      const mean = runs.reduce((sum, run) => sum + run[column], 0) / runs.length;
      const scatter = Math.sqrt(runs.reduce((sum, run) => sum + (run[column] - mean) ** 2, 0) / (runs.length - 1));
      // The price answers to the error that the formula itself reports.
      const stderr = (column === 0 ? runs[0].at(-1) : scatter) / Math.sqrt(runs.length);
      expect(mean, `column ${column}`).toBeWithin(
        4.5 * stderr + (column === 0 ? 0 : 2e-3 * Math.abs(value) + 1e-9),
        value,
      );
    }
  });
});

test.each([
  ["a digital", digital("pays=asset"), CALL],
  ["a knock-out a hair from its barrier", barrier("UO", 100.00001, 2), { ...CALL, type: "put" }],
  ["a knock-in beside its barrier at a low vol", barrier("DI", 99.99, 2), { ...CALL, vol: 0.01 }],
  ["a barrier on 50 dates", barrier("DO", 99, 2, "fixings=50"), CALL],
  ["a lookback at its extreme", lookback(), CALL],
  ["an Asian", asian(12), CALL],
  ["an Asian of 5,000 fixings", asian(5000, "pastFixings=3000; pastAverage=96"), floating(CALL)],
])("the Greeks of %s obey the Black-Scholes equation", async (_, pricer, option) => {
  const { spot, rate, dividendYield, vol } = option;
  const [price, delta, gamma, , theta] = await pricer(option, GREEKS);
  const diffusion = 0.5 * (vol * spot) ** 2 * gamma;
  expect(theta + diffusion + (rate - dividendYield) * spot * delta).toBeWithin(
    1e-4 * Math.abs(diffusion),
    rate * price,
  );
});

test.each([
  ["a digital", digital(), 1],
  ["an asset digital", digital("pays=asset"), 110],
  ["a knock-out", barrier("DO", 90, 3), 10],
  ["a knock-in that never knocked", barrier("DI", 90, 3, "fixings=12"), 3],
  ["a running Asian", asian(1, "pastFixings=3; pastAverage=102"), 4],
  ["a continuous Asian", asian("continuous", "pastYears=1; pastAverage=102"), 2],
  ["a lookback", lookback(125), 25],
  ["a basket", basket([1, 1, -0.5], 0.2), 45],
])("at expiry %s is its payoff by either method, and has its Greeks", async (_, pricer, paid) => {
  for (const method of ["auto", "mc"]) {
    const row = await pricer({ ...CALL, spot: 110, years: 0 }, `${GREEKS}; method=${method}`);
    expect(row[0]).toBeWithin(1e-12, paid);
    expect(row.filter((cell) => typeof cell !== "number")).toEqual([]);
  }
});

test.each([
  ["a knock-out that the drift reaches", barrier("UO", 102, 3), CALL],
  ["one that is seen on a date", barrier("UO", 102, 3, "fixings=4"), CALL],
  ["a knock-in", barrier("UI", 102, 3), CALL],
  ["an Asian", asian(12, RUNNING), floating(CALL)],
  ["a continuous geometric Asian", asian("continuous", "average=geometric"), CALL],
  ["a lookback", lookback(101), CALL],
])("with no vol, %s is the limit of a small one", async (_, pricer, option) => {
  const [price, delta, , , theta] = await pricer({ ...option, vol: 1e-5 }, GREEKS);
  const limit = await pricer({ ...option, vol: 0 }, `${GREEKS}; checks=off`);
  expect(limit).toEqual(
    [price, delta, 0, 0, theta].map((value) => expect.closeTo(value, 4)).concat(expect.any(Number)),
  );
});

describe("digitals", () => {
  test("the asset's, less the strike times the cash one, is the vanilla, Greeks and all", () =>
    forAll(stretched, 30, async (option) => {
      const rows = [
        digital("pays=asset")(option, GREEKS),
        digital()(option, GREEKS),
        rowOf("BS.PRICE", option, GREEKS),
      ];
      const [asset, cash, vanilla] = await Promise.all(rows);
      const side = option.type === "call" ? 1 : -1;
      for (const [column, value] of vanilla.entries())
        expect(side * (asset[column] - option.strike * cash[column])).toBeWithin(1e-10 * option.strike, value);
    }));

  test("on the strike at expiry one pays nothing, and has no delta", async () => {
    expect(await digital()({ ...CALL, years: 0 }, "show=price,delta")).toEqual([
      0,
      expect.objectContaining({ error: "#N/A" }),
    ]);
  });
});

describe("barriers", () => {
  const withLevel = fc.tuple(stretched, fc.constantFrom("D", "U"), between(0.001, 0.5)).map(([option, side, gap]) => ({
    option,
    side,
    level: option.spot * Math.exp(side === "U" ? gap : -gap),
  }));

  test("in and out add up to the vanilla", () =>
    forAll(withLevel, 50, async ({ option, side, level }) => {
      const both =
        (await priceOf(barrier(`${side}I`, level), option)) + (await priceOf(barrier(`${side}O`, level), option));
      expect(both).toBeWithin(1e-11 * option.strike, await valueOf("BS.PRICE", option));
    }));

  test("a knock-out is worth less the more often it is watched", () =>
    forAll(withLevel, 10, async ({ option, side, level }) => {
      const counts = [1, 4, 40, "continuous"];
      const prices = await Promise.all(
        counts.map((count) => priceOf(barrier(`${side}O`, level), option, `fixings=${count}`)),
      );
      for (let index = 1; index < prices.length; index++)
        expect(prices[index]).toBeLessThanOrEqual(prices[index - 1] + 1e-8 * option.strike);
    }));

  test("one watched at expiry alone is a vanilla and a digital", async () => {
    const atBarrier = { ...CALL, strike: 110 };
    const expected = (await valueOf("BS.PRICE", atBarrier)) + 10 * (await priceOf(digital(), atBarrier));
    expect(await priceOf(barrier("UI", 110, 0, "fixings=1"), CALL)).toBeWithin(1e-11, expected);
  });

  test("a driftless walk stays above its start on n dates with chance C(2n, n) / 4ⁿ (Sparre Andersen)", async () => {
    const option = { ...CALL, strike: 1e6, rate: 0, dividendYield: -0.02 };
    for (const count of [2, 10, 1000]) {
      const chance = Array.from({ length: count }, (_, step) => 1 - 0.5 / (step + 1)).reduce(
        (first, next) => first * next,
      );
      expect(await priceOf(barrier("DI", 100 - 1e-11, 1, `fixings=${count}`), option)).toBeWithin(1e-8, chance);
    }
  });

  test("on 2,000 dates it nears the shifted barrier of Broadie, Glasserman and Kou", async () => {
    const shifted = await priceOf(barrier("DO", 90 * Math.exp((-0.5826 * CALL.vol) / Math.sqrt(2000)), 2), CALL);
    expect(await priceOf(barrier("DO", 90, 2, "fixings=2000"), CALL)).toBeWithin(1e-4, shifted);
  });

  test("a spot on the barrier has knocked, by either method", async () => {
    expect(await barrier("Up and Out", 100, 3)(CALL, `${GREEKS}; fixings=4; method=mc`)).toEqual([3, 0, 0, 0, 0, 0]);
    expect(await barrier("di", 100, 3)(CALL, GREEKS)).toEqual(await rowOf("BS.PRICE", CALL, GREEKS));
  });

  test("a simulated price does not change when Greeks are shown beside it", async () => {
    const pricer = barrier("DO", 95, 1, "fixings=4; method=mc; paths=2000");
    expect(await priceOf(pricer, CALL, GREEKS)).toBeWithin(1e-12, await priceOf(pricer, CALL));
  });
});

describe("Asians", () => {
  test.each(["arithmetic", "geometric"])("one %s fixing at expiry is the vanilla", (average) =>
    forAll(stretched, 20, async (option) => {
      const price = await priceOf(asian(1, `average=${average}`), option);
      expect(price).toBeWithin(1e-11 * option.strike, await valueOf("BS.PRICE", option));
    }),
  );

  test("two fixings are a basket of two", () =>
    forAll(stretched, 20, async (option) => {
      const { type, spot, strike, years, rate, vol, dividendYield } = option;
      const spots = [[spot * Math.exp((-(rate - dividendYield) * years) / 2), spot]];
      const args = [
        type,
        spots,
        strike,
        years,
        rate,
        [[vol * Math.SQRT1_2, vol]],
        [[0.5, 0.5]],
        Math.SQRT1_2,
        dividendYield,
      ];
      expect(await priceOf(asian(2), option)).toBeWithin(1e-10 * strike, (await evaluate("BASKET.PRICE", args))[0][0]);
    }));

  test("a count of fixings is the list of their times", () =>
    forAll(fc.tuple(everyday, fc.boolean()), 4, async ([drawn, floats]) => {
      const option = floats ? floating(drawn) : drawn;
      const listed = await priceOf(asian(evenTimes(130, option.years), RUNNING), option);
      expect(await priceOf(asian(130, RUNNING), option)).toBeWithin(1e-7, listed);
    }));

  test.each(["arithmetic", "geometric"])("many %s fixings tend to the continuous average", async (average) => {
    const many = await priceOf(asian(20_000, `average=${average}; pastFixings=10000; pastAverage=97`), CALL);
    expect(await priceOf(asian("continuous", `average=${average}; pastYears=0.5; pastAverage=97`), CALL)).toBeWithin(
      2e-4,
      many,
    );
  });

  test("a call whose past has passed the strike is a forward", async () => {
    const forward = (3 * 150 + CALL.spot * Math.exp(0.03)) / 4;
    const pricer = asian(1, "pastFixings=3; pastAverage=150");
    expect(await priceOf(pricer, CALL)).toBeWithin(1e-11, discountOf(CALL) * (forward - 100));
    expect(await priceOf(pricer, CALL, "method=mc")).toBeWithin(1e-6, discountOf(CALL) * (forward - 100));
  });

  test("with every fixing past, the payoff is sure or the strike is known", async () => {
    expect(await priceOf(asian(0, RUNNING), { ...CALL, type: "put" })).toBeWithin(1e-12, 4 * discountOf(CALL));
    expect(await asian(0, RUNNING)(floating(CALL), GREEKS)).toEqual(
      await rowOf("BS.PRICE", { ...CALL, strike: 96 }, GREEKS),
    );
  });

  test("blank cells under the times, which Excel sends as 0, are not fixings", async () => {
    expect(await asian([[0.5], [1], [0], [null]])(CALL)).toEqual(await asian(2)(CALL));
  });

  test("the geometric control cuts the error more than tenfold", async () => {
    const errorWith = (control) => priceOf(asian(12), CALL, `method=mc; paths=4000; show=stderr; control=${control}`);
    expect(10 * (await errorWith("yes"))).toBeLessThan(await errorWith("no"));
  });
});

test("a lookback is smooth as the rate passes the yield", async () => {
  for (const gap of [1e-13, 1e-8, 1e-5]) {
    const at = (shift) => priceOf(lookback(93), floating({ ...CALL, rate: 0.02 + shift }));
    expect(((await at(gap)) + (await at(-gap))) / 2).toBeWithin(1e-12 + 100 * gap * gap, await at(0));
  }
});

describe("baskets", () => {
  test("three assets that move as one are a vanilla, though their matrix is singular", async () => {
    const ones = [1, 1, 1];
    const args = [
      "call",
      [[50, 30, 20]],
      100,
      1,
      0.05,
      [[0.2, 0.2, 0.2]],
      [ones],
      [ones, ones, ones],
      0.02,
      "show=price,stderr",
    ];
    const [[price, stderr]] = await evaluate("BASKET.PRICE", args);
    expect(price).toBeWithin(4 * stderr, await valueOf("BS.PRICE", CALL));
  });

  test("a third asset of no weight leaves the price of two", async () => {
    const matrix = [
      [1, -0.3, 0.8],
      [-0.3, 1, 0.1],
      [0.8, 0.1, 1],
    ];
    const [price, stderr] = await basket([0.6, 0.5, 0], matrix)(CALL, "show=price,stderr");
    expect(price).toBeWithin(4 * stderr, await priceOf(basket([0.6, 0.5], -0.3), CALL));
  });

  test("a spread struck next to 0 is Margrabe's exchange, at any correlation", async () => {
    for (const correlation of [-1, -0.5, 0, 0.9999, 1]) {
      const spread = (strike) => priceOf(basket([1, -1], correlation), { ...CALL, strike });
      expect(await spread(1e-11)).toBeWithin(1e-10, await spread(0));
    }
  });

  test("a simulated spread's interval holds the price 19 times in 20, at a high vol too", async () => {
    const args = ["call", [[192, 80]], 100, 3.6, 0.02, [[1.15, 0.7]], [[1, -0.5]], -1, 0.02];
    const [[exact]] = await evaluate("BASKET.PRICE", args);
    const intervals = await Promise.all(
      Array.from({ length: 60 }, (_, seed) =>
        evaluate("BASKET.PRICE", [...args, `method=mc; paths=40000; seed=${seed}; show=low,high`]),
      ),
    );
    // Three misses are expected, and more than nine come once in a thousand.
    expect(intervals.filter(([[low, high]]) => !(low < exact && exact < high)).length).toBeLessThanOrEqual(9);
  });

  test("the assets' own deltas and vegas add up to those of all together", async () => {
    const greeks = (options) => basket([1, -1], 0.5)({ ...CALL, strike: 5 }, `show=delta,vega; ${options}`);
    const [all, first, second] = await Promise.all(["", "asset=1", "asset=2"].map(greeks));
    expect(all).toEqual(first.map((value, column) => expect.closeTo(value + second[column], 6)));
  });
});

test.each([
  [barrier("sideways", 90), CALL, /kind "sideways".*down-and-out/],
  [barrier("DO", 0), CALL, /barrier 0 must be above 0/],
  [barrier("DO", 90, -1), CALL, /rebate -1 is below 0/],
  [barrier("DO", 90, 0, "fixings=2.5"), CALL, /fixings "2.5"/],
  [asian(0), CALL, /fixings 0 is not a whole number/],
  [asian("weekly"), CALL, /fixings "weekly"/],
  [asian(1e6), CALL, /limit is 20,000/],
  [asian([[0.5], [46]]), CALL, /46, after the expiry/],
  [asian([[-0.1], [1]]), CALL, /-0.1, which is past.*pastFixings/],
  [asian([[1], [0.5], [0]]), CALL, /could be today or a blank/],
  [asian(12, "pastFixings=3"), CALL, /needs pastAverage/],
  [asian(12, "pastAverage=99"), CALL, /needs pastFixings/],
  [asian("continuous", RUNNING), CALL, /Use pastYears/],
  [asian(12), { ...CALL, strike: "flaoting" }, /strike "flaoting".*"floating"/],
  [lookback(90), CALL, /extreme 90 is under the spot 100.*high/],
  [basket([1, 1], 0.5), { ...CALL, vol: 20 }, /vols item 1.* 20/],
  [basket([1, 1], 0.5), { ...CALL, strike: 0 }, /strike 0 must be above 0/],
  [basket([1, 1, 1, 1], 0.5), CALL, /weights lists 4 but spots lists 3/],
  [
    basket(
      [1, 1, 1],
      [
        [1, 0.5],
        [0.5, 1],
      ],
    ),
    CALL,
    /correlation is 2 by 2/,
  ],
  [basket([1, 1], 0.5, "asset=3"), CALL, /asset 3 is not in a basket of 2/],
])("bad input %# is refused with the reason", async (pricer, option, reason) => {
  expect(await pricer(option)).toEqual([{ error: "#VALUE!", message: expect.stringMatching(reason) }]);
});

test("a price that is not simulated has no standard error, and says how to get one", async () => {
  const [price, stderr] = await digital()(CALL, "show=price,stderr");
  expect([typeof price, stderr.error, stderr.message]).toEqual([
    "number",
    "#N/A",
    expect.stringContaining("method=mc"),
  ]);
});

test("a simulation that cannot reach the paths that hold the value gives no number", async () => {
  const price = await priceOf(lookback(), { ...CALL, vol: 1.5, years: 10 }, "method=mc");
  expect(price).toEqual({ error: "#N/A", message: expect.stringContaining("too rare") });
});
