// Each contract of a chain against the surface that is fitted to it.
import type { Job } from "../../batch/task";
import { type CellError, isCellError } from "../../cells/cell";
import type { Side } from "../../engine/market/contract";
import { type Market, type Quote, valueIn } from "../../engine/market/quotes";
import { volAt } from "../../engine/market/surface/point";
import { sectionAt, surfaceOf } from "../../engine/market/surface/surface";
import { perform, task, Work } from "../core/work";
import { noValue, type PricedSeries, volCost } from "./family";
import { byUnderlying, fitChain } from "./fitted";

export interface Fitted {
  readonly vol: number;
  readonly price: number;
  /** The fitted price less the ask where it is over that, or less the bid where it is under that. Otherwise 0. */
  readonly edge: number | CellError;
}

interface Request {
  readonly market: Market;
  readonly options: readonly (readonly [side: Side, strike: number, vol: number])[];
}

const pricesTask = task({
  name: "fitted prices",
  cost: ({ market, options }: Request) => (options.length * volCost(market)) / 4,
  run: ({ market, options }) => options.map(([side, strike, vol]) => valueIn(market, side, strike, vol, "price").price),
});

const NOT_QUOTED = noValue("no edge: its expiry has no bids and asks.");
const CROSSED = noValue("no edge: its bid is above its ask.");

function edgeOf({ bid, ask }: Quote, price: number): number | CellError {
  if (ask > 0 && bid > ask) return CROSSED;
  return price < bid ? price - bid : ask > 0 && price > ask ? price - ask : 0;
}

type Outcome = Fitted[] | CellError;

function* againstOne(series: readonly PricedSeries[], knots: number): Job<Outcome[]> {
  const { spot, expiries, markets } = yield* fitChain(series, knots);
  const surface = surfaceOf({ spot, expiries });
  const work: Work<Outcome>[] = [];
  for (const one of series) {
    const market = markets.get(one)!;
    if (isCellError(market)) {
      work.push(Work.of(market));
      continue;
    }
    const { quotes, isQuoted } = one;
    const section = sectionAt(surface, market.years);
    const options = quotes.map(
      ({ side, strike }) => [side, strike, volAt(section, Math.log(strike / market.forward)).vol] as const,
    );
    const fitted = (price: number, at: number): Fitted => {
      return { vol: options[at][2], price, edge: isQuoted ? edgeOf(quotes[at], price) : NOT_QUOTED };
    };
    work.push(pricesTask({ market, options }).map((prices) => prices.map(fitted)));
    yield;
  }
  return yield* perform(Work.all(work));
}

/** For each series, what its underlying's surface makes of each of its quotes, or why the series is not in it. */
export function* againstSurface(series: readonly PricedSeries[], knots: number): Job<Outcome[]> {
  const outcomes = new Map<PricedSeries, Outcome>();
  for (const own of byUnderlying(series))
    for (const [at, outcome] of (yield* againstOne(own, knots)).entries()) outcomes.set(own[at], outcome);
  return series.map((one) => outcomes.get(one)!);
}
