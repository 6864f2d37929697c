import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { quoted, toRange, trimmed } from "../../src/cells/cell";
import { formulaText } from "../../src/cells/formula-text";
import { matchName, nearestName } from "../../src/cells/names";
import { numberReadings, readNumber, withThousands } from "../../src/cells/numbers";

describe("numbers stored as text", () => {
  test.each([
    ["20%", 0.2],
    ["5.1 %", 0.051],
    [" 1,234.50 ", 1234.5],
    ["1.234,50 €", 1234.5],
    ["1\u202f234,567", 1234.567],
    ["1'234.5", 1234.5],
    ["12,34,567", 1234567],
    ["1,234,567", 1234567],
    ["1.234.567", 1234567],
    ["$12.50", 12.5],
    ["-$5", -5],
    ["$-5", -5],
    ["(5)", -5],
    ["($5)", -5],
    ["$ (1,234.50)", -1234.5],
    ["−0.5%", -0.005],
    ["0,2", 0.2],
    ["0,200", 0.2],
    ["130.000", 130],
    [".5", 0.5],
    ["1E-8", 1e-8],
    ["2,5e3", 2500],
    ["-0", 0],
  ])("%j is %d", (text, value) => expect(readNumber("spot", text)).toBe(value));

  test.each([
    "abc",
    "1.2.3",
    "1,2,3",
    "1.234 567",
    "12 34",
    "0x10",
    "1e999",
    "Infinity",
    "--1",
    "(-5)",
    "5k",
    "1/2",
    "%",
  ])("%j is not a number", (text) => expect(() => readNumber("spot", text)).toThrow(`spot "${text}" is not a number`));

  test("1,234 has two readings, unless the decimal mark is known", () => {
    expect(() => readNumber("strike", "1,234")).toThrow('strike "1,234" has two readings, 1234 and 1.234');
    expect(numberReadings("1,234", ".")).toEqual([1234]);
    expect(numberReadings("1,234", ",")).toEqual([1.234]);
    expect(numberReadings("1.234", ",")).toEqual([1234]);
  });

  test("every double is read back from its own text", () => {
    const property = fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
      expect(readNumber("spot", String(value))).toBe(value + 0);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  test.each(["en-US", "en-IN", "de-DE", "de-CH", "fr-FR", "sv-SE"])("amounts formatted for %s are read", (locale) => {
    const format = new Intl.NumberFormat(locale, { minimumFractionDigits: 2 });
    const property = fc.property(fc.integer(), (cents) => {
      expect(readNumber("spot", format.format(cents / 100))).toBe(cents / 100);
    });
    fc.assert(property, { seed: 1 });
  });
});

test("spaces of every kind are trimmed, and only at the ends", () => {
  expect(trimmed("\u200b \u00a0a\u200b b\t\u200b\n")).toBe("a\u200b b");
  expect(trimmed(" \u200b ")).toBe("");
});

test("a value is one cell, a flat list a column, and ragged rows are filled with blanks", () => {
  expect([null, undefined, [], [[]]].map(toRange)).toEqual([null, null, null, null]);
  expect(toRange(0)).toEqual([[0]]);
  expect(toRange([1, 2])).toEqual([[1], [2]]);
  expect(toRange([[1], [2, 3]]).flat()).toEqual([1, null, 2, 3]);
});

test("a message quotes long text in part, and never says NaN", () => {
  expect(quoted("x".repeat(1000))).toBe(`"${"x".repeat(40)}…"`);
  expect(quoted(NaN)).toBe("(not a finite number)");
  expect(withThousands(1e9)).toBe("1,000,000,000");
});

test("names match in any case and spacing, and a misspelt one finds its neighbour", () => {
  expect(matchName(" Down and_Out", ["up-and-in", "down-and-out"])).toBe("down-and-out");
  expect(matchName("node", ["nodes"])).toBeUndefined();
  expect(nearestName("antith", ["width", "paths", "antithetic"])).toBe("antithetic");
});

test("a call is written as it is typed in a cell", () => {
  const dividends = [
    [0.5, 1],
    [1, 2],
  ];
  expect(formulaText("F", ['a "b"', true, null, dividends])).toBe('=F("a ""b""", TRUE, , {0.5,1;1,2})');
});
