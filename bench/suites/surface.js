import { evaluate } from "../../dist/node/index.js";
import { europeanImpliedVol } from "../../src/engine/european/implied-vol.ts";
import { RandomStream } from "../../src/engine/math/random.ts";
import { hestonPrice } from "../../src/engine/models/heston/price.ts";
import { nudged } from "../support/measure.js";
import { peerRow } from "../support/options.js";
import { quantLib, runPeer } from "../support/peer.js";
import { code, formula } from "../support/sides.js";

const MARKET = { side: 1, spot: 5000, strike: 5000, years: 1, rate: 0.04, dividendYield: 0.015, vol: 0 };
const MODEL = { v0: 0.04, kappa: 2, theta: 0.05, xi: 0.6, rho: -0.7 };
const TODAY = 46024;
const TICK = 0.05;

/** Out of the money, from 2.5 deviations under the forward to 1.5 over it. The model's price is anywhere in each spread. */
function quotesOf(expiries, strikes) {
  const stream = new RandomStream(3, 0);
  return Array.from({ length: expiries * strikes }, (_, index) => {
    const expiry = Math.floor(index / strikes);
    const days = 14 + expiry + Math.round(700 * (expiry / expiries) ** 2);
    const years = days / 365;
    const distance = (4 * (index % strikes)) / (strikes - 1) - 2.5;
    const forward = MARKET.spot * Math.exp((MARKET.rate - MARKET.dividendYield) * years);
    const strike = Number((forward * Math.exp(0.2 * distance * Math.sqrt(years))).toFixed(2));
    const terms = { ...MARKET, side: strike > forward ? 1 : -1, strike, years };
    const price = hestonPrice(terms, MODEL);
    const spread = 0.2 + 0.01 * price;
    const low = price - spread * stream.uniform();
    const [bid, ask] = [Math.floor(low / TICK) * TICK, Math.ceil((low + spread) / TICK) * TICK];
    return { ...terms, days, bid, ask, vol: europeanImpliedVol(terms, (bid + ask) / 2) };
  });
}

function fitArguments(quotes) {
  const table = [
    ["Expiry", "Type", "Strike", "Bid", "Ask"],
    ...quotes.map(({ days, side, strike, bid, ask }) => [TODAY + days, side > 0 ? "call" : "put", strike, bid, ask]),
  ];
  return (pass) => [table, "european", MARKET.rate, nudged(MARKET.spot, pass), TODAY, `yield=${MARKET.dividendYield}`];
}

const ourFit = (quotes) => formula("SURFACE.FIT", fitArguments(quotes), { items: 1 });

const shareInside = (quotes, prices) =>
  quotes.filter(({ bid, ask }, row) => prices[row] >= bid && prices[row] <= ask).length / quotes.length;

const percent = (share) => `${(100 * share).toFixed(1)}%`;

const INTERPOLATIONS = ["piecewise constant", "linear", "cubic spline"];

/** The fastest of QuantLib's three ways to interpolate the local vol. */
function fastestPeer(quotes) {
  const listed = quotes.flatMap(({ side, years, strike, vol }) => [side, years, strike, vol]);
  const ways = INTERPOLATIONS.map((name, kind) => {
    const row = peerRow(MARKET, kind, ...listed);
    const { time, values } = runPeer("surface", "price", [row, ...quotes.map((quote) => peerRow(quote))]);
    return { name, row, time, share: shareInside(quotes, values.slice(1)) };
  });
  return { ...ways.reduce((first, second) => (second.time < first.time ? second : first)), ways };
}

async function againstQuantLib(report, quotes, surface) {
  const job = "`SURFACE.FIT`, 1,000 quotes";
  if (!report.wants(job)) return;
  const [sides, strikes, years] = ["side", "strike", "years"].map((key) => quotes.map((quote) => [quote[key]]));
  const prices = (await evaluate("SURFACE.PRICE", [sides, surface, strikes, years])).flat();
  const { name, row, share, ways } = fastestPeer(quotes);
  const best = Math.max(...ways.map((way) => way.share));
  await report.compare({
    job,
    peer: `\`AndreasenHugeVolatilityInterpl\`, ${name}`,
    ours: ourFit(quotes),
    theirs: quantLib("surface", "fit", [row]),
    target: 3,
    rounds: 3,
    note: `inside the spread: ours ${percent(shareInside(quotes, prices))}, QuantLib's ${percent(share)} (${percent(best)} at its best interpolation). Ours also reads the table and finds the vols; QuantLib is given the mids' vols`,
  });
}

const CELLS = 200;

/** Cells that each get a copy of one surface, against cells that each get another surface. */
async function readOnce(report, surface) {
  const copies = Array.from({ length: CELLS }, () => surface.map((row) => [...row]));
  const cells = (volAt) =>
    code(CELLS, (pass) => {
      for (const [cell, copy] of copies.entries()) copy[1][6] = nudged(surface[1][6], volAt(pass, cell));
      return Promise.all(copies.map((copy, cell) => evaluate("SURFACE.PRICE", ["put", copy, 4500 + cell, 0.5])));
    });
  await report.compare({
    job: `\`SURFACE.PRICE\`, ${CELLS} cells on one surface`,
    peer: "Ours, with another surface in each cell",
    ours: cells((pass) => pass),
    theirs: cells((pass, cell) => pass * CELLS + cell),
    target: 10,
    rounds: 3,
  });
}

export default {
  name: "Surfaces",
  async run(report) {
    const quotes = quotesOf(20, 50);
    const surface = await evaluate("SURFACE.FIT", fitArguments(quotes)(0));
    await againstQuantLib(report, quotes, surface);
    for (const [more, large] of [
      ["strikes", quotesOf(20, 500)],
      ["expiries", quotesOf(200, 50)],
    ]) {
      const job = `\`SURFACE.FIT\`, ten times the ${more}`;
      await report.growth({ job, small: ourFit(quotes), large: ourFit(large), most: 13, rounds: 3 });
    }
    await readOnce(report, surface);
    await report.time({
      job: "`SURFACE.BARRIER`, one year",
      ours: formula("SURFACE.BARRIER", (pass) => ["call", surface, nudged(5000, pass), 1, "up-and-out", 6000]),
      rounds: 3,
    });
  },
};
