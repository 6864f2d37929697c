import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DEFAULT_SETTINGS, readSettings, SETTING_NAMES } from "../../src/settings/schema.ts";
import { fromStored, toStored } from "../../src/settings/stored.ts";
import version1 from "../fixtures/stored/settings-1.json";

describe("stored settings", () => {
  test("a workbook with none has the defaults and no notice", () => {
    expect(fromStored(null)).toEqual({ settings: DEFAULT_SETTINGS });
  });

  test("every setting is stored, defaults too, and comes back through JSON", () => {
    const settings = { ...DEFAULT_SETTINGS, seed: 7, control: false, omega: 1.25 };
    const stored = JSON.parse(JSON.stringify(toStored(settings)));
    expect(Object.keys(stored.values)).toEqual(SETTING_NAMES);
    expect(fromStored(stored)).toEqual({ settings });
  });

  test("version 1 is read as it was written", () => {
    expect(fromStored(version1)).toEqual({ settings: { ...DEFAULT_SETTINGS, ...version1.values } });
  });

  test("an older version goes through each later migration, in order", () => {
    const migrations = [
      ({ points, ...rest }) => ({ ...rest, nodes: points }),
      (values) => ({ ...values, nodes: values.nodes + 1 }),
    ];
    const nodesFrom = (stored) => fromStored(stored, migrations).settings.nodes;
    expect(nodesFrom({ version: 1, values: { points: 300 } })).toBe(301);
    expect(nodesFrom({ version: 2, values: { nodes: 300 } })).toBe(301);
    expect(nodesFrom({ version: 3, values: { nodes: 300 } })).toBe(300);
  });

  test.each(
    ["text", 7, [], {}, { version: 0, values: {} }, { version: "1", values: {} }, { version: 1, values: [] }].map(
      (stored) => [stored],
    ),
  )("%j is damaged, and gives the defaults", (stored) =>
    expect(fromStored(stored)).toEqual({ settings: DEFAULT_SETTINGS, notice: expect.stringContaining("damaged") }),
  );

  test("a damaged value is named, and the others are kept", () => {
    expect(fromStored({ version: 1, values: { nodes: -5, seed: 7 } })).toEqual({
      settings: { ...DEFAULT_SETTINGS, seed: 7 },
      notice: expect.stringContaining("stands in for nodes"),
    });
  });

  test.each([
    { version: 99, values: { seed: 7 } },
    { version: 1, values: { seed: 7, novelty: 1 } },
  ])("%j is from a newer release, and what is known of it is used", (stored) => {
    expect(fromStored(stored)).toEqual({
      settings: { ...DEFAULT_SETTINGS, seed: 7 },
      notice: expect.stringContaining("newer"),
    });
  });

  test("whatever is stored gives valid settings", () => {
    const values = fc.dictionary(fc.constantFrom(...SETTING_NAMES), fc.jsonValue());
    const stored = fc.oneof(fc.jsonValue(), fc.record({ version: fc.integer({ min: 0, max: 3 }), values }));
    fc.assert(
      fc.property(stored, (given) => {
        const { settings } = fromStored(given);
        expect(readSettings(settings)).toEqual(settings);
      }),
      { seed: 1 },
    );
  });
});
