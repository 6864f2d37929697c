import { describe, expect, test } from "vitest";
import { toRange } from "../../src/cells/cell.ts";
import { createCalculator } from "../../src/functions/calculator.ts";
import "../../src/functions/catalogue.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/schema.ts";
import { EXPLORE_VIEWS } from "../../src/taskpane/explore/views.ts";
import { Bench } from "../../src/taskpane/study/bench.ts";
import { readStudy } from "../../src/taskpane/study/study.ts";
import { cheapestGrid } from "../../src/taskpane/tune/grid-search.ts";
import { cheapestPaths } from "../../src/taskpane/tune/paths-search.ts";
import { readAccuracy, slowWarning } from "../../src/taskpane/tune/search.ts";
import { TUNE_VIEWS } from "../../src/taskpane/tune/views.ts";

const calculator = createCalculator({ workers: 0 });
const SMALL = { ...DEFAULT_SETTINGS, nodes: 60, steps: 20, paths: 20_000 };

const benchFor = (args, terms = {}, settings = SMALL) =>
  new Bench(calculator, readStudy(args.map(toRange), terms), settings, new AbortController().signal);

/** Options at the edges, and the charts that have nothing to show for each. */
const AWKWARD = [
  ["a put that is exercised at once", ["put", 50, 100, 1, 0.08, 0.15], {}, []],
  ["a day from expiry", ["call", 4010, 4000, 1 / 365, 0.05, 0.1, 0.02], {}, []],
  ["a penny stock at a high vol", ["put", 0.4, 0.5, 2, 0.03, 0.9], {}, []],
  ["negative rates and two boundaries", ["put", 100, 100, 1, -0.01, 0.1, -0.03], {}, []],
  [
    "a call with cash dividends",
    [
      "call",
      100,
      95,
      1,
      0.05,
      0.2,
      0,
      [
        [0.3, 2],
        [0.8, 2],
      ],
    ],
    {},
    [],
  ],
  ["a Bermudan", ["put", 100, 100, 1, 0.05, 0.2], { exercise: "bermudan", dates: 4 }, ["Iterations against omega"]],
  [
    "a European",
    ["put", 100, 100, 1, 0.05, 0.2],
    { exercise: "european" },
    ["Iterations against omega", "Exercise boundary"],
  ],
];

describe("every chart", () => {
  test.each(AWKWARD)("can be drawn for %s, or says why not", async (_, args, terms, refused) => {
    for (const view of [...TUNE_VIEWS, ...EXPLORE_VIEWS]) {
      const computing = view.compute(benchFor(args, terms), view.choice?.values[0]);
      if (refused.includes(view.title)) {
        await expect(computing, view.title).rejects.toMatchObject({ kind: expect.any(String) });
        continue;
      }
      const { x, y, series, marks = [], finding } = await computing;
      expect(x.values.length, view.title).toBeGreaterThan(3);
      expect(x.values, view.title).toEqual(x.values.toSorted((lower, higher) => lower - higher));
      expect(
        marks.filter((mark) => !(mark.x >= x.values[0] && mark.x <= x.values.at(-1))),
        view.title,
      ).toEqual([]);
      for (const { values } of series) {
        expect(values, view.title).toHaveLength(x.values.length);
        expect(
          values.filter((value) => value !== null && !(Number.isFinite(value) && (value > 0 || !y.isLog))),
          view.title,
        ).toEqual([]);
      }
      expect(finding).not.toMatch(/NaN|undefined|null|Infinity/);
    }
  });
});

describe("Find settings", () => {
  test.each(AWKWARD)(
    "meets a hundred-thousandth of the strike on the grid, and a thousandth by simulation, for %s",
    async (_, args, terms) => {
      const bench = benchFor(args, terms);
      const strike = args[2];
      const [precise] = await bench.precisePrices();
      const grid = await cheapestGrid(bench, 1e-5 * strike);
      expect(Math.abs((await bench.value("AMER.PSOR", { settings: grid })) - precise)).toBeLessThanOrEqual(
        1e-5 * strike,
      );
      const [[price, , , high]] = await bench.table("MC.STATS", {
        settings: await cheapestPaths(bench, 1e-3 * strike),
      });
      expect(high - price).toBeLessThanOrEqual(1e-3 * strike);
    },
  );

  const CALL = ["call", 100, 100, 1, 0.05, 0.2];

  test("picks random paths for a rough price, and the fewest Sobol paths for a fine one", async () => {
    const bench = benchFor(CALL);
    expect(await cheapestPaths(bench, 0.5)).toEqual({ paths: 1000, sampling: "random" });
    const found = await cheapestPaths(bench, 0.001);
    expect(found.sampling).toBe("sobol");
    async function reachOf(paths) {
      const [[price, , , high]] = await bench.table("MC.STATS", { settings: { ...found, paths } });
      return high - price;
    }
    expect(await reachOf(found.paths)).toBeLessThan(0.001);
    expect(await reachOf(found.paths / 2)).toBeGreaterThan(0.001);
  });

  test.each([cheapestGrid, cheapestPaths])("reports each try, with a share done that never falls", async (search) => {
    const fractions = [];
    await search(benchFor(CALL.with(0, "put")), 0.001, (_, fraction) => fractions.push(fraction));
    expect(fractions).toEqual(fractions.toSorted((lower, higher) => lower - higher));
    expect(fractions[0]).toBeLessThan(0.01);
    expect(fractions.at(-1)).toBeGreaterThan(0.3);
    expect(fractions.at(-1)).toBeLessThan(1);
  });

  test("warns of settings that would slow a sheet", () => {
    expect(slowWarning(5, "Ask for less.")).toBeUndefined();
    expect(slowWarning(15_000, "Ask for less.")).toMatch(/100 cells would take about 25 min.*Ask for less/);
  });

  test("reads an accuracy as an amount or in cents", () => {
    expect(["0.001", "$0.001", "1e-3", "0.1 cent", "0.1c", "0,1¢"].map(readAccuracy)).toEqual(new Array(6).fill(0.001));
  });
});
