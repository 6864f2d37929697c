import { type Cell, type CellError, isCellError } from "../../cells/cell";
import { withThousands } from "../../cells/numbers";
import { type Side, sideName } from "../../engine/market/contract";
import { yieldOf } from "../../engine/market/quotes";
import { badInput } from "../../refusal";
import { showsAny } from "../core/columns";
import { MOST_CELLS } from "../core/formula";
import { tableFormula } from "../core/table-formula";
import { perform, Work } from "../core/work";
import { againstSurface, type Fitted } from "./against-surface";
import { CHAIN_ARGUMENTS, CHAIN_OPTIONS, resultLayout, QUOTE_OPTION } from "./arguments";
import { CHAIN_EXAMPLE } from "./example";
import { noValue, type PricedSeries } from "./family";
import { KNOTS_OPTION } from "./fitted";
import { priceChain } from "./markets";
import { paced } from "../../tables/paced";
import { type Implied, impliedVols, type Priced, priceOf, type QuoteKind } from "./quote-vols";
import type { Chain, Listing } from "../../tables/chain/listing";

const LAYOUT = resultLayout(
  ["expiry", "type", "strike", "years", "forward", "price", "vol", "delta", "note"],
  ["root", "spot", "yield", "rate", "bid", "ask", "fittedVol", "fittedPrice", "edge"],
);

const FITTED_COLUMNS = ["fittedVol", "fittedPrice", "edge"];
const NOT_ASKED = noValue("No surface was fitted.");

interface Outcome {
  readonly series?: PricedSeries;
  readonly price: number | CellError;
  readonly implied: Implied | CellError;
  /** Set if a column needs the surface. */
  readonly fitted?: Fitted | CellError;
}

export function checkQuoteKind(chain: Chain, kind: QuoteKind): void {
  const hasMid = chain.has("mid") || chain.has("last") || (chain.has("bid") && chain.has("ask"));
  if (kind === "mid" ? hasMid : chain.has(kind)) return;
  const other = (["bid", "ask", "last"] as const).find((role) => chain.has(role)) ?? "mid";
  throw badInput(`quote "${kind}" needs a column that the table does not have. Use "quote=${other}".`);
}

/** The outcome for each listing of a series. */
function outcomesOf(series: PricedSeries, kind: QuoteKind, chain: Chain): Work<Outcome[]> {
  const { market, listings, unit } = series;
  const prices = listings.map((listing) => {
    const price = priceOf(listing, kind, chain);
    return isCellError(price) ? price : unit * price;
  });
  if (isCellError(market))
    return Work.of(
      prices.map((price) => ({ series, price, implied: isCellError(price) && series.years > 0 ? price : market })),
    );
  const quotes = series.quotes.flatMap(({ side, strike }, index): Priced[] => {
    const price = prices[index];
    return isCellError(price) ? [] : [[side, strike, price]];
  });
  return impliedVols(market, quotes).map((vols) => {
    let next = 0;
    return prices.map((price) => ({ series, price, implied: isCellError(price) ? price : vols[next++] }));
  });
}

/** A value, or the error that stands in its place: a copy, since the original may be in the cache. */
export const partOf = <Whole>(whole: Whole | CellError, part: (whole: Whole) => Cell): Cell =>
  isCellError(whole) ? { ...whole } : part(whole);

export const noteOf = (value: unknown, series?: PricedSeries): string =>
  [isCellError(value) && value.message, series?.caveat].filter(Boolean).join(" ");

function sideOf(listing: Listing, side: "bid" | "ask", chain: Chain, unit = 1): Cell {
  if (!chain.has(side)) return noValue(`no quote: the table has no ${side} column.`);
  return partOf<number>(listing[side], (price) => unit * price);
}

function cellsOf(listing: Listing, { series, price, implied, fitted }: Outcome, chain: Chain) {
  const { root, expiry, side, strike } = listing;
  const fit = fitted ?? (isCellError(implied) ? implied : NOT_ASKED);
  // A series with no market has that one reason for both.
  const isLeftOut = isCellError(fitted) && !isCellError(series?.market);
  const market = series?.market ?? (implied as CellError);
  return {
    root,
    expiry,
    type: partOf<Side>(side, sideName),
    strike,
    years: series?.years ?? (implied as CellError),
    spot: partOf(market, ({ spot }) => spot),
    forward: partOf(market, ({ forward }) => forward),
    yield: partOf(market, yieldOf),
    price,
    vol: partOf(implied, ({ vol }) => vol),
    delta: partOf(implied, ({ delta }) => delta),
    note: isLeftOut ? `${fitted.message} ${noteOf(implied, series)}`.trim() : noteOf(implied, series),
    rate: partOf(market, ({ rate }) => rate),
    bid: sideOf(listing, "bid", chain, series?.unit),
    ask: sideOf(listing, "ask", chain, series?.unit),
    fittedVol: partOf(fit, ({ vol }) => vol),
    fittedPrice: partOf(fit, ({ price: value }) => value),
    edge: partOf(fit, ({ edge }) => partOf<number>(edge, Number)),
  };
}

export const chainVols = tableFormula({
  name: "CHAIN.VOLS",
  category: "Chains and dates",
  summary:
    "The implied vol of every contract in a pasted option chain, or the reason it has none: expiry, type, strike, years, forward, price, vol, delta, note.",
  args: CHAIN_ARGUMENTS,
  options: { ...QUOTE_OPTION, ...CHAIN_OPTIONS, ...KNOTS_OPTION, ...LAYOUT.options },
  columns: LAYOUT.columns,
  example: CHAIN_EXAMPLE,
  *compute(inputs, options) {
    const { show, quote, headers } = options;
    const { chain, series } = yield* priceChain(inputs, options, (contracts) => {
      if ((contracts + Number(headers)) * show.length <= MOST_CELLS) return;
      const most = withThousands(Math.floor(MOST_CELLS / show.length) - Number(headers));
      throw badInput(
        `table has over ${most} contracts, at ${show.length} cells each, and the limit is ${withThousands(MOST_CELLS)} cells a formula. Ask for fewer columns, as in "show=strike,vol", or select fewer rows.`,
      );
    });
    checkQuoteKind(chain, quote);
    const work: Work<Outcome[]>[] = [];
    for (const one of series) {
      work.push(outcomesOf(one, quote, chain));
      yield;
    }
    const outcomes = new Map<Listing, Outcome>();
    const fits = showsAny(show, FITTED_COLUMNS) ? yield* againstSurface(series, options.knots) : [];
    for (const [index, found] of (yield* perform(Work.all(work))).entries()) {
      const fit = fits.at(index);
      yield* paced(found, (outcome, at) =>
        outcomes.set(
          series[index].listings[at],
          fit ? { ...outcome, fitted: isCellError(fit) ? fit : fit[at] } : outcome,
        ),
      );
    }

    const rows = yield* paced(chain.listings, (listing) => {
      const outcome = outcomes.get(listing) ?? {
        price: priceOf(listing, quote, chain),
        implied: [listing.side, listing.strike, listing.expiry].find(isCellError)!,
      };
      const cells = cellsOf(listing, outcome, chain);
      return show.map((name) => cells[name]);
    });
    return headers ? [[...show], ...rows] : rows;
  },
});
