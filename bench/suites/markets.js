import { europeanPrice } from "../../src/engine/european/black.ts";
import { bachelierImpliedVol, bachelierPrice } from "../../src/engine/models/bachelier.ts";
import { scientific } from "../support/markdown.js";
import { contractColumns, nudged, worstError } from "../support/measure.js";
import { everydayOptions, peerRow } from "../support/options.js";
import { quantLib } from "../support/peer.js";
import { formula, kernel } from "../support/sides.js";

const options = everydayOptions(2000);

const rowsOf = (list, extra = () => []) => list.map((option, row) => peerRow(option, ...extra(option, row)));
const peer = (job, list, extra) => quantLib("markets", job, rowsOf(list, extra));
const columnOf = (list, value) => list.map((option, row) => [value(option, row)]);

const difference = (ours, theirs) => `the values differ by at most ${scientific(worstError(ours, theirs))}`;
const closedForm = (report, sides) => report.compare({ target: 1, note: difference, ...sides });

/** The same options on a spread of -20 to 20, struck at 0. */
const spreads = options.map((option) => ({ ...option, spot: option.spot - 100, strike: 0, vol: 100 * option.vol }));
const results = new Float64Array(spreads.length);

function priceAll() {
  for (let row = 0; row < spreads.length; row++) results[row] = bachelierPrice(spreads[row]);
  return results.slice();
}

function invertAll(quotes, prices) {
  for (let row = 0; row < quotes.length; row++) results[row] = bachelierImpliedVol(quotes[row], prices[row]);
  return results.slice(0, quotes.length);
}

/** Out of the money, so that no time value is lost in the rounding of a price. */
const outOfTheMoney = (list) => list.map((option) => ({ ...option, side: option.spot < option.strike ? 1 : -1 }));

function impliedVolFormula(name, quotes, prices) {
  const terms = contractColumns(quotes).slice(0, 5);
  return formula(name, (pass) => [...terms, prices.map((price) => [nudged(price, pass)])]);
}

async function normalModel(report) {
  await report.compare({
    job: "`BACHELIER.PRICE`",
    peer: "`AnalyticEuropeanEngine`",
    ours: formula("BACHELIER.PRICE", (pass) => contractColumns(spreads, pass).slice(0, 6)),
    theirs: quantLib("european", "engine", rowsOf(options)),
    target: 1,
    note: "QuantLib has no engine for this option in the normal model, so its lognormal one stands in",
  });
  await report.compare({
    job: "Normal price",
    peer: "`bachelierBlackFormula`",
    ours: kernel(spreads.length, priceAll),
    theirs: peer("bachelier", spreads),
    note: difference,
  });

  const quotes = outOfTheMoney(spreads);
  const prices = quotes.map(bachelierPrice);
  const lognormal = outOfTheMoney(options);
  const vols = quotes.map(({ vol }) => vol);
  await report.compare({
    job: "Normal implied vol",
    peer: "`bachelierBlackFormulaImpliedVol`",
    ours: kernel(quotes.length, () => invertAll(quotes, prices)),
    theirs: peer("bachelier-implied", quotes, (_, row) => [prices[row]]),
    errorOf: (values) => worstError(values, vols, true),
    note: "errors are relative; the peer is an approximation with no last step",
  });
  await report.compare({
    job: "`BACHELIER.IMPVOL`",
    peer: "our `IMPVOL`",
    ours: impliedVolFormula("BACHELIER.IMPVOL", quotes, prices),
    theirs: impliedVolFormula("IMPVOL", lognormal, lognormal.map(europeanPrice)),
    target: 1,
  });
}

function strikes(report) {
  const deltaOf = ({ side }, row) => side * (0.1 + 0.05 * (row % 4));
  const deltas = columnOf(options, deltaOf);
  return closedForm(report, {
    job: "`BS.STRIKE`, less the premium",
    peer: "`BlackDeltaCalculator`",
    ours: formula("BS.STRIKE", (pass) => [
      ...contractColumns(options, pass).with(2, deltas),
      "convention=premium-spot",
    ]),
    theirs: peer("strike", options, (option, row) => [deltaOf(option, row)]),
  });
}

/** A quarter of a deviation to two and a half from the spot, on the side given. */
const levelOf = ({ spot, vol, years }, side, turn) =>
  spot * Math.exp(side * vol * Math.sqrt(years) * (0.25 + (2.25 * (turn % 97)) / 96));
const lowerOf = (option, row) => levelOf(option, -1, row);
const upperOf = (option, row) => levelOf(option, 1, 31 * row + 50);
const corridorOf = (option, row) => [row % 2, lowerOf(option, row), upperOf(option, row)];

function touchFormula(kinds, levels, text = null) {
  return formula("TOUCH.PRICE", (pass) => {
    const [, spots, , years, rates, vols, yields] = contractColumns(options, pass);
    return [kinds, spots, years, rates, vols, ...levels, yields, text];
  });
}

async function corridors(report) {
  // The peer's formula is wrong with the strike outside the barriers.
  const struck = options.map((option) => ({ ...option, strike: option.spot }));
  const levels = [columnOf(options, lowerOf), columnOf(options, upperOf)];
  const kindsOf = (...names) => columnOf(options, (_, row) => names[row % 2]);
  const knocks = kindsOf("out", "in");
  await closedForm(report, {
    job: "`DOUBLEBARRIER.PRICE`",
    peer: "`AnalyticDoubleBarrierEngine`",
    ours: formula("DOUBLEBARRIER.PRICE", (pass) => contractColumns(struck, pass).toSpliced(6, 0, knocks, ...levels)),
    theirs: peer("double-barrier", struck, corridorOf),
  });
  await closedForm(report, {
    job: "`TOUCH.PRICE`, two levels",
    peer: "`AnalyticDoubleBarrierBinaryEngine`",
    ours: touchFormula(kindsOf("no-touch", "touch"), levels),
    theirs: peer("double-touch", options, corridorOf),
  });
  const singleOf = (option, row) => levelOf(option, option.side, row);
  const single = [-1, 1].map((side) =>
    columnOf(options, (option, row) => (option.side === side ? singleOf(option, row) : 0)),
  );
  await closedForm(report, {
    job: "`TOUCH.PRICE`, one level, paid at the hit",
    peer: "`AnalyticDigitalAmericanEngine`",
    ours: touchFormula("touch", single, "pays=hit"),
    theirs: peer("one-touch", options, (option, row) => [singleOf(option, row)]),
  });
}

/** One formula takes one pair of assets, so the strike, the expiry and the rate are what vary. */
function twoAssets(report, combine) {
  const [first, second, correlation] = [
    { spot: 100, vol: 0.25, dividendYield: 0.01 },
    { spot: 95, vol: 0.35, dividendYield: 0.03 },
    0.4,
  ];
  const list = options.map((option) => ({ ...option, ...first, strike: option.spot }));
  const [types, , strikeColumn, years, rates] = contractColumns(list);
  const yields = [[first.dividendYield, second.dividendYield]];
  const argsFor = (pass) => {
    const [spots, vols] = [[[first.spot, second.spot]], [[nudged(first.vol, pass), second.vol]]];
    return [types, spots, strikeColumn, years, rates, vols, [[1, 1]], correlation, yields, `combine=${combine}`];
  };
  return closedForm(report, {
    job: `\`BASKET.PRICE\`, the ${combine} of two`,
    peer: "`StulzEngine`",
    ours: formula("BASKET.PRICE", argsFor),
    theirs: peer(combine, list, () => [second.spot, second.vol, second.dividendYield, correlation]),
  });
}

const approximation = (method) =>
  formula("AMER.PRICE", (pass) => [...contractColumns(options, pass), null, `method=${method}`]);

async function approximations(report) {
  const engines = {
    baw: "BaroneAdesiWhaleyApproximationEngine",
    "bjerksund-1993": "BjerksundStenslandApproximationEngine",
  };
  for (const [method, engine] of Object.entries(engines)) {
    const sides = { ours: approximation(method), theirs: peer(method, options) };
    await closedForm(report, { job: `\`method=${method}\``, peer: `\`${engine}\``, ...sides });
  }
  await report.time({
    job: "`method=bjerksund-2002`",
    ours: approximation("bjerksund-2002"),
    note: "QuantLib has no engine for it",
  });
}

export default {
  name: "Other markets",
  async run(report) {
    await normalModel(report);
    await strikes(report);
    await corridors(report);
    await twoAssets(report, "best");
    await twoAssets(report, "worst");
    await approximations(report);
  },
};
