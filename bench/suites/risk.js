import { solvePrimal } from "../../test/functions/risk/primal.js";
import { createEvaluator } from "../../dist/node/index.js";
import { RandomStream } from "../../src/engine/math/random.ts";
import { timeEach, worstError } from "../support/measure.js";
import { everydayOptions, peerRow } from "../support/options.js";
import { runPeer } from "../support/peer.js";

// On one core, as the peers are.
const { evaluate } = createEvaluator({ workers: 0 });

const SCENARIOS = 10_000;
const HORIZON = 10 / 365;
const UNDERLYINGS = 10;

/** Milliseconds for the fastest of a few calls, and the last table. Each pass must give other inputs. */
async function timeCall(name, argsFor, repeats) {
  let table;
  const time = await timeEach(1000, async (pass) => (table = await evaluate(name, argsFor(pass))), repeats);
  if (table[0][0].error) throw new Error(table[0][0].message);
  return { time, table };
}

function reportGrowth(report, job, small, large) {
  report.figure({
    job: `${job}, ten times the scenarios`,
    value: large.time / small.time,
    unit: "× the time",
    most: 12,
  });
}

async function revaluation(report) {
  const drawn = everydayOptions(100);
  const options = drawn.map((option, row) => ({
    ...option,
    spot: drawn[row % UNDERLYINGS].spot,
    isAmerican: row < 50,
  }));
  const table = [
    ["quantity", "type", "spot", "strike", "years", "rate", "vol", "yield", "exercise"],
    ...options.map(({ side, spot, strike, years, rate, vol, dividendYield, isAmerican }) => [
      1,
      side,
      spot,
      strike,
      years,
      rate,
      vol,
      dividendYield,
      isAmerican ? "american" : "european",
    ]),
  ];
  // A horizon of its own gives each pass new boundaries to solve.
  const timed = (paths, repeats) =>
    timeCall("RISK.PNL", (pass) => [table, HORIZON * (1 + pass * 1e-9), 0.4, `paths=${paths}`], repeats);
  const ours = await timed(SCENARIOS, 8);

  // A share of each underlying shows the scenarios' spots, at which QuantLib prices every position.
  const shares = options.slice(0, UNDERLYINGS).map(({ spot }) => [1, "stock", spot, 0, 0, 0, 0, 0, ""]);
  const sample = await evaluate("RISK.PNL", [[...table, ...shares], HORIZON, 0.4, "paths=20; by=position"]);
  const today = options.map((option) => peerRow(option, Number(option.isAmerican)));
  const later = sample.flatMap((profits) =>
    options.map((option, row) => {
      const spot = option.spot + profits[options.length + (row % UNDERLYINGS)];
      return peerRow({ ...option, spot, years: option.years - HORIZON }, Number(option.isAmerican));
    }),
  );
  const checked = 4 * options.length;
  const profitsBy = (job) => {
    const { values } = runPeer("risk", job, [...today, ...later.slice(0, checked)], 1);
    return values.slice(options.length).map((value, at) => value - values[at % options.length]);
  };
  const references = profitsBy("reference");
  const ourProfits = sample.flatMap((profits) => profits.slice(0, options.length)).slice(0, checked);
  report.compare({
    job: "RISK.PNL, 100 positions, half American, 10,000 scenarios",
    peer: "QdFpAmericanEngine, accurate, and AnalyticEuropeanEngine",
    ours: ours.time,
    theirs: (runPeer("risk", "accurate", later, 3).time * options.length * SCENARIOS) / 1000,
    unit: "ms",
    target: 20,
    errors: [worstError(ourProfits, references), worstError(profitsBy("accurate"), references)],
    needsLessError: true,
    note: `QuantLib is timed on ${sample.length} scenarios and scaled`,
  });
  reportGrowth(report, "RISK.PNL", ours, await timed(10 * SCENARIOS, 4));
}

/** Daily returns of 20 assets with a common factor, in which the riskier ones earn more. */
function dailyReturns(scenarios) {
  const stream = new RandomStream(1, 0);
  const normals = new Float64Array(21);
  return Array.from({ length: scenarios }, () => {
    stream.fillNormals(normals);
    return Array.from(
      normals.subarray(1),
      (own, asset) => 5e-4 + 1e-4 * asset + (0.01 + 0.001 * asset) * (0.3 * normals[0] + own),
    );
  });
}

async function optimisation(report) {
  const many = dailyReturns(10 * SCENARIOS);
  const returns = many.slice(0, SCENARIOS);
  const timed = (rows, options, repeats) => timeCall("RISK.OPTIMIZE", () => [rows, 0.95, options], repeats);
  const job = "RISK.OPTIMIZE, 20 assets, 10,000 scenarios";
  const first = await timed(returns, "", 1);
  report.figure({ job: `${job}, first call`, value: first.time, unit: "ms", most: 1000, note: "with loading HiGHS" });
  for (const goal of ["target=0.0016", "budget=0.015"])
    report.figure({ job: `${job}, ${goal}`, value: (await timed(returns, goal, 3)).time, unit: "ms", most: 1000 });
  const least = await timed(returns, "", 10);
  let cvar;
  const theirs = await timeEach(1000, () => (cvar = solvePrimal(returns, 0.05 * SCENARIOS)), 1);
  report.compare({
    job: `${job}, least CVaR`,
    peer: "HiGHS with a row for each scenario",
    ours: least.time,
    theirs,
    unit: "ms",
    note: `the two CVaRs differ by ${Math.abs(cvar - least.table.at(-3)[1]).toExponential(1)}`,
  });
  reportGrowth(report, "RISK.OPTIMIZE", least, await timed(many, "", 8));
}

async function hedging(report) {
  for (const hedge of ["delta", "gamma"]) {
    const argsFor = (pass) => ["call", 100, 100, 1, 0.05, 0.2, 0.08, 52, 0, `hedge=${hedge}; seed=${pass}`];
    const { time } = await timeCall("HEDGE.SIM", argsFor, 2);
    report.figure({ job: `HEDGE.SIM, 100,000 paths of 52 ${hedge} hedges`, value: time, unit: "ms" });
  }
}

export default {
  name: "Hedging and risk",
  async run(report) {
    await revaluation(report);
    await optimisation(report);
    await hedging(report);
  },
};
