import { europeanPrice } from "../../src/engine/european/black.ts";
import { europeanGreeks } from "../../src/engine/european/greeks.ts";
import { europeanImpliedVol } from "../../src/engine/european/implied-vol.ts";
import { contractColumns, worstError } from "../support/measure.js";
import { everydayOptions, peerRow, wingOptions } from "../support/options.js";
import { quantLib, runPeer } from "../support/peer.js";
import { scientific } from "../support/report.js";
import { formula, kernel } from "../support/sides.js";

const options = everydayOptions(20_000);
const wings = wingOptions(1000);
const results = new Float64Array(options.length);
const rowsOf = (list, extra) => list.map((option, row) => peerRow(option, extra?.[row] ?? 0));
const peer = (job, list, extra) => quantLib("european", job, rowsOf(list, extra));
const peerValues = (job, list, extra) => runPeer("european", job, rowsOf(list, extra)).values;

// A loop of its own for each kernel, so that each is compiled with its kernel inlined, as it is in C++.
function priceAll() {
  for (let row = 0; row < options.length; row++) results[row] = europeanPrice(options[row]);
}

function greeksOfAll() {
  for (let row = 0; row < options.length; row++) {
    const { price, delta, gamma, vega, theta, rho } = europeanGreeks(options[row]);
    results[row] = price + delta + gamma + vega + theta + rho;
  }
  return results;
}

function invertAll(quotes, prices) {
  for (let row = 0; row < quotes.length; row++) results[row] = europeanImpliedVol(quotes[row], prices[row]);
}

async function kernels(report) {
  const exactWings = peerValues("exact", wings);
  const inWings = "errors are relative, in the wings";
  await report.compare({
    job: "Price",
    peer: "`blackFormula`",
    ours: kernel(options.length, priceAll),
    theirs: peer("price", options),
    target: 0.8,
    errorOf: (_, isOurs) =>
      worstError(isOurs ? wings.map(europeanPrice) : peerValues("price", wings), exactWings, true),
    note: inWings,
  });
  await report.compare({
    job: "Price and five Greeks",
    peer: "`BlackCalculator`",
    ours: kernel(options.length, greeksOfAll),
    theirs: peer("greeks", options),
    target: 2.5,
    note: (ours, theirs) => `the sums of the six differ by at most ${scientific(worstError(ours, theirs))}`,
  });

  // A price whose time value is lost in its rounding has no vol to find.
  const quotes = options.filter((option) => europeanPrice({ ...option, side: -option.side }) > 1e-9);
  const prices = quotes.map(europeanPrice);
  const vols = wings.map(({ vol }) => vol);
  const ourWings = () => wings.map((option, row) => europeanImpliedVol(option, exactWings[row]));
  await report.compare({
    job: "Implied vol",
    peer: "`blackFormulaImpliedStdDev` to 1e-12",
    ours: kernel(quotes.length, () => invertAll(quotes, prices)),
    theirs: peer("implied", quotes, prices),
    target: 3.5,
    errorOf: (_, isOurs) => worstError(isOurs ? ourWings() : peerValues("implied", wings, exactWings), vols, true),
    note: inWings,
  });
}

const closedForm = (report) =>
  report.compare({
    job: "`BS.PRICE`",
    peer: "`AnalyticEuropeanEngine`",
    ours: formula("BS.PRICE", (pass) => contractColumns(options, pass)),
    theirs: peer("engine", options),
    target: 1,
    note: (ours, theirs) => `the prices differ by at most ${scientific(worstError(ours, theirs))}`,
  });

async function simulation(report) {
  const paths = 1_000_000;
  const few = options.slice(0, 4);
  await report.compare({
    job: "`MC.PRICE`, a path",
    peer: "`MCEuropeanEngine`",
    ours: formula("MC.PRICE", (pass) => contractColumns(few, pass), { settings: { paths }, items: few.length * paths }),
    theirs: quantLib("european", "simulation", rowsOf(few.slice(0, 1), [paths]), { items: paths }),
    target: 25,
    errorOf: ([first]) => Math.abs(first - europeanPrice(few[0])),
    note: "a million antithetic paths an option",
  });
}

export default {
  name: "European options",
  async run(report) {
    await closedForm(report);
    await simulation(report);
    await kernels(report);
  },
};
