import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluate } from "../../support/evaluate.js";
import { AT_THE_MONEY, forAll, rowOf, stretched, valueOf } from "../../support/options.js";

const CONVENTIONS = ["spot", "forward", "premium-spot", "premium-forward"];
const CALL = { ...AT_THE_MONEY, type: "call", dividendYield: 0.03 };

const deltaOf = (option, convention) => valueOf("BS.DELTA", option, `convention=${convention}`);
const strikeOf = async ({ type, spot, years, rate, vol, dividendYield }, delta, options) =>
  (await evaluate("BS.STRIKE", [type, spot, delta, years, rate, vol, dividendYield, `convention=${options}`]))[0][0];

test("the strike for an option's own delta has that delta, and of a call's two it is the higher", () =>
  forAll(fc.tuple(stretched, fc.constantFrom(...CONVENTIONS)), 400, async ([option, convention]) => {
    const delta = await deltaOf(option, convention);
    const isPlain = !convention.startsWith("premium");
    const most = convention === "spot" ? Math.exp(-option.dividendYield * option.years) : 1;
    fc.pre(Math.abs(delta) > 1e-100 && !(isPlain && Math.abs(delta) > most * (1 - 1e-9)));
    const strike = await strikeOf(option, delta, `${convention}; checks=off`);
    expect((await deltaOf({ ...option, strike }, convention)) / delta).toBeWithin(1e-9, 1);
    expect(strike).toBeGreaterThan(option.strike * (1 - 1e-6));
  }));

test("less the premium, delta is the hedge of the option's value counted in the underlying", async () => {
  for (const option of [CALL, { ...CALL, dividends: [[0.4, 2]] }]) {
    const inUnderlying = async (spot) => (await valueOf("BS.PRICE", { ...option, spot })) / spot;
    const slope = ((await inUnderlying(100.001)) - (await inUnderlying(99.999))) / 0.002;
    expect(await deltaOf(option, "premium-spot")).toBeWithin(1e-8, 100 * slope);
  }
});

test("a convention changes delta and no other column", async () => {
  const plain = await rowOf("BS.GREEKS", CALL);
  const quoted = await rowOf("BS.GREEKS", CALL, "convention=forward");
  expect(quoted).toEqual(plain.with(1, quoted[1]));
  expect(quoted[1]).toBeWithin(1e-15, plain[1] * Math.exp(0.03));
});

test("a call's adjusted delta is found up to its peak, and past it the message quotes the peak", async () => {
  const strikes = Array.from({ length: 4000 }, (_, step) => [60 + step / 100]);
  const deltas = await evaluate("BS.DELTA", [
    "call",
    100,
    strikes,
    1,
    0.05,
    0.2,
    0.03,
    null,
    "convention=premium-spot",
  ]);
  const peak = Math.max(...deltas.flat());
  expect(await strikeOf(CALL, peak, "premium-spot")).toBeWithin(0.02, strikes[deltas.flat().indexOf(peak)][0]);
  const { error, message } = await strikeOf(CALL, peak + 1e-6, "premium-spot");
  expect(error).toBe("#N/A");
  expect(Number(/and ([\d.]+\d)/.exec(message)[1])).toBeWithin(1e-7, peak);
});

test("an adjusted put's delta may pass 1, but 25 is a slip", async () => {
  const strike = await strikeOf(AT_THE_MONEY, -1.3, "premium-forward");
  expect(await deltaOf({ ...AT_THE_MONEY, strike }, "premium-forward")).toBeWithin(1e-12, -1.3);
  expect((await strikeOf(AT_THE_MONEY, 25, "premium-forward")).message).toMatch(/enter 0\.25/);
});
