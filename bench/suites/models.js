import { evaluate } from "../../dist/node/index.js";
import { europeanPrice } from "../../src/engine/european/black.ts";
import { europeanImpliedVol } from "../../src/engine/european/implied-vol.ts";
import { RandomStream } from "../../src/engine/math/random.ts";
import { hestonPrice } from "../../src/engine/models/heston/price.ts";
import { nudged, worstError } from "../support/measure.js";
import { everydayOptions, peerRow } from "../support/options.js";
import { quantLib, runPeer } from "../support/peer.js";
import { scientific } from "../support/report.js";
import { formula, kernel } from "../support/sides.js";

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

const rowsOf = (options, form, points) =>
  options.map((option) => peerRow(option, ...Object.values(option.model), form, points));

/** Races against whichever of QuantLib's rules is fastest among those that are accurate enough. */
function peerFor(options) {
  const references = runPeer("models", "price", rowsOf(options, 0, 0)).values;
  const errorOf = (values) => worstError(values, references);
  const rules = FORMS.flatMap((name, form) =>
    [32, 48, 64, 96, 144, 192].map((points) => {
      const rows = rowsOf(options, form, points);
      const { time, values } = runPeer("models", "price", rows);
      const error = errorOf(values);
      return { name: `${name}, ${points} points`, rows, cost: error <= ENOUGH ? time : 1e6 * (1 + error) };
    }),
  );
  const best = rules.reduce((first, second) => (second.cost < first.cost ? second : first));
  return { peer: `\`AnalyticHestonEngine\`, ${best.name}`, theirs: quantLib("models", "price", best.rows), errorOf };
}

async function price(report) {
  const models = Array.from({ length: 40 }, drawModel);
  const options = everydayOptions(1000).map((option, row) => ({ ...option, model: models[Math.floor(row / 25)] }));
  // A formula takes one model.
  const [model] = models;
  const column = (key) => options.map((option) => [option[key]]);
  const terms = ["side", "spot", "strike", "years", "rate"].map(column);
  const yields = column("dividendYield");
  const parameters = (pass) => [Object.values({ ...model, v0: nudged(model.v0, pass) })];
  await report.compare({
    job: "`HESTON.PRICE`",
    ours: formula("HESTON.PRICE", (pass) => [...terms, parameters(pass), yields]),
    ...peerFor(options.map((option) => ({ ...option, model }))),
    target: 1,
  });
  await report.compare({
    job: "Heston price, 40 models",
    ours: kernel(options.length, () => options.map((option) => hestonPrice(option, option.model))),
    ...peerFor(options),
    target: 2,
    needsLessError: true,
  });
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
  const rowsFor = (form, points) =>
    surfaces.map((quotes) =>
      peerRow(MARKET, ...firstGuess, form, points, ...quotes.flatMap(({ years, strike, vol }) => [years, strike, vol])),
    );
  const argumentsOf = (quotes, pass) => {
    const [sides, strikes, years, prices] = ["side", "strike", "years", "price"].map((key) =>
      quotes.map((quote) => [quote[key]]),
    );
    return [sides, nudged(MARKET.spot, pass), strikes, years, MARKET.rate, prices, MARKET.dividendYield];
  };
  const rmseOf = async (quotes) => Object.fromEntries(await evaluate("HESTON.FIT", argumentsOf(quotes, 0))).rmse;
  const rmses = await Promise.all(surfaces.map(rmseOf));
  // QuantLib is timed with a rough rule. That rule also blurs its rmse, which is therefore taken from an accurate one.
  const theirRmses = runPeer("models", "fit", rowsFor(1, 144)).values;
  const excess = Math.max(...rmses.map((rmse, index) => rmse - theirRmses[index]));
  await report.compare({
    job: "`HESTON.FIT`, 200 quotes",
    peer: "`HestonModel::calibrate`, 64 points, one start",
    ours: formula("HESTON.FIT", (pass) => argumentsOf(surfaces[pass % surfaces.length], pass), { items: 1 }),
    theirs: quantLib("models", "fit", rowsFor(0, 64)),
    target: 10,
    rounds: 5,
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
