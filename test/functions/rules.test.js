// The rules that every formula shares, seen through BS.PRICE.
import { describe, expect, test } from "vitest";
import { evaluate } from "../support/evaluate.js";

const CONTRACT = { type: "call", spot: 100, strike: 100, years: 1, rate: 0.05, vol: 0.2 };

/** The result for the contract above with some arguments changed. */
const priced = (changes) =>
  evaluate("BS.PRICE", Object.values({ ...CONTRACT, yield: null, dividends: null, options: null, ...changes }));

// The Black-Scholes formula for that contract in 50-digit arithmetic (mpmath).
const CALL = expect.closeTo(10.4505835721856, 11);
const PUT = expect.closeTo(5.573526022256968, 11);
const CALL_AT_90 = expect.closeTo(16.699448408416, 11);
const A_NUMBER = expect.any(Number);

const error = (code, pattern) => ({ error: code, message: expect.stringMatching(pattern) });
const invalid = (pattern) => error("#VALUE!", pattern);
const column = (...cells) => cells.map((cell) => [cell]);

describe("input as people type it", () => {
  test.each(["call", "CALL", "c", "Calls", "CE", 1, "1", "\u00a0call "])("%j is a call", async (type) => {
    expect(await priced({ type })).toEqual([[CALL]]);
  });

  test.each(["put", "P", "puts", "pe", -1, "-1", " Put\u00a0"])("%j is a put", async (type) => {
    expect(await priced({ type })).toEqual([[PUT]]);
  });

  test("numbers may be text", async () => {
    expect(await priced({ spot: "$100.00", strike: " 100 ", rate: "5%", vol: "0,2" })).toEqual([[CALL]]);
  });

  test.each([0, "0", "", null, [[0]], [[undefined]]].map((blank) => [blank]))(
    "an optional argument of %j is omitted",
    async (blank) => expect(await priced({ yield: blank, dividends: blank, options: blank })).toEqual([[CALL]]),
  );

  test("at 0 years an option is worth its intrinsic value, and after that it has expired", async () => {
    expect(await priced({ strike: [[90, 110]], years: 0 })).toEqual([[10, 0]]);
    expect(await priced({ years: -0.01 })).toEqual([[error("#N/A", /years -0.01 .*expired/)]]);
  });

  test("a negative yield and rate are allowed: equal ones only scale the price", async () => {
    const [[undiscounted]] = await priced({ rate: 0 });
    expect(await priced({ rate: -0.02, yield: -0.02 })).toEqual([[expect.closeTo(undiscounted * Math.exp(0.02), 12)]]);
  });

  test.each([
    [{ type: "straddle" }, /type "straddle" .*Use "call" or "put"/],
    [{ spot: "n/a" }, /spot "n\/a" is not a number/],
    [{ spot: 0 }, /spot 0 .*blank/],
    [{ strike: -5 }, /strike -5 must be above 0/],
    [{ strike: "1,234" }, /strike "1,234" has two readings/],
    [{ years: true }, /years TRUE is not a number/],
    [{ rate: null }, /rate is blank/],
    [{ vol: NaN }, /vol .*not a finite number/],
    [{ dividends: "seed=7" }, /dividends "seed=7" looks like options/],
    [{ dividends: [[0.5, -1]] }, /dividends row 1: amount -1/],
  ])("%j is #VALUE!, with the argument and its value", async (changes, message) => {
    expect(await priced(changes)).toEqual([[invalid(message)]]);
  });

  test("header and blank rows of dividends are skipped, and so are past dates", async () => {
    const dividends = [["Ex-date", "Amount"], [0, 0], [null, null], [-0.1, 2], [0, 2]]; // prettier-ignore
    expect(await priced({ dividends })).toEqual([[CALL]]);
  });
});

describe("slips of unit", () => {
  test.each([
    [{ vol: 20 }, /vol 20 .*0\.2 or 20%/],
    [{ vol: 10, years: 0.001 }, /vol 10 /],
    [{ vol: 3.1, years: 0.5 }, /vol 3.1 /],
    [{ vol: 0 }, /vol is 0.*blank/],
    [{ rate: 5 }, /rate 5 .*0\.05 or 5%/],
    [{ rate: -0.26 }, /rate -0.26 /],
    [{ yield: 1.5 }, /yield 1.5 /],
    [{ years: 30 }, /years 30 .*days/],
  ])("%j is refused with its likely cause, unless checks=off", async (changes, message) => {
    expect(await priced(changes)).toEqual([[invalid(message)]]);
    expect(await priced({ ...changes, options: "checks=off" })).toEqual([[A_NUMBER]]);
  });

  test("a dividend time above 20 is one too", async () => {
    const dividends = [[45, 1]];
    expect(await priced({ dividends })).toEqual([[invalid(/dividends row 1: time 45 .*days/)]]);
    expect(await priced({ dividends, options: "checks=off" })).toEqual([[A_NUMBER]]);
  });

  test.each([{ years: 46_000 }, { dividends: [[46_000, 1]] }])(
    "%j is a date, even under checks=off",
    async (changes) => {
      expect(await priced({ ...changes, options: "checks=off" })).toEqual([[invalid(/46000 is the date .*asOf/)]]);
    },
  );

  test.each([{ vol: 3 }, { vol: 9.9, years: 0.01 }, { rate: 1 }, { yield: -0.25 }, { years: 20 }])(
    "%j is just inside",
    async (changes) => expect(await priced(changes)).toEqual([[A_NUMBER]]),
  );

  test.each([{ vol: -0.2 }, { spot: 0 }, { strike: "1,234" }])(
    "checks=off does not let %j through",
    async (changes) => {
      expect(await priced({ ...changes, options: "checks=off" })).toEqual([[invalid(Object.keys(changes)[0])]]);
    },
  );
});

describe("ranges", () => {
  test("columns pair up row by row, and a column against a row makes a table", async () => {
    expect(await priced({ type: column("call", "put"), strike: column(90, 100) })).toEqual(column(CALL_AT_90, PUT));
    expect(await priced({ strike: column(90, 100), years: [[0, 1]] })).toEqual([
      [10, CALL_AT_90],
      [0, CALL],
    ]);
  });

  test("ranges of unequal length are an error that names both", async () => {
    const result = await priced({ spot: column(1, 2), strike: column(1, 2, 3) });
    expect(result).toEqual([[invalid(/spot has 2 rows .* strike has 3 rows/)]]);
  });

  test("a blank type gives an empty cell, whatever else is in its row", async () => {
    const result = await priced({ type: column("call", 0, "", null), spot: column(100, 0, "x", { error: "#REF!" }) });
    expect(result).toEqual(column(CALL, "", "", ""));
  });

  test("one bad row spoils only its own cells", async () => {
    expect(await priced({ vol: column(0.2, 20, 0.2) })).toEqual(column(CALL, invalid(/vol 20/), CALL));
  });

  test("an error in an input passes to the cells that depend on it", async () => {
    const [bare, explained] = [{ error: "#DIV/0!" }, { error: "#N/A", message: "No quote." }];
    expect(await priced({ spot: column(100, bare, explained) })).toEqual(
      column(CALL, error("#DIV/0!", /spot/), explained),
    );
    expect(await priced({ strike: column(90, 100), rate: explained })).toEqual(column(explained, explained));
    expect(await priced({ dividends: [[0.5, explained]] })).toEqual([[explained]]);
    expect(await priced({ options: explained })).toEqual([[explained]]);
  });

  test("200,000 cells are computed, and more are refused", async () => {
    const [strike, years] = [column(...Array(1000).fill(100)), [Array(200).fill(1)]];
    const table = await priced({ strike, years });
    expect([table.length, table[999].length, table[999][199]]).toEqual([1000, 200, CALL]);
    expect(await priced({ strike: [...strike, [100]], years })).toEqual([[invalid(/200,200 cells.*200,000/)]]);
  });
});

describe("options", () => {
  test.each([
    ["text", "SHOW = Price, Note; Headers=YES;"],
    ["text with commas", "headers=yes, show=price,note"],
    ["two columns", [["Name", "Value"], ["Show", "price,note"], [0, 0], ["headers", true]]], // prettier-ignore
    ["a column of texts", column("show=price,note", "", "headers=yes")],
  ])("may be %s", async (_, options) => {
    expect(await priced({ options })).toEqual([
      ["price", "note"],
      [CALL, ""],
    ]);
  });

  test.each([
    ["nodse=400", /no option "nodse". Did you mean nodes\?/],
    ["show=prise", /no column "prise". Did you mean price\?/],
    ["show=", /names no column/],
    ["headers", /"headers" has no value/],
    ["seed=1; seed=2", /seed twice/],
    ["units=metric", /units "metric" .*desk or raw/],
    ["nodes=20001", /nodes .*20,000/],
    ["steps=20001", /steps .*20,000/],
    ["paths=2e9", /paths .*1,000,000,000/],
    [7, /options 7 is not text/],
  ])("%j is an error that says why", async (options, message) => {
    expect(await priced({ options })).toEqual([[invalid(message)]]);
  });

  test("note gives the reason that a row has no value", async () => {
    expect(await priced({ type: column("c", "x", ""), options: "show=note,price" })).toEqual([
      ["", CALL],
      [expect.stringContaining('type "x"'), invalid(/type "x"/)],
      ["", ""],
    ]);
  });

  test("several columns need the options in one column", async () => {
    expect(await priced({ strike: [[90, 100]], options: "show=price,note" })).toEqual([[invalid(/one column/)]]);
  });
});

describe("evaluate", () => {
  test.each([
    ["an unknown name", ["BS.PRISE", []], /Did you mean BS.PRICE\?/],
    ["too many arguments", ["OPT.SETTINGS", [1]], /Too many arguments/],
    ["arguments that are not an array", ["BS.PRICE", "call"], /not an array/],
    ["a bad setting", ["OPT.SETTINGS", [], { nodes: 1 }], /nodes 1 /],
  ])("answers %s with an error cell", async (_, call, message) => {
    expect(await evaluate(...call)).toEqual([[invalid(message)]]);
  });

  test("takes the pane's settings as its third argument", async () => {
    const settings = Object.fromEntries(await evaluate("opt.settings", [], { seed: 7, control: false }));
    expect(settings).toMatchObject({ seed: 7, control: "no", paths: 100_000, version: expect.stringMatching(/^\d/) });
  });

  test("uses the arguments as they were at the call", async () => {
    const strikes = column(90);
    const args = ["call", 100, strikes, 1, 0.05, 0.2];
    const first = evaluate("BS.PRICE", args);
    args[0] = "put";
    strikes[0][0] = 100;
    expect(await Promise.all([first, evaluate("BS.PRICE", args)])).toEqual([[[CALL_AT_90]], [[PUT]]]);
  });
});
