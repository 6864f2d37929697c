import { describe, expect, test } from "vitest";
import { evaluate } from "../../support/evaluate.js";
import { AT_THE_MONEY, forAll, rowOf, stretched } from "../../support/options.js";

const CALL = { ...AT_THE_MONEY, type: "call", dividendYield: 0.02 };
const NEGATIVE_RATES = { ...CALL, years: 8, rate: -0.2, dividendYield: -0.2, vol: 0.1 };
const GREEKS = "show=price,delta,gamma,vega,theta,rho";

const payoff =
  (name, ...own) =>
  async ({ type, spot, strike, years, rate, vol, dividendYield }, options = null) =>
    (await evaluate(name, [type, spot, strike, years, rate, vol, ...own, dividendYield, options]))[0];
const double = (kind, lower, upper) => payoff("DOUBLEBARRIER.PRICE", kind, lower, upper);
const touch =
  (kind, lower, upper, own = "") =>
  async ({ spot, years, rate, vol, dividendYield }, options = "") =>
    (
      await evaluate("TOUCH.PRICE", [kind, spot, years, rate, vol, lower, upper, dividendYield, `${own}; ${options}`])
    )[0];
const atHit = (lower, upper) => touch("touch", lower, upper, "pays=hit");
const priceOf = async (pricer, option) => (await pricer(option))[0];

describe.each([
  ["a knock-out", double("out", 80, 135), CALL],
  ["a knock-out struck under its corridor", double("out", 85, 125), { ...CALL, strike: 60 }],
  ["a knock-in put struck over its corridor", double("in", 90, 115), { ...CALL, type: "put", strike: 130 }],
  ["a narrow no-touch", touch("no-touch", 88, 114), CALL],
  ["a touch of one level", touch("touch", 0, 120), CALL],
  ["a touch of one level paid at the hit", atHit(85, 0), { ...CALL, rate: 0.3, dividendYield: 0.3 }],
  ["a touch of two paid at the hit", atHit(80, 130), { ...CALL, rate: 0.3, dividendYield: 0.25 }],
  ["the same, narrow and at rates below 0", atHit(85, 120), NEGATIVE_RATES],
  ["the same with no interest", atHit(80, 130), { ...CALL, rate: 0 }],
])("%s", (_, pricer, option) => {
  test.each(["random", "sobol"])("has the same price and Greeks by %s simulation", async (sampling) => {
    const exact = await pricer(option, GREEKS);
    const errors = "stderr,deltaError,gammaError,vegaError,thetaError,rhoError";
    const found = await pricer(option, `${GREEKS},${errors}; method=mc; sampling=${sampling}; paths=32768`);
    // The bumps' own bias is a few parts in 10,000, which Sobol points can resolve.
    for (const [column, value] of exact.entries())
      expect(found[column]).toBeWithin(4 * found[6 + column] + (column > 0 ? 1e-3 * Math.abs(value) : 0), value);
    expect(found[6]).toBeLessThan(0.03 * exact[0]);
  });
});

test("in and out make the vanilla, and touch and no-touch a sure payment", () =>
  forAll(stretched, 100, async (option) => {
    const levels = [0.8 * option.spot, 1.3 * option.spot];
    const sum = async (one, other) => (await priceOf(one, option)) + (await priceOf(other, option));
    const [vanilla] = await rowOf("BS.PRICE", option);
    expect(await sum(double("in", ...levels), double("out", ...levels))).toBeWithin(1e-13 * option.strike, vanilla);
    const sure = Math.exp(-option.rate * option.years);
    expect(await sum(touch("touch", ...levels), touch("no-touch", ...levels))).toBeWithin(1e-14, sure);
  }));

test("with one level out of reach they are single barriers, even where drift far outweighs vol", async () => {
  for (const option of [CALL, { ...CALL, vol: 0.002, rate: 0.2 }]) {
    const single = await priceOf(payoff("BARRIER.PRICE", "UO", 120, 0), option);
    expect(await priceOf(double("out", 1, 120), option)).toBeWithin(1e-11, single);
    const rebate = (await priceOf(payoff("BARRIER.PRICE", "UO", 120, 1), option)) - single;
    for (const lower of [1, 0, null, ""]) expect(await priceOf(atHit(lower, 120), option)).toBeWithin(1e-12, rebate);
  }
});

test("paying at the hit adds the interest on the chance of a touch by each time", async () => {
  const count = 2000;
  // Midpoints in the root of time, since a narrow corridor is touched early.
  const roots = Array.from({ length: count }, (_, node) => (node + 0.5) / count);
  for (const [lower, upper] of [
    [95, 104],
    [85, 120],
    [60, 150],
  ]) {
    const { spot, years, rate, vol, dividendYield } = NEGATIVE_RATES;
    const times = roots.map((root) => [years * root * root]);
    const byTime = await evaluate("TOUCH.PRICE", ["touch", spot, times, rate, vol, lower, upper, dividendYield]);
    const interest = byTime.reduce((sum, [value], node) => sum + (rate * value * 2 * years * roots[node]) / count, 0);
    const atExpiry = await priceOf(touch("touch", lower, upper), NEGATIVE_RATES);
    expect(await priceOf(atHit(lower, upper), NEGATIVE_RATES)).toBeWithin(2e-6, atExpiry + interest);
  }
});

test("a spot at or past a level has knocked", async () => {
  const none = [0, 0, 0, 0, 0, 0];
  for (const spot of [70, 80, 130, 140]) {
    const option = { ...CALL, spot };
    expect(await double("out", 80, 130)(option, GREEKS)).toEqual(none);
    expect(await double("in", 80, 130)(option, GREEKS)).toEqual(await rowOf("BS.GREEKS", option));
    expect(await touch("no-touch", 80, 130)(option, GREEKS)).toEqual(none);
    expect(await atHit(80, 130)(option, GREEKS)).toEqual(none.with(0, 1));
    const [price, theta, rho] = await touch("touch", 80, 130)(option, "units=raw; show=price,theta,rho");
    expect(price).toBeWithin(1e-15, Math.exp(-0.05));
    expect([theta, rho]).toEqual([0.05 * price, -price]);
  }
});

test("a corridor a hair wide knocks at once", async () => {
  const levels = [99.99999, 100.00001];
  expect(await double("in", ...levels)(CALL, GREEKS)).toEqual(await rowOf("BS.GREEKS", CALL));
  expect(await priceOf(double("out", ...levels), CALL)).toBe(0);
  expect(await priceOf(atHit(...levels), CALL)).toBeWithin(1e-12, 1);
});

test("with no vol the spot follows its forward, and at expiry it stays put", async () => {
  const still = { ...CALL, vol: 0 };
  expect((await atHit(90, 102)(still, "checks=off"))[0]).toBeWithin(1e-14, 1.02 ** (-0.05 / 0.03));
  expect(await double("out", 90, 102)(still, "checks=off")).toEqual([0]);
  expect((await double("out", 90, 104)(still, "checks=off"))[0]).toBeWithin(
    1e-12,
    100 * (Math.exp(-0.02) - Math.exp(-0.05)),
  );
  expect(await touch("no-touch", 90, 102)({ ...CALL, years: 0 })).toEqual([1]);
  expect(await double("out", 90, 110)({ ...CALL, years: 0, strike: 95 })).toEqual([5]);
});

test("they take a date, a tenor and a future", async () => {
  for (const pricer of [double("out", 80, 130), atHit(80, 130)]) {
    const plain = await pricer({ ...CALL, years: 90 / 365 });
    expect(await pricer({ ...CALL, years: "90d" })).toEqual(plain);
    expect(await pricer({ ...CALL, years: "2026-04-01" }, "asOf=2026-01-01")).toEqual(plain);
    const atRate = (rate) => priceOf(pricer, { ...CALL, rate, dividendYield: rate });
    const [price, rho] = await pricer({ ...CALL, dividendYield: "future" }, "units=raw; show=price,rho");
    expect(price).toBe(await atRate(0.05));
    expect(rho).toBeWithin(1e-6, ((await atRate(0.0501)) - (await atRate(0.0499))) / 2e-4);
  }
});

test("a blank kind is a spare row", async () => {
  const table = await evaluate("TOUCH.PRICE", [[["DNT"], [0], ["One Touch"]], [[100], [0], [100]], 1, 0, 0.2, 80, 130]);
  expect(table[1]).toEqual([""]);
  expect(table[0][0] + table[2][0]).toBeWithin(1e-15, 1);
});

test.each([
  ["levels out of order", double("out", 130, 80), CALL, /lower 130 is not below upper 80/],
  ["one barrier", double("out", 0, 130), CALL, /lower is blank.*BARRIER\.PRICE/],
  ["a single barrier's kind", double("up-and-out", 80, 130), CALL, /Use out or in/],
  ["no level", touch("touch", 0, null), CALL, /at least one level/],
  ["a level below 0", touch("touch", -5, 120), CALL, /lower -5 is below 0/],
  ["a no-touch paid at the hit", touch("no-touch", 80, 130, "pays=hit"), CALL, /no meaning/],
  ["a curve of rates", double("out", 80, 130), { ...CALL, rate: "3m: 4%; 1y: 5%" }, /OPT\.RATE/],
  ["a curve of yields", touch("touch", 80, 130), { ...CALL, dividendYield: "3m: 4%; 1y: 5%" }, /OPT\.RATE/],
])("%s is refused", async (_, pricer, option, message) => {
  expect(await pricer(option)).toEqual([{ error: "#VALUE!", message: expect.stringMatching(message) }]);
});
