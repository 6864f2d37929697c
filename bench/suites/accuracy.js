import { readFileSync } from "node:fs";
import { evaluate } from "../../dist/node/index.js";
import { sharesOfTarget } from "../../test/references/greeks.js";
import { SWEEPS } from "../../test/references/sweeps.js";
import { contractColumns, worstError } from "../support/measure.js";
import { everydayOptions, peerRow, stretchedOptions, wingOptions } from "../support/options.js";
import { runPeer } from "../support/peer.js";

const column = async (name, options, ...rest) =>
  (await evaluate(name, [...contractColumns(options), ...rest])).map(([value]) => value);
const withPrices = (options, prices) => options.map((option, row) => ({ ...option, vol: prices[row] }));
const peer = (suite, job, options) =>
  runPeer(
    suite,
    job,
    options.map((option) => peerRow(option)),
    1,
  ).values;
const vols = (options) => options.map(({ vol }) => vol);

/** A grid ten times as fine as the default each way, extrapolated from that and half of it. */
async function finestGrid(options, dividends, exercise = "american") {
  const priced = (size) =>
    column(
      "AMER.PRICE",
      options,
      dividends,
      `method=grid; exercise=${exercise}; nodes=${size}; steps=${size / 4}; width=6`,
    );
  const [coarse, fine] = await Promise.all([priced(1500), priced(3000)]);
  return fine.map((price, row) => price + (price - coarse[row]) / 3);
}

async function european(add) {
  const wings = wingOptions(5000);
  const exact = peer("european", "exact", wings);
  add("BS.PRICE, wings, relative", worstError(await column("BS.PRICE", wings), exact, true), 2e-12, wings);
  add(
    "IMPVOL, wings, relative",
    worstError(await column("IMPVOL", withPrices(wings, exact)), vols(wings), true),
    1e-12,
    wings,
  );
}

async function american(add) {
  const options = everydayOptions(2000, 2);
  const references = peer("american", "reference", options);
  add("AMER.PSOR, everyday", worstError(await column("AMER.PSOR", options), references), 1e-3, options);
  for (const [accuracy, most] of Object.entries({ fast: 1e-3, standard: 1e-4, precise: 1e-5 })) {
    add(
      `AMER.PRICE ${accuracy}, everyday`,
      worstError(await column("AMER.PRICE", options, null, `accuracy=${accuracy}`), references),
      most,
      options,
    );
  }
  const hasTimeValue = ({ side, spot, strike }, row) => references[row] > Math.max(side * (spot - strike), 0) + 1e-3;
  const quotes = withPrices(options, references).filter(hasTimeValue);
  add(
    "AMER.IMPVOL, everyday",
    worstError(await column("AMER.IMPVOL", quotes), vols(options.filter(hasTimeValue))),
    1e-5,
    quotes,
  );
}

async function stretched(add) {
  const options = stretchedOptions(300);
  const scaled = (prices) =>
    prices.map((price, row) => (100 * price) / Math.max(options[row].spot, options[row].strike));
  const references = scaled(await finestGrid(options, null));
  add("AMER.PSOR, stretched", worstError(scaled(await column("AMER.PSOR", options)), references), 1e-2, options);
  add(
    "AMER.PRICE standard, stretched",
    worstError(scaled(await column("AMER.PRICE", options)), references),
    1e-3,
    options,
  );
}

async function dividends(add) {
  const options = everydayOptions(100, 3).map((option) => ({ ...option, dividendYield: 0 }));
  const schedule = Array.from({ length: 12 }, (_, quarter) => [0.05 + quarter / 4, 2]);
  const references = await finestGrid(options, schedule);
  add(
    "BS.PRICE, quarterly dividends",
    worstError(await column("BS.PRICE", options, schedule), await finestGrid(options, schedule, "european")),
    1e-4,
    options,
  );
  add(
    "AMER.PRICE standard, quarterly dividends",
    worstError(await column("AMER.PRICE", options, schedule), references),
    1e-3,
    options,
  );
  add(
    "AMER.PSOR, quarterly dividends",
    worstError(await column("AMER.PSOR", options, schedule), references),
    undefined,
    options,
  );
}

/** Each sweep's worst error as a share of its target, against a solver and closed forms that share no code with ours. */
async function greeks(report) {
  for (const [name, sweep] of Object.entries(SWEEPS)) {
    const job = `Price and Greeks, share of the target: ${name}`;
    if (!report.wants(job)) continue;
    const shares = await Promise.all(sweep().map((item) => sharesOfTarget(evaluate, item)));
    const worst = Object.keys(shares[0]).map((column) => [column, Math.max(...shares.map((row) => row[column]))]);
    const note = `${shares.length} options: ${worst.map(([column, share]) => `${column} ${share.toFixed(2)}`).join(", ")}`;
    report.figure({ job, value: Math.max(...worst.map(([, share]) => share)), most: 1, note });
  }
}

/** The same for the other payoffs and models, whose stored cases carry their own targets. */
async function payoffGreeks(report) {
  const lines = readFileSync("test/fixtures/cases/payoff-greeks.jsonl", "utf8").trim().split("\n");
  const cases = lines.map((line) => JSON.parse(line));
  async function shareOf({ fn, args, expect, tolerance }) {
    const [row] = await evaluate(fn, args);
    return Math.max(...expect.map((value, at) => (value === null ? 0 : Math.abs(row[at] - value) / tolerance[at])));
  }
  for (const name of new Set(cases.map(({ fn }) => fn))) {
    const shares = await Promise.all(cases.filter(({ fn }) => fn === name).map(shareOf));
    const job = `Price and Greeks, share of the target: ${name}`;
    report.figure({ job, value: Math.max(...shares), most: 1, note: `${shares.length} options` });
  }
}

export default {
  name: "Accuracy: the worst error",
  async run(report) {
    const add = (job, value, most, options) => report.figure({ job, value, most, note: `${options.length} options` });
    for (const part of [european, american, stretched, dividends]) await part(add);
    await greeks(report);
    await payoffGreeks(report);
  },
};
