// Facts about every formula in the catalogue. A new formula is covered by being listed there.
import { pathToFileURL } from "node:url";
import { afterAll, describe, expect, test } from "vitest";
import { isCellError } from "../../src/cells/cell";
import { findFormula, FORMULAS } from "../../src/functions/catalogue";
import { idOf } from "../../src/functions/core/formula";
import { SETTING_NAMES } from "../../src/settings/schema";
import signatures from "../fixtures/signatures.json";
import { projectFile, startNode } from "../support/command.js";
import { createEvaluator } from "../support/evaluate.js";

const evaluators = [0, 1, 3].map((workers) => createEvaluator({ workers }));
afterAll(() => evaluators.forEach((evaluator) => evaluator.close()));

describe.each(FORMULAS.map((formula) => [formula.name, formula.example]))("the example of %s", (name, example) => {
  test("fills a rectangle, with no error", async () => {
    const table = await evaluators[1].evaluate(name, example);
    expect(table.flat().filter(isCellError)).toEqual([]);
    // A curve is its numbers in a text.
    expect(table.flat().some((cell) => typeof cell === "number" || /^\w+: \d/.test(cell))).toBe(true);
    expect(new Set(table.map((row) => row.length)).size).toBe(1);
  });

  test("has the same value on 0, 1 and 3 workers, cached or not", async () => {
    const [alone, ...others] = await Promise.all(evaluators.map(({ evaluate }) => evaluate(name, example)));
    expect(others).toEqual([alone, alone]);
  });
});

test.each([
  ["AMER.PSOR", "", 200],
  ["MC.PRICE", "paths=3e6; show=price,stderr", 3],
])("%s split over workers gives each row the value that it has alone", async (name, options, rows) => {
  const strikes = Array.from({ length: rows }, (_, row) => [90 + row / 10]);
  const args = (strike) => ["put", 100, strike, 1, 0.05, 0.2, null, null, options];
  const alone = [];
  for (const [strike] of strikes) alone.push(...(await evaluators[0].evaluate(name, args(strike))));
  expect(alone.flat().filter(isCellError)).toEqual([]);
  for (const { evaluate } of evaluators.slice(1)) expect(await evaluate(name, args(strikes))).toEqual(alone);
});

test.each(signatures.formulas)("%s keeps its name, its id and the order of its parameters", (name, id, released) => {
  const formula = findFormula(name);
  expect([formula.name, idOf(formula)]).toEqual([name, id]);
  const before = released.split(", ").filter(Boolean);
  const now = formula.parameters.map((parameter) => (parameter.isOptional ? `[${parameter.name}]` : parameter.name));
  expect(now.slice(0, before.length)).toEqual(before);
  // One added at the end has to be optional, or existing workbooks would break.
  expect(now.slice(before.length).filter((added) => !added.startsWith("["))).toEqual([]);
});

test.each(signatures.formulas)("%s keeps its options and its columns", (name, _id, _parameters, options, columns) => {
  const formula = findFormula(name);
  expect(Object.keys(formula.options)).toEqual(expect.arrayContaining(options.split(", ").filter(Boolean)));
  expect(Object.keys(formula.columns)).toEqual(expect.arrayContaining(columns.split(", ").filter(Boolean)));
});

test("every released setting is still there, and every formula's signature is on record", () => {
  expect(SETTING_NAMES).toEqual(expect.arrayContaining(signatures.settings.split(", ")));
  expect(signatures.formulas.map(([name]) => name).sort()).toEqual(FORMULAS.map(({ name }) => name).sort());
});

test("no two formulas share an id", () => {
  expect(new Set(FORMULAS.map(idOf)).size).toBe(FORMULAS.length);
});

test("a program that evaluates every example gets its results, then exits by itself", async () => {
  const program = `
    import { evaluate } from ${JSON.stringify(pathToFileURL(projectFile("dist/node/index.js")))};
    const calls = ${JSON.stringify(FORMULAS.map(({ name, example }) => [name, example]))};
    Promise.all(calls.map((call) => evaluate(...call))).then((tables) => console.log(tables.length));`;
  const ended = await startNode(["--input-type=module", "--eval", program]).ended;
  expect(ended).toEqual({ status: 0, stdout: `${FORMULAS.length}\n`, stderr: "" });
});
