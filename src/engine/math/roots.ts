import { noAnswer } from "../../refusal";

const MOST_ITERATIONS = 200;

/** An interval over which a function changes sign, with its values at the ends. */
export interface Bracket {
  readonly low: number;
  readonly atLow: number;
  readonly high: number;
  readonly atHigh: number;
}

/** A root within `tolerance`: inverse quadratic steps where they are safe, and bisection otherwise (Chandrupatla 1997). */
export function findRoot(evaluate: (x: number) => number, bracket: Bracket, tolerance: number): number {
  let { low: newest, atLow: atNewest, high: opposite, atHigh: atOpposite } = bracket;
  let share = atNewest / (atNewest - atOpposite);
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const best = Math.abs(atNewest) < Math.abs(atOpposite) ? newest : opposite;
    const leastShare = (tolerance / 2 + 2 * Number.EPSILON * Math.abs(best)) / Math.abs(opposite - newest);
    if (leastShare > 0.5 || atNewest === 0 || atOpposite === 0) return best;
    const x = newest + Math.min(1 - leastShare, Math.max(leastShare, share)) * (opposite - newest);
    const atX = evaluate(x);
    if (Number.isNaN(atX)) break;
    const keepsOpposite = atX > 0 === atNewest > 0;
    const dropped = keepsOpposite ? newest : opposite;
    const atDropped = keepsOpposite ? atNewest : atOpposite;
    if (!keepsOpposite) [opposite, atOpposite] = [newest, atNewest];
    [newest, atNewest] = [x, atX];

    const place = (newest - opposite) / (dropped - opposite);
    const level = (atNewest - atOpposite) / (atDropped - atOpposite);
    const isSafe = level * level < place && (1 - level) ** 2 < 1 - place;
    const towardsOpposite = (atNewest / (atOpposite - atNewest)) * (atDropped / (atOpposite - atDropped));
    const towardsDropped = (atNewest / (atDropped - atNewest)) * (atOpposite / (atDropped - atOpposite));
    share = isSafe ? towardsOpposite + ((dropped - newest) / (opposite - newest)) * towardsDropped : 0.5;
  }
  throw noAnswer("The search for a root did not converge. Check the inputs' sizes and units.");
}
