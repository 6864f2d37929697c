import { contractColumns, timeFormula, worstError } from "../support/measure.js";
import { everydayOptions, peerRow } from "../support/options.js";
import { runPeer } from "../support/peer.js";
import { scientific } from "../support/report.js";

const peer = (job, options, extra, repeats = 1) =>
  runPeer(
    "payoffs",
    job,
    options.map((option, row) => peerRow(option, ...extra(option, row))),
    repeats,
  );

/** A formula's arguments, with its own ones between the vol and the yield. */
function argumentsOf(options, pass, own, text = null) {
  const columns = contractColumns(options, pass);
  return [...columns.slice(0, 6), ...own, columns[6], text];
}

/** Everyday options whose fixings fall on whole days, since QuantLib's engines take dates. */
const asians = (count, fixings) =>
  everydayOptions(count).map((option) => ({
    ...option,
    years: (fixings * Math.ceil((365 * option.years) / fixings)) / 365,
  }));

const timeAsians = (options, fixings, text, repeats = 3) =>
  timeFormula("ASIAN.PRICE", (pass) => argumentsOf(options, pass, [fixings], text), { repeats });

async function asianSimulation(report, fixings, paths) {
  const options = asians(4, fixings);
  const exact = (await timeAsians(options, fixings, null, 1)).values;
  const theirs = peer("asian-simulation", options, () => [fixings, paths], 2);
  const ours = await timeAsians(options, fixings, `method=mc; paths=${paths}`);
  report.compare({
    job: `arithmetic Asian by simulation, a path of ${fixings} fixings`,
    peer: "MCDiscreteArithmeticAPEngine",
    ours: ours.time / paths,
    theirs: theirs.time / paths,
    target: 10,
    errors: [worstError(ours.values, exact), worstError(theirs.values, exact)],
    note: `${paths} antithetic paths each, with the geometric control; errors are against the quadrature`,
  });
}

async function asianQuadrature(report) {
  const options = asians(8, 12);
  const theirs = peer("asian-grid", options, () => [12], 2);
  const ours = await timeAsians(options, 12, null, 10);
  const simulated = (await timeAsians(options, 12, "method=mc; paths=2e6", 1)).values;
  report.compare({
    job: "arithmetic Asian, 12 fixings",
    peer: "FdBlackScholesAsianEngine",
    ours: ours.time,
    theirs: theirs.time,
    errors: [worstError(ours.values, simulated), worstError(theirs.values, simulated)],
    note: "errors are against 2 million paths, and ours is their noise",
  });
  const continuous = await timeAsians(options, "continuous", null);
  report.figure({ job: "arithmetic Asian, continuous", value: continuous.time, unit: "µs" });
}

async function closedForm(report, { job, engine, name, options, own, theirs }) {
  const ours = await timeFormula(name, () => argumentsOf(options, 0, own), { repeats: 10 });
  const note = `the prices differ by at most ${scientific(worstError(ours.values, theirs.values))}`;
  report.compare({ job, peer: engine, ours: ours.time, theirs: theirs.time, note });
}

const KINDS = ["DI", "UI", "DO", "UO"];

async function barriers(report) {
  const options = everydayOptions(2000);
  const levelOf = ({ spot }, row) => spot * (1 + 0.001 * (1 + (row % 397))) ** (row % 2 === 1 ? 1 : -1);
  const own = [options.map((_, row) => [KINDS[row % 4]]), options.map((option, row) => [levelOf(option, row)]), 2];
  const theirs = peer("barrier", options, (option, row) => [row % 4, levelOf(option, row), 2], 5);
  await closedForm(report, {
    job: "barrier with a rebate",
    engine: "AnalyticBarrierEngine",
    name: "BARRIER.PRICE",
    options,
    own,
    theirs,
  });

  const few = own.map((column) => (Array.isArray(column) ? column.slice(100, 120) : column));
  const daily = await timeFormula("BARRIER.PRICE", (pass) =>
    argumentsOf(options.slice(100, 120), pass, few, "fixings=252"),
  );
  report.figure({ job: "barrier on 252 dates", value: daily.time, unit: "µs" });
}

async function lookbacks(report, style) {
  const drawn = everydayOptions(2000);
  const options = style === "fixed" ? drawn : drawn.map((option) => ({ ...option, strike: "floating" }));
  const extremeOf = ({ side, spot }, row) => spot * (1 + 0.01 * (row % 30)) ** (style === "fixed" ? side : -side);
  await closedForm(report, {
    job: `${style} lookback`,
    engine: "its analytic engine",
    name: "LOOKBACK.PRICE",
    options,
    own: [options.map((option, row) => [extremeOf(option, row)])],
    theirs: peer(`${style}-lookback`, drawn, (option, row) => [extremeOf(option, row)], 5),
  });
}

export default {
  name: "Other payoffs",
  async run(report) {
    await asianSimulation(report, 12, 50_000);
    await asianSimulation(report, 52, 20_000);
    await asianQuadrature(report);
    await barriers(report);
    await lookbacks(report, "fixed");
    await lookbacks(report, "floating");
  },
};
