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

/** In log terms: two forwards stand this far apart, and the pairs of each scatter no further than this. */
const LEAST_GAP = 0.08;
const TIGHT = 0.005;

/** The two forwards of pairs that fall into two tight groups, each a fair share of them. */
export function twoForwards(pairs: readonly Pair[], parity: Parity): [number, number] | undefined {
  const forwards = pairs.map((pair) => forwardOf(pair, parity)).filter((forward) => forward > 0);
  const logs = [...Float64Array.from(forwards, Math.log).sort()];
  const least = Math.max(2, Math.ceil(logs.length / 4));
  const split = logs.findIndex((log, at) => at >= least && at <= logs.length - least && log - logs[at - 1] > LEAST_GAP);
  if (split < 0) return undefined;
  const groups = [logs.slice(0, split), logs.slice(split)];
  const [lower, higher] = groups.map((group) => Math.exp(median(group)));
  const isClear = higher - lower > 2 * median(pairs.map((pair) => widthOf(pair, parity)));
  return isClear && groups.every((group) => scatterOf(group) < TIGHT) ? [lower, higher] : undefined;
}
