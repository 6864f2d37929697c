import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluate } from "../support/evaluate.js";
import { between, forAll } from "../support/options.js";

const QUOTES = [0.25, 0.5, 1, 2].flatMap((years) =>
  [80, 90, 100, 110, 120].map((strike) => ({
    type: strike < 100 ? "put" : "call",
    strike,
    years,
    yield: 0.01 * years,
  })),
);
const HESTON = [0.05, 1.5, 0.07, 0.6, -0.6];

const column = (quotes, key) => quotes.map((quote) => [quote[key]]);
const call = (name, quotes, sixth) =>
  evaluate(name, [
    column(quotes, "type"),
    100,
    column(quotes, "strike"),
    column(quotes, "years"),
    0.03,
    sixth,
    column(quotes, "yield"),
  ]);
const fit = (model, quotes) => call(`${model}.FIT`, quotes, column(quotes, "price"));

async function quoted(name, sixth, quotes = QUOTES) {
  const prices = await call(name, quotes, sixth);
  return quotes.map((quote, row) => ({ ...quote, price: prices[row][0] }));
}

test.each([
  [
    "HESTON",
    1e-6,
    10,
    [between(0.01, 0.3), between(0.2, 6), between(0.01, 0.3), between(0.1, 1.5), between(-0.95, 0.5)],
  ],
  ["MERTON", 1e-6, 10, [between(0.1, 0.5), between(0.1, 5), between(-0.3, 0.1), between(0.02, 0.3)]],
  [
    "LOCALVOL",
    1e-4,
    3,
    [
      between(0.15, 0.5),
      between(-0.4, 0.1),
      between(-0.02, 0.05),
      between(0, 0.5),
      between(-0.01, 0.01),
      between(-0.1, 0.1),
    ],
  ],
])("%s.FIT recovers a surface of its own to %d", (model, rmse, runs, parameters) =>
  forAll(fc.tuple(...parameters), runs, async (values) => {
    const result = Object.fromEntries(await fit(model, await quoted(`${model}.PRICE`, [values])));
    expect(result.quotes).toBe(QUOTES.length);
    expect(result.rmse).toBeLessThan(rmse);
  }),
);

test("a fit names its parameters, then rmse and quotes", async () => {
  const rows = await fit("HESTON", await quoted("HESTON.PRICE", [HESTON]));
  expect(rows.map(([name]) => name)).toEqual(["v0", "kappa", "theta", "xi", "rho", "rmse", "quotes"]);
  HESTON.forEach((value, row) => expect(rows[row][1]).toBeWithin(1e-5, value));
});

test.each(["MERTON", "LOCALVOL"])(
  "the rmse of %s.FIT is the miss in vol of the prices that its result gives",
  async (model) => {
    const quotes = await quoted("HESTON.PRICE", [HESTON]);
    const result = await fit(model, quotes);
    const wanted = await call("IMPVOL", quotes, column(quotes, "price"));
    const reached = await call("IMPVOL", quotes, await call(`${model}.PRICE`, quotes, result));
    const rmse = Math.hypot(...reached.map(([vol], row) => vol - wanted[row][0])) / Math.sqrt(quotes.length);
    expect(rmse).toBeGreaterThan(1e-4);
    expect(Object.fromEntries(result).rmse).toBeWithin(1e-6, rmse);
  },
);

test("rows with no usable quote, and the order of the rows, change nothing", async () => {
  const quotes = await quoted("HESTON.PRICE", [HESTON]);
  const [first] = quotes;
  const unusable = [
    { type: "type", strike: "strike", years: "years", yield: "yield", price: "price" },
    { type: 0, strike: 0, years: 0, yield: 0, price: 0 },
    ...[0, null, "n/a", { error: "#N/A" }, -1, 500].map((price) => ({ ...first, price })),
    { ...first, type: "call", price: 1 },
    { ...first, years: -0.1 },
    { ...first, yield: { error: "#N/A" } },
  ];
  expect(await fit("HESTON", [...unusable, ...quotes.toReversed()])).toEqual(await fit("HESTON", quotes));
});

test("one expiry gives a local vol no terms in time", async () => {
  const quotes = await quoted(
    "HESTON.PRICE",
    [HESTON],
    [80, 85, 90, 95, 100, 105, 110].map((strike) => ({ ...QUOTES[5], strike })),
  );
  expect(Object.fromEntries(await fit("LOCALVOL", quotes))).toMatchObject({ c: 0, e: 0, f: 0, quotes: 7 });
});

test.each([
  ["calls and puts of one strike", () => ["call", "put"]],
  ["puts below the money and calls above", (strike) => [strike < 100 ? "put" : "call"]],
])("%s that imply another forward than the yield does are refused", async (_, typesAt) => {
  const strikes = [88, 91, 94, 97, 100, 103, 106, 109];
  const chain = strikes.flatMap((strike) => typesAt(strike).map((type) => ({ type, strike, years: 1, yield: 0.02 })));
  const quotes = await quoted("HESTON.PRICE", [HESTON], chain);
  const [[{ message }]] = await fit(
    "HESTON",
    quotes.map((quote) => ({ ...quote, yield: 0 })),
  );
  // 100·e^0.01 is 101.01, and 100·e^0.03 is 103.05.
  expect(message).toMatch(/imply a forward of 10(0\.9|1\.0)\d*, but spot, rate and yield give 103.05.*show=spot,yield/);
  expect(Object.fromEntries(await fit("HESTON", quotes)).rmse).toBeLessThan(1e-5);
});

test("a fit that fails says why", async () => {
  const quotes = await quoted("HESTON.PRICE", [HESTON]);
  const refusal = (error, message) => [[{ error, message: expect.stringMatching(message) }]];
  expect(await fit("HESTON", quotes.slice(0, 4))).toEqual(refusal("#N/A", /4 usable quotes.*at least 5/));
  expect(await fit("HESTON", quotes.with(3, { ...quotes[3], years: 90 }))).toEqual(refusal("#VALUE!", /years 90/));
  const jagged = await quoted(
    "BS.PRICE",
    QUOTES.map((_, row) => [row % 2 ? 0.1 : 1.5]),
  );
  expect(await fit("MERTON", jagged)).toEqual(refusal("#N/A", /fit failed.*misses the quotes/));
});
