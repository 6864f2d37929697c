import { europeanPrice } from "../../src/engine/european/black.ts";
import { europeanGreeks } from "../../src/engine/european/greeks.ts";
import { europeanImpliedVol } from "../../src/engine/european/implied-vol.ts";
import { contractColumns, timeEach, timeFormula, worstError } from "../support/measure.js";
import { everydayOptions, peerRow, wingOptions } from "../support/options.js";
import { runPeer } from "../support/peer.js";
import { scientific } from "../support/report.js";

const PASSES = 1000;
const options = everydayOptions(5000);
const wings = wingOptions(1000);
const results = new Float64Array(options.length);
const peer = (job, list, repeats, extra) =>
  runPeer(
    "european",
    job,
    list.map((option, row) => peerRow(option, extra?.[row] ?? 0)),
    repeats,
  );

// A loop of its own for each kernel, so that each is compiled with its kernel inlined, as it is in C++.
function priceAll() {
  for (let row = 0; row < options.length; row++) results[row] = europeanPrice(options[row]);
}

function greeksOfAll() {
  for (let row = 0; row < options.length; row++) {
    const { price, delta, gamma, vega, theta, rho } = europeanGreeks(options[row]);
    results[row] = price + delta + gamma + vega + theta + rho;
  }
}

function invertAll(quotes, prices) {
  for (let row = 0; row < quotes.length; row++) results[row] = europeanImpliedVol(quotes[row], prices[row]);
}

async function kernels(report) {
  const exact = peer("exact", options, 1).values;
  const exactWings = peer("exact", wings, 1).values;
  const nanoseconds = async (count, pass) => 1000 * (await timeEach(count, pass, PASSES));

  const price = peer("price", options, PASSES);
  report.compare({
    job: "price kernel",
    peer: "blackFormula",
    ours: await nanoseconds(options.length, priceAll),
    theirs: 1000 * price.time,
    unit: "ns",
    target: 0.8,
    errors: [wings.map(europeanPrice), peer("price", wings, 1).values].map((values) =>
      worstError(values, exactWings, true),
    ),
    note: "errors are relative, in the wings",
  });

  const greeks = peer("greeks", options, PASSES);
  const ours = await nanoseconds(options.length, greeksOfAll);
  const note = `the sums of the six differ by at most ${scientific(worstError(results, greeks.values))}`;
  report.compare({
    job: "price with five Greeks",
    peer: "BlackCalculator",
    ours,
    theirs: 1000 * greeks.time,
    unit: "ns",
    target: 2.5,
    note,
  });

  // A price whose time value is lost in its rounding has no vol to find.
  const hasTimeValue = (option) => europeanPrice({ ...option, side: -option.side }) > 1e-9;
  const quotes = options.filter(hasTimeValue);
  const prices = exact.filter((_, row) => hasTimeValue(options[row]));
  const implied = peer("implied", quotes, PASSES / 4, prices);
  const vols = wings.map(({ vol }) => vol);
  const theirWings = peer("implied", wings, 1, exactWings).values;
  report.compare({
    job: "implied vol kernel",
    peer: "blackFormulaImpliedStdDev",
    ours: await nanoseconds(quotes.length, () => invertAll(quotes, prices)),
    theirs: 1000 * implied.time,
    unit: "ns",
    target: 3.5,
    errors: [wings.map((option, row) => europeanImpliedVol(option, exactWings[row])), theirWings].map((values) =>
      worstError(values, vols, true),
    ),
    note: "errors are relative, in the wings",
  });
}

async function simulation(report) {
  const paths = 1_000_000;
  const few = options.slice(0, 4);
  const exact = few.map(europeanPrice);
  const theirs = peer(
    "simulation",
    few,
    2,
    few.map(() => paths),
  );
  const ours = await timeFormula("MC.PRICE", (pass) => contractColumns(few, pass), {
    repeats: 20,
    settings: { paths },
  });
  report.compare({
    job: "MC.PRICE, a path",
    peer: "MCEuropeanEngine",
    ours: (1000 * ours.time) / paths,
    theirs: (1000 * theirs.time) / paths,
    unit: "ns",
    target: 25,
    errors: [worstError(ours.values, exact), worstError(theirs.values, exact)],
    note: "a million antithetic paths each",
  });
}

export default {
  name: "European options",
  async run(report) {
    await kernels(report);
    await simulation(report);
  },
};
