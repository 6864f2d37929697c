// From a chain's solved expiries to the surface through them, which SURFACE.FIT spills and CHAIN.VOLS reads.
import type { Job } from "../../batch/task";
import { type CellError, isCellError } from "../../cells/cell";
import { type Market, type Quote, tickOf } from "../../engine/market/quotes";
import { type Omission, type QuotedExpiry, quotedVols, tellingQuotes } from "../../engine/market/surface/fit/quoted";
import type { MarkedExpiry } from "../../engine/market/surface/surface";
import { count } from "../../settings/fields";
import { perform, task, Work } from "../core/work";
import { noValue, type PricedSeries, volCost } from "./family";
import { areRelated } from "./stated-spot";

export const KNOTS_OPTION = {
  knots: count("Knots for each expiry of the fitted surface. More follow the quotes more closely.", 20, 4, 100),
};

const volsTask = task({
  name: "bid and ask vols",
  cost: ({ market, quotes }: { market: Market; quotes: readonly Quote[] }) => 2 * quotes.length * volCost(market),
  run: ({ market, quotes }) => quotedVols(market, quotes),
});

const fitTask = task({
  name: "surface fit",
  cost: ({ expiries, knots }: { expiries: readonly QuotedExpiry[]; knots: number }) =>
    expiries.reduce((sum, { quotes }) => sum + 30 * quotes.length + 8 * knots * knots, 0),
  async run({ expiries, knots }) {
    const { fitSurface } = await import(/* webpackChunkName: "surface-fit" */ "../../engine/market/surface/fit/fit");
    return fitSurface(expiries, knots);
  },
});

/** The series of each underlying in a table, the largest first. */
export function byUnderlying(series: readonly PricedSeries[]): PricedSeries[][] {
  const underlyings: PricedSeries[][] = [];
  for (const one of series) {
    const own = underlyings.find(([first]) => areRelated(first.root, one.root));
    if (!own?.push(one)) underlyings.push([one]);
  }
  return underlyings.sort((first, second) => second.length - first.length);
}

type Live = PricedSeries & { readonly market: Market };

const OMISSIONS: Record<Omission | "other root", string> = {
  "few strikes": "fewer than three of its strikes have a price that gives a vol.",
  calendar: "its quotes have calendar arbitrage against the expiries around it, so they may be stale.",
  arbitrage: "no smile that is free of arbitrage passes near its quotes.",
  "other root":
    'its root has another spot or forward than most of the table, as an adjusted one does. "root=" picks it.',
};

export interface FittedChain {
  readonly spot: number;
  readonly expiries: readonly (MarkedExpiry & { readonly expiry: number })[];
  /** For each series, the market of its slice of the surface, or why it was left out. */
  readonly markets: ReadonlyMap<PricedSeries, Market | CellError>;
}

/** Roots whose spots differ by more than this share are not on one underlying: one may have been adjusted. */
const SAME_SPOT = 0.015;
const SAME_FORWARD = 0.005;
const SAME_TIME = 1e-9;

const largestFirst = (first: Live, second: Live): number =>
  Number(second.isForwardKnown) - Number(first.isForwardKnown) || second.quotes.length - first.quotes.length;

const sharesForward = ({ isForwardKnown, market }: Live, lead: Live): boolean =>
  !isForwardKnown || Math.abs(market.forward / lead.market.forward - 1) < SAME_FORWARD;

/** The series on the commonest spot, a group for each time. A group's first series gives it its forward. */
function groupsOf(live: readonly Live[]): { spot: number; groups: Live[][] } {
  const sizes = new Map<number, number>();
  for (const { market, quotes } of live) sizes.set(market.spot, (sizes.get(market.spot) ?? 0) + quotes.length);
  const [spot] = [...sizes.keys()].sort((first, second) => sizes.get(second)! - sizes.get(first)!);
  const groups: Live[][] = [];
  const own = live.filter(({ market }) => Math.abs(market.spot / spot - 1) < SAME_SPOT);
  for (const series of own.sort((first, second) => first.years - second.years)) {
    if (series.years - (groups.at(-1)?.[0].years ?? -1) < SAME_TIME) groups.at(-1)!.push(series);
    else groups.push([series]);
  }
  return {
    spot,
    groups: groups.map((group) => group.sort(largestFirst).filter((one) => sharesForward(one, group[0]))),
  };
}

function quotedExpiry(group: readonly Live[]): Work<QuotedExpiry> {
  const [{ market, quotes }] = group;
  const { years, forward, rate } = market;
  // Every quote is to be priced from the one forward that the surface keeps.
  const parts = group.map((series) => volsTask({ market, quotes: tellingQuotes(series.quotes, forward) }));
  const tick = tickOf(quotes) * Math.exp(rate * years);
  return Work.all(parts).map((vols) => ({ years, forward, tick, quotes: vols.flat() }));
}

/** For the series of one underlying. */
export function* fitChain(series: readonly PricedSeries[], knots: number): Job<FittedChain> {
  const live = series.filter((one): one is Live => !isCellError(one.market));
  const { spot, groups } = groupsOf(live);
  const work: Work<QuotedExpiry>[] = [];
  for (const group of groups) {
    work.push(quotedExpiry(group));
    yield;
  }
  const fits = yield* perform(fitTask({ expiries: yield* perform(Work.all(work)), knots }));
  const leftOut = (why: keyof typeof OMISSIONS): CellError => noValue(`not fitted: ${OMISSIONS[why]}`);
  const markets = new Map<PricedSeries, Market | CellError>(
    series.map((one) => [one, isCellError(one.market) ? one.market : leftOut("other root")]),
  );
  const expiries = groups.flatMap((group, index) => {
    const fit = fits[index];
    const [{ expiry, years, market }] = group;
    for (const one of group) markets.set(one, typeof fit === "string" ? leftOut(fit) : market);
    return typeof fit === "string" ? [] : [{ expiry, years, forward: market.forward, rate: market.rate, ...fit }];
  });
  return { spot, expiries, markets };
}
