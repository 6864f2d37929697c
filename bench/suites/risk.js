import { solvePrimal } from "../../test/functions/risk/primal.js";
import { evaluate } from "../../dist/node/index.js";
import { RandomStream } from "../../src/engine/math/random.ts";
import { nudged, worstError } from "../support/measure.js";
import { everydayOptions, peerRow } from "../support/options.js";
import { quantLib, runPeer } from "../support/peer.js";
import { scientific } from "../support/report.js";
import { code, formula } from "../support/sides.js";

const SCENARIOS = 10_000;
const HORIZON = 10 / 365;
const UNDERLYINGS = 10;

/** A formula that is timed by the call, and whose values are its whole table. */
const wholeCall = (name, argsFor) => formula(name, argsFor, { items: 1, read: (table) => table });

const growth = (report, name, small, large) =>
  report.growth({ job: `\`${name}\`, ten times the scenarios: time`, small, large, most: 12, rounds: 3 });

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
  const profitsOver = (paths) =>
    wholeCall("RISK.PNL", (pass) => [table, HORIZON * (1 + pass * 1e-9), 0.4, `paths=${paths}`]);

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
    const { values } = runPeer("risk", job, [...today, ...later.slice(0, checked)]);
    return values.slice(options.length).map((value, at) => value - values[at % options.length]);
  };
  const references = profitsBy("reference");
  const ourProfits = sample.flatMap((profits) => profits.slice(0, options.length)).slice(0, checked);
  await report.compare({
    job: "`RISK.PNL`, 100 positions, half American, 10,000 scenarios",
    peer: "`QdFpAmericanEngine`, accurate, and `AnalyticEuropeanEngine`",
    ours: profitsOver(SCENARIOS),
    theirs: quantLib("risk", "accurate", later, { items: sample.length / SCENARIOS }),
    target: 20,
    errorOf: (_, isOurs) => worstError(isOurs ? ourProfits : profitsBy("accurate"), references),
    needsLessError: true,
    note: `QuantLib is timed on ${sample.length} scenarios and scaled`,
  });
  await growth(report, "RISK.PNL", profitsOver(SCENARIOS), profitsOver(10 * SCENARIOS));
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
  const optimised = (rows, options) => wholeCall("RISK.OPTIMIZE", (pass) => [rows, nudged(0.95, pass), options]);
  const job = "`RISK.OPTIMIZE`, 20 assets, 10,000 scenarios";
  await report.compare({
    job: `${job}, least CVaR`,
    peer: "HiGHS with a row for each scenario",
    ours: optimised(returns, ""),
    theirs: code(1, () => solvePrimal(returns, 0.05 * SCENARIOS)),
    rounds: 3,
    note: (table, cvar) => `the two CVaRs differ by ${scientific(Math.abs(cvar - table.at(-3)[1]))}`,
  });
  for (const goal of ["target=0.0016", "budget=0.015"])
    await report.time({ job: `${job}, \`${goal}\``, ours: optimised(returns, goal), most: 1e6, rounds: 3 });
  await growth(report, "RISK.OPTIMIZE", optimised(returns, ""), optimised(many, ""));
}

async function hedging(report) {
  for (const hedge of ["delta", "gamma"]) {
    const argsFor = (pass) => ["call", 100, 100, 1, 0.05, 0.2, 0.08, 52, 0, `hedge=${hedge}; seed=${pass}`];
    const job = `\`HEDGE.SIM\`, 100,000 paths of 52 ${hedge} hedges`;
    await report.time({ job, ours: wholeCall("HEDGE.SIM", argsFor), rounds: 3 });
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
