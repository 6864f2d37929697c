// Seeded sweeps of the places where a price or a Greek can be wrong and still look right.
import { describe, expect, test } from "vitest";
import { bestFixedDate, bestOnCertainPath, oneDividendCall } from "../references/closed-forms.js";
import { callOf, casesOf, sharesOfTarget } from "../references/greeks.js";
import { callBeforeExDate, draws, SWEEPS, turning } from "../references/sweeps.js";
import { evaluate } from "../support/evaluate.js";
import { AT_THE_MONEY, rowOf, valueOf } from "../support/options.js";

async function expectOnTarget(cases) {
  const found = await Promise.all(
    cases.map(async (item) => ({ ...item, shares: await sharesOfTarget(evaluate, item) })),
  );
  expect(found.filter(({ shares }) => !(Math.max(...Object.values(shares)) <= 1))).toEqual([]);
}

describe("under accuracy=standard the price and Greeks meet their targets", () => {
  test.each(Object.keys(SWEEPS))("on %s", (name) => expectOnTarget(SWEEPS[name]()));

  test("a grid tells holding from exercising within 0.05% of the integral method's boundary", async () => {
    const puts = draws(6, 7, (between) => ({ ...AT_THE_MONEY, rate: between(0.03, 0.1), vol: between(0.15, 0.5) }));
    for (const put of puts) {
      const [, critical] = await rowOf("AMER.BOUNDARY", put);
      for (const spot of [0.9995 * critical, 1.0005 * critical]) {
        const gamma = await valueOf("AMER.PRICE", { ...put, spot }, "show=gamma");
        const flat = { ...put, spot, surface: [put.vol, 0, 0, 0, 0, 0] };
        // A dividend too small to matter sends the contract to the grid.
        for (const option of [flat, { ...put, spot, dividends: [[0.99, 1e-9]] }])
          expect((await evaluate(...callOf(option)))[0][2]).toBeWithin(0.01 * gamma, gamma);
      }
    }
  });
});

describe("with a tiny vol", () => {
  test.each([1e-6, 1e-5, 1e-4])("of %d, an option is worth its best fixed date", async (vol) => {
    for (const option of draws(20, 2, (between, row) => ({ ...turning(between, row), vol }))) {
      const best = bestFixedDate(option);
      const price = await valueOf("AMER.PRICE", option);
      expect(price).toBeWithin(1e-4, best);
      expect(price).toBeGreaterThan(best - 1e-9);
      const [onGrid, error] = await rowOf("AMER.PSOR", option, "show=price,error");
      expect(onGrid).toBeWithin(1e-4 * Math.max(option.spot, 100), best);
      expect(error).toBeWithin(1e-4, Math.abs(onGrid - best));
    }
  });

  test.each(["exercise=american", "exercise=bermudan; dates=12"])(
    "and cash dividends, %s is worth its certain path",
    async (style) => {
      for (const plain of draws(20, 5, turning)) {
        const option = { ...plain, dividends: [0.1, 0.35, 0.6, 0.85].map((share) => [share * plain.years, 0.5]) };
        const certain = bestOnCertainPath(option, style.includes("dates") ? 12 : 20_000);
        const level = Math.max(option.spot, 100);
        expect(await valueOf("AMER.PRICE", { ...option, vol: 1e-4 }, style)).toBeWithin(1e-5 * level, certain);
        expect(await valueOf("AMER.PSOR", { ...option, vol: 1e-4 }, style)).toBeWithin(1e-4 * level, certain);
      }
    },
  );
});

describe("the grid's settings", () => {
  const puts = casesOf("american").filter(({ option }) => option.type === "put");

  test.each(["psor", "syh", "gsyh", "modulus", "penalty"])(
    "a tolerance bounds the whole error of %s",
    async (solver) => {
      const options = draws(12, 3, (between, row) => ({
        ...AT_THE_MONEY,
        spot: between(97, 103),
        years: Math.exp(between(Math.log(1 / 365), 1)),
        vol: between(0.05, 0.5),
        dividends: row % 3 ? null : [0.002, 0.25, 0.5].map((when) => [when, 0.5]),
      }));
      for (const [row, option] of options.entries()) {
        const grid = `method=grid; nodes=140; steps=${[20, 90, 400, 1000][row % 4]}`;
        const exact = await valueOf("AMER.PRICE", option, grid);
        for (const tolerance of [1e-3, 1e-5]) {
          const price = await valueOf("AMER.PRICE", option, `${grid}; solver=${solver}; tolerance=${tolerance}`);
          expect(price).toBeWithin(100 * tolerance, exact);
        }
      }
    },
  );

  test.each([
    "width=2",
    "width=2.5",
    "nodes=30",
    "steps=4",
    "rannacher=0",
    "tolerance=0.001",
    "spacing=uniform",
    "stepping=uniform",
  ])("show=error sees the error of %s", async (setting) => {
    for (const { option, reference } of [...puts, ...casesOf("dividend-puts").slice(1, 4)]) {
      const [price, error] = await rowOf("AMER.PSOR", option, `${setting}; show=price,error`);
      expect(error).toBeWithin(5e-5, Math.abs(price - reference.price));
    }
  });

  test("show=error sees a narrow grid that calls for exercise too soon", async () => {
    const put = { ...AT_THE_MONEY, spot: 65.43, years: 2, rate: 0.014, vol: 0.45, dividendYield: 0.06 };
    expect(await valueOf("AMER.PSOR", put, "width=2; show=error")).toBeWithin(1e-4, 0.01776);
  });
});

describe.each([
  ["crr", 30],
  ["trinomial", 30],
  ["ckl", 3],
])("method=%s keeps its accuracy", (method, count) => {
  test("a day or two before an ex-date", async () => {
    for (const option of draws(count, 4, (between) => callBeforeExDate(between, between(0.3, 2.5))))
      expect(await valueOf("AMER.PRICE", option, `method=${method}`)).toBeWithin(4e-3, oneDividendCall(option));
  });

  test.each(["calls-before-ex-date", "puts-before-ex-date", "dividend-puts"])("on %s", async (kind) => {
    for (const { option, reference } of casesOf(kind).slice(0, count))
      expect((await evaluate(...callOf(option, `method=${method}`)))[0][0]).toBeWithin(4e-3, reference.price);
  });
});
