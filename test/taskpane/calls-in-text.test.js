import { describe, expect, test } from "vitest";
import { formulaText } from "../../src/cells/formula-text.ts";
import { toRange } from "../../src/cells/cell.ts";
import { FORMULAS } from "../../src/functions/catalogue.ts";
import { callsIn, constantIn, isReference, referencesIn } from "../../src/taskpane/selection/calls-in-text.ts";

const found = (text) => callsIn(text).map(({ formula, args }) => [formula.name, ...args]);

describe("reading a cell's formula", () => {
  test("finds our calls inside others, the outer first, in any letter case and under a namespace", () => {
    expect(found('=IF(A1="", "", os.bs.price(A1, 100, MAX(1, 2), IMPVOL(B1, , 3)))')).toEqual([
      ["BS.PRICE", "A1", "100", "MAX(1, 2)", "IMPVOL(B1, , 3)"],
      ["IMPVOL", "B1", "", "3"],
    ]);
  });

  test("is not misled by commas and brackets in text, sheet names, tables and arrays", () => {
    const args = ['"a, ""b)"', "'Q1, (old)'!A1", "Book[[#This Row],[Strike, USD]]", "{1,2;3,4}", "(1+2)*3"];
    expect(found(`=BS.PRICE(${args.join(",")})`)).toEqual([["BS.PRICE", ...args]]);
    expect(found('="BS.PRICE(1)"&MYBS.PRICE(1)')).toEqual([]);
  });

  test.each(FORMULAS)("reads back the example of $name", ({ name, example }) => {
    const [{ args }] = callsIn(formulaText(name, example));
    expect(example.map((_, index) => constantIn(args[index]))).toEqual(example.map(toRange));
  });

  test.each([
    ["5.1%", [[0.051]]],
    ["-1.5E-2", [[-0.015]]],
    [
      '{"a;b",TRUE;"c,d",2}',
      [
        ["a;b", true],
        ["c,d", 2],
      ],
    ],
    ["30/365", undefined],
    ['"a"&"b"', undefined],
    ["{1}*{2}", undefined],
  ])("the constant in %s is %j", (text, value) => expect(constantIn(text)).toEqual(value));

  test("tells a reference from a sum", () => {
    expect(["B5", "$B$5:$C$9", "'Q1 ''old'''!A1", "Données!A1", "Spot", "A1#"].filter(isReference)).toHaveLength(6);
    expect(["B5*2", "-B5", "A1:A2#", "Book[@Strike]", "SUM(A1)"].filter(isReference)).toEqual([]);
  });
});

test.each([
  ["('Q1 (old)'!D9-$B$1)/365", ["'Q1 (old)'!D9", "$B$1"]],
  ["Rate+1e-3+5%", ["Rate"]],
  ["'My book'!$E$1#", ["'My book'!$E$1#"]],
  ['"A1+"&B1', ["B1"]],
  ["TRUE", []],
  ['IF(D9="", 1, D9)', []],
])("the references that %s computes with are %j", (text, references) => expect(referencesIn(text)).toEqual(references));
