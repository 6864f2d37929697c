import { evaluate } from "../../dist/node/index.js";
import { withThousands } from "../../src/cells/numbers.ts";
import { contractColumns, worstError } from "../support/measure.js";
import { peerRow } from "../support/options.js";
import { quantLib, runPeer } from "../support/peer.js";
import { formula } from "../support/sides.js";

const CALL = { side: 1, spot: 100, strike: 100, years: 1, rate: 0.05, vol: 0.2, dividendYield: 0 };
const ACCURACY = 0.001;
const SEEDS = 1000;

const column = async (name, args, settings) => (await evaluate(name, args, settings)).map(([value]) => value);
const overSeeds = (count, run) => Promise.all(Array.from({ length: count }, (_, seed) => run(seed)));
const simulation = (options, settings) => formula("MC.PRICE", (pass) => contractColumns(options, pass), { settings });

/** How far the widest 95% interval reaches. */
async function reachOf(options, settings) {
  const rows = await evaluate("MC.STATS", contractColumns(options), settings);
  return Math.max(...rows.map(([price, , , high]) => high - price));
}

/** The first power of two, less `short`, at which `errorAt` is within the accuracy. */
async function fewestPaths(errorAt, short = 0) {
  let paths = 1024;
  while ((await errorAt(paths - short)) > ACCURACY) paths *= 2;
  return paths - short;
}

async function againstRandom(report) {
  const options = [CALL];
  const exact = await column("BS.PRICE", contractColumns(options));
  const sobol = await fewestPaths((paths) => reachOf(options, { sampling: "sobol", paths }));
  const random = Math.ceil(1e6 * ((await reachOf(options, { paths: 1e6 })) / ACCURACY) ** 2);
  await report.compare({
    job: "`MC.PRICE` to ±0.001, Sobol against random paths",
    peer: "our random paths",
    ours: simulation(options, { sampling: "sobol", paths: sobol }),
    theirs: simulation(options, { paths: random }),
    target: 100,
    errorOf: (values) => worstError(values, exact),
    note: `a call at the money, on the paths that bring its 95% interval there: ${withThousands(sobol)} and ${withThousands(random)}`,
  });
}

async function againstQuantLib(report) {
  const options = [1, -1].flatMap((side) => [90, 100, 110].map((strike) => ({ ...CALL, side, strike })));
  const exact = await column("BS.PRICE", contractColumns(options));
  const rowsAt = (paths) => options.map((option) => peerRow(option, paths));
  const ours = await fewestPaths((paths) => reachOf(options, { sampling: "sobol", paths }));
  // Its sequence leaves out the point at 0, and so balances one short of a power of two.
  const theirs = await fewestPaths((paths) => worstError(runPeer("sobol", "european", rowsAt(paths)).values, exact), 1);
  await report.compare({
    job: "`MC.PRICE` to ±0.001 on Sobol points",
    peer: "`MCEuropeanEngine<LowDiscrepancy>`",
    ours: simulation(options, { sampling: "sobol", paths: ours }),
    theirs: quantLib("sobol", "european", rowsAt(theirs)),
    target: 1,
    errorOf: (values) => worstError(values, exact),
    note: `calls and puts near the money. Our 95% intervals are within it on ${withThousands(ours)} paths. QuantLib gives no interval, so it stops where its true error is, on ${withThousands(theirs)}`,
  });
}

async function coverage(report) {
  const job = "Seeds whose 95% interval holds the price on 131,072 Sobol paths, the worst of six options";
  if (!report.wants(job)) return;
  const options = [1, -1].flatMap((side) => [70, 100, 140].map((strike) => ({ ...CALL, side, strike })));
  const exact = await column("BS.PRICE", contractColumns(options));
  const tables = await overSeeds(SEEDS, (seed) =>
    evaluate("MC.STATS", contractColumns(options), { sampling: "sobol", paths: 2 ** 17, seed }),
  );
  const held = exact.map((price, row) => tables.filter((table) => table[row][2] <= price && price <= table[row][3]));
  const value = (100 * Math.min(...held.map(({ length }) => length))) / SEEDS;
  report.figure({ job, value, unit: "%", least: 93, note: `${withThousands(SEEDS)} seeds` });
  const widest = Math.max(...tables.flat().map(([price, , , high]) => high - price));
  report.figure({ job: "The widest of those intervals, on either side", value: widest, most: ACCURACY });
}

async function asian(report) {
  const [fixings, paths, seeds] = [64, 2 ** 16, 40];
  // QuantLib's fixings fall on whole days.
  const option = { ...CALL, years: (6 * fixings) / 365 };
  function argsFor(pass, text) {
    const columns = contractColumns([option], pass);
    return [...columns.slice(0, 6), fixings, columns[6], text];
  }
  const exact = await column("ASIAN.PRICE", argsFor(0, null));
  await report.compare({
    job: "`ASIAN.PRICE` on Sobol points, a path of 64 fixings",
    peer: "`MCDiscreteArithmeticAPEngine<LowDiscrepancy>`",
    ours: formula("ASIAN.PRICE", (pass) => argsFor(pass, "method=mc"), {
      settings: { sampling: "sobol", paths },
      items: paths,
    }),
    theirs: quantLib("sobol", "asian", [peerRow(option, fixings, paths - 1)], { items: paths - 1 }),
    target: 1,
    errorOf: (values) => worstError(values, exact),
    note: `${withThousands(paths)} paths, with the Brownian bridge and the geometric control; errors are against the quadrature`,
  });

  const job = "That Asian's error on random paths over its error on Sobol points";
  if (!report.wants(job)) return;
  async function errorOn(sampling) {
    const prices = await overSeeds(seeds, (seed) =>
      column("ASIAN.PRICE", argsFor(0, "method=mc"), { sampling, paths, seed }),
    );
    return Math.hypot(...prices.map(([price]) => price - exact[0]));
  }
  const value = (await errorOn("random")) / (await errorOn("sobol"));
  report.figure({
    job,
    value,
    unit: "×",
    least: 4,
    note: `root mean squares over ${seeds} seeds, both with the control`,
  });
}

export default {
  name: "Sobol sampling",
  async run(report) {
    for (const part of [againstRandom, againstQuantLib, coverage, asian]) await part(report);
  },
};
