// The papers' tables and experiments, by the methods that they describe. docs/methods/early-exercise.md lists their misprints.
import { describe, expect, test } from "vitest";
import { rowOf, tableOf, valueOf } from "../support/options.js";

const ladder = (from, step, count) => Array.from({ length: count }, (_, rung) => [from + rung * step]);
const column = (table, index) => table.map((row) => row[index]);

describe("Maswera 2017, Tables 5.1 to 5.4", () => {
  const CALL = { type: "call", spot: 120, strike: 100, years: 0.5, rate: 0.07, vol: 0.3, dividendYield: 0.03 };
  const rows = (input, inputs, prices) => inputs.map((value, row) => [{ ...CALL, [input]: value }, prices[row]]);
  const TRUE_PRICES = [
    ...rows("spot", [80, 82.5, 85, 87.5, 90, 92.5, 95], [1.6644, 2.202, 2.8488, 3.6116, 4.4947, 5.5004, 6.6302]),
    ...rows("spot", [105, 110, 115, 120], [12.3236, 15.7977, 19.6123, 23.7061]),
    ...rows("vol", [0.35, 0.4, 0.45, 0.5], [24.7203, 25.8363, 27.0241, 28.2637]),
    ...rows("dividendYield", [0.01, 0.02, 0.04, 0.05, 0.06], [24.7286, 24.2145, 23.2054, 22.7389, 22.3554]),
  ];

  // The paper takes them from a 10,000-step tree. Three are up to 6e-4 from that tree, and 28.2637, which mends a
  // misprint, is a converged price.
  const NOT_THE_TREE = [5.5004, 24.7203, 22.3554, 28.2637];

  test("a tree of that depth gives the true prices to their four decimals", async () => {
    const priced = TRUE_PRICES.map(([option]) => valueOf("AMER.PRICE", option, "method=crr; depth=10000"));
    for (const [row, [, price]] of TRUE_PRICES.entries())
      expect(await priced[row]).toBeWithin(NOT_THE_TREE.includes(price) ? 6e-4 : 1e-4, price);
  });

  test.each([
    ["mellin", 5e-4],
    ["grid; solver=syh", 1e-3],
    ["grid; solver=gsyh", 1e-3],
    ["grid; solver=modulus", 1e-3],
  ])("method=%s gives the true prices within %s", async (method, tolerance) => {
    for (const [option, price] of TRUE_PRICES)
      expect(await valueOf("AMER.PRICE", option, `method=${method}`)).toBeWithin(tolerance, price);
  });
});

describe.each([
  "front-nielsen",
  "front-company",
  "front-nielsen; scheme=explicit; steps=12000",
  "front-company; scheme=explicit; steps=12000",
])("De la Cruz Guerrero 2023, by method=%s", (method) => {
  const PUT = { type: "put", strike: 1, years: 1, rate: 0.1, vol: 0.2 };

  test("gives the binomial column of Table 3.1", async () => {
    const prices = await tableOf("AMER.PRICE", { ...PUT, spot: ladder(0.8, 0.2, 7) }, `method=${method}`);
    // The paper's finest front-fixing is 1.2e-5 from that column.
    const binomial = [0.2, 0.048167, 0.008666, 0.001285, 0.000167, 0.00002, 0.000002];
    binomial.forEach((price, row) => expect(prices[row][0]).toBeWithin(1.2e-5, price));
  });

  test("puts the boundary at 0.86", async () => {
    const spot = [[0.855], [0.865]];
    expect(await tableOf("AMER.PRICE", { ...PUT, spot }, `method=${method}; show=exercise`)).toEqual([[true], [false]]);
  });
});

describe("Cooney 2005, Table 6.1", () => {
  const FINITE_DIFFERENCES = {
    36: [4.478, 7.101, 4.84, 8.508],
    38: [3.25, 6.148, 3.745, 7.67],
    40: [2.314, 5.312, 2.885, 6.92],
    42: [1.617, 4.582, 2.212, 6.248],
    44: [1.11, 3.948, 1.69, 5.647],
  };
  const TABLE = Object.entries(FINITE_DIFFERENCES).flatMap(([spot, prices]) =>
    prices.map((price, at) => [
      { type: "put", spot: Number(spot), strike: 40, years: at < 2 ? 1 : 2, rate: 0.06, vol: at % 2 ? 0.4 : 0.2 },
      price,
    ]),
  );

  // The paper's grid is up to 0.006 out, and its simulations up to 0.065.
  test.each([
    ["grid", 0.007],
    ["lsm; paths=10000", 0.015],
    ["interpolated; paths=10000", 0.015],
  ])("method=%s is within %s of it", async (method, tolerance) => {
    const priced = TABLE.map(([option]) =>
      valueOf("AMER.PRICE", option, `method=${method}; exercise=bermudan; dates=${50 * option.years}`),
    );
    (await Promise.all(priced)).forEach((price, row) => expect(price).toBeWithin(tolerance, TABLE[row][1]));
  });
});

describe("Cooney's call at vol 1% and rate 15%", () => {
  const CALL = { type: "call", spot: ladder(0.8, 0.003, 61), strike: 1, years: 1, rate: 0.15, vol: 0.01 };
  const GRIDS = ["spacing=uniform; stepping=uniform; nodes=100; steps=50", "spacing=concentrated"];
  const greeks = (options) =>
    tableOf("AMER.PRICE", CALL, `method=grid; exercise=european; show=delta,gamma; ${options}`);

  test.each(GRIDS)("central differences take delta over 1 and gamma under 0, with %s", async (grid) => {
    const table = await greeks(`${grid}; upwind=no`);
    expect(Math.max(...column(table, 0))).toBeGreaterThan(1.01);
    expect(Math.min(...column(table, 1))).toBeLessThan(-1);
  });

  test.each(["crank-nicolson", "fitted-implicit", "fitted-crank-nicolson", "van-leer"])(
    "scheme=%s does not oscillate",
    async (scheme) => {
      for (const grid of GRIDS) {
        const table = await greeks(`${grid}; scheme=${scheme}`);
        expect(Math.max(...column(table, 0))).toBeLessThan(1.001);
        // Gamma's peak is 46.
        expect(Math.min(...column(table, 1))).toBeGreaterThan(-0.01);
      }
    },
  );

  test("Van Leer smears the kink far less than fitting does", async () => {
    const call = { ...CALL, spot: 0.86 };
    const exact = await valueOf("BS.PRICE", call);
    const errorOf = async (scheme) =>
      Math.abs(
        (await valueOf("AMER.PRICE", call, `method=grid; exercise=european; ${GRIDS[0]}; scheme=${scheme}`)) - exact,
      );
    expect(await errorOf("van-leer")).toBeLessThan((await errorOf("fitted-crank-nicolson")) / 3);
  });
});

describe("the CS 476 put", () => {
  const PUT = { type: "put", spot: 100, strike: 100, years: 0.25, rate: 0.1, vol: 0.8 };
  const EUROPEAN = "exercise=european; stepping=uniform";
  const ratiosOf = (table) => column(table.slice(2), 4);

  test("on a coarse time grid gamma oscillates under plain Crank-Nicolson, and not after Rannacher's start", async () => {
    const near = { ...PUT, spot: ladder(96, 0.2, 41) };
    const exact = await tableOf("BS.GAMMA", near);
    const gammas = async (rannacher) =>
      (await tableOf("AMER.PSOR", near, `${EUROPEAN}; nodes=272; steps=25; rannacher=${rannacher}; show=gamma`)).flat();
    expect(Math.min(...(await gammas(0)))).toBeLessThan(-0.1);
    (await gammas(2)).forEach((gamma, row) => expect(gamma).toBeWithin(1e-5, exact[row][0]));
  });

  test("Rannacher's start restores a ratio of 4", async () => {
    const table = (rannacher) =>
      tableOf("AMER.CONVERGE", PUT, `${EUROPEAN}; nodes=68; steps=6; rannacher=${rannacher}`);
    for (const ratio of ratiosOf(await table(0))) expect(Math.abs(ratio - 4)).toBeGreaterThan(1);
    const smoothed = await table(2);
    for (const ratio of ratiosOf(smoothed)) expect(ratio).toBeWithin(0.1, 4);
    expect(smoothed.at(-1)[2]).toBeWithin(3e-4, 14.45191);
  });

  test("projection is first order", async () => {
    const table = await tableOf("AMER.CONVERGE", PUT, "solver=projection; stepping=uniform; nodes=272; steps=25");
    for (const ratio of ratiosOf(table)) expect(ratio).toBeWithin(0.25, 2);
  });

  test("penalty with the step selector is second order, in 2 to 3 iterations a step however fine the grid", async () => {
    const table = await tableOf("AMER.CONVERGE", PUT, "solver=penalty; stepping=adaptive; nodes=68; steps=25");
    for (const ratio of ratiosOf(table)) expect(ratio).toBeWithin(0.25, 4);
    for (const iterations of column(table, 5)) expect(iterations).toBeWithin(0.5, 2.5);
  });
});

test("the iterated Itô rule is biased low, as in Cooney's Table 6.6", async () => {
  const put = { type: "put", spot: 40, strike: 40, years: 1, rate: 0.06, vol: 0.2 };
  const [low] = await rowOf("MC.BOUNDS", put, "method=ito; exercise=bermudan; dates=50; paths=10000");
  // His own result, and the finite-difference price less ten standard errors.
  expect(low).toBeGreaterThan(1.61);
  expect(low).toBeLessThan(2.314 - 0.03);
});
