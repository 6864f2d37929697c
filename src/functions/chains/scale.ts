// Holds the reading of a chain against its prices, which show strikes in thousandths, premiums in the coin and the like.
import { dateText } from "../../cells/calendar";
import { CALL, PUT } from "../../engine/market/contract";
import { type RateCurve, zeroRate } from "../../engine/market/curves";
import { cashParity, pairsOf } from "../../engine/market/forward";
import { parityLine, twoForwards } from "../../engine/market/parity-line";
import { median, midOf } from "../../engine/market/quotes";
import { badInput, rounded } from "../../refusal";
import type { Chain } from "../../tables/chain/listing";
import type { Series } from "./series";

export type Scale = "cash" | "coin" | "thousandths";

const isNear = (value: number, target: number, ratio: number): boolean =>
  value > target / ratio && value < target * ratio;

function refuseTwoUnderlyings(family: readonly Series[], rate: RateCurve): void {
  const tested = family.flatMap(({ quotes, years, expiry }) => {
    const pairs = pairsOf(quotes);
    return pairs.length < 4
      ? []
      : { expiry, forwards: twoForwards(pairs, cashParity(Math.exp(zeroRate(rate, years) * years))) };
  });
  const split = tested.filter(({ forwards }) => forwards);
  if (2 * split.length <= tested.length) return;
  const [lower, higher] = split[0].forwards!.map((forward) => rounded(forward, 4));
  throw badInput(
    `table seems to hold two underlyings: for ${dateText(split[0].expiry)}, some calls and puts imply a forward of ${lower} and others ${higher}. Select the rows of one, or add a column headed "Underlying".`,
  );
}

const COIN_ADVICE = 'If the prices are in the coin, say so in their headers, as in "Bid (BTC)".';

/** From the fall of call less put, as a share of what it should be, and its height at a strike of 0. */
function scaleOfLine(fall: number, height: number, chain: Chain, spot: number | undefined): Scale {
  if (isNear(fall, 1, 2)) return "cash";
  const [isCoin, isThousandths] = [fall > 0 && isNear(height, 1, 1.05), isNear(fall, 0.001, 1.3)];
  if (isCoin && isThousandths && chain.venue !== "crypto") {
    if (spot) return spot < 30 ? "thousandths" : "coin";
    throw badInput("table has either strikes in thousandths or prices in the coin. Give spot, which settles it.");
  }
  if (isCoin || isThousandths) return isCoin ? "coin" : "thousandths";
  throw badInput(
    fall < 0
      ? "table has its calls and puts the wrong way round: call less put rises with the strike. Check their labels."
      : `table has prices and strikes in different units: call less put falls by ${rounded(fall, 2)} for each unit of strike, not by about 1. If prices are for a whole contract, or one of the two is in cents or percent, convert that column.`,
  );
}

/** A straddle this small, as a share of its strike times √years, has a vol of about 0.1%. */
const LEAST_STRADDLE = 8e-4;

/** One strike shows no slope, but a call and a put cannot both be worth next to nothing. */
function refuseWorthless(family: readonly Series[]): void {
  const shares = family.flatMap(({ quotes, years }) =>
    pairsOf(quotes).map(({ strike, call, put }) => (midOf(call) + midOf(put)) / (strike * Math.sqrt(years))),
  );
  if (shares.length === 0 || shares.some((share) => share > LEAST_STRADDLE)) return;
  throw badInput(
    `table's prices are far too low for its strikes. If those are in thousandths, give spot. ${COIN_ADVICE}`,
  );
}

/** With no call and put of one strike, only a gross slip shows. */
function scaleOfOneSide(family: readonly Series[], spot: number | undefined): Scale {
  const priced = family.flatMap(({ quotes }) => quotes.filter(({ ask }) => ask > 0));
  const steps = family.flatMap(({ quotes }) =>
    [CALL, PUT].flatMap((side) => {
      const ladder = quotes.filter((one) => one.side === side && one.bid > 0).sort((a, b) => a.strike - b.strike);
      return ladder.slice(1).map((one, at) => Math.abs(one.bid - ladder[at].bid) / (one.strike - ladder[at].strike));
    }),
  );
  if (steps.length > 2 && median(steps) > 2) {
    throw badInput(
      `table has prices and strikes in different units: prices move by ${rounded(median(steps), 2)} for each unit of strike, and cannot by more than 1. If they are for a whole contract, or in cents, convert them.`,
    );
  }
  if (!spot || priced.length === 0) return "cash";
  const distance = ({ strike }: { strike: number }): number => Math.abs(Math.log(strike / spot));
  const nearest = priced.reduce((best, quote) => (distance(quote) < distance(best) ? quote : best));
  if (isNear(nearest.strike / spot, 1000, 2)) return "thousandths";
  if (nearest.strike > 5 * spot || nearest.strike < spot / 30)
    throw badInput(`spot ${spot} is far from every strike; the nearest is ${nearest.strike}. Check the units of both.`);
  const deep = priced.filter(({ side, strike }) => side * (spot - strike) > 0.02 * spot);
  const isCheap =
    deep.length > 0
      ? deep.every((quote) => 20 * midOf(quote) < quote.side * (spot - quote.strike))
      : spot > 1000 && distance(nearest) < 0.1 && priced.every(({ ask }) => ask < 0.3) && family.at(-1)!.years > 0.05;
  if (isCheap)
    throw badInput(`table's prices are far too low for options on a spot of ${spot}. Check the spot. ${COIN_ADVICE}`);
  return "cash";
}

/** Options on bitcoin and ether are quoted as a share of the forward, so far under any cash price. */
const areCoinSized = ({ quotes }: Series): boolean =>
  quotes.every(({ ask, strike }) => strike > 100 && ask < strike / 100 && ask < 20);

/** The scale of one root's live series. `spot` is the one stated for it, if any. */
export function scaleOf(family: readonly Series[], chain: Chain, rate: RateCurve, spot: number | undefined): Scale {
  if (chain.isInCoin || (chain.venue === "crypto" && family.every(areCoinSized))) return "coin";
  refuseTwoUnderlyings(family, rate);
  const lines = family.flatMap(({ quotes, years }) => {
    const line = parityLine(pairsOf(quotes));
    return line ? { ...line, fall: line.fall * Math.exp(zeroRate(rate, years) * years) } : [];
  });
  if (lines.length === 0) {
    const scale = scaleOfOneSide(family, spot);
    if (scale === "cash") refuseWorthless(family);
    return scale;
  }
  const { fall, height } = lines.sort((first, second) => first.fall - second.fall)[lines.length >> 1];
  return scaleOfLine(fall, height, chain, spot);
}
