// Input that is nearly right gets a message that leads to the right one.
import { describe, expect, test } from "vitest";
import { evaluate } from "../support/evaluate.js";

const PUT = ["put", 100, 100, 1, 0.05, 0.2];
const invalid = (pattern) => [[{ error: "#VALUE!", message: expect.stringMatching(pattern) }]];
const rowsOf = (text) =>
  text.split(";").map((row) => row.split(",").map((cell) => (cell === "" ? null : isNaN(cell) ? cell : Number(cell))));

describe("a bond future's price", () => {
  const onFuture = (forward) => evaluate("BLACK.PRICE", ["call", forward, 1, 0, 0.04, 0.07]);

  test.each([
    ["112'160", /two readings, 112160 and, in 32nds, 112.5\./],
    ["108’085", /in 32nds, 108.265625\./],
    ["99'317", /in 32nds, 99.9921875\./],
    ["112-16+", /In 32nds it is 112.515625\./],
    ["112'16", /In 32nds it is 112.5\./],
  ])("%s is refused with its value", async (text, message) => expect(await onFuture(text)).toEqual(invalid(message)));

  test.each([
    ["11'000", 11_000],
    ["112'500", 112_500],
    ["112'160.5", 112_160.5],
    ["1'112'160", 1_112_160],
  ])("%s is in Swiss thousands", async (text, value) => expect(await onFuture(text)).toEqual([[value - 1]]));

  test("is refused in a table, unless another number there shows Swiss thousands", async () => {
    const book = (quantity, spot) => [
      ["quantity", "type", "spot", "strike", "years", "rate", "vol"],
      [quantity, "stock", spot, null, null, 0, "0.07"],
    ];
    const outcomes = (positions) => evaluate("RISK.PNL", [positions, 0.04, null, "paths=10"]);
    expect(await outcomes(book(1500, "112'160"))).toEqual(invalid(/32nds/));
    const swiss = await outcomes(book("1'500", "112'160"));
    expect(swiss).toHaveLength(10);
    expect(swiss).toEqual(await outcomes(book(1500, 112_160)));
  });
});

describe("an argument before its place", () => {
  test.each([
    [["nodes=800"], /^yield "nodes=800" looks like options, which go 2 places later.*Add 2 commas/],
    [[0, "nodes=800"], /^dividends "nodes=800" looks like options, which go one place later.*Add a comma/],
    [[rowsOf("nodes,800;seed,7")], /^yield looks like options, which go 2 places later/],
    [[null, rowsOf("name,value;nodes,800;,")], /^dividends looks like options, which go one place later/],
    [[null, 46_380], /^dividends 46380 looks like today's date for the options, which go one place later/],
    [[rowsOf("46426,0.6;46517,0.6")], /^yield looks like cash dividends, which go one place later/],
    [[rowsOf("Ex,Pay,Amount;2027-02-08,2027-02-15,0.6"), "asOf=2026-12-21"], /^yield looks like cash dividends/],
    [[rowsOf("0.25,0.6;0.5,0.6")], /^yield looks like cash dividends.*checks=off/],
  ])("%j after the vol is told where it goes", async (rest, message) => {
    for (const name of ["BS.PRICE", "AMER.PSOR", "AMER.BOUNDARY"])
      expect(await evaluate(name, [...PUT, ...rest]), name).toEqual(invalid(message));
  });

  test("dividends in the vol's place, or in a formula that takes none, are told so", async () => {
    const paid = rowsOf("46426,0.6;46517,0.6");
    expect(await evaluate("BS.PRICE", PUT.with(5, paid))).toEqual(invalid(/^vol looks like cash dividends.*2 places/));
    expect(await evaluate("DIGITAL.PRICE", [...PUT, paid])).toEqual(invalid(/DIGITAL.PRICE does not take/));
  });

  test.each([
    ["ordinary yields", rowsOf("0.01,0.02;0.03,0.04"), null],
    ["large yields under checks=off", rowsOf("0.25,0.6;0.5,0.6"), "checks=off"],
  ])("two columns of %s are a table of options", async (_, yields, options) => {
    const table = await evaluate("BS.PRICE", [...PUT, yields, null, options]);
    expect([[table[1][1]]]).toEqual(await evaluate("BS.PRICE", [...PUT, yields[1][1]]));
  });
});

test("a forward or a strike below 0 is told of the normal model", async () => {
  for (const [forward, strike] of rowsOf("-12.5,5;5,-1"))
    expect(await evaluate("BLACK.PRICE", ["put", forward, strike, 0.1, 0.02, 1.2])).toEqual(invalid(/BACHELIER.PRICE/));
});

test("under checks=off a call struck at 0 is the discounted stock, or the stock if it can be exercised now", async () => {
  const at = (name, type, options) => evaluate(name, [type, 80, 0, 2, 0.03, 0.4, 0.01, null, options]);
  expect(await at("BS.PRICE", "call", null)).toEqual(invalid(/^strike is 0.*checks=off/));
  expect(await at("BS.PRICE", "call", "checks=off")).toEqual([[expect.closeTo(80 * Math.exp(-0.02), 12)]]);
  expect(await at("BS.PRICE", "put", "checks=off")).toEqual([[0]]);
  expect(await at("AMER.PRICE", "call", "checks=off")).toEqual([[80]]);
});

describe("a name that is not known", () => {
  const withOptions = (options) => evaluate("BS.PRICE", [...PUT, null, null, options]);

  test.each([
    ["check=off", "checks"],
    ["unit=raw", "units"],
    ["dividendmodle=spot", "dividendModel"],
    ["show=detla", "delta"],
  ])("%s suggests %s", async (options, name) => {
    expect(await withOptions(options)).toEqual(invalid(`Did you mean ${name}\\?`));
  });

  test.each(["exercise=american", "dates=5", "barrier=90", "show=vol"])(
    "%s suggests nothing, and lists what there is",
    async (options) => expect(await withOptions(options)).toEqual(invalid(/"\. Use .*(dividendModel|gamma)/)),
  );
});
