import { type Cell, type CellError, isCellError } from "../../cells/cell";
import { CALL, PUT } from "../../engine/market/contract";
import { yieldOf } from "../../engine/market/quotes";
import { rounded } from "../../refusal";
import { tableFormula } from "../core/table-formula";
import { perform, Work } from "../core/work";
import { CHAIN_ARGUMENTS, CHAIN_OPTIONS, resultLayout, QUOTE_OPTION } from "./arguments";
import { CHAIN_EXAMPLE } from "./example";
import { noValue, type PricedSeries } from "./family";
import { checkContractCount, priceChain, refuseUnread } from "./markets";
import { areRelated } from "./stated-spot";
import { impliedVols, type Priced, priceOf, type QuoteKind } from "./quote-vols";
import type { Chain } from "../../tables/chain/listing";
import { checkQuoteKind, noteOf, partOf } from "./vols";

/** How many quotes on each side of the forward are tried for one that has a vol. */
const TRIES = 10;

/** The vol at the forward, on the line between the nearest strike on each side. Out of the money quotes come first. */
function atTheMoneyVol(series: PricedSeries, kind: QuoteKind, chain: Chain): Work<number | CellError> {
  const { market } = series;
  if (isCellError(market)) return Work.of(market);
  const { forward } = market;
  const quotes = series.quotes.flatMap(({ side, strike }, index): Priced[] => {
    const price = priceOf(series.listings[index], kind, chain);
    return isCellError(price) ? [] : [[side, strike, series.unit * price]];
  });
  const nearest = [PUT, CALL].map((wing) => {
    const candidates = quotes
      .filter(([, strike]) => (strike > forward ? CALL : PUT) === wing)
      .sort((first, second) => wing * (first[1] - second[1] || second[0] - first[0]))
      .slice(0, TRIES);
    return impliedVols(market, candidates).map((vols) =>
      vols.flatMap((found, index) => (isCellError(found) ? [] : { strike: candidates[index][1], vol: found.vol })),
    );
  });
  return Work.all(nearest).map(([below, above]) => {
    // With strikes on one side only, their line is followed for up to half a standard deviation.
    const lone = below.length > 0 ? below : above;
    const isBetween = below.length > 0 && above.length > 0;
    const [near, far] = isBetween ? [below[0], above[0]] : [lone[0], lone[lone.length - 1]];
    const distance = near && Math.abs(Math.log(near.strike / forward)) / (near.vol * Math.sqrt(market.years));
    const slope = near && far.strike !== near.strike ? (far.vol - near.vol) / (far.strike - near.strike) : 0;
    const vol = near && near.vol + slope * (forward - near.strike);
    if (isBetween || (distance < 0.5 && vol > 0)) return vol;
    if (!near) return noValue("no vol: no contract of this expiry has one. CHAIN.VOLS gives the reasons.");
    const place = `${rounded(100 * Math.abs(near.strike / forward - 1), 2)}% ${near.strike > forward ? "above" : "below"}`;
    return noValue(
      `no vol: none is quoted near the forward of ${rounded(forward, 5)}. The nearest strike with a vol, ${near.strike}, is ${place} it, too far to carry that vol over.`,
    );
  });
}

const SAME_FORWARD = 1e-3;

/** Related roots of one expiry whose forwards agree, as SPX's and SPXW's do, share the row of the one with most contracts. */
function oneForEachExpiry(all: readonly PricedSeries[]): PricedSeries[] {
  const kept = new Map<number, PricedSeries[]>();
  for (const series of [...all].sort(
    (a, b) =>
      a.expiry - b.expiry || Number(b.isForwardKnown) - Number(a.isForwardKnown) || b.quotes.length - a.quotes.length,
  )) {
    const others = kept.get(series.expiry) ?? [];
    const own = series.market;
    const isToldBy = ({ root, market }: PricedSeries): boolean =>
      areRelated(root, series.root) &&
      (isCellError(own) || (!isCellError(market) && Math.abs(own.forward / market.forward - 1) < SAME_FORWARD));
    if (!others.some(isToldBy)) kept.set(series.expiry, [...others, series]);
  }
  return [...kept.values()].flat();
}

const LAYOUT = resultLayout(["expiry", "years", "forward", "yield", "atmVol"], ["root", "spot", "note", "rate"]);

export const chainForwards = tableFormula({
  name: "CHAIN.FORWARDS",
  category: "Chains and dates",
  summary: "The term structure of a pasted option chain, a row per expiry: expiry, years, forward, yield, atmVol.",
  args: CHAIN_ARGUMENTS,
  options: {
    ...QUOTE_OPTION,
    ...CHAIN_OPTIONS,
    ...LAYOUT.options,
  },
  columns: LAYOUT.columns,
  example: CHAIN_EXAMPLE,
  *compute(inputs, options) {
    const { chain, series: all } = yield* priceChain(inputs, options, checkContractCount);
    checkQuoteKind(chain, options.quote);
    refuseUnread(chain, all);
    const series = oneForEachExpiry(all);
    const work: Work<number | CellError>[] = [];
    for (const one of series) {
      work.push(atTheMoneyVol(one, options.quote, chain));
      yield;
    }
    const vols = yield* perform(Work.all(work));
    const rows = series.map(({ root, expiry, years, market }, index): Cell[] => {
      const atmVol = vols[index];
      const cells = {
        root,
        expiry,
        years,
        spot: partOf(market, ({ spot }) => spot),
        forward: partOf(market, ({ forward }) => forward),
        yield: partOf(market, yieldOf),
        rate: partOf(market, ({ rate }) => rate),
        atmVol,
        note: noteOf(atmVol, series[index]),
      };
      return options.show.map((name) => cells[name]);
    });
    return options.headers ? [[...options.show], ...rows] : rows;
  },
});
