import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createEvaluator, evaluate } from "../../support/evaluate.js";
import { AT_THE_MONEY, between, everyday, forAll, stretched, tableOf, valueOf } from "../../support/options.js";
import { columnsOf, covariance, expectMean, refusal, stdev } from "./support.js";

const HEADERS = [
  "quantity",
  "type",
  "spot",
  "strike",
  "years",
  "rate",
  "vol",
  "yield",
  "exercise",
  "underlying",
  "drift",
];
const STOCK = { type: "stock", spot: 100, vol: 0.2 };
const PUT = AT_THE_MONEY;

const tableFor = (positions) => [
  HEADERS,
  ...positions.map((position) =>
    HEADERS.map((name) => ({ quantity: 1, yield: position.dividendYield, ...position })[name] ?? null),
  ),
];
const pnl = (positions, horizon = 0.1, correlation = null, options = "paths=2000") =>
  evaluate("RISK.PNL", [tableFor(positions), horizon, correlation, options]);
const byPosition = async (positions, horizon, correlation, paths = 20_000) =>
  columnsOf(await pnl(positions, horizon, correlation, `by=position; paths=${paths}`));

const logReturns = (profits, spot = 100) => profits.map((profit) => Math.log1p(profit / spot));
const correlationOf = (first, second) => covariance(first, second) / stdev(first) / stdev(second);

/** The worst gap from a pricing formula's own prices, over the scenarios' spots, as a share of the larger of spot and strike. */
async function revaluationError(option, exercise, horizon, paths) {
  const name = exercise === "american" ? "AMER.PRICE" : "BS.PRICE";
  const [stock, profits] = await byPosition(
    [
      { ...STOCK, spot: option.spot, vol: option.vol },
      { ...option, exercise },
    ],
    horizon,
    null,
    paths,
  );
  const spots = stock.map((profit) => option.spot + profit);
  const today = await valueOf(name, option);
  const later = await tableOf(name, { ...option, spot: spots, years: option.years - horizon });
  return Math.max(
    ...later.map(([price], row) => Math.abs(price - today - profits[row]) / Math.max(spots[row], option.strike)),
  );
}

describe("revaluation", () => {
  const share = between(0.001, 0.999);

  test("a European option is worth what BS.PRICE says in every scenario", () =>
    forAll(fc.tuple(stretched, share), 20, async ([option, elapsed]) => {
      expect(await revaluationError(option, "european", elapsed * option.years, 100)).toBeLessThan(1e-13);
    }));

  test.each([
    ["everyday", everyday, 60, 1e-7],
    // With negative rates AMER.PRICE takes a grid, whose own error is not smooth in the spot.
    ["stretched", stretched, 40, 1e-6],
  ])("an American option is worth what AMER.PRICE says, over %s options", (_, options, runs, tolerance) =>
    forAll(fc.tuple(options, share), runs, async ([option, elapsed]) => {
      expect(await revaluationError(option, "american", elapsed * option.years, 200)).toBeLessThan(tolerance);
    }),
  );

  test.each([
    ["with two exercise boundaries", { ...PUT, rate: -0.005, dividendYield: -0.02 }, 0.25],
    ["a minute from expiry", PUT, 1 - 2e-6],
    ["next to its boundary", { ...PUT, spot: 81 }, 0.001],
  ])("so is one %s", async (_, option, horizon) => {
    expect(await revaluationError(option, "american", horizon, 500)).toBeLessThan(3e-7);
  });

  test("a call less a put less the shares that grow into one has no risk", async () => {
    const option = { ...PUT, dividendYield: 0.04 };
    const shares = { ...STOCK, dividendYield: 0.04, quantity: -Math.exp(-0.04) };
    const profits = (await pnl([{ ...option, type: "call" }, { ...option, quantity: -1 }, shares], 0.25)).flat();
    for (const profit of profits) expect(profit).toBeWithin(1e-11, 100 * (Math.exp(-0.05) - Math.exp(-0.05 * 0.75)));
  });

  test("an option that expires at the horizon is worth its payoff", async () => {
    const option = { ...PUT, years: 0.25, exercise: "american" };
    const [stock, put] = await byPosition([STOCK, option], 0.25, null, 100);
    const today = await valueOf("AMER.PRICE", option);
    put.forEach((profit, row) => expect(profit).toBeWithin(1e-12, Math.max(-stock[row], 0) - today));
  });

  test("one that expires sooner is paid on its own date's spot, and the cash earns the rate", async () => {
    const options = [0.1, 0.4, 2].map((years) => ({ ...PUT, years, drift: 0.05 }));
    for (const [index, profits] of (await byPosition(options, 1, null, 60_000)).entries())
      expectMean(profits, (await valueOf("BS.PRICE", options[index])) * Math.expm1(0.05));
  });
});

describe("the scenarios", () => {
  const named = (...vols) => vols.map((vol, index) => ({ ...STOCK, vol, underlying: `U${index}` }));

  test("have each underlying's drift and vol, and the correlations given", async () => {
    const matrix = [
      [1, 0.8, -0.3],
      [0.8, 1, 0],
      [-0.3, 0, 1],
    ];
    const stocks = named(0.1, 0.2, 0.4).map((stock) => ({ ...stock, drift: stock.vol }));
    const profits = await byPosition(stocks, 0.5, matrix);
    const returns = profits.map((column) => logReturns(column));
    for (const [row, { vol, drift }] of stocks.entries()) {
      expectMean(profits[row], 100 * Math.expm1(0.5 * drift));
      expect(stdev(returns[row]) / (vol * Math.sqrt(0.5))).toBeWithin(0.02, 1);
      matrix[row].forEach((entry, column) =>
        expect(correlationOf(returns[row], returns[column])).toBeWithin(0.025, entry),
      );
    }
  });

  test("are independent unless a correlation is given, and one at 1 cancels", async () => {
    expect(correlationOf(...(await byPosition(named(0.2, 0.2), 0.01)))).toBeWithin(0.025, 0);
    const [long, short] = named(0.2, 0.2);
    expect(new Set((await pnl([long, { ...short, quantity: -1 }], 0.1, 1)).flat())).toEqual(new Set([0]));
  });

  test("are Brownian paths through the dates inside the horizon", async () => {
    // A call struck at next to nothing is the stock on its expiry date.
    const on = (underlying, years) => ({ ...PUT, type: "call", strike: 1e-9, rate: 0, years, underlying });
    const [early, later, last, other] = (
      await byPosition([on("A", 0.16), on("A", 0.64), on("A", 1), on("B", 0.64)], 1, 0.5)
    ).map((profits) => logReturns(profits));
    expect(stdev(early)).toBeWithin(0.002, 0.2 * 0.4);
    expect(correlationOf(early, later)).toBeWithin(0.02, 0.5);
    expect(correlationOf(later, last)).toBeWithin(0.02, 0.8);
    expect(correlationOf(early, other)).toBeWithin(0.025, 0.25);
  });

  test("move at the stock's vol, or with none at that of the option nearest the money", async () => {
    const options = [
      { ...PUT, strike: 70, vol: 0.5 },
      { ...PUT, strike: 102, vol: 0.3 },
    ];
    const [alone] = await byPosition([{ ...STOCK, vol: 0.3 }], 0.1, null, 100);
    expect((await byPosition([{ ...STOCK, vol: 0 }, ...options], 0.1, null, 100))[0]).toEqual(alone);
    expect((await byPosition([options[0], { ...STOCK, vol: 0.3 }], 0.1, null, 100))[1]).toEqual(alone);
  });

  test("depend on the seed, and on neither the workers nor the number of paths", async () => {
    const book = Array.from({ length: 30 }, (_, row) => ({
      ...PUT,
      strike: 85 + row,
      years: 0.02 * (1 + row),
      exercise: "american",
      underlying: `U${row % 3}`,
    }));
    const profits = await pnl(book, 0.1, 0.5, "paths=40000");
    const alone = createEvaluator({ workers: 0 });
    expect(await alone.evaluate("RISK.PNL", [tableFor(book), 0.1, 0.5, "paths=30001"])).toEqual(
      profits.slice(0, 30_001),
    );
    expect((await pnl(book, 0.1, 0.5, "paths=10; seed=2"))[0]).not.toEqual(profits[0]);
    // Pinned from the code. If it moves, so do the numbers in people's workbooks.
    expect(profits.at(-1)[0]).toBeWithin(1e-3, 6.80319);
  });
});

describe("the table", () => {
  const BOOK = [
    { ...STOCK, quantity: 50, underlying: "Abc" },
    { ...PUT, quantity: -100, exercise: "american", underlying: "ABC " },
  ];
  const run = (table, options = "paths=50") => evaluate("RISK.PNL", [table, 0.1, null, options]);

  test("by=position gives columns that sum to the total, with headers if asked", async () => {
    const [headers, ...rows] = await run(tableFor(BOOK), "paths=50; by=position; headers=yes");
    expect(headers).toEqual(["row 2: Abc stock", "row 3: ABC put 100"]);
    expect(await run(tableFor(BOOK))).toEqual(rows.map(([stock, put]) => [expect.closeTo(stock + put, 10)]));
  });

  test("may have its headers in any case and order, other columns, spare rows, and zeros for blanks", async () => {
    const [headers, stock, put] = tableFor(BOOK).map((row) => [...row, "note"].reverse().map((cell) => cell ?? 0));
    const spare = headers.map(() => 0);
    const table = [spare, headers.map((name) => ` ${name.toUpperCase()}`), stock, spare, put.map(String), spare];
    expect(await run(table)).toEqual(await run(tableFor(BOOK)));
  });

  test("with no names, rows with one spot share an underlying", async () => {
    const [first, second, third] = await byPosition([STOCK, { ...STOCK, spot: 50 }, STOCK], 0.01);
    expect(third).toEqual(first);
    expect(correlationOf(first, second)).toBeWithin(0.025, 0);
  });

  test.each([
    [{ type: "future" }, "#VALUE!", /type "future"/],
    [{ type: 0 }, "#VALUE!", /type 0/],
    [{ quantity: "many" }, "#VALUE!", /quantity "many"/],
    [{ strike: 0 }, "#VALUE!", /strike 0/],
    [{ vol: 0 }, "#VALUE!", /vol is 0/],
    [{ vol: 20 }, "#VALUE!", /vol 20/],
    [{ years: -0.1 }, "#N/A", /expired/],
    [{ exercise: "bermudan" }, "#VALUE!", /exercise "bermudan"/],
    [{ spot: 101 }, "#VALUE!", /spot 101 differs from 100 in row 2/],
    [{ underlying: 0 }, "#VALUE!", /underlying is blank/],
    [{ type: "stock", vol: 0, underlying: "XYZ" }, "#VALUE!", /no option on this stock/],
    [{ rate: { error: "#REF!" } }, "#REF!", /rate is #REF!/],
    [{ quantity: 1e308 }, "#N/A", /range of numbers/],
  ])("a row with %j is an error that names it", async (change, error, words) => {
    const table = tableFor([...BOOK, { ...BOOK[1], ...change }]);
    expect(await run(table)).toEqual(refusal(error, new RegExp(`^positions row 4: .*${words.source}`)));
  });

  test.each([
    ["strike", "level", /no header "strike"/],
    ["yield", "yeild", /"yeild". Did you mean yield/],
    ["rate", "Vol", /no header "rate"/],
    ["drift", "Vol", /"vol" twice/],
  ])("with %s headed %s it is refused", async (name, heading, words) => {
    const table = tableFor(BOOK.map((one) => ({ ...one, drift: 0.07 }))).with(
      0,
      HEADERS.with(HEADERS.indexOf(name), heading),
    );
    expect(await run(table)).toEqual(refusal("#VALUE!", words));
  });

  test("a blank horizon, a matrix of the wrong size and too large a spill are refused", async () => {
    expect(await pnl(BOOK, 0)).toEqual(refusal("#VALUE!", /horizon 0.*blank/));
    expect(
      await pnl(BOOK, 0.1, [
        [1, 0],
        [0, 1],
      ]),
    ).toEqual(refusal("#VALUE!", /number of underlyings is 1/));
    expect(await pnl(BOOK, 0.1, null, "by=position; paths=150000")).toEqual(refusal("#VALUE!", /"paths=100000"/));
  });
});
