import { GCProfiler, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { createEvaluator } from "../../dist/node/index.js";
import { timeEach, worstError } from "../support/measure.js";
import { peerRow } from "../support/options.js";
import { runPeer } from "../support/peer.js";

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

/** A download as text, of that many roots. Each root and pass is nudged, so that none finds another's in a cache. */
function chainArguments(prices, roots, pass) {
  const rows = Array.from({ length: roots }, (_, root) =>
    options.map(({ side, strike, days }, row) => {
      const expiry = new Date((TODAY + days - 25569) * 864e5).toISOString().slice(0, 10);
      const symbol = `XYZ${root}${expiry.slice(2).replaceAll("-", "")}${side > 0 ? "C" : "P"}${String(Math.round(1000 * strike)).padStart(8, "0")}`;
      const price = prices[row] * (1 + 1e-9 * root);
      return [symbol, expiry, String(strike), String(0.99 * price), String(1.01 * price)];
    }),
  );
  const table = [["Symbol", "Expiry", "Strike", "Bid", "Ask"], ...rows.flat()];
  return [table, "american", MARKET.rate, MARKET.spot * (1 + pass * 1e-12), TODAY];
}

/** One run on this thread: the megabytes that it allocates, those that its result and cache keep, and its longest step. */
async function watched(args) {
  const { evaluate, close } = createEvaluator({ workers: 0 });
  const used = () => process.memoryUsage().heapUsed / 1e6;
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

async function timed(argsFor, repeats) {
  const { evaluate, close } = createEvaluator({ workers: 0 });
  const passes = Array.from({ length: repeats }, (_, pass) => argsFor(pass));
  let table;
  const time = await timeEach(1000, async (pass) => (table = await evaluate("CHAIN.VOLS", passes[pass])), repeats);
  close();
  return { time, table };
}

export default {
  name: "Option chains",
  async run(report) {
    const prices = runPeer(
      "chains",
      "quote",
      options.map((option) => peerRow(option)),
      1,
    ).values;
    const theirs = runPeer(
      "chains",
      "implied",
      options.map((option, row) => peerRow(option, prices[row])),
      1,
    );
    const small = await timed((pass) => chainArguments(prices, 1, pass), 8);
    const found = small.table.slice(1).map((row) => row[small.table[0].indexOf("vol")]);
    report.compare({
      job: "CHAIN.VOLS, 2,000 American quotes from text",
      peer: "VanillaOption::impliedVolatility",
      ours: small.time,
      theirs: (theirs.time * options.length) / 1000,
      unit: "ms",
      target: 30,
      errors: [found, theirs.values].map((values) =>
        worstError(
          values,
          options.map(({ vol }) => vol),
        ),
      ),
      note: "ours also reads the table and finds forwards and deltas; QuantLib is given the yield",
    });

    const large = await timed((pass) => chainArguments(prices, 10, pass), 4);
    report.figure({ job: "ten times the rows, time", value: large.time / small.time, unit: "times", most: 13 });
    const [few, many] = [await watched(chainArguments(prices, 1, 0)), await watched(chainArguments(prices, 10, 0))];
    for (const kind of ["allocated", "kept"]) {
      const note = `${many[kind].toFixed(1)} MB for 20,000 quotes`;
      report.figure({
        job: `ten times the rows, memory ${kind}`,
        value: many[kind] / few[kind],
        unit: "times",
        most: 13,
        note,
      });
    }
    report.figure({ job: "longest pause of the page, 20,000 quotes", value: many.pause, unit: "ms", most: 100 });

    const tooMany = chainArguments(prices, 100, 0);
    const refusal = await timed(() => tooMany, 2);
    if (!refusal.table[0][0].message?.includes("limit")) throw new Error("200,000 quotes were not refused.");
    report.figure({ job: "refusing 200,000 quotes", value: refusal.time, unit: "ms" });
  },
};
