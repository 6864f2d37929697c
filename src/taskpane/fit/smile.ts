import type { Range } from "../../cells/cell";
import { CALL, PUT, type Side } from "../../engine/market/contract";
import type { QuotedOption } from "../../functions/models/quotes";
import { type Chart, type ChartView, spread } from "../charts/chart";
import { figure } from "../figures";
import { type Bench, columnOf, numberIn } from "../study/bench";
import type { SelectedFit } from "./selected-fit";

export const SMILE_TITLE = "Fitted smile";
const CURVE_POINTS = 31;
const POINT = 100;
const MOST_DECIMALS = 12;

type Place = Pick<QuotedOption, "spot" | "strike" | "years" | "rate" | "dividendYield">;

const forwardOf = ({ spot, years, rate, dividendYield }: Place): number =>
  spot * Math.exp((rate - dividendYield) * years);

const optionsOf = (fit: SelectedFit): string => `checks=${fit.checks ? "on" : "off"}`;

/** The model's implied vol at each place, from the option that is out of the money there. */
async function fittedVols(
  bench: Bench,
  fit: SelectedFit,
  parameters: Range,
  places: readonly Place[],
): Promise<(number | null)[]> {
  const column = (name: keyof Place): Range => places.map((place) => [place[name]]);
  const sides = places.map((place) => [place.strike < forwardOf(place) ? PUT : CALL]);
  const terms = [sides, column("spot"), column("strike"), column("years"), column("rate")];
  const [yields, options] = [column("dividendYield"), optionsOf(fit)];
  const prices = await bench.calculate(fit.name.replace("FIT", "PRICE"), [...terms, parameters, yields, options]);
  return columnOf(await bench.calculate("IMPVOL", [...terms, prices as Range, yields, null, options]));
}

interface Expiry {
  readonly label: string;
  /** In order of strike. */
  readonly quotes: readonly QuotedOption[];
  /** The root mean square of the fit's misses, in vol. */
  readonly miss: number;
}

interface Fitted {
  readonly parameters: Range;
  readonly rmse: number;
  readonly worst: Expiry;
}

/** In days, to as few decimals as tell the expiries apart. */
function expiryLabels(expiries: readonly number[]): string[] {
  for (let decimals = 1; ; decimals++) {
    const days = expiries.map((years) => Number((365 * years).toFixed(decimals)));
    if (new Set([0, ...days]).size > days.length || decimals === MOST_DECIMALS)
      return days.map((count) => `${count} ${count === 1 ? "day" : "days"}`);
  }
}

async function smileOf(
  bench: Bench,
  fit: SelectedFit,
  { parameters, rmse, worst }: Fitted,
  expiry: Expiry,
): Promise<Chart> {
  const { quotes } = expiry;
  const middle = quotes[quotes.length >> 1];
  const forward = forwardOf(middle);
  const quoted = quotes.map(({ strike }) => strike);
  const strikes = spread(
    Math.min(quoted[0], 0.99 * forward),
    Math.max(quoted[quoted.length - 1], 1.01 * forward),
    CURVE_POINTS,
    ...quoted,
  );
  const vols = await fittedVols(
    bench,
    fit,
    parameters,
    strikes.map((strike) => ({ ...middle, strike })),
  );

  const quotedVols = (side: Side): (number | null)[] => {
    const byStrike = new Map(
      quotes.filter((quote) => quote.side === side).map(({ strike, vol }) => [strike, POINT * vol]),
    );
    return strikes.map((strike) => byStrike.get(strike) ?? null);
  };
  const points = (miss: number): string => figure(POINT * miss, 2);
  const elsewhere = worst === expiry ? "" : ` It is worst at ${worst.label}, where it misses by ${points(worst.miss)}.`;
  return {
    x: { title: "Strike", values: strikes },
    y: { title: "Implied vol (%)" },
    series: [
      { label: "Fitted", values: vols.map((vol) => vol && POINT * vol), color: 0 },
      { label: "Put quotes", values: quotedVols(PUT), look: "rings" as const, color: 1 },
      { label: "Call quotes", values: quotedVols(CALL), look: "points" as const, color: 2 },
    ].filter(({ values }) => values.some((value) => value !== null)),
    marks: [{ x: forward, label: "Forward" }],
    finding: `The fit misses these ${quotes.length} quotes by ${points(expiry.miss)} vol points (rmse), and all ${fit.quotes.length} by ${points(rmse)}.${elsewhere}`,
    subject: `${fit.name} in ${fit.source}, at ${expiry.label}`,
  };
}

/** A fit's smile over its quotes, one expiry at a time. It opens on the expiry whose miss is the median. */
export async function smileView(bench: Bench, fit: SelectedFit): Promise<ChartView> {
  const table = await bench.calculate(fit.name, [...fit.args, fit.options]);
  // A fit that failed is one error cell, which is thrown.
  const rmse = numberIn(table.find(([name]) => name === "rmse")?.[1] ?? table[0][0]);
  const parameters = table as Range;
  const vols = await fittedVols(bench, fit, parameters, fit.quotes);
  const squares = new Map(fit.quotes.map((quote, index) => [quote, ((vols[index] ?? 0) - quote.vol) ** 2]));
  const times = [...new Set(fit.quotes.map(({ years }) => years))].sort((first, second) => first - second);
  const expiries = expiryLabels(times).map((label, index): Expiry => {
    const quotes = fit.quotes
      .filter(({ years }) => years === times[index])
      .sort((first, second) => first.strike - second.strike);
    return {
      label,
      quotes,
      miss: Math.sqrt(quotes.reduce((sum, quote) => sum + squares.get(quote)!, 0) / quotes.length),
    };
  });
  const bestFirst = [...expiries].sort((first, second) => first.miss - second.miss);
  const fitted = { parameters, rmse, worst: bestFirst[bestFirst.length - 1] };
  return {
    title: SMILE_TITLE,
    dependsOn: [],
    choice: {
      label: "Expiry",
      values: expiries.map(({ label }) => label),
      first: bestFirst[(bestFirst.length - 1) >> 1].label,
    },
    compute: (later, chosen) =>
      smileOf(
        later,
        fit,
        fitted,
        expiries.find(({ label }) => label === chosen)!,
      ),
  };
}
