import { describe, expect, test } from "vitest";
import { SURFACE_EXAMPLE as SURFACE } from "../../src/functions/surface/example";
import { refusal } from "../chains/market.js";
import { evaluate } from "../support/evaluate.js";
import "../support/matchers.js";
import { column, firsts } from "./support.js";

const volRow = async (surface, strike, years, options) =>
  (await evaluate("SURFACE.VOL", [surface, strike, years, options]))[0];
const priceRow = async (type, strike, years, options, surface = SURFACE) =>
  (await evaluate("SURFACE.PRICE", [type, surface, strike, years, options]))[0];
const callAt = async (strike, years) => (await priceRow("call", strike, years))[0];

const [HEADER, ...ROWS] = SURFACE;
const edited = (name, change) => [
  HEADER,
  ...ROWS.map((row, at) => row.with(HEADER.indexOf(name), change(row[HEADER.indexOf(name)], at))),
];
const without = (...names) => SURFACE.map((row) => row.filter((_, at) => !names.includes(HEADER[at])));
const withColumn = (name, value, table = SURFACE) => table.map((row, at) => [...row, at === 0 ? name : value(at)]);

describe("a surface's table", () => {
  const SHOWN = "show=vol,forward,rate";
  const BLANK = Array(7).fill(0);

  test.each([
    ["under a title, with spare rows", [["My marks", ...BLANK.slice(1)], BLANK, ...SURFACE, BLANK, BLANK]],
    ["in any order", [HEADER, ...ROWS.toReversed()].map((row) => row.toReversed())],
    ["in points", edited("vol", (vol) => 100 * vol).with(0, HEADER.with(6, "IV (%)"))],
    ["in days", edited("years", (years) => 365 * years).with(0, HEADER.with(1, "Days"))],
    [
      "with what repeats left blank",
      SURFACE.map((row, at) => (at === 0 || at % 3 === 1 ? row : [0, 0, 0, 0, 0, ...row.slice(5)])),
    ],
    ["with a knot listed twice", [...SURFACE, ROWS[0]]],
    ["with a quote date in place of years", withColumn("Quote date", () => "2026-12-21", without("years"))],
  ])("reads the same %s", async (_, table) => {
    const expected = await volRow(SURFACE, 93, 0.5, SHOWN);
    expect(await volRow(table, 93, "2027-06-18", SHOWN)).toEqual(
      (await volRow(SURFACE, 93, 179 / 365, SHOWN)).map((value) => expect.closeTo(value, 12)),
    );
    expect(await volRow(table, 93, 0.5, SHOWN)).toEqual(expected.map((value) => expect.closeTo(value, 12)));
  });

  test("takes its forwards from a yield where it has none", async () => {
    const [forward] = await volRow(
      withColumn("Div yield", () => 0.03, without("forward")),
      100,
      1,
      "show=forward",
    );
    expect(forward).toBeCloseTo(100 * Math.exp(0.01), 10);
  });

  test.each([
    ["vols in points", edited("vol", (vol) => 100 * vol + 0.5), /vol 19.5 looks like points/],
    ["rates in points", edited("rate", () => 4), /rate 4 looks like points/],
    ["a blank vol", edited("vol", (vol, at) => (at === 4 ? 0 : vol)), /row 6: vol is blank/],
    ["strikes as moneyness", edited("strike", (strike) => strike / 100), /strikes as prices/],
    ["forward points", edited("forward", (forward) => forward - 100), /outright/],
    ["two spots", edited("spot", (spot, at) => spot + at), /one spot/],
    ["two forwards in one expiry", edited("forward", (forward, at) => forward + at), /one forward/],
    ["two vols at one knot", [...SURFACE, ROWS[0].with(6, 0.3)], /strike 85 twice/],
    ["two underlyings", withColumn("Ticker", (at) => (at > 3 ? "ABC" : "XYZ")), /one underlying/],
    ["a yield against its forwards", withColumn("Yield", () => 0.05), /yield gives a forward/],
    ["dates out of step with its years", edited("years", (years) => 1.2 - years), /check its years/],
    ["no rate", without("rate"), /no header "rate"/],
    ["dates and nothing to count them from", without("years"), /asOf/],
  ])("is refused with %s", async (_, table, message) => {
    expect(await volRow(table, 100, 0.5)).toEqual([refusal(message)]);
  });

  test("passes on the error of the fit that it refers to", async () => {
    expect((await volRow({ error: "#N/A" }, 100, 0.5))[0].error).toBe("#N/A");
  });

  test("is read again once a cell of it changes", async () => {
    const table = SURFACE.map((row) => [...row]);
    expect(await volRow(table, 100, 1)).toEqual([expect.closeTo(0.21, 12)]);
    table[5][6] = 0.22;
    expect(await volRow(table, 100, 1)).toEqual([expect.closeTo(0.22, 12)]);
  });

  test("is described by OPT.COLUMNS", async () => {
    expect((await evaluate("OPT.COLUMNS", [SURFACE, "surface"])).slice(1).map(([, role]) => role)).toEqual(HEADER);
  });
});

describe("SURFACE.VOL", () => {
  test("holds the first expiry's vol before it, and has none after the last or before today", async () => {
    const vols = await evaluate("SURFACE.VOL", [SURFACE, 0.9, column([0, 0.05, 0.2]), "by=moneyness"]);
    expect(new Set(firsts(vols)).size).toBe(1);
    expect(await volRow(SURFACE, 100, "2027-12-22")).toEqual([refusal(/last expiry, 2027-12-21/, "#N/A")]);
    expect(await volRow(SURFACE, 100, "2026-12-20")).toEqual([refusal(/expired/, "#N/A")]);
  });

  test.each([0.5, 0.25, -0.25, -0.01, 0.99])("finds the strike whose forward delta is %s", async (delta) => {
    const [strike, vol, forward] = await volRow(SURFACE, delta, 0.6, "by=delta; show=strike,vol,forward");
    const type = delta > 0 ? "call" : "put";
    expect((await evaluate("BLACK.GREEKS", [type, forward, strike, 0.6, 0, vol]))[0][1]).toBeCloseTo(delta, 10);
    expect(await volRow(SURFACE, strike, 0.6)).toEqual([expect.closeTo(vol, 12)]);
  });

  test.each([
    [25, "by=delta", /0\.25 for a call/],
    [95, "by=moneyness", /enter 0\.95/],
    [0, "", /blank/],
  ])("refuses the strike %s with %s", async (strike, options, message) => {
    expect(await volRow(SURFACE, strike, 0.5, options)).toEqual([refusal(message)]);
  });

  test.each([
    [80, 0.1],
    [104, 0.6],
    [150, 0.9],
  ])("gives the skew, density and local vol that differences of prices do, at %s and %s", async (strike, years) => {
    const [skew, density, localVol] = await volRow(SURFACE, strike, years, "show=skew,density,localVol");
    const [step, tick] = [1e-3 * strike, 1e-5];
    const vols = await evaluate("SURFACE.VOL", [SURFACE, column([strike + step, strike - step]), years]);
    expect(skew / ((vols[0][0] - vols[1][0]) / 0.2)).toBeWithin(1e-3, 1);

    const [low, middle, high] = await Promise.all([-step, 0, step].map((shift) => callAt(strike + shift, years)));
    const bend = (low - 2 * middle + high) / step ** 2;
    expect((density * Math.exp(-0.04 * years)) / bend).toBeWithin(1e-3, 1);

    const [sooner, later] = await Promise.all([-tick, tick].map((shift) => callAt(strike, years + shift)));
    const carry = years < 0.2 ? Math.log(1.006) / 0.2 : Math.log(103 / 100.6) / 0.8;
    const growth =
      (later - sooner) / (2 * tick) + (carry * strike * (high - low)) / (2 * step) + (0.04 - carry) * middle;
    expect(localVol / Math.sqrt((2 * growth) / (strike ** 2 * bend))).toBeWithin(2e-3, 1);
  });
});

describe("SURFACE.PRICE", () => {
  const GREEKS = "show=price,delta,gamma,vega,theta,rho";

  test.each([
    ["european", "BS.PRICE"],
    ["american", "AMER.PRICE"],
  ])("under %s exercise is %s at the surface's vol", async (exercise, name) => {
    const [vol, rate, dividendYield] = await volRow(SURFACE, 108, 0.7, "show=vol,rate,yield");
    const [expected] = await evaluate(name, ["put", 100, 108, 0.7, rate, vol, dividendYield, null, GREEKS]);
    expect(await priceRow("put", 108, 0.7, `${GREEKS}; exercise=${exercise}`)).toEqual(
      expected.map((value) => expect.closeTo(value, 9)),
    );
  });

  test("lets early exercise see the surface's rates on the way", async () => {
    const steep = edited("rate", (rate, at) => (at < 3 ? 0.08 : rate));
    const [vol, dividendYield] = await volRow(steep, 105, 1, "show=vol,yield");
    const [[expected]] = await evaluate("AMER.PRICE", ["put", 100, 105, 1, "0.2: 8%; 1: 4%", vol, dividendYield]);
    expect(await priceRow("put", 105, 1, "exercise=american", steep)).toEqual([expect.closeTo(expected, 9)]);
  });

  test.each([75, 97, 120])("has a digital at %s that is the slope of the price", async (strike) => {
    const slope = ((await callAt(strike - 1e-3, 0.6)) - (await callAt(strike + 1e-3, 0.6))) / 2e-3;
    expect(await priceRow("call", strike, 0.6, "show=digital")).toEqual([expect.closeTo(slope, 7)]);
    expect(await priceRow("put", strike, 0.6, "show=digital")).toEqual([expect.closeTo(Math.exp(-0.024) - slope, 7)]);
  });

  test.each(["european", "american"])(
    "moves the smile with the spot under sticky=moneyness, if %s",
    async (exercise) => {
      const terms = `exercise=${exercise}; accuracy=precise`;
      const movedBy = (factor) => [
        HEADER,
        ...ROWS.map((row) => row.map((cell, at) => ([2, 3, 5].includes(at) ? factor * cell : cell))),
      ];
      const [[down], [middle], [up]] = await Promise.all(
        [0.998, 1, 1.002].map((factor) => priceRow("put", 95, 0.6, terms, movedBy(factor))),
      );
      const [delta, gamma] = await priceRow("put", 95, 0.6, `${terms}; sticky=moneyness; show=delta,gamma`);
      expect(delta).toBeWithin(2e-5, (up - down) / 0.4);
      expect(gamma).toBeWithin(2e-5, (up - 2 * middle + down) / 0.04);
    },
  );

  test("is the payoff on the surface's own date", async () => {
    expect(await priceRow("put", 105, "2026-12-21", "show=price,digital")).toEqual([5, 1]);
  });
});

describe("SURFACE.CHECK", () => {
  const check = (surface) => evaluate("SURFACE.CHECK", [surface, "headers=no; show=rule,years,from,to"]);
  const marked = (smiles) => [
    ["years", "spot", "rate", "strike", "vol"],
    ...smiles.flatMap(([years, vols]) => vols.map((vol, knot) => [years, 100, 0, 60 + 10 * knot, vol])),
  ];
  const level = (vol) => Array(9).fill(vol);

  test("finds nothing in a sound surface", async () => {
    expect(await evaluate("SURFACE.CHECK", [SURFACE])).toEqual([["years", "strike", "rule"]]);
  });

  test("finds variance that falls from one expiry to the next", async () => {
    expect(
      await check(
        marked([
          [0.5, level(0.3)],
          [1, level(0.2)],
        ]),
      ),
    ).toEqual([["calendar", 1, expect.any(Number), expect.any(Number)]]);
  });

  test("finds a bump that gives a butterfly a price under 0, and there is then no local vol", async () => {
    const bumped = marked([[1, level(0.2).with(4, 0.25)]]);
    const prices = firsts(await evaluate("SURFACE.PRICE", ["call", bumped, column([99, 100, 101]), 1]));
    expect(prices[0] - 2 * prices[1] + prices[2]).toBeLessThan(0);
    const found = (await check(bumped)).filter(([, , from, to]) => from < 100 && to > 100);
    expect(found).toEqual([["butterfly", 1, expect.any(Number), expect.any(Number)]]);
    expect(await volRow(bumped, 100, 1, "show=localVol")).toEqual([refusal(/arbitrage/, "#N/A")]);
    expect(await evaluate("SURFACE.BARRIER", ["call", bumped, 100, 1, "UO", 130])).toEqual([
      [refusal(/arbitrage near strike/, "#N/A")],
    ]);
  });

  test("finds wings that cross beyond the knots", async () => {
    const skewed = level(0).map((_, knot) => Math.sqrt(0.04 - 0.05 * Math.log(0.6 + 0.1 * knot)));
    const [found] = (
      await check(
        marked([
          [0.5, skewed],
          [1, level(0.2)],
        ]),
      )
    ).filter(([, years]) => years === 1);
    // The earlier variance, 0.02 - 0.025 · ln(strike / 100), passes 0.04 at 44.9.
    expect(found).toEqual(["calendar", 1, expect.closeTo(1, 6), expect.toSatisfy((to) => to > 38 && to < 45)]);
  });
});
