import { execFileSync } from "node:child_process";
import { contractColumns, timeFormula, worstError } from "../support/measure.js";
import { everydayOptions, peerRow } from "../support/options.js";
import { runPeer } from "../support/peer.js";
import { scientific } from "../support/report.js";

/** Errors are against QuantLib's integral method at many times its accurate scheme's resolution. */
const options = everydayOptions(200);

const peer = (job, list, repeats, ...extra) =>
  runPeer(
    "methods",
    job,
    list.map((option) => peerRow(option, ...extra)),
    repeats,
  );

const ours = (method, list, repeats) =>
  timeFormula("AMER.PRICE", (pass) => [...contractColumns(list, pass), null, `method=${method}`], { repeats });

const directly = ({ nodes, steps }) => `grid; solver=brennan-schwartz; nodes=${nodes}; steps=${steps}`;

/** Thins the default grid, in spot and in time by turns, while every option stays within 1e-3. */
async function smallestGrid(errorOf) {
  let grid = { nodes: 280, steps: 90 };
  for (let last; grid !== last;) {
    last = grid;
    for (const size of ["nodes", "steps"]) {
      const thinner = { ...grid, [size]: Math.floor(0.96 * grid[size]) };
      if (errorOf((await ours(directly(thinner), options, 1)).values) <= 1e-3) grid = thinner;
    }
  }
  return grid;
}

async function brennanSchwartz(report, errorOf) {
  const theirs = peer("grid", options.slice(0, 20), 3, 3200, 400);
  const grid = await smallestGrid(errorOf);
  const { time, values } = await ours(directly(grid), options, 200);
  report.compare({
    job: `Brennan-Schwartz within 1e-3, ${grid.nodes} nodes × ${grid.steps} steps`,
    peer: "FdBlackScholesVanillaEngine, 3200 × 400",
    ours: time,
    theirs: theirs.time,
    target: 400,
    errors: [errorOf(values), errorOf(theirs.values)],
    needsLessError: true,
  });
}

async function binomial(report, errorOf) {
  const few = options.slice(0, 30);
  const theirs = peer("crr", few, 5, 1000);
  const { time, values } = await ours("crr; depth=1000", few, 40);
  report.compare({
    job: "CRR, depth 1,000",
    peer: "BinomialVanillaEngine<CoxRossRubinstein>",
    ours: time,
    theirs: theirs.time,
    target: 5,
    errors: [errorOf(values), errorOf(theirs.values)],
  });
}

/** The peak memory, in MB, of a whole process that prices one option on its own thread. */
function peakMemory(args) {
  const program = `
    import { createEvaluator } from "./dist/node/index.js";
    const [[price]] = await createEvaluator({ workers: 0 }).evaluate("AMER.PRICE", ${JSON.stringify(args)});
    console.log(price > 0 ? process.resourceUsage().maxRSS / 1024 : NaN);`;
  return Number(execFileSync(process.execPath, ["--input-type=module", "--eval", program], { encoding: "utf8" }));
}

async function leastSquares(report) {
  const puts = [{ side: -1, spot: 100, strike: 100, years: 1, rate: 0.06, dividendYield: 0, vol: 0.2 }];
  const method = "lsm; timeSteps=50; paths=100000";
  const theirs = peer("lsm", puts, 1, 50, 100_000, 25_000);
  const { time, values } = await ours(method, puts, 4);
  const references = peer("reference", puts, 1).values;
  report.compare({
    job: "Longstaff-Schwartz, 50 dates, 25,000 paths to learn and 100,000 to price",
    peer: "MCAmericanEngine",
    ours: time / 1000,
    theirs: theirs.time / 1000,
    unit: "ms",
    target: 5,
    errors: [worstError(values, references), worstError(theirs.values, references)],
  });
  const memory = peakMemory(["put", 100, 100, 1, 0.06, 0.2, 0, null, `method=${method}`]);
  report.figure({ job: "the same, peak memory of the process", value: memory, unit: "MB", most: 200 });
}

const GRIDS = ["nodes=70; steps=22", "nodes=280; steps=90"];
const EXPLICIT_GRIDS = ["nodes=35; steps=400", "nodes=100; steps=3200"];
const SOLVERS = ["psor", "brennan-schwartz", "penalty", "projection", "syh", "gsyh", "modulus"];
const SCHEMES = ["implicit", "fitted-implicit", "fitted-crank-nicolson", "van-leer"];
const FRONTS = ["front-nielsen", "front-company"];

/** Each method, with a coarse and a fine size. */
const SIZES = [
  ["integral", ["accuracy=fast", "accuracy=precise"]],
  ...SOLVERS.map((solver) => [`grid; solver=${solver}`, GRIDS]),
  ...SCHEMES.map((scheme) => [`grid; scheme=${scheme}`, GRIDS]),
  ["grid; stepping=adaptive", GRIDS],
  ...FRONTS.map((front) => [front, GRIDS]),
  ...["grid", ...FRONTS].map((method) => [`${method}; scheme=explicit`, EXPLICIT_GRIDS]),
  ...["crr", "trinomial", "ckl"].map((lattice) => [lattice, ["depth=100", "depth=1000"]]),
  ["mellin", [""]],
  ...["lsm", "interpolated"].map((method) => [method, ["timeSteps=50; paths=10000", "timeSteps=100; paths=40000"]]),
];

async function errorAgainstTime(report, errorOf) {
  for (const [method, sizes] of SIZES) {
    const isSimulated = sizes[0].includes("paths");
    const few = options.slice(0, isSimulated ? 10 : 30);
    for (const size of sizes) {
      const text = [method, size].filter(Boolean).join("; ");
      // The first passes of a quick method are spent compiling it.
      const { time, values } = await ours(text, few, isSimulated ? 1 : method === "integral" ? 100 : 3);
      report.figure({ job: text, value: time, unit: "µs", note: `worst error ${scientific(errorOf(values))}` });
    }
  }
}

async function comparison(report) {
  const args = (pass) => ["put", 100, 100, 1, 0.05, 0.2 + pass * 1e-12];
  const { time, values } = await timeFormula("AMER.COMPARE", args, { repeats: 1 });
  report.figure({ job: "AMER.COMPARE, first call, one core", value: (time * values.length) / 1e6, unit: "s", most: 2 });
}

export default {
  name: "Early-exercise methods",
  async run(report) {
    const references = peer("reference", options, 1).values;
    const errorOf = (values) => worstError(values, references);
    await comparison(report);
    await brennanSchwartz(report, errorOf);
    await binomial(report, errorOf);
    await leastSquares(report);
    await errorAgainstTime(report, errorOf);
  },
};
