// Each method is held against AMER.PRICE at accuracy=precise, which the reference cases hold against QuantLib.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { evaluate } from "../support/evaluate.js";
import {
  AT_THE_MONEY,
  everyday,
  forAll,
  rowOf,
  stretched,
  tableOf,
  valueOf,
  withDividends,
} from "../support/options.js";

const TWO_BOUNDARIES = { ...AT_THE_MONEY, rate: -0.005, dividendYield: -0.03, vol: 0.1, years: 3 };
const WITH_YIELD = { ...AT_THE_MONEY, type: "call", dividendYield: 0.08 };
const PAYING = { ...AT_THE_MONEY, dividends: [[0.5, 2]] };
const EXPLICIT = "scheme=explicit; nodes=80; steps=2500";
const ONE_BOUNDARY = ["front-nielsen", "front-company", "mellin"];
const LATTICES = ["crr", "trinomial", "ckl"];
const SIMULATED = ["lsm", "interpolated"];

const precise = (option, options = "") => valueOf("AMER.PRICE", option, `accuracy=precise; ${options}`);
const priceBy = (method, option) => valueOf("AMER.PRICE", option, `method=${method}`);
const size = ({ spot, strike }) => Math.max(spot, strike);
const refusal = (error, pattern) => ({ error, message: expect.stringMatching(pattern) });

// Tolerances are shares of the larger of spot and strike: everyday, then stretched.
describe.each([
  ["grid; stepping=adaptive", 1e-5, 5e-5],
  ["grid; scheme=fitted-crank-nicolson", 1e-4, 1e-3],
  ["grid; scheme=van-leer", 1e-4, 1e-3],
  ["grid; scheme=implicit; steps=400", 3e-4, 3e-3],
  ["grid; scheme=fitted-implicit; steps=400", 3e-4, 3e-3],
  [`grid; ${EXPLICIT}`, 1e-4, 1e-3],
  ["front-nielsen", 2e-5, 1e-3],
  ["front-company", 2e-5, 1e-3],
  [`front-nielsen; ${EXPLICIT}`, 1e-4, 1e-2],
  [`front-company; ${EXPLICIT}`, 1e-4, 1e-2],
  ["crr", 1e-4, 1e-3],
  ["trinomial", 1e-4, 1e-3],
  ["ckl; depth=400", 2e-4, 1e-3],
  ["mellin", 1e-6, 1e-5],
])("method=%s", (method, close, near) => {
  test("prices everyday calls and puts", () =>
    forAll(everyday, 12, async (option) => {
      expect(await priceBy(method, option)).toBeWithin(close * size(option), await precise(option));
    }));

  test("prices stretched ones, or says what to use", () =>
    forAll(stretched, 12, async (option) => {
      const price = await priceBy(method, option);
      if (price.error) expect(price.message).toMatch(/method=grid|Set steps=|lower nodes/);
      else expect(price).toBeWithin(near * size(option), await precise(option));
    }));
});

test.each(["grid", ...ONE_BOUNDARY, ...LATTICES, ...SIMULATED])(
  "method=%s gives the payoff at expiry, and the best date's with no vol",
  async (method) => {
    expect(await priceBy(method, { ...AT_THE_MONEY, spot: 90, years: 0 })).toBe(10);
    const certain = { ...AT_THE_MONEY, type: "call", vol: 0 };
    expect(await priceBy(`${method}; checks=off`, certain)).toBeWithin(1e-12, 100 - 100 * Math.exp(-0.05));
  },
);

test.each([...ONE_BOUNDARY, ...LATTICES])("method=%s gives the Greeks", async (method) => {
  for (const option of [AT_THE_MONEY, WITH_YIELD]) {
    const greeks = await rowOf("AMER.GREEKS", option, `method=${method}; depth=600`);
    const expected = await rowOf("AMER.GREEKS", option, "accuracy=precise");
    expected.forEach((value, at) => expect(greeks[at]).toBeWithin(0.005 * Math.abs(value), value));
  }
});

test.each(["front-nielsen", "front-company"])(
  "method=%s holds a call that is nearly the whole stock",
  async (method) => {
    const call = { type: "call", spot: 100, strike: 60, years: 10, rate: 0, vol: 1.5, dividendYield: 1e-6 };
    expect(await priceBy(method, call)).toBeWithin(0.05, await precise(call));
  },
);

describe("the complementarity solvers", () => {
  const GRID = "method=grid; nodes=100; steps=30; tolerance=1e-11";

  test.each(["brennan-schwartz", "penalty", "syh", "gsyh", "modulus"])("solver=%s gives PSOR's answer", (solver) =>
    forAll(fc.oneof(stretched, withDividends, fc.constant(TWO_BOUNDARIES)), 40, async (option) => {
      const psor = await valueOf("AMER.PRICE", option, `${GRID}; solver=psor`);
      // The tolerance, added up over about a hundred steps.
      expect(await valueOf("AMER.PRICE", option, `${GRID}; solver=${solver}`)).toBeWithin(2e-9 * size(option), psor);
    }),
  );

  test("the modulus method escapes a cycle between two boundaries", async () => {
    const option = {
      type: "put",
      spot: 92.4,
      strike: 100,
      years: 7.758,
      rate: -0.007275,
      vol: 0.1936,
      dividendYield: -0.01925,
    };
    expect(await priceBy("grid; solver=modulus", option)).toBeWithin(1e-3, await precise(option));
  });

  test.each(["penalty", "syh", "gsyh", "modulus"])("solver=%s is #N/A when it runs out of iterations", async (solver) =>
    expect(await priceBy(`grid; solver=${solver}; iterations=1`, AT_THE_MONEY)).toEqual(refusal("#N/A", solver)),
  );
});

describe("the pane's scheme and solver", () => {
  const args = ["put", 100, 100, 1, 0.05, 0.2];
  const pane = { scheme: "implicit", solver: "projection" };

  test.each(["AMER.PSOR", "AMER.PRICE"])("leave %s alone", async (name) =>
    expect(await evaluate(name, args, pane)).toEqual(await evaluate(name, args)),
  );

  test("are those of method=grid", async () => {
    const [[price]] = await evaluate("AMER.PRICE", [...args, 0, null, "method=grid"], pane);
    expect(price).toBe(await priceBy("grid; scheme=implicit; solver=projection", AT_THE_MONEY));
    expect(price).not.toBe(await priceBy("grid", AT_THE_MONEY));
  });

  test.each(["scheme=implicit", "solver=penalty"])("%s in AMER.PSOR's own options is refused", async (options) =>
    expect(await valueOf("AMER.PSOR", AT_THE_MONEY, options)).toEqual(refusal("#VALUE!", `method=grid; ${options}`)),
  );
});

test.each(["grid", "grid; exercise=bermudan; dates=4", "front-nielsen", "front-company"])(
  "an explicit scheme names the steps that it needs, for method=%s",
  async (method) => {
    const explicit = (steps) => priceBy(`${method}; scheme=explicit; nodes=100; steps=${steps}`, AT_THE_MONEY);
    const needed = Number((await explicit(50)).message.match(/needs (\d+) steps/)[1]);
    expect(await explicit(needed - 1)).toEqual(refusal("#VALUE!", `needs ${needed} steps`));
    expect(await explicit(needed)).toBeWithin(5e-3, await priceBy(method, AT_THE_MONEY));
  },
);

describe("lattices", () => {
  test("a two-step tree is the one worked by hand", async () => {
    const down = Math.exp(-0.2 * Math.sqrt(0.5));
    const chanceDown = (1 / down - Math.exp(0.025)) / (1 / down - down);
    // After a fall, exercising pays 13.19 and holding 10.72. After a rise the put can only end at the money or out of it.
    const byHand = Math.exp(-0.025) * chanceDown * 100 * (1 - down);
    expect(await priceBy("crr; depth=2", AT_THE_MONEY)).toBeWithin(1e-12, byHand);
  });

  test.each(["dividendModel=spot", "dividendModel=escrowed", "exercise=bermudan; dates=7", "exercise=european"])(
    "take cash dividends, with %s",
    (options) =>
      forAll(withDividends, 5, async (option) => {
        const expected = await valueOf("AMER.PRICE", option, options);
        for (const lattice of ["crr", "trinomial"])
          expect(await priceBy(`${lattice}; ${options}`, option)).toBeWithin(0.02, expected);
      }),
  );

  test("keep an ex-date just after a Bermudan's date after it", async () => {
    const option = { ...AT_THE_MONEY, type: "call", dividends: [[0.5001, 8]] };
    const options = "exercise=bermudan; dates=2";
    expect(await priceBy(`crr; ${options}`, option)).toBeWithin(0.01, await precise(option, options));
  });

  test.each(LATTICES)("method=%s takes two boundaries", async (lattice) =>
    expect(await priceBy(lattice, TWO_BOUNDARIES)).toBeWithin(0.005, await precise(TWO_BOUNDARIES)),
  );

  test("name the depth that keeps their chances positive", async () => {
    const option = { ...AT_THE_MONEY, type: "call", rate: 0.15, vol: 0.01 };
    const [, depth] = (await priceBy("crr; depth=100", option)).message.match(/Use depth=(\d+)/);
    expect(await priceBy(`crr; depth=${depth}`, option)).toBeWithin(1e-6, await valueOf("BS.PRICE", option));
  });
});

describe("a method that cannot handle a contract names one that can", () => {
  test.each([...ONE_BOUNDARY, ...SIMULATED])("method=%s, given cash dividends", async (method) =>
    expect(await priceBy(method, PAYING)).toEqual(refusal("#VALUE!", /dividends.*method=grid/)),
  );

  test.each(ONE_BOUNDARY)("method=%s, given dates or two boundaries", async (method) => {
    expect(await priceBy(`${method}; exercise=bermudan; dates=4`, AT_THE_MONEY)).toEqual(
      refusal("#VALUE!", /method=grid/),
    );
    expect(await priceBy(method, TWO_BOUNDARIES)).toEqual(refusal("#N/A", /two exercise boundaries.*method=grid/));
  });

  test("a simulation, given too few dates to stand for American exercise", async () =>
    expect(await priceBy("lsm; timeSteps=4", AT_THE_MONEY)).toEqual(refusal("#N/A", /timeSteps=\d+ or more/)));
});

describe.each(SIMULATED)("method=%s", (method) => {
  const BERMUDAN = "exercise=bermudan; dates=10";
  const simulate = (option, options) =>
    rowOf("AMER.PRICE", option, `method=${method}; ${BERMUDAN}; show=price,stderr; ${options}`);

  test.each(["yes", "no"])("is within its standard error of the price, with control=%s", (control) =>
    forAll(fc.oneof(everyday, stretched, fc.constant(TWO_BOUNDARIES)), 15, async (option) => {
      const [price, stderr] = await simulate(option, `paths=20000; control=${control}`);
      // A rule learnt from the bare payoffs is a worse one.
      const bias = (control === "yes" ? 5e-5 : 1e-3) * size(option);
      expect(price).toBeWithin(4 * stderr + bias, await valueOf("AMER.PRICE", option, BERMUDAN));
    }),
  );

  test("has a standard error that matches its scatter over seeds, and no upward bias from its rule", async () => {
    const runs = await Promise.all(
      Array.from({ length: 60 }, (_, seed) => simulate(AT_THE_MONEY, `paths=1000; control=no; seed=${seed}`)),
    );
    const mean = (read) => runs.reduce((sum, run) => sum + read(run), 0) / runs.length;
    const price = mean(([value]) => value);
    const scatter = Math.sqrt(mean(([value]) => (value - price) ** 2));
    expect(scatter / mean(([, stderr]) => stderr)).toBeWithin(0.3, 1);
    expect(price).toBeLessThan((await precise(AT_THE_MONEY, BERMUDAN)) + (2 * scatter) / Math.sqrt(runs.length));
  });

  test("says why it gives no Greeks", async () => {
    const [price, delta] = await rowOf("AMER.GREEKS", AT_THE_MONEY, `method=${method}; paths=4000; timeSteps=25`);
    expect(price).toBeWithin(0.1, 6.09);
    expect(delta).toEqual(refusal("#N/A", /too noisy.*method=grid/));
  });
});

describe("MC.BOUNDS", () => {
  const bounds = (option, options) => rowOf("MC.BOUNDS", option, `paths=5000; timeSteps=20; ${options}`);

  describe.each(["random-tree", "maximal", "nested", "ito"])("method=%s", (method) => {
    test.each(["exercise=american", "exercise=bermudan; dates=3"])("holds the price, with %s", (exercise) =>
      forAll(fc.oneof(everyday, stretched), 8, async (option) => {
        const price = await valueOf("AMER.PRICE", option, exercise);
        const [low, high] = await bounds(option, `method=${method}; ${exercise}; confidence=0.9999`);
        const slack = 1e-6 * size(option);
        expect(low).toBeLessThan(price + slack);
        if (method === "nested" || method === "ito") expect(high).toEqual(refusal("#N/A", /biased low/));
        else expect(high).toBeGreaterThan(price - slack);
      }),
    );
  });

  test.each([AT_THE_MONEY, WITH_YIELD])("the branching methods' bounds are close on a few dates", async (option) => {
    const options = "exercise=bermudan; dates=3";
    const price = await precise(option, options);
    for (const bound of await bounds(option, options)) expect(bound).toBeWithin(0.08, price);
    expect((await bounds(option, `method=nested; ${options}`))[0]).toBeWithin(0.08, price);
  });

  test("a higher confidence widens the bounds", async () => {
    const [low, high] = await bounds(AT_THE_MONEY, "confidence=0.9");
    const [lower, higher] = await bounds(AT_THE_MONEY, "confidence=0.99");
    expect([lower < low, higher > high]).toEqual([true, true]);
  });

  test.each(["random-tree", "nested"])(
    "method=%s refuses many dates, and names the most that it takes",
    async (method) => {
      const withDates = async (dates) =>
        (await bounds(AT_THE_MONEY, `method=${method}; exercise=bermudan; dates=${dates}`))[0];
      const most = Number((await withDates(50)).message.match(/at most dates=(\d+)/)[1]);
      expect(await withDates(most)).toBeGreaterThan(5);
      expect(await withDates(most + 1)).toEqual(refusal("#VALUE!", /too many/));
    },
  );
});

describe("AMER.COMPARE", () => {
  const SMALL = "nodes=100; steps=50; depth=200; paths=4000; timeSteps=25";

  test("each row is what AMER.PRICE gives under that name, less the precise price", async () => {
    const table = await tableOf("AMER.COMPARE", WITH_YIELD, SMALL);
    expect(table.map(([name]) => name)).toEqual(expect.arrayContaining([...ONE_BOUNDARY, ...LATTICES, ...SIMULATED]));
    const pane = Object.fromEntries(SMALL.split("; ").map((pair) => pair.split("=")));
    const reference = await precise(WITH_YIELD);
    for (const [name, price, difference] of table) {
      expect(
        await evaluate("AMER.PRICE", ["call", 100, 100, 1, 0.05, 0.2, 0.08, null, `method=${name}`], pane),
      ).toEqual([[price]]);
      expect(difference).toBe(price - reference);
      expect(difference).toBeWithin(0.06, 0);
    }
  });

  test("a method that refuses spoils only its own row", async () => {
    const prices = Object.fromEntries(await tableOf("AMER.COMPARE", PAYING, SMALL));
    for (const method of ["mellin", "lsm"]) expect(prices[method]).toEqual(refusal("#VALUE!", /cash dividends/));
    expect(prices.crr).toBeWithin(0.02, prices.auto);
  });
});

describe("AMER.CONVERGE", () => {
  test("doubles the grid that is set, and each row is that grid's price", async () => {
    const [header, ...rows] = await tableOf(
      "AMER.CONVERGE",
      AT_THE_MONEY,
      "nodes=40; steps=10; solver=psor; headers=yes",
    );
    expect(header).toEqual(["nodes", "steps", "price", "change", "ratio", "iterations"]);
    expect(rows.map((row) => row.slice(0, 2))).toEqual([1, 2, 4, 8, 16].map((times) => [40 * times, 10 * times]));
    const [price, iterations] = await rowOf("AMER.PSOR", AT_THE_MONEY, "nodes=160; steps=40; show=price,iterations");
    const change = price - rows[1][2];
    expect(rows[2].slice(2)).toEqual([price, change, rows[1][3] / change, iterations]);
  });

  test("keeps an explicit scheme stable, with four times the steps a row", async () => {
    const table = await tableOf("AMER.CONVERGE", AT_THE_MONEY, "scheme=explicit; nodes=30; steps=200");
    expect(table.map((row) => row[1])).toEqual([200, 800, 3200, 12800]);
    expect(table[3][2]).toBeWithin(1e-3, await precise(AT_THE_MONEY));
  });

  test("refuses a grid too large to double twice", async () =>
    expect(await valueOf("AMER.CONVERGE", AT_THE_MONEY, "nodes=6000")).toEqual(
      refusal("#VALUE!", /at most nodes=5000/),
    ));
});
