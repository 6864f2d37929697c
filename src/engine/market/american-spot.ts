// The spot behind American quotes that come with none. Their forwards do not give it, since any dividend may be due.
import { CALL, PUT, type Side } from "./contract";
import { type RateCurve, zeroRate } from "./curves";
import { type Band, isTwoSided, median, midOf, type Quote } from "./quotes";

export interface QuotedExpiry {
  readonly years: number;
  readonly forward: number;
  readonly quotes: readonly Quote[];
}

export interface FoundSpot {
  readonly spot: number;
  /** Left out where the quotes do not pin it down, so that `spot` is a guess. */
  readonly band?: Band;
}

/** As a share of the spot: a band this wide moves no vol that is worth reading. */
const PINNED = 0.004;

/** The spot at which an option would be worth just its exercise value. */
const exerciseSpot = (quote: Quote): number => quote.strike + quote.side * midOf(quote);

const halfSpread = ({ bid, ask }: Quote): number => (ask - bid) / 2;

/** The two-sided quotes of one side that are in the money, the deepest first. */
const deepest = ({ quotes, forward }: QuotedExpiry, side: Side): Quote[] =>
  quotes
    .filter((quote) => quote.side === side && isTwoSided(quote) && side * (forward - quote.strike) > 0)
    .sort((first, second) => side * (first.strike - second.strike));

/** Two deep options that are best exercised: a whole strike step apart in price, and dearer than if held to expiry. */
function exercised(expiry: QuotedExpiry, side: Side, rate: RateCurve): FoundSpot | undefined {
  const [first, second] = deepest(expiry, side);
  if (!second) return undefined;
  const [spot, doubt] = [exerciseSpot(first), Math.max(halfSpread(first), halfSpread(second))];
  const other = expiry.quotes.find((quote) => quote.side !== side && quote.strike === first.strike);
  const held =
    side * Math.exp(-zeroRate(rate, expiry.years) * expiry.years) * (expiry.forward - first.strike) + (other?.ask ?? 0);
  const isFlat = Math.abs(exerciseSpot(second) - spot) <= doubt && 2 * doubt <= PINNED * spot;
  return isFlat && first.bid > held + doubt ? { spot, band: { low: spot - doubt, high: spot + doubt } } : undefined;
}

/** A guess within this share of what the quotes show is kept. */
const AGREES = 1e-3;

/** `expiries` are in order, and `guess` is the first forward carried back to today. */
export function americanSpot(expiries: readonly QuotedExpiry[], rate: RateCurve, guess: number): FoundSpot {
  const shown = expiries.flatMap((expiry) => [CALL, PUT].flatMap((side) => exercised(expiry, side, rate) ?? []));
  if (shown.length > 0) {
    const middle = median(shown.map(({ spot }) => spot));
    const bands = shown.filter(({ spot }) => Math.abs(spot / middle - 1) < PINNED).map(({ band }) => band!);
    const spot = Math.abs(guess / middle - 1) < AGREES ? guess : middle;
    const [lows, highs] = [bands.map(({ low }) => low), bands.map(({ high }) => high)];
    if (bands.length > 0) return { spot, band: { low: Math.min(spot, ...lows), high: Math.max(spot, ...highs) } };
  }
  // No dividend is negative, and no call is worth less than its exercise.
  const [first] = expiries;
  const low = first.forward * Math.exp(-zeroRate(rate, first.years) * first.years);
  const ceilings = deepest(first, CALL)
    .slice(0, 3)
    .map((call) => call.strike + call.ask);
  const high = ceilings.length > 0 ? median(ceilings) : Infinity;
  const spot = Math.min(guess, Math.max(high, low));
  return Math.abs(high - low) <= PINNED * spot
    ? { spot, band: { low: Math.min(low, high, spot), high: Math.max(low, high, spot) } }
    : { spot };
}
