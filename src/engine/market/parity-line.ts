// Call less put against the strike is a line that falls by the discount factor. Its shape tests how a table was read.
import { forwardOf, type Pair, type Parity, spreadOf, widthOf } from "./forward";
import { median, midOf, scatterOf } from "./quotes";

export interface ParityLine {
  /** The fall in call less put for each unit of strike. */
  readonly fall: number;
  /** Call less put at a strike of 0. */
  readonly height: number;
}

const MOST_PAIRS = 12;
/** As a share of the fall. Stale prices scatter further, and prove nothing. */
const MOST_SCATTER = 0.25;

const gapOf = ({ call, put }: Pair): number => midOf(call) - midOf(put);

/** Theil and Sen's line through the pairs nearest the money, if they are tight and straight enough to show one. */
export function parityLine(all: readonly Pair[]): ParityLine | undefined {
  const pairs = [...all].sort((first, second) => Math.abs(gapOf(first)) - Math.abs(gapOf(second))).slice(0, MOST_PAIRS);
  const falls = pairs.flatMap((first, at) =>
    pairs.slice(at + 1).flatMap((second) => {
      const drop = gapOf(first) - gapOf(second);
      return Math.abs(drop) > spreadOf(first) + spreadOf(second) ? drop / (second.strike - first.strike) : [];
    }),
  );
  const least = pairs.every((pair) => spreadOf(pair) > 0) ? 1 : 3;
  if (falls.length < Math.max(least, pairs.length - 1)) return undefined;
  const fall = median(falls);
  if (scatterOf(falls) > MOST_SCATTER * Math.abs(fall)) return undefined;
  return { fall, height: median(pairs.map((pair) => gapOf(pair) + fall * pair.strike)) };
}

/** In log terms. A stretch of stale strikes can stand apart by less than the first; strikes that alternate cannot. */
const WIDE_GAP = 0.08;
const NARROW_GAP = 0.01;
const LEAST_TURNS = 4;
/** As a share of the gap. */
const TIGHT = 0.06;

/** The two forwards of pairs, in order of strike, that fall into two tight groups, each a fair share of them. */
export function twoForwards(pairs: readonly Pair[], parity: Parity): [number, number] | undefined {
  const byStrike = pairs.map((pair) => Math.log(forwardOf(pair, parity))).filter(Number.isFinite);
  const logs = [...byStrike].sort((first, second) => first - second);
  const least = Math.max(2, Math.ceil(logs.length / 4));
  const gaps = logs.map((log, at) => (at >= least && at <= logs.length - least ? log - logs[at - 1] : 0));
  const gap = gaps.reduce((widest, one) => Math.max(widest, one), 0);
  const split = gaps.indexOf(gap);
  const turns = byStrike.filter((log, at) => at > 0 && log < logs[split] !== byStrike[at - 1] < logs[split]).length;
  if (gap < (turns < LEAST_TURNS ? WIDE_GAP : NARROW_GAP)) return undefined;
  const groups = [logs.slice(0, split), logs.slice(split)];
  const [lower, higher] = groups.map((group) => Math.exp(median(group)));
  const isClear = higher - lower > 2 * median(pairs.map((pair) => widthOf(pair, parity)));
  const isTight = groups.every((group) => scatterOf(group) < TIGHT * Math.min(gap, WIDE_GAP));
  return isClear && isTight ? [lower, higher] : undefined;
}
