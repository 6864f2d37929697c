// From a pasted table to the spot and forward of each of its expiries: the part that all chain formulas share.
import type { Job } from "../../batch/task";
import { dateText } from "../../cells/calendar";
import { type CellError, isBlankOrZero, isCellError, quoted } from "../../cells/cell";
import { alternatives } from "../../cells/names";
import { withThousands } from "../../cells/numbers";
import { autoCost } from "../../engine/american/auto";
import { PUT } from "../../engine/market/contract";
import { americanForward, nearTheMoney, type Pair, pairsOf, parityForward } from "../../engine/market/forward";
import { contractIn, type Market, median } from "../../engine/market/quotes";
import { type ForwardPoint, impliedSpot, interpolatedForward, isStale } from "../../engine/market/spot";
import { badInput, rounded } from "../../refusal";
import { PassedError } from "../core/errors";
import { MOST_CELLS } from "../core/formula";
import { perform, task, Work } from "../core/work";
import { type ChainInputs, type ChainOptions, readChainDate } from "./arguments";
import { paced } from "../../tables/paced";
import { type Chain, readChain } from "./reading/read-chain";
import { type Series, seriesOf } from "./series";

export interface PricedSeries extends Series {
  /** Or why there is none. */
  readonly market: Market | CellError;
  /** False where the forward had to be assumed, which `caveat` then says. */
  readonly isForwardKnown: boolean;
}

export const noValue = (message: string): CellError => ({ error: "#N/A", message });

const TYPICAL_VOL = 0.3;

/** Estimated microseconds for one implied vol. */
export const volCost = (market: Market): number =>
  4 * autoCost(contractIn(market, PUT, market.spot, TYPICAL_VOL), market.exercise, market.accuracy);

const forwardTask = task({
  name: "american forward",
  cost: ({ pairs, market }: { pairs: readonly Pair[]; market: Market }) => 5 * pairs.length * volCost(market),
  run: ({ pairs, market }) => americanForward(pairs, market) ?? 0,
});

/** A spot this many times the first forward, or as far under it, is not the underlying's. */
const MOST_RATIO = 2;

/** The live series of one root, in order of expiry. */
interface Family {
  readonly series: readonly Series[];
  /** Whether it has the most contracts of any root. */
  readonly isMain: boolean;
}

/** The spot that the caller or the table gives for a root. An adjusted root may be on another scale, and goes without. */
function statedSpot(
  { series: family, isMain }: Family,
  chain: Chain,
  inputs: ChainInputs,
  implied?: number,
): number | undefined {
  const inColumn = family.map(({ listings }) => listings.map(({ spot }) => spot).filter(Boolean)).find((all) => all[0]);
  const given = inputs.spot ?? (inColumn && median(inColumn));
  const spot = given ?? chain.titleSpot;
  if (!spot || !implied || Math.abs(Math.log(spot / implied)) < Math.log(MOST_RATIO)) return spot;
  if (!given || !isMain) return undefined;
  throw badInput(
    `spot ${given} is far from the ${rounded(implied, 5)} that the quotes imply. Check it, and the units of the strikes and prices.`,
  );
}

function* marketsOf(root: Family, chain: Chain, inputs: ChainInputs, options: ChainOptions): Job<PricedSeries[]> {
  const { exercise, rate } = inputs;
  const family = root.series;
  const pairs: Pair[][] = [];
  for (const { quotes, years } of family) {
    pairs.push(nearTheMoney(pairsOf(quotes), Math.exp(rate * years)));
    yield;
  }
  let forwards = family.map(({ years }, index) => parityForward(pairs[index], Math.exp(rate * years)));
  const known = (): ForwardPoint[] =>
    family.flatMap(({ years }, index) => (forwards[index] ? { years, forward: forwards[index] } : []));
  const marketAt = (spot: number, forward: number, years: number): Market => {
    return { exercise, accuracy: options.accuracy, spot, forward, years, rate };
  };

  const [first] = known();
  const stated = statedSpot(root, chain, inputs, first && impliedSpot(known(), rate));
  if (!stated && !first) {
    const market = noValue("no forward: no strike has both a call and a put quoted, and there is no spot. Give spot.");
    return family.map((series) => ({ ...series, market, isForwardKnown: false }));
  }
  const isFromParity = options.yield === undefined;
  const isAmerican = exercise === "american" && isFromParity;
  const firstQuotes = family[forwards.findIndex(Boolean)]?.quotes;
  const isKept = stated !== undefined && !(isAmerican && first && isStale(stated, first, firstQuotes, rate));
  let spot = isKept ? stated : impliedSpot(known(), rate);

  // An implied spot and the forwards depend on each other, but so weakly that a few rounds settle both.
  for (let round = isKept ? 1 : 3; isAmerican && round > 0; round--) {
    const guesses = forwards;
    const work = family.map(({ years }, index) =>
      guesses[index] ? forwardTask({ pairs: pairs[index], market: marketAt(spot, guesses[index], years) }) : Work.of(0),
    );
    forwards = yield* perform(Work.all(work));
    if (round > 1 && forwards.some(Boolean)) spot = impliedSpot(known(), rate);
  }

  const points = known();
  return yield* paced(family, (series, index) => {
    const { years } = series;
    const carried = spot * Math.exp((rate - (options.yield ?? 0)) * years);
    const found = isFromParity ? forwards[index] : carried;
    if (found) return { ...series, market: marketAt(spot, found, years), isForwardKnown: true };
    const forward = points.length > 0 ? interpolatedForward(points, spot, years) : carried;
    const source =
      points.length > 0 ? "comes from the other expiries" : 'has no dividends in it. Add "yield=" if any are paid';
    const caveat = `forward assumed: no call and put of one strike give it, so it ${source}.`;
    return { ...series, caveat, market: marketAt(spot, forward, years), isForwardKnown: false };
  });
}

function ofOneRoot(chain: Chain, root: string | undefined): Chain {
  if (root === undefined) return chain;
  const listings = chain.listings.filter((listing) => listing.root === root);
  if (listings.length > 0) return { ...chain, listings };
  const roots = [...new Set(chain.listings.map((listing) => listing.root))].filter(Boolean).slice(0, 8);
  throw badInput(
    `root ${quoted(root)} is not in the table. ${roots[0] ? `Use ${alternatives(roots)}` : "Leave it out"}.`,
  );
}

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

/** Reads the table and finds each expiry's market. `checkCount` may refuse, as the contracts mount up. */
export function* priceChain(
  inputs: ChainInputs,
  options: ChainOptions,
  checkCount: (contracts: number) => void,
): Job<{ chain: Chain; series: PricedSeries[] }> {
  const { dateOrder } = options;
  const given = {
    dateOrder,
    asOf: isBlankOrZero(inputs.asOf) ? undefined : readChainDate("asOf", inputs.asOf, dateOrder),
    expiry:
      options.expiry === undefined ? undefined : Math.floor(readChainDate("expiry", options.expiry, dateOrder).serial),
  };
  const chain = ofOneRoot(yield* readChain(inputs.table, given, checkCount), options.root);
  const priced: PricedSeries[] = [];
  const families = new Map<string, Series[]>();
  for (const series of yield* seriesOf(chain, inputs.rate, options.close)) {
    const { root, expiry, years } = series;
    if (years > 0 && years <= MOST_YEARS) {
      if (!families.get(root)?.push(series)) families.set(root, [series]);
      continue;
    }
    const times = `${dateText(expiry)}, and the quotes are of ${dateText(chain.asOf.serial)}`;
    const reason = years > 0 ? `too far off: it expires on ${times}. Check both.` : `expired: it closed on ${times}.`;
    priced.push({ ...series, market: noValue(reason), isForwardKnown: false });
  }
  const sizeOf = (family: readonly Series[]): number => family.reduce((sum, { listings }) => sum + listings.length, 0);
  const largestFirst = [...families.values()].sort((first, second) => sizeOf(second) - sizeOf(first));
  for (const [place, series] of largestFirst.entries())
    for (const one of yield* marketsOf({ series, isMain: place === 0 }, chain, inputs, options)) priced.push(one);
  return { chain, series: priced.sort((first, second) => first.expiry - second.expiry) };
}
