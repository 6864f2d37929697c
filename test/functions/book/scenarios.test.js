import { describe, expect, test } from "vitest";
import { evaluate } from "../../support/evaluate.js";
import { JUNE, MARCH, MARKET, near, refusal, TODAY, valueOf, withZeros } from "./support.js";

const HEADER = ["quantity", "type", "strike", "expiry", "cost"];
const marketOf = (rate = 0.04, dividendYield = 0) => [
  ["spot", "rate", "yield", "vol"],
  [100, rate, dividendYield, 0.25],
];
const PAID = [
  [TODAY + 30, 1.5],
  [TODAY + 120, 1.5],
];

describe("BOOK.PNL", () => {
  const pnlOf = (rows, moves, options = "", dividends = null, market = marketOf()) =>
    evaluate("BOOK.PNL", [[HEADER, ...rows], market, TODAY, dividends, ...moves, options]);

  describe.each([
    ["a yield", 0.04, 0.02, null],
    ["cash dividends", 0.04, 0, PAID],
    ["a future", 0.04, "future", null],
  ])("on %s", (_, rate, dividendYield, dividends) => {
    test.each([
      ["call", "american"],
      ["put", "american"],
      ["call", "european"],
      ["put", "european"],
    ])("a %s, %s, changes as its price does", async (type, exercise) => {
      const moves = [[-0.7], [-0.2], [0], [0.03], [0.9]];
      const priced = (spot, vol, asOf) =>
        evaluate("AMER.PRICE", [
          ...[type, spot, 102, JUNE, rate, vol, dividendYield, dividends],
          `asOf=${asOf}; exercise=${exercise}`,
        ]);
      const [[today]] = await priced(100, 0.25, TODAY);
      const later = await priced(
        moves.map(([move]) => [100 * (1 + move)]),
        [[0.2, 0.35]],
        TODAY + 30,
      );
      const rows = [[1, type, 102, JUNE, ""]];
      const market = marketOf(rate, dividendYield);
      expect(await pnlOf(rows, [moves, [[-0.05, 0.1]], 30], `exercise=${exercise}`, dividends, market)).toEqual(
        near(
          later.map((row) => row.map((price) => price - today)),
          3,
        ),
      );
    });
  });

  test("on a curve, each date keeps its forward rate", async () => {
    const priced = (asOf, rate) => valueOf("AMER.PRICE", ["put", 100, 102, JUNE, rate, 0.25, 0, null, asOf]);
    // 8% for 73 days, and 2% from then until past expiry.
    const curve = "73d: 8%; 365d: 3.2%";
    const change = (await priced(TODAY + 73, 0.02)) - (await priced(TODAY, curve));
    const rows = [[1, "put", 102, JUNE, ""]];
    expect(await pnlOf(rows, [0, 0, 73], "exercise=american", null, marketOf(curve))).toEqual(near([[change]], 4));
  });

  test("no move is no change, and a cell does not depend on the others", async () => {
    const rows = [[3, "put", 102, JUNE, ""]];
    const grid = await pnlOf(rows, [[[-0.1], [0]], [[0, 0.02]], 0], "exercise=american", PAID);
    expect(grid[1][0]).toBe(0);
    expect(await pnlOf(rows, [-0.1, 0.02, 0], "exercise=american", PAID)).toEqual([[grid[0][1]]]);
  });

  test("an option that expires on the way is worth its payoff, and stock collects its dividends", async () => {
    const rows = [
      [100, "stock", "", "", 98],
      [-100, "call", 105, MARCH, 2],
    ];
    const days = [[MARCH - TODAY], [JUNE], ["6m"]];
    expect(await pnlOf(rows, [0.1, 0, days], "from=cost", PAID)).toEqual(near([[1050], [1200], [1200]]));
  });

  test("a spot moves by its beta, and a blank beta is 1", async () => {
    const positions = [
      ["underlying", "quantity", "type"],
      ["AAA", 10, "stock"],
      ["BBB", 10, "stock"],
    ];
    const moved = (market, options) => evaluate("BOOK.PNL", [positions, market, null, null, 0.1, 0, 0, options]);
    expect(await moved(MARKET)).toEqual(near([[150 + 40]]));
    expect(await moved(MARKET, "beta=no")).toEqual(near([[150]]));
    expect(await moved(withZeros(MARKET.with(2, ["BBB", 50, 0.03, "", ""])))).toEqual(near([[150 + 50]]));
  });

  test("the split follows today's Greeks, and leaves little over for a small move", async () => {
    const [[, delta, gamma, vega, theta]] = await evaluate("BS.GREEKS", [
      "call",
      100,
      102,
      JUNE,
      0.04,
      0.25,
      0,
      null,
      TODAY,
    ]);
    const [[pnl, ...parts]] = await pnlOf(
      [[1, "call", 102, JUNE, ""]],
      [0.02, 0.01, 2],
      "show=pnl,delta,gamma,vega,theta,other",
    );
    expect([parts.slice(0, 4)]).toEqual(near([[2 * delta, 2 * gamma, vega, 2 * theta]]));
    expect(parts.reduce((sum, part) => sum + part)).toBeCloseTo(pnl, 12);
    expect(Math.abs(parts[4])).toBeLessThan(0.01 * pnl);
  });

  test("a bad scenario spoils its own cell, and a bad position all of them", async () => {
    const rows = [[1, "call", 102, JUNE, ""]];
    expect(
      await pnlOf(rows, [
        [[0], [5], [-1.2], [0], [0]],
        [[0], [0], [0], [-0.3], [0]],
        [[0], [0], [0], [0], [-1]],
      ]),
    ).toEqual([
      [0],
      [refusal(/enter 0.05/)],
      [refusal(/spot.*below 0/, "#N/A")],
      [refusal(/vol.*below 0/, "#N/A")],
      [refusal(/past/)],
    ]);
    expect(await pnlOf([...rows, [1, "put", -5, JUNE, ""]], [0.1, 0, 0])).toEqual([[refusal(/row 3/)]]);
  });
});

describe("BOOK.PROFILE", () => {
  const profileOf = (rows, options = "", dividends = null) =>
    evaluate("BOOK.PROFILE", [[HEADER, ...rows], marketOf(), TODAY, dividends, options]);

  /** A digital's price, undiscounted, is the chance of ending above its strike. */
  const chanceAbove = async (level) =>
    Math.exp((0.04 * (MARCH - TODAY)) / 365) *
    (await valueOf("DIGITAL.PRICE", ["call", 100, level, MARCH, 0.04, 0.25, 0, TODAY]));

  const rowsOf = (cost, maxProfit, maxLoss, chance, ...breakEvens) =>
    near([...Object.entries({ cost, maxProfit, maxLoss, chance }), ...breakEvens.map((level) => ["breakEven", level])]);

  test("an iron condor keeps its credit between two break-evens", async () => {
    const condor = [
      [100, "put", 85, MARCH, 0.5],
      [-100, "put", 90, MARCH, 1.25],
      [-100, "call", 110, MARCH, 1.5],
      [100, "call", 117, MARCH, 0.5],
    ];
    const chance = (await chanceAbove(88.25)) - (await chanceAbove(111.75));
    expect(await profileOf(condor)).toEqual(rowsOf(-175, 175, 525, chance, 88.25, 111.75));
  });

  test("a straddle's profit is unlimited if bought, and its loss if sold", async () => {
    const straddle = (quantity) => ["call", "put"].map((type) => [quantity, type, 100, MARCH, 4]);
    const inside = (await chanceAbove(92)) - (await chanceAbove(108));
    expect(await profileOf(straddle(1))).toEqual(rowsOf(8, "unlimited", 8, 1 - inside, 92, 108));
    expect(await profileOf(straddle(-1))).toEqual(rowsOf(-8, 8, "unlimited", inside, 92, 108));
  });

  test("a covered call counts the dividend on the way, and costs its value if no cost is given", async () => {
    const call = await valueOf("BS.PRICE", ["call", 100, 105, MARCH, 0.04, 0.25, 0, PAID, TODAY]);
    const covered = [
      [1, "stock", "", "", ""],
      [-1, "call", 105, MARCH, ""],
    ];
    const even = 98.5 - call;
    expect(await profileOf(covered, "", PAID)).toEqual(rowsOf(100 - call, 105 - even, even, expect.any(Number), even));
  });

  test.each([
    ["call", "european", null],
    ["put", "american", PAID],
  ])("a calendar of %ss, %s, peaks at its strike, with the later leg at its model value", async (type, style, paid) => {
    const later = (spot) =>
      valueOf("AMER.PRICE", [type, spot, 100, JUNE, 0.04, 0.25, 0, paid, `asOf=${MARCH}; exercise=${style}`]);
    const calendar = [
      [-1, type, 100, MARCH, 4],
      [1, type, 100, JUNE, 6.5],
    ];
    const [, [, most], [, loss], , ...breakEvens] = await profileOf(calendar, `exercise=${style}`, paid);
    expect([[most, loss]]).toEqual(near([[(await later(100)) - 2.5, 2.5]], 3));
    expect(breakEvens).toHaveLength(2);
    for (const [, spot] of breakEvens)
      expect((await later(spot)) - Math.max(0, type === "call" ? spot - 100 : 100 - spot)).toBeCloseTo(2.5, 3);
  });

  test("a yield on the stock does not lift a covered call's cap", async () => {
    const covered = [HEADER, [1, "stock", "", "", 100], [-1, "call", 105, TODAY + 365, 4]];
    const [, [, most]] = await evaluate("BOOK.PROFILE", [covered, marketOf(0.04, 0.02), TODAY]);
    expect(most).toBeCloseTo(9 + 100 * Math.expm1(0.02), 9);
  });

  test("several underlyings need underlying=", async () => {
    const positions = [
      ["underlying", "quantity", "type"],
      ["AAA", 10, "stock"],
      ["BBB", 10, "stock"],
    ];
    expect(await valueOf("BOOK.PROFILE", [positions, MARKET])).toEqual(refusal(/underlying=AAA.*underlying=BBB/));
  });
});
