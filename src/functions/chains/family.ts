// The spot of one root, and the forward of each of its expiries.
import type { Job } from "../../batch/task";
import type { CellError } from "../../cells/cell";
import { autoCost } from "../../engine/american/auto";
import { americanSpot } from "../../engine/market/american-spot";
import { PUT } from "../../engine/market/contract";
import { type RateCurve, ratesTo, zeroRate } from "../../engine/market/curves";
import { americanForward, type Pair } from "../../engine/market/forward";
import { type Band, contractIn, type Market, type Quote } from "../../engine/market/quotes";
import { type ForwardPoint, impliedSpot, interpolatedForward, isStale } from "../../engine/market/spot";
import { betterForward, type ForwardReading } from "../../engine/market/wide-quotes";
import { rounded } from "../../refusal";
import type { Chain } from "../../tables/chain/listing";
import { paced } from "../../tables/paced";
import { perform, task, Work } from "../core/work";
import type { ChainInputs, ChainOptions } from "./arguments";
import type { ChainRates } from "./rates";
import { type Series, withCaveat } from "./series";
import { spotInColumn } from "./stated-spot";

/** A series whose `quotes` are in cash. */
export interface PricedSeries extends Series {
  /** Or why there is none. */
  readonly market: Market | CellError;
  /** False where the forward had to be assumed, which `caveat` then says. */
  readonly isForwardKnown: boolean;
  /** Where the spot can lie. It has no upper end where the market's is a guess, which `caveat` then says. */
  readonly spotBand: Band;
  /** The cash that a price of 1 in the table stands for. */
  readonly unit: number;
}

/** The live series of one root, in order of expiry, and what their own quotes say of their forwards. */
export interface Family {
  readonly series: readonly Series[];
  readonly readings: readonly ForwardReading[];
}

export const noValue = (message: string): CellError => ({ error: "#N/A", message });

const ANY_SPOT: Band = { low: 0, high: Infinity };

export const unpriced = (series: Series, reason: string): PricedSeries => ({
  ...series,
  market: noValue(reason),
  isForwardKnown: false,
  spotBand: ANY_SPOT,
  unit: 1,
});

const TYPICAL_VOL = 0.3;

/** Estimated microseconds for one implied vol. */
export const volCost = (market: Market): number =>
  4 * autoCost(contractIn(market, PUT, market.spot, TYPICAL_VOL), market.exercise, market.accuracy);

const forwardTask = task({
  name: "american forward",
  cost: ({ pairs, market }: { pairs: readonly Pair[]; market: Market }) => 5 * pairs.length * volCost(market),
  run: ({ pairs, market }) => americanForward(pairs, market) ?? 0,
});

type Forwards = readonly (number | undefined)[];

const pointsOf = ({ series }: Family, forwards: Forwards): ForwardPoint[] =>
  series.flatMap(({ years }, index) => (forwards[index] ? { years, forward: forwards[index] } : []));

const sharpPoints = (family: Family): ForwardPoint[] =>
  pointsOf(
    family,
    family.readings.map(({ forward, doubt }) => (doubt ? undefined : forward)),
  );

/** The spot that a family's calls and puts imply, by its tight quotes if it has any. */
export function spotImpliedBy(family: Family, rate: RateCurve): number | undefined {
  const all = family.readings.map(({ forward }) => forward);
  const points = [sharpPoints(family), pointsOf(family, all)].find(({ length }) => length > 0);
  return points && impliedSpot(points, rate);
}

/** For each expiry, the forward that replaces that of very wide quotes, if one does. */
function betterForwards(family: Family, chain: Chain, rate: RateCurve, stated: number | undefined): Forwards {
  const sharp = sharpPoints(family);
  return family.series.map(({ years, listings }, index) => {
    const reading = family.readings[index];
    if (!reading.doubt) return undefined;
    const carried =
      sharp.length > 0
        ? interpolatedForward(sharp, stated ?? impliedSpot(sharp, rate), years)
        : stated && stated * Math.exp((zeroRate(rate, years) - (chain.yieldOf(listings) ?? 0)) * years);
    return betterForward(reading, years, carried);
  });
}

const unitOf = ({ isInCoin, years }: Series, forward: number, rate: RateCurve): number =>
  isInCoin ? forward * Math.exp(-zeroRate(rate, years) * years) : 1;

const inCash = (quote: Quote, unit: number): Quote =>
  unit === 1 ? quote : { ...quote, bid: unit * quote.bid, ask: unit * quote.ask };

/** The spot to start from, and whether it may still move with the forwards. */
function firstSpot(
  family: Family,
  forwards: Forwards,
  stated: number | undefined,
  exercise: Market["exercise"],
  rate: RateCurve,
) {
  const points = pointsOf(family, forwards);
  const expiries = family.series.flatMap((series, index) => {
    const forward = forwards[index];
    const quotes = series.quotes.map((quote) => inCash(quote, unitOf(series, forward ?? 0, rate)));
    return forward ? { years: series.years, forward, quotes } : [];
  });
  const exactly = (spot: number): Band => ({ low: spot, high: spot });
  const isAmerican = exercise === "american";
  if (stated && !(isAmerican && points[0] && isStale(stated, points[0], expiries[0].quotes, rate)))
    return { spot: stated, band: exactly(stated), isSettled: true };
  const guess = impliedSpot(points, rate);
  if (stated || !isAmerican) return { spot: guess, band: undefined, isSettled: false };
  const { spot, band = ANY_SPOT } = americanSpot(expiries, rate, guess);
  return { spot, band, isSettled: spot !== guess };
}

const TOO_WIDE =
  "forward assumed: this expiry's calls and puts are too wide to give it, so it is what the other quotes and the spot allow.";
const NO_PAIR = "forward assumed: no call and put of one strike give it, so it";

export function* marketsOf(
  family: Family,
  stated: number | undefined,
  chain: Chain,
  inputs: ChainInputs,
  options: ChainOptions,
  { rate, dividendYield }: ChainRates,
): Job<PricedSeries[]> {
  const { exercise } = inputs;
  const { series: all, readings } = family;
  const better = betterForwards(family, chain, rate, stated);
  const fixed = all.map(({ listings }, index) => (readings[index].forward ? better[index] : chain.forwardOf(listings)));
  let forwards: Forwards = readings.map(({ forward }, index) => fixed[index] ?? forward);
  if (!stated && !forwards.some(Boolean)) {
    const isOneOfMany = chain.listings.some(({ root }) => root !== all[0].root);
    const advice = isOneOfMany ? `Give spot, with "root=${all[0].root}"` : "Give spot";
    const reason = `no forward: no strike has both a call and a put quoted, and there is no spot. ${advice}.`;
    return all.map((series) => unpriced(series, reason));
  }
  const marketAt = (spot: number, forward: number, years: number): Market => {
    const market = { exercise, accuracy: options.accuracy, spot, forward, years, rate: zeroRate(rate, years) };
    const curves = exercise === "american" ? ratesTo(years, rate, dividendYield ?? 0).curves : undefined;
    return curves ? { ...market, curves } : market;
  };
  const isFromParity = dividendYield === undefined;
  const first = firstSpot(family, forwards, stated, isFromParity ? exercise : "european", rate);
  let { spot } = first;

  // An implied spot and the forwards depend on each other, but so weakly that a few rounds settle both.
  for (let round = first.isSettled ? 1 : 3; exercise === "american" && isFromParity && round > 0; round--) {
    const work = forwards.map((forward, index): Work<number | undefined> => {
      if (!forward || fixed[index]) return Work.of(forward);
      const unit = unitOf(all[index], forward, rate);
      const pairs = readings[index].pairs.map((pair) => ({
        strike: pair.strike,
        call: inCash(pair.call, unit),
        put: inCash(pair.put, unit),
      }));
      return forwardTask({ pairs, market: marketAt(spot, forward, all[index].years) });
    });
    forwards = yield* perform(Work.all(work));
    if (round > 1 && forwards.some(Boolean)) spot = impliedSpot(pointsOf(family, forwards), rate);
  }

  const points = pointsOf(family, forwards);
  function forwardAt(series: Series, index: number): { forward: number; caveat?: string } {
    const { years, listings, isInCoin } = series;
    const carried = (paid: number): number => spot * Math.exp((zeroRate(rate, years) - paid) * years);
    if (dividendYield !== undefined) return { forward: carried(zeroRate(dividendYield, years)) };
    if (forwards[index]) return { forward: forwards[index], caveat: better[index] ? TOO_WIDE : undefined };
    const inColumn = chain.yieldOf(listings);
    if (inColumn !== undefined) return { forward: carried(inColumn) };
    // Beside prices in the coin, the underlying's price is that of the expiry's own future.
    const future = isInCoin && inputs.spot === undefined ? spotInColumn([series]) : undefined;
    if (future) return { forward: future, caveat: `${NO_PAIR} is the underlying's price in its rows.` };
    if (points.length === 0)
      return { forward: carried(0), caveat: `${NO_PAIR} has no dividends in it. Add "yield=" if any are paid.` };
    return { forward: interpolatedForward(points, spot, years), caveat: `${NO_PAIR} comes from the other expiries.` };
  }

  const { low, high } = first.band ?? { low: spot, high: spot };
  const spotBand = { low: Math.min(low, spot), high: Math.max(high, spot) };
  const guessed =
    high === Infinity
      ? `spot assumed: none is given, and the quotes do not show the dividends, so it is taken as ${rounded(spot, 5)}. Give spot.`
      : undefined;
  return yield* paced(
    all,
    (series, index): PricedSeries => {
      const { forward, caveat } = forwardAt(series, index);
      const unit = unitOf(series, forward, rate);
      return {
        ...withCaveat(withCaveat(series, caveat), guessed),
        quotes: series.quotes.map((quote) => inCash(quote, unit)),
        market: marketAt(spot, forward, series.years),
        isForwardKnown: !caveat,
        spotBand,
        unit,
      };
    },
    1,
  );
}
