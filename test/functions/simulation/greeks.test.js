import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { AT_THE_MONEY, between, everyday, rowOf } from "../../support/options.js";
import { GREEKS, rootMeanSquare, rowFor, STEEP_SURFACE, sweep } from "./support.js";

const WITH_ERRORS = `show=${GREEKS},${GREEKS.map((greek) => `${greek}Error`)}`;
/** What the methods that give the references may be out by themselves, in the desk's units. */
const REFERENCE_ERRORS = [1e-6, 1e-7, 1e-6, 1e-7, 1e-6];

/** Each Greek's miss in its own standard errors, and that error. */
const scored = (row, exact) =>
  GREEKS.map((_, column) => {
    const error = row[column + GREEKS.length];
    return { score: (row[column] - exact[column]) / Math.hypot(error, REFERENCE_ERRORS[column]), error };
  });

/** The errors hold the misses, are not many times too wide, and are typically under `mostErrors`. */
function expectHonest(draws, mostErrors) {
  for (const [column, greek] of GREEKS.entries()) {
    const scores = draws.map((draw) => draw[column].score);
    const errors = draws.map((draw) => draw[column].error).sort((lower, higher) => lower - higher);
    expect(Math.max(...scores.map(Math.abs)), greek).toBeLessThan(4.5);
    expect(rootMeanSquare(scores), greek).toBeLessThan(1.5);
    expect(rootMeanSquare(scores), greek).toBeGreaterThan(0.3);
    expect(errors[errors.length >> 1], greek).toBeLessThan(mostErrors[column]);
  }
}

describe.each(["bump", "pathwise", "likelihood"])("estimator=%s", (estimator) => {
  const beforeExDate = fc.tuple(everyday, between(-1.5, 1), between(0.2, 3)).map(([option, power, amount]) => ({
    ...option,
    dividends: [0, 0.25, 0.5].map((later) => [10 ** power / 365 + later, amount]),
  }));

  test("is within its errors from an hour to ten days before an ex-date", async () => {
    const draws = await sweep(beforeExDate, 30, async (option, seed) =>
      scored(
        await rowOf("MC.GREEKS", option, `estimator=${estimator}; paths=20000; seed=${seed}; ${WITH_ERRORS}`),
        await rowOf("BS.GREEKS", option, `show=${GREEKS}`),
      ),
    );
    expectHonest(draws, [0.01, 1e-3, 0.03, 2e-3, 0.02]);
  });

  test("is no noisier an hour before an ex-date than half a year before", async () => {
    const errorsAt = async (years) =>
      rowOf("MC.GREEKS", { ...AT_THE_MONEY, dividends: [[years, 1]] }, `estimator=${estimator}; ${WITH_ERRORS}`);
    const [near, far] = await Promise.all([errorsAt(1 / 365 / 24), errorsAt(0.5)]);
    for (const column of [5, 6, 7, 9]) expect(near[column]).toBeLessThan(1.5 * far[column]);
  });
});

test.each([
  ["bumps", "MC.GREEKS", () => [], "estimator=bump"],
  ["pathwise derivatives", "MC.GREEKS", () => [], "estimator=pathwise"],
  ["a continuous barrier", "BARRIER.PRICE", ({ spot }) => ["UO", 1.25 * spot, 2], "method=mc"],
])("the tiny errors that Sobol points give still hold the Greeks of %s", async (_, name, ownFor, options) => {
  const draws = await sweep(everyday, 12, async (option, seed) => {
    const own = [option.vol, ...ownFor(option)];
    const simulated = `${options}; sampling=sobol; paths=32768; seed=${seed}; ${WITH_ERRORS}`;
    if (name === "MC.GREEKS")
      return scored(await rowOf(name, option, simulated), await rowOf("BS.PRICE", option, `show=${GREEKS}`));
    return scored(await rowFor(name, option, own, simulated), await rowFor(name, option, own, `show=${GREEKS}`));
  });
  expect(draws.flat().filter(({ score, error }) => !(Math.abs(score) < 4.5 && error < 0.002))).toEqual([]);
});

const barrierOnDates = fc
  .tuple(
    everyday,
    fc.constantFrom("DO", "DI", "UO", "UI"),
    between(0.05, 1.2),
    fc.constantFrom(0, 3),
    fc.constantFrom(2, 4, 12, 26),
  )
  .map(([option, kind, distance, rebate, fixings]) => {
    const level = option.spot * Math.exp((kind[0] === "U" ? 1 : -1) * distance * option.vol * Math.sqrt(option.years));
    return { option, own: [option.vol, kind, level, rebate], options: `fixings=${fixings}` };
  });

const model = (parameters) =>
  fc.tuple(everyday, parameters).map(([option, values]) => ({ option, own: [[values]], options: "timeSteps=24" }));
const heston = fc.tuple(between(0.02, 0.2), between(0.5, 4), between(0.02, 0.2), between(0.1, 1), between(-0.9, 0.3));
const surface = fc.tuple(
  between(0.15, 0.4),
  between(-0.5, 0),
  between(-0.02, 0.05),
  between(0, 0.5),
  between(0, 0.01),
  between(-0.05, 0.05),
);

describe.each(["random", "sobol"])("with sampling=%s, the simulated Greeks", (sampling) => {
  test.each([
    ["a barrier on dates", "BARRIER.PRICE", barrierOnDates],
    ["Heston's model", "HESTON.PRICE", model(heston)],
    ["a local vol", "LOCALVOL.PRICE", model(surface)],
  ])("of %s are within their errors", async (_, name, contracts) => {
    const draws = await sweep(contracts, 20, async ({ option, own, options }, seed) => {
      const simulated = `method=mc; sampling=${sampling}; paths=4096; seed=${seed}; ${WITH_ERRORS}`;
      return scored(
        await rowFor(name, option, own, `${options}; ${simulated}`),
        await rowFor(name, option, own, `${options}; show=${GREEKS}`),
      );
    });
    expectHonest(draws, [0.02, 3e-3, 0.03, 2e-3, 0.03]);
  });
});

test("on a surface so steep that the steps bias them, the Greeks' errors take in the bias", async () => {
  const option = { ...AT_THE_MONEY, type: "call", strike: 105 };
  const greeks = (options) => rowFor("LOCALVOL.PRICE", option, [[STEEP_SURFACE]], options);
  const draw = scored(
    await greeks(`method=mc; timeSteps=20; paths=20000; ${WITH_ERRORS}`),
    await greeks(`show=${GREEKS}`),
  );
  expect(draw.filter(({ score }) => !(Math.abs(score) < 4))).toEqual([]);
});

test("a Greek's error is in that Greek's units, and needs a simulation", async () => {
  const [vega, theta] = await rowOf("MC.GREEKS", AT_THE_MONEY, "show=vegaError,thetaError");
  expect(await rowOf("MC.GREEKS", AT_THE_MONEY, "show=vegaError,thetaError; units=raw")).toEqual([
    expect.closeTo(100 * vega, 12),
    expect.closeTo(365 * theta, 12),
  ]);
  await expect(rowFor("DIGITAL.PRICE", AT_THE_MONEY, [0.2], "show=deltaError")).rejects.toThrow("Add method=mc");
});
