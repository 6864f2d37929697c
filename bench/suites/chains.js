import { GCProfiler, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { createEvaluator } from "../../dist/node/index.js";
import { clocked } from "../support/clock.js";
import { nudged, worstError } from "../support/measure.js";
import { peerRow } from "../support/options.js";
import { quantLib, runPeer } from "../support/peer.js";
import { formula } from "../support/sides.js";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

const MARKET = { spot: 100, rate: 0.04, dividendYield: 0.015 };
const TODAY = 46024;

/** 20 expiries from a week to two years, each with 50 strikes within 1.2 standard deviations, on a skew. */
const options = Array.from({ length: 2000 }, (_, index) => {
  const days = 7 + 2 * Math.floor(index / 100) ** 2;
  const distance = (2.4 * Math.floor((index % 100) / 2)) / 49 - 1.2;
  const strike = Number((100 * Math.exp(0.25 * distance * Math.sqrt(days / 365))).toFixed(3));
  return { ...MARKET, side: index % 2 ? -1 : 1, strike, days, years: days / 365, vol: 0.28 - 0.02 * distance };
});

/** A download as text, of that many roots. Each root is nudged, so that none finds another's in a cache. */
function chainTable(prices, roots) {
  const rows = Array.from({ length: roots }, (_, root) =>
    options.map(({ side, strike, days }, row) => {
      const expiry = new Date((TODAY + days - 25569) * 864e5).toISOString().slice(0, 10);
      const symbol = `XYZ${root}${expiry.slice(2).replaceAll("-", "")}${side > 0 ? "C" : "P"}${String(Math.round(1000 * strike)).padStart(8, "0")}`;
      const price = prices[row] * (1 + 1e-9 * root);
      return [symbol, expiry, String(strike), String(0.99 * price), String(1.01 * price)];
    }),
  );
  return [["Symbol", "Expiry", "Strike", "Bid", "Ask"], ...rows.flat()];
}

const argumentsOf = (table, pass = 0) => [table, "american", MARKET.rate, nudged(MARKET.spot, pass), TODAY];
const volsIn = ([header, ...rows]) => rows.map((row) => row[header.indexOf("vol")]);
const chainVols = (table) => formula("CHAIN.VOLS", (pass) => argumentsOf(table, pass), { items: 1, read: volsIn });

/** One run: the megabytes that this thread allocates, those that the result and cache keep, and the longest step. */
async function watched(args) {
  const { evaluate, close } = createEvaluator();
  const used = () => process.memoryUsage().heapUsed / 1e6;
  // The last call's data stays reachable until the next call, so a small one goes before the count starts.
  await evaluate("CHAIN.VOLS", argumentsOf(args[0].slice(0, 21)));
  collectGarbage();
  const before = used();
  const profiler = new GCProfiler();
  profiler.start();
  let [last, pause, timer] = [performance.now(), 0];
  const look = () => {
    [last, pause, timer] = [performance.now(), Math.max(pause, performance.now() - last), setImmediate(look)];
  };
  look();
  const table = await evaluate("CHAIN.VOLS", args);
  clearImmediate(timer);
  pause = Math.max(pause, performance.now() - last);
  const sizeAt = ({ heapStatistics }) => heapStatistics.usedHeapSize / 1e6;
  const freed = profiler.stop().statistics.reduce((sum, run) => sum + sizeAt(run.beforeGC) - sizeAt(run.afterGC), 0);
  const allocated = used() - before + freed;
  collectGarbage();
  const kept = used() - before;
  close();
  return { allocated, kept, pause, table, args };
}

async function refusal(report, table) {
  const { evaluate, close } = createEvaluator();
  const { result, processor } = await clocked(() => evaluate("CHAIN.VOLS", argumentsOf(table)));
  close();
  if (!result[0][0].message?.includes("limit")) throw new Error("200,000 quotes were not refused.");
  report.figure({ job: "Refusing 200,000 quotes", value: processor / 1000, unit: "ms" });
}

export default {
  name: "Option chains",
  async run(report) {
    const prices = runPeer(
      "chains",
      "quote",
      options.map((option) => peerRow(option)),
    ).values;
    const [small, large] = [chainTable(prices, 1), chainTable(prices, 10)];
    // Every 21st quote takes in each expiry, and both sides.
    const isSampled = (_, row) => row % 21 === 0;
    const sample = options.map((option, row) => peerRow(option, prices[row])).filter(isSampled);
    const vols = options.map(({ vol }) => vol);
    await report.compare({
      job: "`CHAIN.VOLS`, 2,000 American quotes from text",
      peer: "`VanillaOption::impliedVolatility`",
      ours: chainVols(small),
      theirs: quantLib("chains", "implied", sample, { items: sample.length / options.length }),
      target: 30,
      errorOf: (values, isOurs) => worstError(values, isOurs ? vols : vols.filter(isSampled)),
      note: `ours also reads the table and finds forwards and deltas; QuantLib is given the yield, and is timed on ${sample.length} quotes and scaled`,
    });

    const job = "`CHAIN.VOLS`, ten times the quotes";
    await report.growth({ job: `${job}: time`, small: chainVols(small), large: chainVols(large), most: 12, rounds: 3 });
    const [few, many] = [await watched(argumentsOf(small)), await watched(argumentsOf(large))];
    if (!(few.kept > 0)) throw new Error("The heap shrank during a call, so what the call keeps is not known.");
    for (const kind of ["allocated", "kept"]) {
      const note = `${many[kind].toFixed(1)} MB for 20,000 quotes`;
      report.figure({ job: `${job}: memory ${kind}`, value: many[kind] / few[kind], unit: "×", most: 13, note });
    }
    report.figure({ job: "Longest pause of the page, 20,000 quotes", value: many.pause, unit: "ms", most: 100 });
    await refusal(report, chainTable(prices, 100));
  },
};
