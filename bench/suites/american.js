import { evaluate } from "../../dist/node/index.js";
import { autoValuation } from "../../src/engine/american/auto.ts";
import { contractColumns, nudged, worstError } from "../support/measure.js";
import { everydayOptions, peerRow } from "../support/options.js";
import { quantLib, runPeer } from "../support/peer.js";
import { formula, kernel } from "../support/sides.js";

const options = everydayOptions(4000);
/** Errors are measured on these, against QuantLib's integral method at many times its accurate scheme's resolution. */
const checked = options.slice(0, 200);
const rowsOf = (list, extra = () => []) => list.map((option) => peerRow(option, ...extra(option)));
const peer = (job, list, extra) => quantLib("american", job, rowsOf(list, extra));
const priced = (list, accuracy) =>
  formula("AMER.PRICE", (pass) => contractColumns(list, pass), { settings: { accuracy } });

const grid = (report, errorOf) =>
  report.compare({
    job: "`AMER.PSOR`, default grid",
    peer: "`FdBlackScholesVanillaEngine`, 3200 × 400",
    ours: formula("AMER.PSOR", (pass) => contractColumns(checked, pass)),
    theirs: peer("grid", checked.slice(0, 12), () => [3200, 400]),
    target: 50,
    errorOf,
    needsLessError: true,
  });

async function integral(report, errorOf) {
  const fast = { job: "`AMER.PRICE` fast", peer: "`QdFpAmericanEngine`, fast", theirs: peer("fast", options), errorOf };
  await report.compare({
    job: "`AMER.PRICE` standard",
    peer: "`QdFpAmericanEngine`, accurate",
    ours: priced(options, "standard"),
    theirs: peer("accurate", options.slice(0, 1000)),
    target: 4,
    errorOf,
    needsLessError: true,
  });
  await report.compare({ ...fast, ours: priced(options, "fast") });
  // No two options in a row share a boundary, so none is reused from pass to pass.
  const priceAll = () => options.map((option) => autoValuation(option, "american", "fast", "price").price);
  await report.compare({ ...fast, ours: kernel(options.length, priceAll), target: 2, needsLessError: true });
}

async function ladders(report) {
  const ladder = options.map(({ spot }) => [spot]);
  for (const [rungs, [spot, strike]] of Object.entries({ spots: [ladder, 100], strikes: [100, ladder] })) {
    await report.compare({
      job: `\`AMER.PRICE\` on a ladder of 4,000 ${rungs}`,
      peer: "our unrelated rows",
      ours: formula("AMER.PRICE", (pass) => ["put", spot, strike, 1, 0.05, nudged(0.3, pass), 0.02]),
      theirs: priced(options, "standard"),
      target: 5,
    });
  }
}

async function impliedVol(report, references) {
  // At the exercise value a price has no vol, and next to it hardly one.
  const quotes = checked
    .map((option, row) => ({ ...option, price: references[row] }))
    .filter(({ side, spot, strike, price }) => price > Math.max(side * (spot - strike), 0) + 0.01);
  const vols = quotes.map(({ vol }) => vol);
  const withPrices = quotes.map((quote) => ({ ...quote, vol: quote.price }));
  await report.compare({
    job: "`AMER.IMPVOL`",
    peer: "`VanillaOption::impliedVolatility`",
    ours: formula("AMER.IMPVOL", (pass) => contractColumns(withPrices, pass)),
    theirs: peer("implied", quotes.slice(0, 80), ({ price }) => [price]),
    target: 50,
    errorOf: (values) => worstError(values, vols),
  });
}

async function dividends(report) {
  const job = "`AMER.PRICE`, quarterly dividends";
  if (!report.wants(job)) return;
  const few = checked.slice(0, 8).map((option) => ({ ...option, dividendYield: 0 }));
  const schedule = Array.from({ length: 12 }, (_, quarter) => [(40 + 91 * quarter) / 365, 1]);
  const references = (
    await evaluate("AMER.PRICE", [...contractColumns(few), schedule], { accuracy: "precise" })
  ).flat();
  await report.compare({
    job,
    peer: "`FdBlackScholesVanillaEngine`, 3200 × 1600",
    ours: formula("AMER.PRICE", (pass) => [...contractColumns(few, pass), schedule]),
    theirs: peer("dividends", few, ({ years }) => [
      3200,
      1600,
      ...schedule.filter(([exDate]) => exDate <= years).flat(),
    ]),
    target: 50,
    errorOf: (values) => worstError(values, references),
    needsLessError: true,
    rounds: 5,
    note: "errors are against our own `accuracy=precise`",
  });
}

async function curves(report) {
  const few = options.slice(0, 500);
  const tenors = { "1m": 0.004, "3m": 0.003, "6m": 0.002, "1y": 0, "2y": -0.002, "3y": -0.003 };
  const curveAt = (level) =>
    Object.entries(tenors)
      .map(([tenor, slope]) => `${tenor}: ${level + slope}`)
      .join("; ");
  const rates = few.map(({ rate }) => [curveAt(rate + 0.005)]);
  await report.compare({
    job: "`AMER.PRICE` on a curve of six points",
    peer: "our flat rates",
    ours: formula("AMER.PRICE", (pass) => contractColumns(few, pass).with(4, rates)),
    theirs: priced(few, "standard"),
    target: 0.1,
  });
}

export default {
  name: "American options",
  async run(report) {
    const references = runPeer("american", "reference", rowsOf(checked)).values;
    const errorOf = (values) => worstError(values.slice(0, checked.length), references);
    await integral(report, errorOf);
    await ladders(report);
    await curves(report);
    const few = options.slice(0, 500);
    await report.time({
      job: "`AMER.GREEKS`, 500 rows",
      ours: formula("AMER.GREEKS", (pass) => contractColumns(few, pass)),
    });
    await impliedVol(report, references);
    await dividends(report);
    await grid(report, errorOf);
  },
};
