import { evaluate } from "../../dist/node/index.js";
import { contractColumns, nudged, worstError } from "../support/measure.js";
import { everydayOptions, peerRow } from "../support/options.js";
import { quantLib, runPeer } from "../support/peer.js";
import { firstCall, formula } from "../support/sides.js";

/** Errors are against QuantLib's integral method at many times its accurate scheme's resolution. */
const options = everydayOptions(200);

const rowsOf = (list, ...extra) => list.map((option) => peerRow(option, ...extra));
const peer = (job, list, ...extra) => quantLib("methods", job, rowsOf(list, ...extra));
const referencesOf = (list) => runPeer("methods", "reference", rowsOf(list)).values;

const argumentsOf = (method, list, pass) => [...contractColumns(list, pass), null, `method=${method}`];
const ours = (method, list) => formula("AMER.PRICE", (pass) => argumentsOf(method, list, pass));

const directly = ({ nodes, steps }) => `grid; solver=brennan-schwartz; nodes=${nodes}; steps=${steps}`;

/** Thins the default grid, in spot and in time by turns, while every option stays within 1e-3. */
async function smallestGrid(errorOf) {
  let grid = { nodes: 280, steps: 90 };
  for (let last; grid !== last;) {
    last = grid;
    for (const size of ["nodes", "steps"]) {
      const thinner = { ...grid, [size]: Math.floor(0.96 * grid[size]) };
      const prices = await evaluate("AMER.PRICE", argumentsOf(directly(thinner), options));
      if (errorOf(prices.flat()) <= 1e-3) grid = thinner;
    }
  }
  return grid;
}

async function brennanSchwartz(report, errorOf) {
  const grid = await smallestGrid(errorOf);
  await report.compare({
    job: `Brennan-Schwartz, ${grid.nodes} × ${grid.steps}`,
    peer: "`FdBlackScholesVanillaEngine`, 3200 × 400",
    ours: ours(directly(grid), options),
    theirs: peer("grid", options.slice(0, 10), 3200, 400),
    target: 400,
    errorOf,
    needsLessError: true,
    note: "the thinnest grid that keeps the sample within 1e-3",
  });
}

const binomial = (report, errorOf) =>
  report.compare({
    job: "`method=crr`, depth 1,000",
    peer: "`BinomialVanillaEngine`",
    ours: ours("crr; depth=1000", options.slice(0, 30)),
    theirs: peer("crr", options.slice(0, 30), 1000),
    target: 5,
    errorOf,
  });

async function leastSquares(report) {
  const puts = [{ side: -1, spot: 100, strike: 100, years: 1, rate: 0.06, dividendYield: 0, vol: 0.2 }];
  const method = "lsm; timeSteps=50; paths=100000";
  const job = "`method=lsm`, 100,000 paths, 50 dates";
  await report.compare({
    job,
    peer: "`MCAmericanEngine`",
    ours: ours(method, puts),
    theirs: peer("lsm", puts, 50, 100_000, 25_000),
    target: 5,
    errorOf: (values) => worstError(values, referencesOf(puts)),
    rounds: 3,
  });
  const { megabytes } = firstCall("AMER.PRICE", argumentsOf(method, puts));
  report.figure({ job: `${job}: peak memory of the process`, value: megabytes, unit: "MB", most: 200 });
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
  ...["mellin", "baw", "bjerksund-1993", "bjerksund-2002"].map((method) => [method, [""]]),
  ...["lsm", "interpolated"].map((method) => [method, ["timeSteps=50; paths=10000", "timeSteps=100; paths=40000"]]),
];

async function errorAgainstTime(report, errorOf) {
  for (const [method, sizes] of SIZES) {
    const few = options.slice(0, sizes[0].includes("paths") ? 10 : 30);
    for (const size of sizes) {
      const text = [method, size].filter(Boolean).join("; ");
      // There are fifty of these, and they only rank the methods.
      const briefly = { rounds: 1, warmUp: 400_000, hasFirstCall: false };
      await report.time({ job: `\`${text}\``, ours: ours(text, few), errorOf, ...briefly });
    }
  }
}

const comparison = (report) =>
  report.time({
    job: "`AMER.COMPARE`",
    ours: formula("AMER.COMPARE", (pass) => ["put", 100, 100, 1, 0.05, nudged(0.2, pass)], { items: 1 }),
    most: 2e6,
    rounds: 3,
  });

export default {
  name: "Early-exercise methods",
  async run(report) {
    const references = referencesOf(options);
    const errorOf = (values) => worstError(values, references);
    await comparison(report);
    await brennanSchwartz(report, errorOf);
    await binomial(report, errorOf);
    await leastSquares(report);
    await errorAgainstTime(report, errorOf);
  },
};
