// From a pasted table to the spot and forward of each of its expiries: the part that all chain formulas share.
import type { Job } from "../../batch/task";
import { dateText } from "../../cells/calendar";
import { isBlankOrZero, isCellError } from "../../cells/cell";
import { withThousands } from "../../cells/numbers";
import { PassedError } from "../../cells/passed-error";
import { type RateCurve, zeroRate } from "../../engine/market/curves";
import { cashParity, coinParity, pairsOf } from "../../engine/market/forward";
import { readForward } from "../../engine/market/wide-quotes";
import { badInput } from "../../refusal";
import { type Chain, groupedBy, type Listing } from "../../tables/chain/listing";
import { readChain } from "../../tables/chain/read";
import { paced } from "../../tables/paced";
import { withAsOf } from "../core/clock";
import { MOST_CELLS } from "../core/formula";
import { type ChainInputs, type ChainOptions, readChainDate } from "./arguments";
import { type Family, marketsOf, type PricedSeries, spotImpliedBy, unpriced } from "./family";
import { curveIn, IMPLIED, impliedCurve, NO_IMPLIED_RATE, ratesWith } from "./rates";
import { type Scale, scaleOf } from "./scale";
import { type Series, seriesOf, withCaveat } from "./series";
import { areRelated, partedBySpot, spotInColumn, statedSpots } from "./stated-spot";

/** For the formulas whose result is short however long the chain. */
export function checkContractCount(contracts: number): void {
  if (contracts <= MOST_CELLS) return;
  throw badInput(`table has over the limit of ${withThousands(MOST_CELLS)} contracts. Select fewer rows.`);
}

/** Where no contract could be read, the first one's reason is the formula's error. */
export function refuseUnread({ listings: [{ side, strike, expiry }] }: Chain, series: readonly Series[]): void {
  if (series.length === 0) throw new PassedError([side, strike, expiry].find(isCellError)!);
}

const MOST_YEARS = 50;

const isLive = ({ years }: Series): boolean => years > 0 && years <= MOST_YEARS;

function notLive(series: Series, { asOf }: Chain): PricedSeries {
  const times = `${dateText(series.expiry)}, and the quotes are of ${dateText(asOf.serial)}`;
  const reason =
    series.years > 0 ? `too far off: it expires on ${times}. Check both.` : `expired: it closed on ${times}.`;
  return unpriced(series, reason);
}

const sizeOf = (family: readonly Series[]): number => family.reduce((sum, { listings }) => sum + listings.length, 0);

/** The live series of each root, the root with most contracts first. */
const rootsOf = (series: readonly Series[]): Series[][] =>
  [...groupedBy(series.filter(isLive), ({ root }) => root).values()].sort((a, b) => sizeOf(b) - sizeOf(a));

function* scalesOf(
  series: readonly Series[],
  chain: Chain,
  inputs: ChainInputs,
  rate: RateCurve,
): Job<Map<string, Scale>> {
  const roots = rootsOf(series);
  const isOneUnderlying = roots.every(([{ root }]) => areRelated(root, roots[0][0].root));
  const scaleAt = (family: Series[], place: number): [string, Scale] => {
    const spot = (place === 0 && isOneUnderlying ? inputs.spot : undefined) ?? spotInColumn(family);
    return [family[0].root, scaleOf(family, chain, rate, spot)];
  };
  return new Map(yield* paced(roots, scaleAt, 1));
}

const IN_THE_COIN =
  "coin assumed: call less put shows that prices are shares of the forward, so they are turned into cash.";

function* familyOf(given: readonly Series[], isInCoin: boolean, chain: Chain, rate: RateCurve): Job<Family> {
  const caveat = isInCoin && !chain.isInCoin && chain.venue !== "crypto" ? IN_THE_COIN : undefined;
  const series = given.map((one) => withCaveat({ ...one, isInCoin }, caveat));
  const read = ({ quotes, years }: Series) =>
    readForward(quotes, isInCoin ? coinParity : cashParity(Math.exp(zeroRate(rate, years) * years)));
  return { series, readings: yield* paced(series, read, 1) };
}

/** Reads the table and finds each expiry's market. `checkCount` may refuse, as the contracts mount up. */
export function* priceChain(
  inputs: ChainInputs,
  options: ChainOptions,
  checkCount: (contracts: number) => void,
): Job<{ chain: Chain; series: PricedSeries[] }> {
  const { dateOrder, columns, root, close } = options;
  const expiry = isBlankOrZero(options.expiry ?? null)
    ? undefined
    : Math.floor(readChainDate("expiry", options.expiry, dateOrder).serial);
  const { asOf } = withAsOf(options, inputs.asOf);
  const { table, exercise } = inputs;
  let chain = yield* readChain(table, { exercise, asOf, expiry, root, columns, dateOrder, checkCount });
  let all = yield* seriesOf(chain, close);
  const clock = { ...options, asOf: chain.asOf };
  const isImplied = inputs.rate === IMPLIED;
  let rate = isImplied ? yield* impliedCurve(all.filter(isLive)) : curveIn("rate", inputs.rate, clock);
  // Prices in the wrong unit imply no rate, and their scale shows without one.
  const scales = yield* scalesOf(all, chain, inputs, rate ?? 0);
  if ([...scales.values()].includes("thousandths")) {
    const rescaled = (listing: Listing): Listing =>
      typeof listing.strike === "number" && scales.get(listing.root) === "thousandths"
        ? { ...listing, strike: listing.strike / 1000 }
        : listing;
    chain = { ...chain, listings: yield* paced(chain.listings, rescaled) };
    all = yield* seriesOf(chain, close);
    if (isImplied) rate = yield* impliedCurve(all.filter(isLive));
  }
  if (rate === undefined) throw NO_IMPLIED_RATE;
  const rates = ratesWith(rate, options.yield, clock);

  const families: Family[] = [];
  for (const whole of rootsOf(all)) {
    const isInCoin = scales.get(whole[0].root) === "coin";
    // European calls and puts give their own forwards, whatever the spot.
    const restsOnSpot = exercise === "american" || whole.every(({ quotes }) => pairsOf(quotes).length === 0);
    for (const series of restsOnSpot && !isInCoin && !inputs.spot ? partedBySpot(whole) : [whole])
      families.push(yield* familyOf(series, isInCoin, chain, rate));
  }
  const roots = families.map((family) => ({ series: family.series, implied: spotImpliedBy(family, rates.rate) }));
  const spots = statedSpots(roots, inputs.spot, chain.titleSpot);
  const priced = all.filter((series) => !isLive(series)).map((series) => notLive(series, chain));
  for (const [place, family] of families.entries())
    for (const one of yield* marketsOf(family, spots[place], chain, inputs, options, rates)) priced.push(one);
  return { chain, series: priced.sort((first, second) => first.expiry - second.expiry) };
}
