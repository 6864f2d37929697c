// Trades in one expiry that lock in a profit when each leg is bought at its ask or sold at its bid.
import { CALL, PUT, type Side } from "./contract";
import { accruedExcess } from "./curves";
import { type Pair, pairsOf, spreadOf } from "./forward";
import type { Band, Market, Quote } from "./quotes";

export interface Breach {
  /** The contract to sell, or the one to buy where it is under its lower bound. */
  readonly side: Side;
  readonly strike: number;
  readonly rule: "bounds" | "parity" | "monotonicity" | "convexity";
  /** The profit today, for one unit of that contract. */
  readonly amount: number;
  readonly isBought?: boolean;
  /** The strikes of the options of the same type that are bought against it. */
  readonly against?: readonly number[];
}

/** Delivery at expiry, at the best prices of the calls against puts that agree with the forward. */
function deliveryBand(pairs: readonly Pair[], { exercise, forward }: Market, discount: number): Band {
  const fair = discount * forward;
  if (pairs.length === 0) return { low: fair, high: fair };
  if (exercise === "american") {
    // No fixed holding of American options delivers the stock, so the forward is known only to within a spread.
    const doubt = pairs.reduce((least, pair) => Math.min(least, spreadOf(pair) / 2), Infinity);
    return { low: fair - doubt, high: fair + doubt };
  }
  let [low, high] = [-Infinity, Infinity];
  for (const { strike, call, put } of pairs) {
    const [bid, ask] = [call.bid - put.ask + discount * strike, call.ask - put.bid + discount * strike];
    if (bid <= fair && fair <= ask) [low, high] = [Math.max(low, bid), Math.min(high, ask)];
  }
  return low <= high && high < Infinity ? { low, high } : { low: fair, high: fair };
}

/** Each bid against the best ask on one side of it, walking from the dearest option to the cheapest and back. */
function verticals(dearestFirst: readonly Quote[], cash: Band): Breach[] {
  const walk = (ladder: readonly Quote[], slope: number): Breach[] => {
    let best: Quote | undefined;
    return ladder.flatMap((quote): Breach[] => {
      const { side, strike, bid, ask } = quote;
      const cover = best ? best.ask + slope * Math.abs(strike - best.strike) : Infinity;
      const against = best ? [best.strike] : [];
      if (ask > 0 && ask <= cover) best = quote;
      return bid > cover ? [{ side, strike, rule: "monotonicity", amount: bid - cover, against }] : [];
    });
  };
  return [...walk(dearestFirst, 0), ...walk([...dearestFirst].reverse(), cash.high)];
}

const askBetween = (left: Quote, right: Quote, strike: number): number =>
  left.ask + ((right.ask - left.ask) * (strike - left.strike)) / (right.strike - left.strike);

/** Each bid against the cheapest pair of wings of any width, which lie on the lower convex hull of the asks. */
function butterflies(ladder: readonly Quote[]): Breach[] {
  const hull: Quote[] = [];
  for (const quote of ladder.filter(({ ask }) => ask > 0)) {
    while (hull.length > 1) {
      const [left, middle] = hull.slice(-2);
      if (middle.ask <= askBetween(left, quote, middle.strike)) break;
      hull.pop();
    }
    hull.push(quote);
  }
  let next = 0;
  return ladder.flatMap(({ side, strike, bid }): Breach[] => {
    while (next < hull.length && hull[next].strike < strike) next++;
    const [left, right] = [hull[next - 1], hull[next]];
    if (!left || !right) return [];
    const amount = bid - askBetween(left, right, strike);
    return [{ side, strike, rule: "convexity", amount, against: [left.strike, right.strike] }];
  });
}

/** A profit under this share of the strike is rounding. */
const ROUNDING = 1e-9;

/**
 * The breaches among one expiry's quotes, which list each contract once. The best trade is given for each contract and
 * rule. Unless the forward is known, the rules that need it are left out, as any dividend might be coming. `spot`
 * is wider than the market's own where that was not given, and no breach rests on a place within it.
 */
export function breachesIn(all: readonly Quote[], market: Market, isForwardKnown: boolean, spot: Band): Breach[] {
  // A crossed quote is a fault of the download, not a market.
  const quotes = all.filter(({ bid, ask }) => ask === 0 || bid <= ask).sort((a, b) => a.strike - b.strike);
  const pairs = pairsOf(quotes);
  const discount = Math.exp(-market.rate * market.years);
  const isAmerican = market.exercise === "american";
  const delivery = isForwardKnown ? deliveryBand(pairs, market, discount) : { low: 0, high: spot.high };
  // An American option that is sold may be exercised at any time from today to expiry.
  const whenever = ({ low, high }: Band, today: Band): Band =>
    isAmerican ? { low: Math.min(low, today.low), high: Math.max(high, today.high) } : { low, high };
  const stock = whenever(delivery, spot);
  // On a curve that crosses 0, cash is worth most or least on some date between.
  const onTheWay = (market.curves ?? []).map(({ end }) =>
    Math.exp(-market.rate * end - accruedExcess(market.curves!, end).rate),
  );
  const cash = whenever(
    { low: discount, high: discount },
    { low: Math.min(1, ...onTheWay), high: Math.max(1, ...onTheWay) },
  );

  const bounds = quotes.flatMap(({ side, strike, bid, ask }): Breach[] => {
    const held = side === CALL ? delivery.low - discount * strike : discount * strike - delivery.high;
    const least = isAmerican ? Math.max(held, side === CALL ? spot.low - strike : strike - spot.high) : held;
    const most = side === CALL ? stock.high : cash.high * strike;
    if (ask > 0 && ask < least) return [{ side, strike, rule: "bounds", amount: least - ask, isBought: true }];
    return [{ side, strike, rule: "bounds", amount: bid - most }];
  });

  const [calls, puts] = [CALL, PUT].map((side) => quotes.filter((quote) => quote.side === side));
  const putAt = new Map(puts.map((put) => [put.strike, put]));
  const parity = calls.flatMap((call): Breach[] => {
    const { strike } = call;
    const put = putAt.get(strike);
    if (!put) return [];
    const conversion = put.ask > 0 && call.bid > 0 ? call.bid - put.ask - stock.high + cash.low * strike : 0;
    const reversal = call.ask > 0 && put.bid > 0 ? put.bid - call.ask + stock.low - cash.high * strike : 0;
    const side = conversion > reversal ? CALL : PUT;
    return [{ side, strike, rule: "parity", amount: Math.max(conversion, reversal) }];
  });

  const spreads = [...verticals(calls, cash), ...verticals([...puts].reverse(), cash)];
  return [...bounds, ...parity, ...spreads, ...butterflies(calls), ...butterflies(puts)]
    .filter(({ amount, strike }) => amount > ROUNDING * strike)
    .sort((first, second) => first.strike - second.strike || second.side - first.side);
}
