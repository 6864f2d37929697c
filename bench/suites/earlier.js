// npm run bench -- --against COMMIT: this build beside an earlier one, both as they ship. The targets are for b6a06bc.
import { createEvaluator } from "../../dist/node/index.js";
import { europeanPrice } from "../../src/engine/european/black.ts";
import { buildCommit } from "../support/commit.js";
import { contractColumns, nudged, worstError } from "../support/measure.js";
import { everydayOptions, peerRow } from "../support/options.js";
import { FLOODS, withSites } from "../support/page.js";
import { runPeer } from "../support/peer.js";
import { race, ratiosOf } from "../support/race.js";
import { firstCall, formula } from "../support/sides.js";

const QUARTERLY = Array.from({ length: 12 }, (_, quarter) => [(40 + 91 * quarter) / 365, 1]);
const SIDES = { calls: 1, puts: -1 };
const ROUNDS = 3;

const americanReferences = (options) =>
  runPeer(
    "american",
    "reference",
    options.map((option) => peerRow(option)),
  ).values;

/** The error of the first values, as many as there are references. */
const errorAgainst = (references) => (values) => worstError(values.slice(0, references.length), references);

/** A formula's table from a grid far finer than any default, extrapolated from that grid and half of it. */
async function onFinestGrid(name, args) {
  const { evaluate, close } = createEvaluator();
  const on = (nodes) => evaluate(name, [...args, `method=grid; nodes=${nodes}; steps=${nodes / 4}; width=6`]);
  const [coarse, fine] = await Promise.all([on(1200), on(2400)]).finally(close);
  return fine.map((row, at) => row.map((value, column) => value + (value - coarse[at][column]) / 3));
}

async function dividends(versus, kind, targets) {
  const options = everydayOptions(40).map((option) => ({ ...option, side: SIDES[kind], dividendYield: 0 }));
  const argsOf = (list) => (pass) => [...contractColumns(list, pass), QUARTERLY];
  const jobOf = (name) => `\`${name}\`, ${kind} with quarterly dividends`;
  if (!["AMER.PRICE", "AMER.GREEKS", "AMER.IMPVOL"].map(jobOf).some(versus.wants)) return;
  const references = await onFinestGrid("AMER.GREEKS", argsOf(options)(0));
  const prices = references.map(([price]) => price);
  const compare = (name, list, rest) => versus(jobOf(name), name, argsOf(list), rest);
  await compare("AMER.PRICE", options, { target: targets.price, errorOf: errorAgainst(prices) });
  const errorOf = errorAgainst(references.flatMap((row) => row.slice(1)));
  const read = (table) => table.flatMap((row) => row.slice(1));
  await compare("AMER.GREEKS", options, { target: targets.greeks, errorOf, read });
  // At the exercise value a price has no vol, and next to it hardly one.
  const hasTimeValue = ({ side, spot, strike }, row) => prices[row] > Math.max(side * (spot - strike), 0) + 0.01;
  const quotes = options.map((option, row) => ({ ...option, vol: prices[row] })).filter(hasTimeValue);
  const vols = options.filter(hasTimeValue).map(({ vol }) => vol);
  await compare("AMER.IMPVOL", quotes, { target: targets.vol, errorOf: errorAgainst(vols) });
}

async function ladders(versus) {
  const put = { side: -1, strike: 100, years: 1, rate: 0.05, vol: 0.3 };
  // A stride that spreads the first spots, which are the ones checked, over the whole ladder.
  const spotsOf = (count) => Array.from({ length: count }, (_, rung) => [60 + (80 * ((rung * 2473) % count)) / count]);
  const argsOf =
    (side, spots, ...rest) =>
    (pass) => [side, spots, 100, 1, 0.05, nudged(0.3, pass), ...rest];
  const spots = spotsOf(40_000);
  const references = americanReferences(spots.slice(0, 50).map(([spot]) => ({ ...put, spot, dividendYield: 0.02 })));
  await versus("`AMER.PRICE`, a ladder of 40,000 spots", "AMER.PRICE", argsOf(-1, spots, 0.02), {
    target: 1.8,
    errorOf: errorAgainst(references),
  });
  await versus("`AMER.GREEKS`, a ladder of 4,000 spots", "AMER.GREEKS", argsOf(-1, spotsOf(4000), 0.02), {
    target: 1.8,
  });
  // A long ladder with dividends would take b6a06bc a minute a pass.
  const few = spotsOf(300);
  for (const [kind, side] of Object.entries(SIDES)) {
    const job = `\`AMER.PRICE\`, a ladder of 300 spots, ${kind} with quarterly dividends`;
    if (!versus.wants(job)) continue;
    const exact = await onFinestGrid("AMER.PRICE", argsOf(side, few.slice(0, 16), 0, QUARTERLY)(0));
    const errorOf = errorAgainst(exact.flat());
    await versus(job, "AMER.PRICE", argsOf(side, few, 0, QUARTERLY), { target: 1.8, errorOf, rounds: 5 });
  }
}

async function plainRows(versus) {
  const options = everydayOptions(100_000);
  const rows = (name, count, rest) => {
    const list = options.slice(0, count);
    return versus(
      `\`${name}\`, ${count.toLocaleString("en-US")} rows`,
      name,
      (pass) => contractColumns(list, pass),
      rest,
    );
  };
  const checked = options.slice(0, 200);
  const exact = runPeer(
    "european",
    "exact",
    checked.map((option) => peerRow(option)),
  ).values;
  await rows("BS.PRICE", 100_000, { target: 1.5, errorOf: errorAgainst(exact) });
  const errorOf = errorAgainst(americanReferences(checked));
  await rows("AMER.PRICE", 4000, { target: 1, errorOf });
  await rows("AMER.GREEKS", 500, { errorOf });
  await rows("AMER.PSOR", 200, { target: 1, errorOf });
  await rows("MC.PRICE", 100, { target: 1, errorOf: errorAgainst(options.slice(0, 100).map(europeanPrice)) });
}

async function firstCalls(report, builds) {
  for (const [name, count] of Object.entries({ "AMER.PRICE": 1, "AMER.GREEKS": 500 })) {
    const job = `The first call, \`${name}\` on ${count === 1 ? "one row" : `${count} rows`}`;
    if (!report.wants(job)) continue;
    const args = contractColumns(everydayOptions(count));
    const rounds = Array.from({ length: 7 }, () => builds.map(({ build }) => firstCall(name, args, { build })));
    for (const clock of ["processor", "elapsed"]) {
      for (const [at, { label }] of builds.entries()) {
        const values = rounds.map((calls) => calls[at][clock] / 1000);
        report.figure({ job: `${job}, ${clock} time, ${label}`, values, unit: "ms" });
      }
    }
  }
}

async function workers(report, builds) {
  for (const [name, count] of Object.entries({ "AMER.PSOR": 1000, "AMER.PRICE": 20_000 })) {
    const job = `Two workers against one, ${count.toLocaleString("en-US")} \`${name}\` rows`;
    if (!report.wants(job)) continue;
    const options = everydayOptions(count);
    const on = ({ build }, workers) => formula(name, (pass) => contractColumns(options, pass), { build, workers });
    const sides = builds.flatMap((build) => [on(build, 1), on(build, 2)]);
    const results = await race(sides, { clock: "elapsed", rounds: 5 });
    for (const [at, { label }] of builds.entries()) {
      const values = ratiosOf(results[2 * at].times, results[2 * at + 1].times);
      report.figure({ job: `${job}, ${label}`, values, unit: "×", least: at === 0 && 1.7 });
    }
  }
}

async function floods(report, builds, sites) {
  for (const cells of FLOODS) {
    const job = `100,000 \`${cells.name}\` cells in flight`;
    if (!report.wants(job)) continue;
    const found = sites.map(() => ({ blocks: [], peaks: [] }));
    for (let round = 0; round < ROUNDS; round++) {
      for (const [at, site] of sites.entries()) {
        found[at].blocks.push(await site.longestBlock(cells));
        found[at].peaks.push((await site.flood(cells)).megabytes);
      }
    }
    for (const [at, { label }] of builds.entries()) {
      const isOurs = at === 0;
      report.figure({
        job: `${job}, longest block, ${label}`,
        values: found[at].blocks,
        unit: "ms",
        most: isOurs && 60,
      });
      report.figure({ job: `${job}, peak memory, ${label}`, values: found[at].peaks, unit: "MB", most: isOurs && 300 });
    }
  }
}

export default {
  name: "Against an earlier commit",
  async run(report, { against }) {
    const builds = [
      { label: "now", folder: "dist" },
      { label: against, folder: buildCommit(against) },
    ].map((build) => ({ ...build, build: `${build.folder}/node/index.js` }));

    function versus(job, name, argsFor, { read, ...rest }) {
      const [ours, theirs] = builds.map(({ build }) => formula(name, argsFor, { build, read }));
      return report.compare({ job, peer: against, ours, theirs, ...rest });
    }
    versus.wants = (job) => report.wants(job);

    await dividends(versus, "calls", { price: 5, greeks: 4, vol: 4 });
    await dividends(versus, "puts", { price: 2, greeks: 2, vol: 2 });
    await ladders(versus);
    await plainRows(versus);
    await firstCalls(report, builds);
    await workers(report, builds);
    await withSites(
      builds.map(({ folder }) => `${folder}/web`),
      (...sites) => floods(report, builds, sites),
    );
  },
};
