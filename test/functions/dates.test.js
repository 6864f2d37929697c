import { expect, test } from "vitest";
import { FORMULAS } from "../../src/functions/catalogue";
import { evaluate } from "../support/evaluate.js";

/** 21 December 2026. */
const TODAY = 46_377;
const TIMES = ["years", "horizon"];

const timed = FORMULAS.flatMap(({ name, parameters, example }) => {
  const at = parameters.findIndex((parameter) => TIMES.includes(parameter.name));
  // A fit's example has several expiries, and a surface counts dates by its own table.
  return at < 0 || /\.FIT$|^SURFACE/.test(name) ? [] : [[name, parameters, example, at]];
});

test.each(timed)(
  "%s takes a date or a tenor for its years, and no date without asOf",
  async (name, parameters, example, at) => {
    const last = parameters.length - 1;
    const call = (time, asOf = "") =>
      evaluate(
        name,
        parameters.map((_, index) =>
          index === at ? time : index === last ? `${example[last] ?? ""}; ${asOf}` : example[index],
        ),
      );
    const wanted = await call(73 / 365);
    expect(wanted.flat().some(Number.isFinite)).toBe(true);
    expect(await call("73d")).toEqual(wanted);
    expect(await call(TODAY + 73, `asOf=${TODAY}`)).toEqual(wanted);
    expect(await call("4 March 2027", "asOf=2026-12-21")).toEqual(wanted);
    expect((await call(TODAY + 73)).flat()).toContainEqual({
      error: "#VALUE!",
      message: expect.stringMatching(/asOf/),
    });
  },
);

const price = (years, dividends, options) =>
  evaluate("BS.PRICE", ["call", 100, 100, years, 0.04, 0.25, 0, dividends, options]);

test("an option is alive on the morning of its last day, until the close", async () => {
  const [[sixHours]] = await price(6 / 24 / 365);
  expect(await price(TODAY, null, TODAY + 10 / 24)).toEqual([[expect.closeTo(sixHours, 8)]]);
  expect(await price(TODAY, null, "asOf=2026-12-21 09:00; close=15:00")).toEqual([[expect.closeTo(sixHours, 8)]]);
});

test("an ex-date on asOf's date is past, and one on the expiry date counts", async () => {
  expect(await price(TODAY + 73, [[TODAY, 2]], TODAY)).toEqual(await price(0.2));
  // A dividend paid at expiry is the same to a call as a strike that much higher.
  const [[higher]] = await evaluate("BS.PRICE", ["call", 100, 102, 0.2, 0.04, 0.25]);
  expect(await price(TODAY + 73, [[TODAY + 73, 2]], TODAY)).toEqual([[expect.closeTo(higher, 7)]]);
});

test("an Asian's fixings and a fit's expiries may be dates", async () => {
  const asian = (fixings) => evaluate("ASIAN.PRICE", ["call", 100, 100, 0.4, 0.04, 0.25, fixings, 0, TODAY]);
  expect(await asian([[TODAY + 73], ["2027-05-16"]])).toEqual(await asian([[0.2], [0.4]]));
  const { example } = FORMULAS.find(({ name }) => name === "MERTON.FIT");
  const fit = (years) => evaluate("MERTON.FIT", [...example.with(3, [years]), 0, TODAY]);
  expect(await fit([TODAY + 182.5, TODAY + 365])).toEqual(await fit([0.5, 1]));
});

test("so may an average's start and a hedge's expiry", async () => {
  const asian = (start) =>
    evaluate("ASIAN.PRICE", [
      "call",
      100,
      100,
      0.4,
      0.04,
      0.25,
      "continuous",
      0,
      `pastYears=${start}; pastAverage=97; asOf=${TODAY}`,
    ]);
  const hedged = (expiry) =>
    evaluate("HEDGE.SIM", [
      "call",
      100,
      100,
      0.2,
      0.04,
      0.25,
      0.04,
      5,
      0,
      `hedge=gamma; hedgeYears=${expiry}; paths=100; asOf=${TODAY}`,
    ]);
  const wanted = [await asian(0.2), await hedged(0.4)];
  expect(wanted.map((table) => table[0].at(-1))).toEqual([expect.any(Number), expect.any(Number)]);
  expect([await asian(TODAY - 73), await hedged("2027-05-16")]).toEqual(wanted);
  expect([await asian("73d"), await hedged("146d")]).toEqual(wanted);
});
