import fc from "fast-check";
import { expect, test } from "vitest";
import { TaskKeys } from "../../src/batch/keys.ts";
import { Roster } from "../../src/batch/roster.ts";

// So few leaves and names that equal and nearly equal inputs come up often.
const { value: input } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(1, 1 + 2 ** -52, "1", "a", "end", true, null),
    fc.array(tie("value"), { maxLength: 2 }),
    fc.dictionary(fc.constantFrom("a", "b"), tie("value"), { noNullPrototype: true }),
  ),
}));

test("two tasks have one key exactly when their names and inputs are equal", () => {
  const keys = new TaskKeys();
  const tasks = fc.sample(fc.record({ name: fc.constantFrom("a", "b"), input }), { seed: 3, numRuns: 3000 });
  const texts = tasks.map(({ name, input }) => JSON.stringify([name, input]));
  const found = tasks.map((task) => keys.of(task));
  expect(found.map((key) => found.indexOf(key))).toEqual(texts.map((text) => texts.indexOf(text)));
});

test.each([
  ["a long list", (last) => [...new Array(500).fill(1), last]],
  ["a long text", (last) => "x".repeat(500) + last],
  ["a typed array", (last) => ({ values: Float64Array.of(1, last) })],
])("%s is told apart by its end", (_, inputWith) => {
  const keys = new TaskKeys();
  const [first, second, again] = [1, 2, 1].map((last) => keys.of({ name: "a", input: inputWith(last) }));
  expect(second).not.toBe(first);
  expect(again).toBe(first);
});

test("no key comes back for another input once the outlines have started afresh", () => {
  const keys = new TaskKeys();
  const found = Array.from({ length: 50_000 }, (_, index) => keys.of({ name: "a", input: `text ${index}` }));
  expect(new Set(found).size).toBe(found.length);
});

test("a roster keeps its entries, in order, while thousands come and go", () => {
  const roster = new Roster();
  for (let key = 0; key < 3000; key++) {
    roster.set(key, -key);
    if (key % 1000 !== 7) expect(roster.delete(key)).toBe(true);
  }
  expect(roster.keys()).toEqual([7, 1007, 2007]);
  expect([roster.get(1007), roster.delete(8)]).toEqual([-1007, false]);
});
