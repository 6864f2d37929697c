import { expect, test } from "vitest";
import { evaluate } from "../../support/evaluate.js";
import "../../support/matchers.js";

const SPREAD = { type: "put", forward: -3, strike: 0, years: 0.8, rate: 0.04, vol: 7 };

const rowOf = async (name, { type, forward, strike, years, rate, vol }, options = null) =>
  (await evaluate(`BACHELIER.${name}`, [type, forward, strike, years, rate, vol, options]))[0];
const valueOf = async (...call) => (await rowOf(...call))[0];

test.each([
  ["delta", "price", "forward", 1],
  ["gamma", "delta", "forward", 1],
  ["vega", "price", "vol", 1],
  ["theta", "price", "years", -1],
  ["rho", "price", "rate", 1],
  ["vanna", "delta", "vol", 1],
  ["volga", "vega", "vol", 1],
  ["charm", "delta", "years", -1],
])("%s is the slope of %s in %s", async (greek, column, input, sign) => {
  for (const option of [SPREAD, { ...SPREAD, type: "call", strike: -9 }]) {
    const moved = (shift) =>
      valueOf("PRICE", { ...option, [input]: option[input] + shift }, `units=raw; show=${column}`);
    const slope = (sign * ((await moved(1e-5)) - (await moved(-1e-5)))) / 2e-5;
    expect(await valueOf("PRICE", option, `units=raw; show=${greek}`)).toBeWithin(1e-8, slope);
  }
});

test("vega is per 0.01 of vol, and no vol is too large", async () => {
  const atTheMoney = { ...SPREAD, forward: 0, years: 4, rate: 0, vol: 2500 };
  const [price, vega] = await rowOf("PRICE", atTheMoney, "show=price,vega");
  expect(price).toBeWithin(1e-11, 5000 / Math.sqrt(2 * Math.PI));
  expect(vega).toBeWithin(1e-15, 0.02 / Math.sqrt(2 * Math.PI));
  expect(await valueOf("IMPVOL", { ...atTheMoney, vol: price })).toBeWithin(1e-11, 2500);
});

test("a curve discounts at its zero rate, and theta earns today's forward rate", async () => {
  const curved = { ...SPREAD, years: "1y", rate: "6m: 6%; 1y: 4%" };
  const [price, theta, rho] = await rowOf("PRICE", curved, "units=raw; show=price,theta,rho");
  const undiscounted = (years) => valueOf("PRICE", { ...SPREAD, years, rate: 0 });
  const later = async (years) => Math.exp(-0.04 + 0.06 * years) * (await undiscounted(1 - years));
  expect(price).toBeWithin(1e-14, await later(0));
  expect(theta).toBeWithin(1e-8, ((await later(1e-5)) - (await later(-1e-5))) / 2e-5);
  expect(rho).toBeWithin(1e-14, -price);
  expect(await valueOf("IMPVOL", { ...curved, vol: price })).toBeWithin(1e-13, SPREAD.vol);
});

test("at expiry it is the payoff, and on the strike gamma has no value", async () => {
  expect(await rowOf("GREEKS", { ...SPREAD, years: 0, rate: 0 })).toEqual([3, -1, 0, 0, 0, 0]);
  const [price, delta, gamma] = await rowOf("GREEKS", { ...SPREAD, years: 0, forward: 0 });
  expect([price, delta, gamma.error]).toEqual([0, -0.5, "#N/A"]);
});

test("the smallest price that a double holds has a vol", async () => {
  const far = { ...SPREAD, type: "call", forward: -1e9, vol: 1e-305 };
  const vol = await valueOf("IMPVOL", far);
  expect((await valueOf("PRICE", { ...far, vol })) / 1e-305).toBeWithin(1e-6, 1);
});

test.each([
  ["PRICE", { vol: 0 }, "#VALUE!", /blank cell/],
  ["PRICE", { vol: -1 }, "#VALUE!", /below 0/],
  ["IMPVOL", { vol: 2.5 }, "#N/A", /below 2\.90552, the least this put.*forward/],
  ["IMPVOL", { type: "call", vol: 0 }, "#N/A", /no time value/],
  ["IMPVOL", { years: 0 }, "#N/A", /at expiry/],
])("%s refuses %j", async (name, change, error, message) => {
  expect(await valueOf(name, { ...SPREAD, ...change })).toEqual({ error, message: expect.stringMatching(message) });
});
