import { describe, expect, test } from "vitest";
import { evaluate } from "../../support/evaluate.js";
import { byLabel, greeksOf, JUNE, MARCH, MARKET, near, refusal, TODAY, valueOf, withZeros } from "./support.js";

const HEADER = ["Underlying", "Qty", "Type", "Strike", "Expiry", "Vol", "Exercise"];
const BOOK = [
  HEADER,
  ["AAA", 300, "stock", "", "", "", ""],
  ["AAA", -200, "call", 105, MARCH, 0.25, "american"],
  ["BBB", 500, "put", 48, JUNE, 0.35, "european"],
  ["AAA", 400, "put", 95, JUNE, 0.3, "american"],
];
const CURVE = "1m: 5%; 3m: 4%; 1y: 2.5%";
const PAID = [
  [MARCH - 20, 1.2],
  [JUNE - 20, 1.2],
];

describe.each([
  ["a yield", 0.04, 0.02, null],
  ["cash dividends", 0.04, 0, PAID],
  ["curves and cash dividends", CURVE, "1m: 0%; 1y: 2%", PAID],
  ["a future", CURVE, "future", null],
])("on %s", (_, rate, dividendYield, dividends) => {
  const market = [
    ["spot", "rate", "yield"],
    [100, rate, dividendYield],
  ];
  const alone = (formula, type, vol) => [formula, [type, 100, 102, JUNE, rate, vol, dividendYield, dividends, TODAY]];

  test.each([
    ["call", "american", "AMER"],
    ["put", "american", "AMER"],
    ["put", "european", "BS"],
  ])("a position in a %s, %s, has the Greeks of %s.GREEKS, from its vol or its price", async (type, style, family) => {
    const [[price, delta, gamma, vega, theta, rho]] = await evaluate(...alone(`${family}.GREEKS`, type, 0.3));
    const wanted = [price, delta, 100 * delta, 100 * gamma, vega, theta, rho].map((figure) => -7 * figure);
    for (const [header, cell, decimals] of [
      ["vol", 0.3, 9],
      ["price", price, 1],
    ]) {
      const positions = [
        ["quantity", "type", "strike", "expiry", header],
        [-7, type, 102, JUNE, cell],
      ];
      const [, row] = await evaluate("BOOK.GREEKS", [positions, market, TODAY, dividends, `exercise=${style}`]);
      expect([row]).toEqual(near([["", ...wanted, ""]], decimals));
    }
  });
});

test("stock has a value and a delta, and the total leaves out units that do not add up", async () => {
  const { AAA, BBB, Total } = await greeksOf(BOOK);
  const { AAA: options } = await greeksOf(BOOK.toSpliced(1, 1));
  expect(AAA).toEqual({
    ...options,
    value: expect.closeTo(options.value + 30_000, 8),
    delta: expect.closeTo(options.delta + 300, 8),
    cashDelta: expect.closeTo(options.cashDelta + 30_000, 8),
  });
  expect(Total.delta).toBe("");
  for (const name of ["value", "cashDelta", "cashGamma", "vega", "theta", "rho"])
    expect(Total[name]).toBeCloseTo(AAA[name] + BBB[name], 8);
});

test("blanks sent as 0, a title, spare rows and a total change nothing", async () => {
  const blank = HEADER.map(() => "");
  const messy = [blank.with(0, "Desk 2"), blank, ...BOOK, blank, blank.with(0, "Total").with(1, 1000), blank];
  expect(await greeksOf(withZeros(messy), withZeros([...MARKET, ["", "", "", "", ""]]))).toEqual(await greeksOf(BOOK));
});

test("rows by expiry are in order of date, and rows by position in the table's", async () => {
  const byExpiry = await evaluate("BOOK.GREEKS", [BOOK, MARKET, TODAY, null, "by=expiry; show=expiry,vega"]);
  const byPosition = await evaluate("BOOK.GREEKS", [BOOK, MARKET, TODAY, null, "by=position; show=position,vega"]);
  const [, stock, call, put, other, total] = byPosition.map(([, vega]) => vega);
  expect(byExpiry).toEqual(
    near([
      ["expiry", "vega"],
      [MARCH, call],
      [JUNE, put + other],
      ["stock", stock],
      ["Total", total],
    ]),
  );
  expect(byPosition[2][0]).toBe("row 3: AAA call 105 2027-03-19");
});

test("a future is worth nothing, and moves as its forward does", async () => {
  const positions = [
    ["underlying", "lots", "multiplier", "type", "expiry", "cost"],
    ["BBB", 2, 50, "future", JUNE, 49],
  ];
  const show = "show=underlying,value,delta,rho,pnl,note";
  const years = (JUNE - TODAY) / 365;
  const forward = 50 * Math.exp(0.01 * years);
  expect((await greeksOf(positions, MARKET, show)).BBB).toMatchObject({
    value: 0,
    delta: expect.closeTo(2 * forward, 9),
    rho: expect.closeTo(forward * years, 9),
    pnl: expect.closeTo(100 * (forward - 49), 9),
    note: expect.stringContaining('"future" as the yield'),
  });
  const onFuture = [MARKET[0], ["BBB", 50, 0.03, "future", 1]];
  expect((await greeksOf(positions, onFuture, show)).BBB).toMatchObject({ delta: 100, rho: 0, pnl: 100, note: "" });
});

test("an expired option is worth nothing, and the note counts it", async () => {
  const { BBB } = await greeksOf([...BOOK, ["BBB", 9, "call", 10, TODAY - 1, "", ""]]);
  expect(BBB).toEqual({ ...(await greeksOf(BOOK)).BBB, note: "1 expired and worth nothing." });
});

test.each([
  [["BBB", 5, "cal", 50, JUNE, 0.3, ""], /type "cal"/],
  [["BBB", 5, "call", 50, JUNE, 30, ""], /vol 30/],
  [["BBB", 5, "call", 50, JUNE, "", ""], /no vol/],
  [["BBB", 5, "call", "", JUNE, 0.3, ""], /strike/],
  [["BBB", 5, "call", 50, "soon", 0.3, ""], /expiry "soon"/],
  [["BBB", "ten", "stock", "", "", "", ""], /quantity "ten"/],
  [["BBB", { error: "#VALUE!" }, "stock", "", "", "", ""], /quantity/],
])("the bad row %j spoils its underlying and the total, and no other", async (row, words) => {
  const { AAA, BBB, Total } = await greeksOf([...BOOK, row]);
  expect(AAA).toEqual((await greeksOf(BOOK)).AAA);
  for (const { value, note } of [BBB, Total]) {
    expect(value).toEqual(refusal(words));
    expect(note).toMatch(/^positions row 6: /);
  }
});

test("a row with no underlying, among several, spoils the total", async () => {
  const { Total } = await greeksOf([...BOOK, ["", 5, "call", 50, JUNE, 0.3, ""]], MARKET.slice(0, 2), "underlying=AAA");
  expect(Total.value).toEqual(refusal(/row 6: underlying is blank/));
});

describe("the market", () => {
  test("gives way to a filled cell of positions", async () => {
    const own = BOOK.map((row, at) => [
      ...row,
      ...[
        ["Spot", "Rate"],
        [0, 0],
        [0, 0],
        [52, 0.05],
        [0, 0],
      ][at],
    ]);
    expect(await greeksOf(own)).toEqual(await greeksOf(BOOK, MARKET.with(2, ["BBB", 52, 0.05, 0.02, 1])));
  });

  test("may run down the side, and serves positions that name no underlying", async () => {
    const unnamed = BOOK.filter(([name]) => name !== "BBB").map((row) => row.slice(1));
    const market = [
      ["Ticker", "AAA"],
      ["Spot", 100],
      ["Rate", "4%"],
    ];
    expect((await greeksOf(unnamed, market)).AAA).toEqual((await greeksOf(BOOK)).AAA);
  });

  test("knows a ticker however a vendor writes it", async () => {
    const market = [
      ["Symbol", "Last", "Rate (%)", "Div Yield (%)"],
      ["aaa US Equity", 100, 4, 0],
      ["$BBB", 50, 3, 2],
    ];
    expect(await greeksOf(BOOK, market)).toEqual(await greeksOf(BOOK));
  });

  test.each([
    [MARKET.slice(0, 2), /no spot.*"BBB"/],
    [[...MARKET, ["BBB", 51, 0.03, 0.02, 0.8]], /rows 3 and 4.*spot/],
    [MARKET.with(2, ["BBB", 50, 3, 0, 1]), /rate 3/],
    [MARKET.slice(0, 2).map((row) => row.slice(1)), /one spot/],
  ])("%j is no market for BBB", async (market, words) => {
    expect((await greeksOf(BOOK, market)).BBB.value).toEqual(refusal(words));
  });
});

test("dividends go to the underlying that they name", async () => {
  const named = [["Ticker", "Ex-date", "Amount"], ...PAID.map((row) => ["AAA", ...row])];
  const { AAA, BBB } = await greeksOf(BOOK, MARKET, "", named);
  expect(BBB).toEqual((await greeksOf(BOOK)).BBB);
  expect(AAA).toEqual((await greeksOf(BOOK, MARKET, "underlying=AAA", PAID)).AAA);
  expect(AAA.value).toBeGreaterThan((await greeksOf(BOOK)).AAA.value);
});

test("multiplier= leaves stock alone, and pnl is the value less the cost", async () => {
  const positions = [
    ["Contracts", "Type", "Strike", "Expiry", "Vol", "Avg Price"],
    [10, "stock", "", "", "", 90],
    [-2, "call", 105, MARCH, 0.25, 3],
  ];
  const call = await valueOf("BS.PRICE", ["call", 100, 105, MARCH, 0.04, 0.25, 0, null, TODAY]);
  const { AAA } = await greeksOf(positions, MARKET.slice(0, 2), "multiplier=100; show=underlying,pnl");
  expect(AAA.pnl).toBeCloseTo(100 - 200 * (call - 3), 9);
  expect((await greeksOf(positions, MARKET.slice(0, 2))).AAA.value).toEqual(refusal(/row 3.*multiplier/));
});

test.each([
  [[BOOK, MARKET], /no asOf.*third argument/],
  [[BOOK, TODAY], /market 46391 is not a table/],
  [[BOOK, MARKET, TODAY, PAID], /whose each one is/],
  [
    [
      BOOK,
      MARKET,
      TODAY,
      [
        ["Ticker", "Ex-date", "Amount"],
        ["AAAA", JUNE, 1],
      ],
    ],
    /"AAAA"/,
  ],
  [[BOOK, MARKET, TODAY, null, "underlying=CCC"], /underlying=AAA/],
  [[BOOK, MARKET.with(0, ["Underlying", "Spot", "Rate", "Yeild", "Beta"]), TODAY], /Did you mean yield/],
  [[BOOK, MARKET.with(0, ["Underlying", "Spot", "Rate", "Borrow", "Beta"]), TODAY], /Borrow/],
  [[BOOK, MARKET.with(0, ["Underlying", "Spot", "Rate", "Yield", "Div Amt"]), TODAY], /"Div Amt".*fourth argument/],
])("a book that cannot be read is refused: %#", async (args, words) => {
  expect(await evaluate("BOOK.GREEKS", args)).toEqual([[refusal(words)]]);
});

test("a book may have 10,000 positions, and no more", async () => {
  const rows = (count) => [HEADER, ...new Array(count).fill(BOOK[3])];
  const { Total } = byLabel(await evaluate("BOOK.GREEKS", [rows(10_000), MARKET, TODAY]));
  expect(Total.vega / 10_000).toBeCloseTo((await greeksOf(BOOK)).BBB.vega, 8);
  expect(await valueOf("BOOK.GREEKS", [rows(10_001), MARKET, TODAY])).toEqual(refusal(/10,000/));
});

test("BOOK.POSITIONS keeps each forward, and RISK.PNL takes it", async () => {
  const book = [BOOK, MARKET, TODAY, PAID, "underlying=AAA"];
  const table = await evaluate("BOOK.POSITIONS", book);
  const years = (JUNE - TODAY) / 365;
  const lost = PAID.reduce((sum, [date, amount]) => sum + amount * Math.exp((-0.04 * (date - TODAY)) / 365), 0);
  const dividendYield = -Math.log(1 - lost / 100) / years;
  expect([table[3]]).toEqual(near([["AAA", 400, "put", 100, 95, years, 0.04, 0.3, dividendYield, "american"]], 12));
  for (const positions of [table, withZeros(table)])
    expect(await evaluate("RISK.PNL", [positions, "10d", null, "paths=10"])).toEqual(
      new Array(10).fill([expect.any(Number)]),
    );
});
