import { evaluate } from "../../dist/node/index.js";
import { contractColumns, worstError } from "../support/measure.js";
import { everydayOptions, peerRow } from "../support/options.js";
import { quantLib } from "../support/peer.js";
import { figure, scientific } from "../support/markdown.js";
import { formula } from "../support/sides.js";

const peer = (job, options, extra, items) =>
  quantLib(
    "payoffs",
    job,
    options.map((option, row) => peerRow(option, ...extra(option, row))),
    { items },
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

const asianFormula = (options, fixings, text, items) =>
  formula("ASIAN.PRICE", (pass) => argumentsOf(options, pass, [fixings], text), { items });
const asianPrices = async (options, fixings, text) =>
  (await evaluate("ASIAN.PRICE", argumentsOf(options, 0, [fixings], text))).flat();

async function asianSimulation(report, fixings, paths) {
  const options = asians(2, fixings);
  const exact = await asianPrices(options, fixings);
  await report.compare({
    job: `\`ASIAN.PRICE\` by simulation, a path of ${fixings} fixings`,
    peer: "`MCDiscreteArithmeticAPEngine`",
    ours: asianFormula(options, fixings, `method=mc; paths=${paths}`, options.length * paths),
    theirs: peer("asian-simulation", options, () => [fixings, paths], options.length * paths),
    target: 10,
    errorOf: (values) => worstError(values, exact),
    note: `${figure(paths)} antithetic paths each, with the geometric control; errors are against the quadrature`,
  });
}

async function asianQuadrature(report) {
  const options = asians(6, 12);
  const simulated = await asianPrices(options, 12, "method=mc; paths=2e6");
  await report.compare({
    job: "`ASIAN.PRICE`, 12 fixings",
    peer: "`FdBlackScholesAsianEngine`",
    ours: asianFormula(options, 12),
    theirs: peer("asian-grid", options, () => [12]),
    errorOf: (values) => worstError(values, simulated),
    note: "errors are against 2 million paths, and ours is their noise",
  });
  await report.time({ job: "`ASIAN.PRICE`, continuous", ours: asianFormula(options, "continuous") });
}

const closedForm = (report, { name, options, own, ...sides }) =>
  report.compare({
    ...sides,
    ours: formula(name, (pass) => argumentsOf(options, pass, own)),
    target: 1,
    note: (ours, theirs) => `the prices differ by at most ${scientific(worstError(ours, theirs))}`,
  });

const KINDS = ["DI", "UI", "DO", "UO"];

async function barriers(report) {
  const options = everydayOptions(2000);
  const levelOf = ({ spot }, row) => spot * (1 + 0.001 * (1 + (row % 397))) ** (row % 2 === 1 ? 1 : -1);
  const own = [options.map((_, row) => [KINDS[row % 4]]), options.map((option, row) => [levelOf(option, row)]), 2];
  const theirs = peer("barrier", options, (option, row) => [row % 4, levelOf(option, row), 2]);
  await closedForm(report, {
    job: "`BARRIER.PRICE`, with a rebate",
    peer: "`AnalyticBarrierEngine`",
    name: "BARRIER.PRICE",
    options,
    own,
    theirs,
  });

  const few = own.map((column) => (Array.isArray(column) ? column.slice(100, 120) : column));
  const watched = options.slice(100, 120);
  const daily = formula("BARRIER.PRICE", (pass) => argumentsOf(watched, pass, few, "fixings=252"));
  await report.time({ job: "`BARRIER.PRICE`, 252 dates", ours: daily });
}

async function lookbacks(report, style) {
  const drawn = everydayOptions(2000);
  const options = style === "fixed" ? drawn : drawn.map((option) => ({ ...option, strike: "floating" }));
  const extremeOf = ({ side, spot }, row) => spot * (1 + 0.01 * (row % 30)) ** (style === "fixed" ? side : -side);
  await closedForm(report, {
    job: `\`LOOKBACK.PRICE\`, ${style}`,
    peer: "its analytic engine",
    name: "LOOKBACK.PRICE",
    options,
    own: [options.map((option, row) => [extremeOf(option, row)])],
    theirs: peer(`${style}-lookback`, drawn, (option, row) => [extremeOf(option, row)]),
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
