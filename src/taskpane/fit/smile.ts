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

const expiryLabel = (years: number): string => `${figure(years, 4)} y, ${figure(365 * years, 4)} days`;

async function smileOf(bench: Bench, fit: SelectedFit, expiry: string): Promise<Chart> {
  const options = `checks=${fit.checks ? "on" : "off"}`;
  const parameters = await bench.calculate(fit.name, [...fit.args, fit.options]);
  // A fit that failed is one error cell, which is thrown.
  const rmse = numberIn(parameters.find(([name]) => name === "rmse")?.[1] ?? parameters[0][0]);
  const quotes = fit.quotes
    .filter(({ years }) => expiryLabel(years) === expiry)
    .sort((first, second) => first.strike - second.strike);
  const { spot, years, rate, dividendYield } = quotes[quotes.length >> 1];
  const forward = spot * Math.exp((rate - dividendYield) * years);
  const quoted = quotes.map(({ strike }) => strike);
  const strikes = spread(
    Math.min(quoted[0], 0.99 * forward),
    Math.max(quoted[quoted.length - 1], 1.01 * forward),
    CURVE_POINTS,
    ...quoted,
  );

  const terms = [
    strikes.map((strike) => [strike < forward ? PUT : CALL]),
    spot,
    strikes.map((strike) => [strike]),
    years,
    rate,
  ];
  const prices = await bench.calculate(fit.name.replace("FIT", "PRICE"), [
    ...terms,
    parameters as Range,
    dividendYield,
    options,
  ]);
  const vols = columnOf(await bench.calculate("IMPVOL", [...terms, prices as Range, dividendYield, null, options]));

  const quotedVols = (side: Side): (number | null)[] => {
    const byStrike = new Map(
      quotes.filter((quote) => quote.side === side).map(({ strike, vol }) => [strike, POINT * vol]),
    );
    return strikes.map((strike) => byStrike.get(strike) ?? null);
  };
  const missOf = ({ strike, vol }: QuotedOption): number => (vols[strikes.indexOf(strike)] ?? 0) - vol;
  const here = Math.sqrt(quotes.reduce((sum, quote) => sum + missOf(quote) ** 2, 0) / quotes.length);
  return {
    x: { title: "Strike", values: strikes },
    y: { title: "Implied vol (%)" },
    series: [
      { label: "Fitted", values: vols.map((vol) => vol && POINT * vol), color: 0 },
      { label: "Put quotes", values: quotedVols(PUT), look: "points" as const, color: 1 },
      { label: "Call quotes", values: quotedVols(CALL), look: "points" as const, color: 2 },
    ].filter(({ values }) => values.some((value) => value !== null)),
    marks: [{ x: forward, label: "Forward" }],
    finding: `The fit misses these ${quotes.length} quotes by ${figure(POINT * here, 2)} vol points (rmse), and all ${fit.quotes.length} by ${figure(POINT * rmse, 2)}.`,
    subject: `${fit.name} in ${fit.source}, at ${expiry}`,
  };
}

/** A fit's smile over its quotes, one expiry at a time. */
export function smileView(fit: SelectedFit): ChartView {
  const expiries = [...new Set(fit.quotes.map(({ years }) => years))].sort((first, second) => first - second);
  return {
    title: SMILE_TITLE,
    dependsOn: ["American"],
    choice: { label: "Expiry", values: [...new Set(expiries.map(expiryLabel))] },
    compute: (bench, expiry) => smileOf(bench, fit, expiry),
  };
}
