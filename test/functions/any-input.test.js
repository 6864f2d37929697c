import fc from "fast-check";
import { expect, test } from "vitest";
import { isCellError, toRange } from "../../src/cells/cell";
import { FORMULAS } from "../../src/functions/catalogue";
import { SETTINGS } from "../../src/settings/schema";
import { evaluate } from "../support/evaluate.js";

const SMALL_SETTINGS = { nodes: 20, steps: 6, depth: 20, paths: 200, timeSteps: 12 };
const INPUT_ERROR = { error: "#REF!" };
// FUZZ_SEED and FUZZ_RUNS widen the search by hand.
const RUNS = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 300) };

// Nothing between 100 and 1e12: as a count of dates or paths that would be legal, and slow.
const SIZES = [0, 5e-324, 1e-300, 1e-30, 1e-9, 1e-3, 0.5, 1, 2, 3, 9.99, 20, 100, 1e12, 1e150, Number.MAX_VALUE];
const edgeNumber = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom(...SIZES) },
  fc.constantFrom(...SIZES.map((size) => -size), NaN, Infinity, -Infinity),
  fc.integer({ min: -1000, max: 3000 }).map((thousandths) => thousandths / 1000),
);
const WORDS = ["", " ", "call", "put", "1,234", "5%", "2025-02-30", "floating", "=", "__proto__", "constructor"];
const anyCell = fc.oneof(
  edgeNumber,
  fc.constantFrom(...WORDS, null, undefined, true, false, INPUT_ERROR),
  fc.constantFrom(10n, Symbol("cell"), () => {}, {}, Object.create(null), new Date(0), new Float64Array(2), [[[1]]]),
  fc.string({ unit: "binary", maxLength: 6 }),
);
const few = (item) => fc.array(item, { maxLength: 3 });
const anyArgument = fc.oneof(anyCell, few(anyCell), few(few(anyCell)));

const mostly = (usual, other) => fc.oneof({ weight: 3, arbitrary: fc.constant(usual) }, other);

/** An argument of the example with one cell changed, which reaches deeper than a wholly wrong one. */
function withOneCell(value, replacement) {
  const range = toRange(value) ?? [[null]];
  return fc
    .tuple(fc.nat(range.length - 1), fc.nat(range[0].length - 1), replacement)
    .map(([row, column, cell]) => range.with(row, range[row].with(column, cell)));
}

function optionsText({ options, columns }) {
  const pair = ([name, field]) => {
    if (name === "show" && !field.choices)
      return fc.subarray(Object.keys(columns), { minLength: 1 }).map((show) => `show=${show}`);
    const values = field.choices ?? (field.kind === "flag" ? ["yes", "no"] : [0, 1e-9, 0.5, 1, 1.9, 2, 11]);
    return fc.constantFrom(...values).map((value) => `${name}=${value}`);
  };
  const someOf = (fields) =>
    fc.subarray(Object.entries(fields), { maxLength: Math.min(2, Object.keys(fields).length) });
  return fc
    .tuple(someOf(options), mostly([], someOf(SETTINGS)), fc.constantFrom("checks=off", "checks=off", ""))
    .chain(([own, settings, checks]) => fc.tuple(...[...own, ...settings].map(pair), fc.constant(checks)))
    .map((pairs) => pairs.join("; "));
}

function argumentsFor(formula, changed) {
  const arbitraries = formula.parameters.map(({ name }, index) => {
    const value = formula.example[index];
    if (name === "options") return fc.oneof({ weight: 9, arbitrary: optionsText(formula) }, changed(value));
    return name === "type"
      ? fc.oneof(fc.constantFrom("call", "put"), mostly(value, changed(value)))
      : mostly(value, changed(value));
  });
  return fc.tuple(...arbitraries);
}

function isSound(cell) {
  if (!isCellError(cell)) return Number.isFinite(cell) || typeof cell === "boolean" || isSoundText(cell);
  return (
    ["#VALUE!", "#N/A", INPUT_ERROR.error].includes(cell.error) && cell.message !== "" && isSoundText(cell.message)
  );
}

// A hang on a worker comes back as "stopped responding".
const isSoundText = (text) =>
  typeof text === "string" && !/Internal fault|stopped responding|NaN|undefined|\[object /.test(text);

const CHANGES = {
  "extreme numbers": (value) => (value === undefined ? fc.constant(null) : withOneCell(value, edgeNumber)),
  "input of any kind": (value) => fc.oneof(anyArgument, withOneCell(value, anyCell)),
};

test.each(FORMULAS.flatMap((formula) => Object.keys(CHANGES).map((kind) => [formula.name, kind, formula])))(
  "%s answers %s with a table of finite numbers, text and explained errors",
  async (name, kind, formula) => {
    const property = fc.asyncProperty(argumentsFor(formula, CHANGES[kind]), async (args) => {
      const table = await evaluate(name, args, SMALL_SETTINGS);
      expect(table[0].length).toBeGreaterThan(0);
      expect(Array.from(table).filter((row) => row.length !== table[0].length)).toEqual([]);
      expect(table.flatMap((row) => Array.from(row)).filter((cell) => !isSound(cell))).toEqual([]);
    });
    // A fit prices its quotes hundreds of times.
    await fc.assert(property, name.endsWith(".FIT") ? { ...RUNS, numRuns: Math.ceil(RUNS.numRuns / 10) } : RUNS);
  },
);
