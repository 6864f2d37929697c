import fc from "fast-check";
import { expect, test } from "vitest";
import { keyOf, MOST_PACKED, pack, unpack } from "../../src/batch/packing";

const RUNS = { seed: 1, numRuns: 500 };

// Few keys and few leaves, so that rows often share a shape or a value.
const plainData = (leaf) =>
  fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.array(tie("value"), { maxLength: 2 }),
      fc.dictionary(fc.constantFrom("spot", "0", "error"), tie("value"), { noNullPrototype: true }),
    ),
  })).value;
const sent = (values) => Array.from(unpack(structuredClone(pack(values)), values.length));

test("any list of values comes through a worker's message as it was", () => {
  const leaf = fc.oneof(fc.constantFrom(0, -0, 1, NaN, Infinity, true, null, undefined, "", "1"), fc.double());
  const lists = fc.array(plainData(leaf), { minLength: 1, maxLength: 12 });
  fc.assert(
    fc.property(lists, (values) => void expect(sent(values)).toStrictEqual(values)),
    RUNS,
  );
});

test("typed arrays, long arrays and a shape for every row come through too", () => {
  const typed = [{ sums: Float64Array.of(1, 2) }, { sums: Float64Array.of(1, 3) }];
  const long = [Array(100).fill(1), Array(100).fill(2)];
  const shapes = Array.from({ length: MOST_PACKED }, (_, row) => ({ [`key${row}`]: row }));
  for (const values of [typed, long, shapes]) expect(sent(values)).toStrictEqual(values);
});

test("rows of one shape send only the numbers in which they differ", () => {
  const rows = [80, 90].map((spot) => ({ contract: { spot, dividends: [{ years: 1, amount: 2 }] }, detail: "price" }));
  const { varying } = pack(rows);
  expect(Object.keys(varying)).toEqual(["contract"]);
  expect(varying.contract.varying).toEqual({ spot: { kind: "numbers", numbers: Float64Array.of(80, 90) } });
});

test("two lists have one key exactly when they are equal", () => {
  const list = fc.array(plainData(fc.constantFrom(1, 1 + Number.EPSILON, "1", true)), { minLength: 3, maxLength: 3 });
  const lists = fc.sample(list, { seed: 1, numRuns: 5000 });
  const listsByKey = new Map();
  for (const values of lists) {
    const [key, json] = [keyOf(pack(values)), JSON.stringify(values)];
    expect(keyOf(pack(JSON.parse(json)))).toBe(key);
    expect(listsByKey.get(key) ?? json).toBe(json);
    listsByKey.set(key, json);
  }
});
