import { describe, expect, test } from "vitest";
import { createEvaluator, evaluate } from "../../support/evaluate.js";
import { AT_THE_MONEY, rowOf, valueOf } from "../../support/options.js";
import { expectMean, mean, refusal, stdev } from "./support.js";

const OPTION = { ...AT_THE_MONEY, type: "call", years: 0.5, dividendYield: 0.03 };
const NEUTRAL_DRIFT = OPTION.rate - OPTION.dividendYield;

const argumentsOf = (options, changes) => {
  const {
    type,
    spot,
    strike,
    years,
    rate,
    vol,
    dividendYield,
    drift = NEUTRAL_DRIFT,
    rebalances = 25,
  } = { ...OPTION, ...changes };
  return [type, spot, strike, years, rate, vol, drift, rebalances, dividendYield, options];
};
const simulate = (options, changes) => evaluate("HEDGE.SIM", argumentsOf(options, changes), { paths: 20_000 });
const summary = async (...call) => Object.fromEntries(await simulate(...call));
const outcomes = async (options, changes) => (await simulate(`show=pnl; ${options}`, changes)).flat();

describe("HEDGE.SIM", () => {
  test("four times the rebalancing halves the error, which is the size that Kamal and Derman (1999) give", async () => {
    const [few, many] = await Promise.all([50, 200].map((rebalances) => summary("", { rebalances, drift: 0.1 })));
    expect(few.stdev / many.stdev).toBeWithin(0.08, 2);
    const [price, vega] = await rowOf("BS.PRICE", OPTION, "show=price,vega; units=raw");
    expect(many.stdev / ((Math.sqrt(Math.PI / 4 / 200) * vega * OPTION.vol) / price)).toBeWithin(0.05, 1);
  });

  // When the stock earns the rate, so does any self-financing trading in it.
  test.each(["call", "put"].flatMap((type) => [0.1, 0.2, 0.3].map((realized) => [type, realized])))(
    "a %s sold at a vol of 0.2 and delta hedged while %f is realised earns the difference of the two prices",
    async (type, realized) => {
      const [sold, fair] = await Promise.all(
        [0.2, realized].map((vol) => valueOf("BS.PRICE", { ...OPTION, type, vol })),
      );
      expectMean(await outcomes(`realized=${realized}`, { type }), 1 - fair / sold);
    },
  );

  test("a frequent hedge earns nothing whatever the drift, while no hedge loses by it", async () => {
    expect((await summary("", { drift: 0.15, rebalances: 200 })).mean).toBeWithin(0.002, 0);
    const drifting = await valueOf("BS.PRICE", { ...OPTION, dividendYield: OPTION.rate - 0.15 });
    expectMean(
      await outcomes("hedge=none", { drift: 0.15, rebalances: 0 }),
      1 - drifting / (await valueOf("BS.PRICE", OPTION)),
    );
  });

  test.each([
    ["call", ""],
    ["put", "hedgeStrike=95; hedgeYears=0.75"],
  ])("a %s's gamma hedge has under half the error of its delta hedge, and a mean of 0", async (type, second) => {
    const hedged = await outcomes(`hedge=gamma; ${second}`, { type });
    expect(stdev(hedged)).toBeLessThan((await summary("", { type })).stdev / 2);
    expectMean(hedged, 0);
  });

  test("an option hedged with itself is perfectly hedged", async () => {
    const hedged = await outcomes("hedge=gamma; hedgeYears=0.5; realized=0.4", { drift: 0.2 });
    expect(Math.max(...hedged.map(Math.abs))).toBeLessThan(1e-12);
  });

  test("on a path with no noise, the profit is that of keeping the accounts by hand", async () => {
    const { spot, strike, years, rate, dividendYield } = OPTION;
    const [drift, cost, periods] = [0.3, 0.01, 4];
    const premium = await valueOf("BS.PRICE", OPTION);
    let [cash, shares] = [premium, 0];
    for (let period = 0; period <= periods; period++) {
      const date = (years * period) / periods;
      const price = spot * Math.exp(drift * date);
      const wanted = period < periods ? await valueOf("BS.DELTA", { ...OPTION, spot: price, years: years - date }) : 0;
      cash -= (wanted - shares) * price + cost * Math.abs(wanted - shares) * price;
      if (period === periods) cash -= price - strike;
      else
        [cash, shares] = [
          cash * Math.exp((rate * years) / periods),
          wanted * Math.exp((dividendYield * years) / periods),
        ];
    }
    const result = await summary(`realized=0; checks=off; cost=${cost}`, { drift, rebalances: periods });
    expect(result.mean).toBeWithin(1e-10, (Math.exp(-rate * years) * cash) / premium);
  });

  test("costs lower every path's profit, under either hedge", async () => {
    for (const hedge of ["hedge=delta", "hedge=gamma"]) {
      const [free, charged] = await Promise.all([outcomes(hedge), outcomes(`${hedge}; cost=0.1%`)]);
      expect(charged.every((profit, path) => profit < free[path])).toBe(true);
    }
  });

  test("the summary is that of the outcomes", async () => {
    const pnl = await outcomes("");
    const [[[valueAtRisk]], [[cvar]]] = await Promise.all(
      ["RISK.VAR", "RISK.CVAR"].map((name) => evaluate(name, [pnl, 0.99])),
    );
    expect(await simulate("confidence=99%")).toEqual([
      ["mean", expect.closeTo(mean(pnl), 12)],
      ["stdev", expect.closeTo(stdev(pnl) * Math.sqrt(pnl.length / (pnl.length - 1)), 12)],
      ["var", valueAtRisk],
      ["cvar", cvar],
    ]);
  });

  test("a path depends on the seed, and on neither the workers nor the number of paths", async () => {
    const pnl = await outcomes("");
    const alone = createEvaluator({ workers: 0 });
    expect((await alone.evaluate("HEDGE.SIM", argumentsOf("show=pnl; paths=19000"))).flat()).toEqual(
      pnl.slice(0, 19_000),
    );
    expect((await outcomes("seed=2; paths=10"))[0]).not.toBe(pnl[0]);
    // Pinned from the code. If it moves, so do the numbers in people's workbooks.
    expect(pnl.at(-1)).toBeWithin(1e-11, 0.223987771812743);
  });

  test("too few paths for the tail spoil only VaR and CVaR", async () => {
    expect(await summary("paths=10")).toMatchObject({ mean: expect.any(Number), var: { error: "#N/A" } });
  });

  test.each([
    ["", { rebalances: 0 }, "#VALUE!", /rebalances is 0/],
    ["", { rebalances: 2.5 }, "#VALUE!", /rebalances 2.5/],
    ["", { drift: 8 }, "#VALUE!", /drift 8 is 800%/],
    ["realized=25", {}, "#VALUE!", /realized 25/],
    ["hedgeStrike=90", {}, "#VALUE!", /hedge=gamma/],
    ["hedge=gamma; hedgeYears=0.25", {}, "#VALUE!", /ends before/],
    ["show=pnl; paths=300000", {}, "#VALUE!", /paths=200000/],
    ["paths=1e9", {}, "#VALUE!", /limit/],
    ["paths=1e6", { rebalances: 20_000 }, "#VALUE!", /two minutes/],
    ["", { years: 0 }, "#N/A", /nothing to hedge/],
    ["", { strike: 1000 }, "#N/A", /premium/],
  ])("refuses %s %j", async (options, changes, error, words) => {
    expect(await simulate(options, changes)).toEqual(refusal(error, words));
  });
});

describe("HEDGE.NEUTRAL", () => {
  const neutral = (...args) => evaluate("HEDGE.NEUTRAL", args);
  const near = (...quantities) => quantities.map((quantity) => [expect.closeTo(quantity, 8)]);
  // Hull, Options, Futures and Other Derivatives, example 19.5: 400 and 6,000 options, and 3,240 shares sold.
  const BOOK = [0, -5000, -8000];
  const TRADED = [
    [0.6, 0.5, 2],
    [0.5, 0.8, 1.2],
    [1, 0, 0],
  ];

  test("cancels delta, gamma and vega, from a row or a column, in any units", async () => {
    expect(await neutral([BOOK], TRADED)).toEqual(near(400, 6000, -3240));
    expect(await neutral(BOOK, TRADED)).toEqual(near(400, 6000, -3240));
    const rescaled = ([delta, gamma, vega]) => [delta, 1e-14 * gamma, 1e14 * vega];
    expect(await neutral([rescaled(BOOK)], TRADED.map(rescaled))).toEqual(near(400, 6000, -3240));
    expect(await neutral([3, 0, 0], TRADED)).toEqual(near(0, 0, -3));
    expect(await neutral([[0, 0, 0]], TRADED)).toEqual(near(0, 0, 0));
  });

  test("takes headers, labels and spare rows, and refuses headers that differ", async () => {
    const labelled = [
      ["", "Delta", "Gamma", "Vega"],
      ...TRADED.map((row, index) => [`leg ${index}`, ...row]),
      [0, 0, 0, 0],
    ];
    expect(await neutral([["delta", "gamma", "vega"], BOOK], labelled)).toEqual(near(400, 6000, -3240));
    expect(await neutral([["delta", "vega", "gamma"], BOOK], labelled)).toEqual(refusal("#VALUE!", /"vega".*"Gamma"/));
    expect(await neutral([[1, 2]], TRADED)).toEqual(refusal("#VALUE!", /2 in greeks but 3/));
  });

  test("with instruments to spare, gives the smallest quantities", async () => {
    expect(await neutral(-25, [3, 4])).toEqual(near(3, 4));
  });

  test("says which Greek the instruments cannot cancel, and cancels it where they happen to", async () => {
    expect(await neutral([[5, 2]], [[1, 0]])).toEqual(
      refusal("#N/A", /cannot cancel the Greek in column 2.*: 2 is left/),
    );
    expect(await neutral([[5, 0]], [[1, 0]])).toEqual(near(-5));
    // At one expiry and vol, every option has the same vega per gamma.
    const greeks = (strike, years) => rowOf("BS.PRICE", { ...OPTION, strike, years }, "show=delta,gamma,vega");
    const instruments = [["delta", "gamma", "vega"], [1, 0, 0], await greeks(90, 1), await greeks(110, 1)];
    expect(await neutral([await greeks(100, 0.5)], instruments)).toEqual(refusal("#N/A", /cannot cancel "vega"/));
    expect((await neutral([await greeks(100, 1)], instruments)).flat().map(Number.isFinite)).toEqual([
      true,
      true,
      true,
    ]);
  });
});
