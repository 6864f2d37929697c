import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { evaluate } from "../support/evaluate.js";

// A case is a line of JSON: { fn, args, expect, tolerance, relative, source }. `expect` is a number, a row of numbers
// (null is not checked), { low, high } or { error, mentions }.
const folder = new URL("../fixtures/cases/", import.meta.url);

function isMet(row, { expect: wanted, tolerance, relative }) {
  const [first] = row;
  if (wanted.error) return first.error === wanted.error && new RegExp(wanted.mentions, "i").test(first.message);
  if ("low" in Object(wanted)) return typeof first === "number" && first >= wanted.low && first <= wanted.high;
  return [wanted].flat().every((value, column) => {
    const allowed = (Array.isArray(tolerance) ? tolerance[column] : tolerance) * (relative ? Math.abs(value) : 1);
    return value === null || (typeof row[column] === "number" && Math.abs(row[column] - value) <= allowed);
  });
}

test.each(readdirSync(folder))("every reference value in %s is met", async (file) => {
  const cases = readFileSync(new URL(file, folder), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const results = await Promise.all(
    cases.map(async (item) => ({ ...item, gave: (await evaluate(item.fn, item.args))[0] })),
  );
  expect(results.filter((result) => !isMet(result.gave, result))).toEqual([]);
});
