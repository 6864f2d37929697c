import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createEvaluator } from "../support/evaluate.js";
import {
  AT_THE_MONEY,
  everyday,
  forAll,
  intrinsic,
  rowOf,
  slopeOf,
  stretched,
  tableOf,
  valueOf,
  withDividends,
} from "../support/options.js";

const FINE_GRID = "method=grid; nodes=3000; steps=600; width=5";
const TWO_BOUNDARIES = { ...AT_THE_MONEY, rate: -0.005, dividendYield: -0.03, vol: 0.1, years: 3 };
const QUARTERLY = [0.2, 0.45, 0.7, 0.95].map((time) => [time, 1.5]);
const ladder = (from, to, step) =>
  Array.from({ length: Math.round((to - from) / step) + 1 }, (_, rung) => [from + rung * step]);

describe.each(["AMER.PSOR", "AMER.PRICE"])("%s", (name) => {
  test("is never under the European price or the exercise value", () =>
    forAll(fc.oneof(stretched, withDividends), 200, async (option) => {
      const european = await valueOf("BS.PRICE", option);
      expect(european).toBeGreaterThanOrEqual(0);
      expect(await valueOf(name, option)).toBeGreaterThanOrEqual(Math.max(european, intrinsic(option)));
    }));

  test("rises with vol and with time, to within its accuracy", () =>
    forAll(everyday, 100, async (option) => {
      const floor = (await valueOf(name, option)) - (name === "AMER.PSOR" ? 1e-3 : 1e-5);
      expect(await valueOf(name, { ...option, vol: option.vol + 0.01 })).toBeGreaterThan(floor);
      expect(await valueOf(name, { ...option, years: option.years + 0.05 })).toBeGreaterThan(floor);
    }));

  test("prices a call as the put with spot and strike, and rate and yield, swapped", () =>
    forAll(everyday, 50, async (option) => {
      const { spot, strike, rate, dividendYield } = option;
      const mirrored = { ...option, type: "put", spot: strike, strike: spot, rate: dividendYield, dividendYield: rate };
      expect(await valueOf(name, { ...option, type: "call" })).toBeWithin(1e-3, await valueOf(name, mirrored));
    }));

  test("orders Bermudan options by their dates, from European to American", async () => {
    const styles = ["european", "bermudan; dates=1", "bermudan; dates=4", "bermudan; dates=52", "american"];
    const prices = await Promise.all(styles.map((style) => valueOf(name, AT_THE_MONEY, `exercise=${style}`)));
    expect(prices[1]).toBeWithin(1e-3, prices[0]);
    for (const style of [2, 3, 4]) expect(prices[style]).toBeGreaterThan(prices[style - 1] + 0.005);
    expect(await valueOf(name, AT_THE_MONEY, "dates=4")).toMatchObject({ error: "#VALUE!" });
    expect(await valueOf(name, AT_THE_MONEY, "exercise=bermudan")).toMatchObject({ error: "#VALUE!" });
  });

  test.each([
    ["a put", AT_THE_MONEY, ladder(70, 130, 0.1)],
    ["a call", { ...AT_THE_MONEY, type: "call", dividendYield: 0.08 }, ladder(140, 80, -0.1)],
    ["a put with dividends", { ...AT_THE_MONEY, rate: 0.1, dividends: [[0.6, 1]] }, ladder(70, 130, 0.1)],
  ])(
    "gives %s Greeks that are smooth along a ladder, with the right signs on both sides of the boundary",
    async (_, option, spots) => {
      const side = option.type === "call" ? 1 : -1;
      const rows = await tableOf(
        "AMER.PRICE" === name ? "AMER.GREEKS" : name,
        { ...option, spot: spots },
        "show=price,delta,gamma,vega,theta,rho",
      );
      expect(rows[0].slice(1)).toEqual([side, 0, 0, 0, 0]);
      for (const [, delta, gamma, vega, theta, rho] of rows) {
        expect(side * delta).toBeWithin(0.5, 0.5);
        expect(Math.min(gamma, vega, side * rho, option.dividends ? 0 : -theta)).toBeGreaterThanOrEqual(0);
      }
      // Gamma jumps at the boundary. From a little past it, no Greek may bend sharply between rungs.
      const held = rows.slice(rows.findIndex(([, , gamma]) => gamma > 0) + 15);
      for (const column of [1, 2, 3, 4, 5]) {
        const values = held.map((row) => row[column]);
        const bends = values.slice(2).map((value, rung) => Math.abs(value - 2 * values[rung + 1] + values[rung]));
        expect(Math.max(...bends) / Math.max(...values.map(Math.abs)), `column ${column}`).toBeLessThan(5e-3);
      }
    },
  );

  test.each(["spot", "escrowed"])(
    "gives Greeks that are the precise price's slopes under dividendModel=%s",
    async (model) => {
      for (const type of ["call", "put"]) {
        const option = { ...AT_THE_MONEY, type, dividends: QUARTERLY };
        const greeks = await rowOf(name, option, `show=delta,vega,theta,rho; units=raw; dividendModel=${model}`);
        for (const [column, [input, step]] of [
          ["spot", 0.5],
          ["vol", 0.005],
          ["years", 0.01],
          ["rate", 0.001],
        ].entries()) {
          const slope =
            (input === "years" ? -1 : 1) *
            (await slopeOf("AMER.PRICE", option, input, step, `accuracy=precise; dividendModel=${model}`));
          expect(greeks[column] / slope, `${type} ${input}`).toBeWithin(2e-3, 1);
        }
      }
    },
  );

  test("lets a call's holder take a dividend on the expiry date, and gives it to a put's", async () => {
    const option = { ...AT_THE_MONEY, dividends: [[1, 3]] };
    expect(await valueOf(name, { ...option, type: "call" })).toBeWithin(
      1e-3,
      await valueOf("BS.PRICE", { ...AT_THE_MONEY, type: "call" }),
    );
    expect(await valueOf(name, { ...option, rate: 0 })).toBeWithin(
      1e-3,
      await valueOf("BS.PRICE", { ...AT_THE_MONEY, rate: 0, strike: 103 }),
    );
  });

  test("with no vol exercises on the best date of the certain path", async () => {
    // Just before the dividend for the call, and just after it for the put.
    const option = { ...AT_THE_MONEY, vol: 0, dividends: [[0.5, 10]] };
    expect(await valueOf(name, { ...option, type: "call" }, "checks=off")).toBeWithin(
      1e-12,
      100 - 100 * Math.exp(-0.025),
    );
    expect(await valueOf(name, option, "checks=off")).toBeWithin(1e-12, 110 * Math.exp(-0.025) - 100);
    expect(await valueOf(name, { ...option, vol: 1e-4 })).toBeWithin(1e-3, 110 * Math.exp(-0.025) - 100);
  });
});

describe("AMER.PSOR", () => {
  test("is within 1e-5 of the strike of the integral method on everyday options, and 1e-4 on stretched ones", async () => {
    const agrees = (share) => async (option) => {
      expect(await valueOf("AMER.PSOR", option)).toBeWithin(
        share(option),
        await valueOf("AMER.PRICE", option, "accuracy=precise"),
      );
    };
    await forAll(
      everyday,
      400,
      agrees(() => 1e-3),
    );
    await forAll(
      stretched,
      200,
      agrees(({ spot, strike }) => 1e-4 * Math.max(spot, strike)),
    );
  });

  test("estimates its own error", async () => {
    const precise = await valueOf("AMER.PRICE", AT_THE_MONEY, "accuracy=precise");
    for (const grid of ["nodes=50; steps=50", "nodes=280; steps=90"]) {
      const [price, error] = await rowOf("AMER.PSOR", AT_THE_MONEY, `${grid}; show=price,error`);
      expect(error / Math.abs(price - precise)).toBeWithin(0.35, 1);
    }
  });

  test("gives one answer at any omega, in the fewest sweeps near its own choice", async () => {
    const [auto, ...others] = await Promise.all(
      ["auto", 1, 1.9].map((omega) => rowOf("AMER.PSOR", AT_THE_MONEY, `omega=${omega}; show=price,iterations`)),
    );
    for (const [price, iterations] of others) {
      expect(price).toBeWithin(2e-4, auto[0]);
      expect(iterations).toBeGreaterThan(1.5 * auto[1]);
    }
  });
});

describe("AMER.PRICE", () => {
  test.each([
    ["fast", 1e-3],
    ["standard", 1e-4],
    ["precise", 2e-5],
  ])("at accuracy=%s is within %d of a very fine grid", (accuracy, tolerance) =>
    forAll(everyday, 12, async (option) => {
      expect(await valueOf("AMER.PRICE", option, `accuracy=${accuracy}`)).toBeWithin(
        tolerance,
        await valueOf("AMER.PRICE", option, FINE_GRID),
      );
    }),
  );

  test("passes to the grid where the integral method refuses", async () => {
    for (const option of [
      TWO_BOUNDARIES,
      { ...AT_THE_MONEY, vol: 0.01, rate: 0.15 },
      { ...AT_THE_MONEY, dividends: QUARTERLY },
    ]) {
      expect((await valueOf("AMER.PRICE", option, "method=integral")).message).toContain("method=grid");
      expect(await valueOf("AMER.PRICE", option)).toBeWithin(
        2e-4,
        await valueOf("AMER.PSOR", option, "nodes=1000; steps=400"),
      );
    }
  });

  test("shows the premium over the European price, and whether to exercise now", async () => {
    const [deep, level] = await tableOf(
      "AMER.PRICE",
      { ...AT_THE_MONEY, spot: [[70], [100]] },
      "show=price,premium,exercise",
    );
    expect([deep[0], deep[2], level[2]]).toEqual([30, true, false]);
    expect(level[0] - level[1]).toBeWithin(1e-12, await valueOf("BS.PRICE", AT_THE_MONEY));
  });

  test("gives each rung of a ladder the value it has alone, in any order", async () => {
    const [together, alone] = [createEvaluator({ workers: 2 }), createEvaluator({ workers: 0 })];
    for (const dividends of [null, QUARTERLY]) {
      const args = (spot, strike) => ["put", spot, strike, 1, 0.05, 0.2, 0.01, dividends];
      const [spots, strikes] = [ladder(70, 130, 5), ladder(110, 98, -1)];
      const table = await together.evaluate("AMER.GREEKS", args(spots, strikes));
      for (let rung = spots.length - 1; rung >= 0; rung--) {
        expect(await alone.evaluate("AMER.GREEKS", args(spots[rung][0], strikes[rung][0]))).toEqual([table[rung]]);
      }
    }
    together.close();
  });

  test("keeps apart ladders that follow one another, and ladders that differ only in their strikes", async () => {
    const [together, alone] = [createEvaluator({ workers: 1 }), createEvaluator({ workers: 0 })];
    const spots = ladder(90, 109, 1);
    const stepAt = (rung, before, after) => spots.map((_, row) => [row < rung ? before : after]);
    for (const [strikes, vols] of [
      [stepAt(5, 100, 105), stepAt(0, 0.2, 0.2)],
      [stepAt(6, 100, 105), stepAt(0, 0.2, 0.2)],
      [stepAt(6, 100, 105), stepAt(9, 0.2, 0.3)],
    ]) {
      const rows = spots.map(([spot], row) => ["put", spot, strikes[row][0], 1, 0.05, vols[row][0]]);
      const expected = await Promise.all(rows.map((args) => alone.evaluate("AMER.PRICE", args)));
      expect(await together.evaluate("AMER.PRICE", ["put", spots, strikes, 1, 0.05, vols])).toEqual(expected.flat());
    }
    together.close();
  });
});

describe("AMER.IMPVOL", () => {
  test.each([
    ["stretched options", stretched, 300, null],
    ["cash dividends", withDividends, 20, null],
    ["Bermudan options", everyday, 10, "exercise=bermudan; dates=6"],
  ])("put back into AMER.PRICE returns the price, on %s", (_, arbitrary, runs, options) =>
    forAll(arbitrary, runs, async (option) => {
      const price = (await valueOf("AMER.PRICE", option, options)) + 1e-4 * option.strike;
      const vol = await valueOf("AMER.IMPVOL", { ...option, vol: price }, options);
      expect(await valueOf("AMER.PRICE", { ...option, vol }, `checks=off; ${options ?? ""}`)).toBeWithin(
        1e-8 * option.strike,
        price,
      );
    }),
  );

  test("quotes the bound that a price is past", async () => {
    const quoted = (price) => valueOf("AMER.IMPVOL", { ...AT_THE_MONEY, spot: 80, vol: price });
    expect(await quoted(19.5)).toEqual({ error: "#N/A", message: expect.stringContaining("below 20") });
    expect(await quoted(101)).toEqual({ error: "#N/A", message: expect.stringContaining("above 100") });
  });
});

describe("AMER.BOUNDARY", () => {
  const isExercised = (option, spot) => valueOf("AMER.PRICE", { ...option, spot }, `${FINE_GRID}; show=exercise`);

  test("runs from today to its known limit at expiry, and tends to the perpetual boundary", async () => {
    const rows = await tableOf("AMER.BOUNDARY", { ...AT_THE_MONEY, dividendYield: 0.08 });
    expect([rows[0][0], rows.at(-1)]).toEqual([1, [0, 62.5]]);
    expect(rows.map(([, spot]) => spot)).toEqual(rows.map(([, spot]) => spot).sort((first, second) => first - second));
    // With 2r / σ² = 7.5 the perpetual put is exercised at 7.5 / 8.5 of the strike.
    expect((await rowOf("AMER.BOUNDARY", { ...AT_THE_MONEY, rate: 0.15, years: 20 }))[1]).toBeWithin(
      0.01,
      (100 * 7.5) / 8.5,
    );
  });

  test.each([
    ["a put", AT_THE_MONEY, [-1]],
    ["a call", { ...AT_THE_MONEY, type: "call", dividendYield: 0.03 }, [1]],
    ["a put with a far dividend", { ...AT_THE_MONEY, dividends: [[0.8, 1]] }, [-1]],
    ["a put with two boundaries", TWO_BOUNDARIES, [-1, 1]],
  ])("divides exercising from holding for %s", async (_, option, inwards) => {
    const [, ...edges] = await rowOf("AMER.BOUNDARY", option);
    expect(edges).toHaveLength(inwards.length);
    for (const [index, edge] of edges.entries()) {
      expect(await isExercised(option, edge * (1 + 0.003 * inwards[index]))).toBe(true);
      expect(await isExercised(option, edge * (1 - 0.003 * inwards[index]))).toBe(false);
    }
  });

  test("of a call with a dividend exists only on the ex-date, where exercising equals holding", async () => {
    const call = { ...AT_THE_MONEY, type: "call" };
    const rows = (await tableOf("AMER.BOUNDARY", { ...call, dividends: [[0.75, 3]] })).filter(
      ([years, spot]) => years > 0 && !spot.error,
    );
    expect(rows.map(([years]) => years)).toEqual([0.25]);
    expect(await valueOf("BS.PRICE", { ...call, spot: rows[0][1] - 3, years: 0.25 })).toBeWithin(
      1e-3,
      rows[0][1] - 100,
    );
  });

  test("is #N/A where early exercise never pays", async () => {
    expect(await valueOf("AMER.BOUNDARY", { ...AT_THE_MONEY, type: "call" })).toEqual({
      error: "#N/A",
      message: expect.stringContaining("never"),
    });
  });
});
