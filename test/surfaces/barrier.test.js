import { beforeAll, describe, expect, test } from "vitest";
import { RandomStream } from "../../src/engine/math/random";
import { evaluate } from "../support/evaluate.js";
import "../support/matchers.js";
import { chainOf, column, firsts, HESTON, modelQuotes, onChain } from "./support.js";

const GREEKS = "show=price,delta,gamma,vega,theta,rho";

const FLAT = [
  ["years", "spot", "rate", "yield", "strike", "vol"],
  ...[0.1, 0.5, 2].flatMap((years) => [80, 100, 120].map((strike) => [years, 100, 0.05, 0.02, strike, 0.25])),
];

test.each([
  ["call", 100, 1, "down-and-out", 90, 0, ""],
  ["call", 100, 1, "up-and-out", 130, 2, ""],
  ["put", 105, 0.52, "down-and-in", 85, 1, ""],
  ["call", 110, 2, "up-and-in", 125, 0, ""],
  ["put", 100, 2, "up-and-out", 100.3, 0, ""],
  ["call", 95, 0.01, "up-and-out", 104, 0, ""],
  ["call", 100, 1, "up-and-out", 120, 3, "fixings=12"],
  ["put", 100, 0.5, "down-and-in", 90, 3, "fixings=5"],
  ["put", 100, 0.5, "down-and-in", 100, 3, ""],
  ["put", 110, 0, "up-and-out", 120, 0, ""],
])("on a flat surface a %s %s of %s years, %s at %s, is BARRIER.PRICE's (rebate %s, %s)", async (...terms) => {
  const [type, strike, years, kind, barrier, rebate, options] = terms;
  const rest = `${GREEKS}; ${options}`;
  const [found] = await evaluate("SURFACE.BARRIER", [type, FLAT, strike, years, kind, barrier, rebate, rest]);
  const [exact] = await evaluate("BARRIER.PRICE", [
    type,
    100,
    strike,
    years,
    0.05,
    0.25,
    kind,
    barrier,
    rebate,
    0.02,
    rest,
  ]);
  for (const [at, value] of exact.entries()) expect(found[at]).toBeWithin(1e-4, value);
});

describe("on a fitted surface", () => {
  let surface;
  const barrier = async (type, strike, years, kind, level, rebate, options) =>
    (await evaluate("SURFACE.BARRIER", [type, surface, strike, years, kind, level, rebate, options]))[0];
  beforeAll(async () => {
    surface = await onChain("SURFACE.FIT", chainOf(await modelQuotes(HESTON)));
  });

  test.each([
    ["call", 1000, 1, "down-and-out", 300],
    ["call", 1200, 0.4, "down-and-out", 500],
    ["put", 750, 0.7, "up-and-out", 1700],
    ["put", 1000, 0.05, "up-and-out", 1e6],
  ])(
    "a %s %s of %s years, %s out of reach, has the vanilla's vol and Greeks",
    async (type, strike, years, ...knock) => {
      const found = await barrier(type, strike, years, ...knock, 0, GREEKS);
      const [vanilla] = await evaluate("SURFACE.PRICE", [type, surface, strike, years, GREEKS]);
      // Vega is per point, so this is a hundredth of one.
      expect(found[0]).toBeWithin(0.01 * vanilla[3], vanilla[0]);
      for (const [at, value] of vanilla.entries()) expect(found[at] / value).toBeWithin(1e-3, 1);
    },
  );

  /** Euler paths on a table of SURFACE.VOL's local vols, with a Brownian bridge for a touch between steps. */
  async function simulated(payoff, level, years, steps = 250, paths = 30_000) {
    const length = years / steps;
    const times = Array.from({ length: steps }, (_, step) => (step + 0.5) * length);
    const shares = Array.from({ length: 601 }, (_, at) => Math.exp((at - 400) / 250));
    const vols = await evaluate("SURFACE.VOL", [surface, [shares], column(times), "by=moneyness; show=localVol"]);
    const ends = column(times.map((time) => Math.min(years, time + length / 2)));
    const forwards = firsts(await evaluate("SURFACE.VOL", [surface, 1000, ends, "show=forward"]));
    const levels = [1000, ...forwards].map((forward) => Math.log(level / forward));
    const [stream, normals] = [new RandomStream(5, 0), new Float64Array(steps)];
    let [sum, squares] = [0, 0];
    for (let path = 0; path < paths; path++) {
      stream.fillNormals(normals);
      let [place, alive] = [0, 1];
      for (let step = 0; step < steps && alive > 0; step++) {
        const variance = length * vols[step][Math.max(0, Math.min(600, Math.round(400 + 250 * place)))] ** 2;
        const next = place + Math.sqrt(variance) * normals[step] - variance / 2;
        alive *= Math.max(0, 1 - Math.exp((-2 * (levels[step] - place) * (levels[step + 1] - next)) / variance));
        place = next;
      }
      const value = alive * Math.exp(-0.04 * years) * payoff(forwards.at(-1) * Math.exp(place));
      [sum, squares] = [sum + value, squares + value * value];
    }
    return { mean: sum / paths, stderr: Math.sqrt((squares - (sum * sum) / paths) / paths ** 2) };
  }

  test.each([
    ["call", "up-and-out", 1150],
    ["put", "down-and-out", 850],
  ])("a %s %s at %s agrees with a simulation, and not with the flat vol's price", async (type, kind, level) => {
    const [price] = await barrier(type, 1000, 0.6, kind, level);
    const payoff = (spot) => Math.max(0, type === "call" ? spot - 1000 : 1000 - spot);
    const { mean, stderr } = await simulated(payoff, level, 0.6);
    expect(price).toBeWithin(3.5 * stderr, mean);
    const [[vol]] = await evaluate("SURFACE.VOL", [surface, 1000, 0.6]);
    const [[flat]] = await evaluate("BARRIER.PRICE", [type, 1000, 1000, 0.6, 0.04, vol, kind, level, 0, 0.015]);
    expect(Math.abs(flat - mean)).toBeGreaterThan(10 * stderr);
  });

  test.each([
    ["down-and-in", 880, 5, ""],
    ["up-and-out", 1080, 5, "fixings=6"],
  ])("method=mc holds the grid's price of a put %s at %s in its interval", async (kind, level, rebate, options) => {
    const [price] = await barrier("put", 1000, 0.5, kind, level, rebate, options);
    const sampling = `${options}; method=mc; paths=20000; confidence=0.999; show=low,high`;
    const [low, high] = await barrier("put", 1000, 0.5, kind, level, rebate, sampling);
    expect([low < price, price < high, high - low < 0.2 * price]).toEqual([true, true, true]);
  });
});
