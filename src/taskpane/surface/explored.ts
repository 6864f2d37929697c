// All that the surface's views draw: its knots, and the quotes that it was fitted to.
import { dateText } from "../../cells/calendar";
import { type Cell, isBlankOrZero, isCellError, type Range } from "../../cells/cell";
import { type Section, sectionAt, type Surface } from "../../engine/market/surface/surface";
import { optionsReader } from "../../functions/core/options";
import { surface as surfaceArgument } from "../../functions/surface/arguments";
import { surfaceCheck } from "../../functions/surface/check";
import { badInput } from "../../refusal";
import { figure } from "../figures";
import { isSame } from "../selection/selected-call";
import type { Bench } from "../study/bench";
import { type FitCall, optionsKept, type SelectedSurface } from "./selected-surface";

/** A listed contract of an expiry that is in the surface. A side that is missing, or has no vol, is `null`. */
export interface FittedQuote {
  readonly expiry: string;
  readonly type: string;
  readonly strike: number;
  readonly years: number;
  readonly isOutOfTheMoney: boolean;
  readonly bid: number | null;
  readonly ask: number | null;
  readonly bidVol: number | null;
  readonly askVol: number | null;
  readonly fittedPrice: number;
  readonly edge: number;
}

export interface Expiry {
  readonly label: string;
  readonly section: Section;
  readonly knots: readonly number[];
  /** Those out of the money, in order of strike. */
  readonly quotes: readonly FittedQuote[];
}

export interface Explored {
  readonly subject: string;
  readonly slices: Surface;
  readonly expiries: readonly Expiry[];
  /** Empty where the chain is not known. */
  readonly quotes: readonly FittedQuote[];
  /** Each expiry of the chain that is not in the surface, with the reason. */
  readonly leftOut: readonly string[];
  /** The rows of SURFACE.CHECK. */
  readonly arbitrage: readonly (readonly Cell[])[];
}

export const daysOf = (years: number): number => Number((365 * years).toFixed(2));

const positiveIn = (cell: Cell): number | null => (typeof cell === "number" && cell > 0 ? cell : null);

async function quotesOf(bench: Bench, fit: FitCall): Promise<Pick<Explored, "quotes" | "leftOut">> {
  const rowsOf = (quote: string, show: string): Promise<Cell[][]> => {
    const options = optionsKept(fit[5], (name) => !/^quote$/i.test(name), ["quote", quote], ["show", show]);
    return bench.calculate("CHAIN.VOLS", [...fit.slice(0, 5), options]).then((table) => table.slice(1));
  };
  const [rows, bids, asks] = await Promise.all([
    rowsOf("mid", "expiry,type,strike,years,forward,bid,ask,fittedPrice,edge,vol"),
    rowsOf("bid", "vol"),
    rowsOf("ask", "vol"),
  ]);
  // A chain of last prices has no bids to ask for, and its one price stands for both sides.
  const hasSides = bids.length === rows.length;
  const leftOut = new Map<string, string>();
  const quotes = rows.flatMap(([date, type, strike, years, forward, bid, ask, fittedPrice, edge, vol], row) => {
    if (typeof date !== "number" || isCellError(type) || isCellError(strike)) return [];
    const expiry = dateText(date);
    if (isCellError(fittedPrice)) leftOut.set(expiry, `${expiry}, ${fittedPrice.message}`);
    if (typeof fittedPrice !== "number") return [];
    return {
      ...{ expiry, type: String(type), strike: Number(strike), years: Number(years), fittedPrice },
      isOutOfTheMoney: (type === "call") === Number(strike) > Number(forward),
      bid: positiveIn(bid),
      ask: positiveIn(ask),
      bidVol: positiveIn(hasSides ? bids[row][0] : vol),
      askVol: positiveIn(hasSides ? asks[row][0] : vol),
      edge: typeof edge === "number" ? edge : 0,
    };
  });
  return { quotes, leftOut: [...leftOut.values()] };
}

const filledRows = (table: Range): Range => table.filter((row) => !row.every(isBlankOrZero));

/** The table, and the fit that gives exactly it, if there is one. */
async function tableOf(bench: Bench, { table, fits }: SelectedSurface): Promise<{ table: Range; fit?: FitCall }> {
  for (const fit of fits) {
    const fitted = await bench.calculate("SURFACE.FIT", fit);
    if (!table && isCellError(fitted[0][0])) throw badInput(fitted[0][0].message);
    if (!table || isSame(filledRows(table), fitted)) return { table: fitted, fit };
  }
  return { table: table! };
}

const SAME_TIME = 1e-9;

/** Throws why the selection is not a surface. */
export async function explore(bench: Bench, selected: SelectedSurface): Promise<Explored> {
  const { table, fit } = await tableOf(bench, selected);
  const context = optionsReader(surfaceCheck.name, surfaceCheck.options)(selected.options, bench.settings);
  const { slices, marks, dates } = surfaceArgument.readRange(table, context);
  const [{ quotes, leftOut }, checked] = await Promise.all([
    fit ? quotesOf(bench, fit) : { quotes: [], leftOut: [] },
    bench.calculate(surfaceCheck.name, [table, selected.options]),
  ]);
  if (isCellError(checked[0][0])) throw badInput(checked[0][0].message);
  const expiries = marks.expiries.map(({ years, strikes }) => {
    const date = dates.find((dated) => dated.years === years);
    const own = quotes.filter((quote) => quote.isOutOfTheMoney && Math.abs(quote.years - years) < SAME_TIME);
    return {
      label: date ? dateText(date.serial) : `${figure(daysOf(years), 6)} days`,
      section: sectionAt(slices, years),
      knots: strikes,
      quotes: own
        .filter(({ bidVol, askVol }) => bidVol ?? askVol)
        .sort((first, second) => first.strike - second.strike),
    };
  });
  return {
    subject: `The surface in ${selected.source}`,
    slices,
    expiries,
    quotes,
    leftOut,
    arbitrage: checked.slice(1),
  };
}
