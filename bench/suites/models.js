import { createEvaluator } from "../../dist/node/index.js";
import { europeanPrice } from "../../src/engine/european/black.ts";
import { europeanImpliedVol } from "../../src/engine/european/implied-vol.ts";
import { RandomStream } from "../../src/engine/math/random.ts";
import { hestonPrice } from "../../src/engine/models/heston/price.ts";
import { timeEach, timeFormula, worstError } from "../support/measure.js";
import { everydayOptions, peerRow } from "../support/options.js";
import { runPeer } from "../support/peer.js";
import { scientific } from "../support/report.js";

const stream = new RandomStream(2, 0);
const between = (low, high) => low + (high - low) * stream.uniform();
const drawModel = () => ({
  v0: between(0.01, 0.2),
  kappa: between(0.3, 5),
  theta: between(0.02, 0.2),
  xi: between(0.1, 1.2),
  rho: between(-0.9, 0.1),
});

const FORMS = ["default form", "control variate"];
const ENOUGH = 1e-7;

const peerPrices = (options, form, points, repeats) =>
  runPeer(
    "models",
    "price",
    options.map((option) => peerRow(option, ...Object.values(option.model), form, points)),
    repeats,
  );

async function price(report) {
  const models = Array.from({ length: 40 }, drawModel);
  const options = everydayOptions(1000).map((option, row) => ({ ...option, model: models[Math.floor(row / 25)] }));
  const references = peerPrices(options, 0, 0, 1).values;
  let prices;
  const ours = await timeEach(
    options.length,
    () => (prices = options.map((option) => hestonPrice(option, option.model))),
    40,
  );

  // QuantLib is given whichever of its rules is fastest among those that are accurate enough.
  const rules = FORMS.flatMap((name, form) =>
    [32, 48, 64, 96, 144, 192].map((points) => {
      const { time, values } = peerPrices(options, form, points, 3);
      return { name: `AnalyticHestonEngine, ${name}, ${points} points`, time, error: worstError(values, references) };
    }),
  );
  const cost = ({ time, error }) => (error <= ENOUGH ? time : 1e6 * (1 + error));
  const best = rules.reduce((first, second) => (cost(second) < cost(first) ? second : first));
  const errors = [worstError(prices, references), best.error];
  report.compare({
    job: "Heston price, kernel",
    peer: best.name,
    ours,
    theirs: best.time,
    target: 2,
    errors,
    needsLessError: true,
  });

  const column = (key) => options.map((option) => [option[key]]);
  const [{ model }] = options;
  const through = await timeFormula(
    "HESTON.PRICE",
    (pass) => [
      ...["side", "spot", "strike", "years", "rate"].map(column),
      [Object.values({ ...model, v0: model.v0 * (1 + pass * 1e-12) })],
      column("dividendYield"),
    ],
    { repeats: 15 },
  );
  report.compare({ job: "HESTON.PRICE, through evaluate", peer: best.name, ours: through.time, theirs: best.time });
}

const MARKET = { spot: 100, strike: 100, years: 1, rate: 0.04, dividendYield: 0.015, side: 1, vol: 0 };
const DAYS = [30, 60, 91, 122, 182, 273, 365, 456, 547, 730];

/** Twenty out-of-the-money strikes at each of ten expiries, from a model with up to half a vol point of noise. */
const noisyQuotes = (model) =>
  DAYS.flatMap((days) =>
    Array.from({ length: 20 }, (_, rung) => {
      const years = days / 365;
      const strike = 100 * Math.exp(0.04 * (rung - 12) * Math.sqrt(years));
      const terms = { ...MARKET, side: rung < 12 ? -1 : 1, strike, years };
      const vol = europeanImpliedVol(terms, hestonPrice(terms, model)) + between(-0.005, 0.005);
      return { ...terms, vol, price: europeanPrice({ ...terms, vol }) };
    }),
  );

async function fit(report) {
  const surfaces = Array.from({ length: 4 }, () => noisyQuotes(drawModel()));
  const firstGuess = [0.1, 1, 0.1, 0.5, -0.5];
  const calibrate = (form, points, repeats) => {
    const rowOf = (quotes) =>
      peerRow(MARKET, ...firstGuess, form, points, ...quotes.flatMap(({ years, strike, vol }) => [years, strike, vol]));
    return runPeer("models", "fit", surfaces.map(rowOf), repeats);
  };
  // QuantLib is timed with a rough rule. That rule also blurs its rmse, which is therefore taken from an accurate one.
  const theirs = { time: calibrate(0, 64, 2).time, values: calibrate(1, 144, 1).values };

  const { evaluate, close } = createEvaluator({ workers: 0 });
  const rmses = [];
  const fitAll = async (pass) => {
    for (const [index, quotes] of surfaces.entries()) {
      const column = (key) => quotes.map((quote) => [quote[key]]);
      const spot = MARKET.spot * (1 + pass * 1e-12);
      const args = [
        column("side"),
        spot,
        column("strike"),
        column("years"),
        MARKET.rate,
        column("price"),
        MARKET.dividendYield,
      ];
      rmses[index] = Object.fromEntries(await evaluate("HESTON.FIT", args)).rmse;
    }
  };
  const ours = await timeEach(surfaces.length, fitAll, 8);
  close();
  const excess = Math.max(...rmses.map((rmse, index) => rmse - theirs.values[index]));
  report.compare({
    job: "HESTON.FIT to 200 quotes, through evaluate",
    peer: "HestonModel::calibrate, 64 points, one start",
    ours: ours / 1000,
    theirs: theirs.time / 1000,
    unit: "ms",
    target: 10,
    note: `rmse up to ${scientific(Math.max(...rmses))}, and over QuantLib's by at most ${scientific(excess)}`,
  });
}

export default {
  name: "Heston",
  async run(report) {
    await price(report);
    await fit(report);
  },
};
