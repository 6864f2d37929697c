import { expect, test } from "vitest";
import { displayed } from "../../src/settings/fields";
import { DEFAULT_SETTINGS, readSettings, SETTINGS } from "../../src/settings/schema";

test.each(Object.entries(SETTINGS))("%s accepts its own default, as the pane writes it", (name, setting) => {
  expect(setting.read(name, String(displayed(setting.default)))).toBe(setting.default);
});

test("the defaults are the documented ones", () => {
  expect(DEFAULT_SETTINGS).toMatchObject({ paths: 100_000, seed: 1, antithetic: true, control: true, rannacher: 2 });
  expect(DEFAULT_SETTINGS).toMatchObject({ omega: "auto", spacing: "concentrated", stepping: "quadratic" });
});

test.each([
  ["paths", "100,000", 100_000],
  ["paths", "1e6", 1_000_000],
  ["seed", -0, 0],
  ["nodes", 20_000, 20_000],
  ["omega", "1,5", 1.5],
  ["omega", " AUTO ", "auto"],
  ["spacing", "Uniform", "uniform"],
  ["antithetic", "No", false],
  ["antithetic", 0, false],
  ["control", true, true],
])("%s %j is read as %j", (name, given, value) => expect(readSettings({ [name]: given })[name]).toBe(value));

test.each([
  ["nodes", 20_001, "Use a whole number from 10 to 20,000"],
  ["nodes", 100.5, "Use a whole number"],
  ["nodes", "many", "Use a whole number"],
  ["steps", 20_001, "to 20,000"],
  ["paths", 1e9 + 1, "to 1,000,000,000"],
  ["paths", "100.000", "Use a whole number"],
  ["seed", -1, "from 0"],
  ["omega", 2, "Use auto, or a number above 0 and below 2"],
  ["omega", "atuo", "Use auto, or"],
  ["omega", "1,250", "two readings"],
  ["spacing", "even", "Use concentrated or uniform"],
  ["control", "maybe", "Use yes or no"],
])("%s %j is refused with its name, its value and what to use", (name, given, advice) => {
  expect(() => readSettings({ [name]: given })).toThrow(`${name} ${JSON.stringify(given)} `);
  expect(() => readSettings({ [name]: given })).toThrow(advice);
});

test("settings left out keep their defaults, and names may be in any case", () => {
  expect(readSettings({ SEED: 7, nodes: undefined, steps: null })).toEqual({ ...DEFAULT_SETTINGS, seed: 7 });
});

test("an unknown setting suggests the nearest, and what a formula means is not a setting", () => {
  expect(() => readSettings({ sead: 7 })).toThrow("Did you mean seed?");
  for (const name of ["units", "show", "headers", "checks", "method", "exercise", "dividendModel"]) {
    expect(() => readSettings({ [name]: "x" })).toThrow("is not a setting");
  }
  expect(() => readSettings("seed=7")).toThrow("Use an object");
});
