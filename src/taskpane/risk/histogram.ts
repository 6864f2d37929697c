import type { InputCell, Range } from "../../cells/cell";
import { withThousands } from "../../cells/numbers";
import { meanOf, tailCount } from "../../engine/risk/tail";
import { readOutcomes } from "../../tables/series/outcomes";
import { PLAIN_CONTEXT } from "../../functions/core/argument";
import { confidence as confidenceArgument } from "../../functions/risk/tail";
import type { Chart } from "../charts/chart";
import { figure, percent } from "../figures";
import { type Bench, numberIn } from "../study/bench";
import type { SelectedPnl } from "./selected-pnl";

const MOST_BARS = 60;
const SLICE_MILLISECONDS = 10;

/** The outcomes as the formulas read them, in slices that leave the page free. */
async function outcomesIn(values: Range): Promise<Float64Array> {
  const reading = readOutcomes("pnl", values);
  for (let start = performance.now(); ;) {
    const step = reading.next();
    if (step.done) return step.value[0];
    if (performance.now() - start < SLICE_MILLISECONDS) continue;
    await new Promise((resolve) => setTimeout(resolve));
    start = performance.now();
  }
}

/** The narrowest round width that covers the range in that many bars. */
function barWidth(least: number, most: number, bars: number): number {
  // Outcomes that differ only by rounding share a bar.
  const narrowest = Math.max((most - least) / bars, 1e-6 * Math.abs(most)) || 1;
  const power = 10 ** Math.floor(Math.log10(narrowest));
  return power * ([1, 2, 2.5, 5].find((lead) => lead * power >= narrowest) ?? 10);
}

/** How many outcomes fall in each bar, with those of the tail apart. VaR and CVaR are the formulas' own. */
export async function histogramOf(bench: Bench, { source, values }: SelectedPnl, level: InputCell): Promise<Chart> {
  const measure = async (name: string): Promise<number> =>
    numberIn((await bench.calculate(name, [values, level]))[0][0]);
  const [valueAtRisk, cvar] = await Promise.all([measure("RISK.VAR"), measure("RISK.CVAR")]);
  const confidence = confidenceArgument.readCell(level, PLAIN_CONTEXT);
  const outcomes = await outcomesIn(values);
  let [least, most] = [Infinity, -Infinity];
  for (const outcome of outcomes) {
    if (outcome < least) least = outcome;
    if (outcome > most) most = outcome;
  }

  const width = barWidth(least, most, Math.min(MOST_BARS, 2 * Math.sqrt(outcomes.length)));
  // An empty bar at each end keeps the others clear of the plot's edges.
  const first = Math.floor(least / width) - 1;
  const barOf = (outcome: number): number => Math.floor(outcome / width) - first;
  const counts = new Array<number>(barOf(most) + 2).fill(0);
  for (const outcome of outcomes) counts[barOf(outcome)]++;
  const inTail = tailCount(confidence, outcomes.length);
  let left = inTail;
  const tailCounts = counts.map((count) => {
    const taken = Math.min(count, left);
    left -= taken;
    return taken;
  });

  return {
    subject: `From ${source}`,
    x: { title: "P&L", values: counts.map((_, bar) => Number(((first + bar + 0.5) * width).toPrecision(12))) },
    y: { title: `Outcomes in each ${figure(width)}` },
    series: [
      { label: "Outcomes", values: counts, look: "bars" },
      { label: `In the worst ${percent(1 - confidence)}`, values: tailCounts, look: "bars", color: 2 },
    ],
    marks: [
      { x: -cvar, label: "CVaR", side: "left" },
      { x: -valueAtRisk, label: "VaR", side: "right" },
    ],
    finding: `At ${percent(confidence)}, VaR is ${figure(valueAtRisk, 5)} and CVaR is ${figure(cvar, 5)}: the least and the mean loss among the worst ${withThousands(inTail)} of ${withThousands(outcomes.length)} outcomes. The mean P&L is ${figure(meanOf(outcomes), 4)}.`,
  };
}
