import { autoValuation } from "../../src/engine/american/auto.ts";
import { contractColumns, timeEach, timeFormula, worstError } from "../support/measure.js";
import { everydayOptions, peerRow } from "../support/options.js";
import { runPeer } from "../support/peer.js";

const options = everydayOptions(4000);
/** Errors are measured on these, against QuantLib's integral method at many times its accurate scheme's resolution. */
const checked = options.slice(0, 200);
const peer = (job, list, repeats, extra = () => []) =>
  runPeer(
    "american",
    job,
    list.map((option, row) => peerRow(option, ...extra(option, row))),
    repeats,
  );

async function grid(report, errorOf) {
  const few = checked.slice(0, 30);
  const theirs = peer("grid", few, 3, () => [3200, 400]);
  const ours = await timeFormula("AMER.PSOR", (pass) => contractColumns(checked, pass), { repeats: 25 });
  const errors = [errorOf(ours.values), errorOf(theirs.values)];
  const name = "FdBlackScholesVanillaEngine, 3200 × 400";
  report.compare({
    job: "AMER.PSOR, default settings",
    peer: name,
    ours: ours.time,
    theirs: theirs.time,
    target: 50,
    errors,
    needsLessError: true,
  });
}

async function integral(report, errorOf) {
  const passes = Array.from({ length: 60 }, (_, pass) =>
    options.map((option) => ({ ...option, vol: option.vol * (1 + pass * 1e-12) })),
  );
  let prices;
  const kernel = await timeEach(
    options.length,
    (pass) => (prices = passes[pass].map((option) => autoValuation(option, "american", "fast", "price").price)),
    passes.length,
  );
  const fast = peer("fast", options, 20);
  const fastErrors = [errorOf(prices), errorOf(fast.values)];
  const fastPeer = "QdFpAmericanEngine, fast";
  report.compare({
    job: "AMER.PRICE fast, kernel",
    peer: fastPeer,
    ours: kernel,
    theirs: fast.time,
    target: 2,
    errors: fastErrors,
    needsLessError: true,
  });

  const through = (list, accuracy) =>
    timeFormula("AMER.PRICE", (pass) => contractColumns(list, pass), { repeats: 30, settings: { accuracy } });
  report.compare({
    job: "AMER.PRICE fast, through evaluate",
    peer: fastPeer,
    ours: (await through(options, "fast")).time,
    theirs: fast.time,
  });
  const standard = await through(options, "standard");
  const accurate = peer("accurate", options.slice(0, 1000), 10);
  report.compare({
    job: "AMER.PRICE standard, through evaluate",
    peer: "QdFpAmericanEngine, accurate",
    ours: standard.time,
    theirs: accurate.time,
    target: 4,
    errors: [errorOf(standard.values), errorOf(accurate.values)],
    needsLessError: true,
  });

  for (const rung of ["spot", "strike"]) {
    const ladder = options.map(({ spot }) => [spot]);
    const [spot, strike] = rung === "spot" ? [ladder, 100] : [100, ladder];
    const { time } = await timeFormula(
      "AMER.PRICE",
      (pass) => ["put", spot, strike, 1, 0.05, 0.3 + pass * 1e-12, 0.02],
      { repeats: 15 },
    );
    report.compare({
      job: `a ladder of ${rung}s, a row through evaluate`,
      peer: "unrelated rows",
      ours: time,
      theirs: standard.time,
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
  const theirs = peer("implied", quotes, 1, ({ price }) => [price]);
  const priced = quotes.map((quote) => ({ ...quote, vol: quote.price }));
  const ours = await timeFormula("AMER.IMPVOL", (pass) => contractColumns(priced, pass), { repeats: 30 });
  const errors = [ours, theirs].map(({ values }) => worstError(values, vols));
  report.compare({
    job: "AMER.IMPVOL",
    peer: "VanillaOption::impliedVolatility",
    ours: ours.time,
    theirs: theirs.time,
    target: 50,
    errors,
  });
}

async function dividends(report) {
  const few = checked.slice(0, 12).map((option) => ({ ...option, dividendYield: 0 }));
  const schedule = Array.from({ length: 12 }, (_, quarter) => [(40 + 91 * quarter) / 365, 1]);
  const priced = (accuracy, repeats) =>
    timeFormula("AMER.PRICE", (pass) => [...contractColumns(few, pass), schedule], { repeats, settings: { accuracy } });
  const ours = await priced("standard", 15);
  const references = (await priced("precise", 1)).values;
  const error = worstError(ours.values, references);
  // QuantLib's grid is doubled until it is as close as ours, or its last size is reached.
  for (let size = 1; ; size *= 2) {
    const [steps, nodes] = [400 * size, 200 * size];
    const theirs = peer("dividends", few, 1, ({ years }) => [
      steps,
      nodes,
      ...schedule.filter(([exDate]) => exDate <= years).flat(),
    ]);
    const errors = [error, worstError(theirs.values, references)];
    if (errors[1] > error && size < 8) continue;
    const name = `FdBlackScholesVanillaEngine, ${steps} × ${nodes}`;
    const note = "errors are against accuracy=precise";
    return report.compare({
      job: "AMER.PRICE, quarterly dividends",
      peer: name,
      ours: ours.time,
      theirs: theirs.time,
      target: 50,
      errors,
      note,
    });
  }
}

export default {
  name: "American options",
  async run(report) {
    const references = peer("reference", checked, 1).values;
    const errorOf = (values) => worstError(values.slice(0, checked.length), references);
    await grid(report, errorOf);
    await integral(report, errorOf);
    await impliedVol(report, references);
    await dividends(report);
  },
};
