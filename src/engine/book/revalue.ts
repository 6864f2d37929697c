import { Refusal } from "../../refusal";
import type { Accuracy } from "../greeks/valuation";
import { type Leg, worthCost, worthOf } from "./leg";

/** Scenarios that differ only in the spot, so that each option is solved once for them all. */
export interface SpotLadder {
  readonly horizon: number;
  readonly volMove: number;
  readonly spotMoves: readonly number[];
}

export interface Revaluation {
  readonly legs: readonly Leg[];
  readonly ladders: readonly SpotLadder[];
  readonly accuracy: Accuracy;
}

export interface Changes {
  /** The change in the legs' worth in each scenario, ladder after ladder. */
  readonly sums: Float64Array;
  /** Why a scenario has no value, by its place. */
  readonly failures: Readonly<Record<number, string>>;
}

/** Estimated microseconds for one leg. Today's worth takes a solve of its own. */
export const revaluationCost = (leg: Leg, ladders: number, scenarios: number, accuracy: Accuracy): number =>
  (ladders + 1) * worthCost(leg, accuracy, scenarios / (ladders + 1));

export function revalue({ legs, ladders, accuracy }: Revaluation): Changes {
  const sums = new Float64Array(ladders.reduce((sum, { spotMoves }) => sum + spotMoves.length, 0));
  const failures: Record<number, string> = {};
  for (const leg of legs) {
    const { quantity, spot, beta } = leg;
    // Today's worth comes from the same pricer as the scenarios, so that no move is a change of exactly 0.
    const today = worthOf(leg, 0, 0, accuracy);
    const start = today.at(spot);
    let place = 0;
    for (const { horizon, volMove, spotMoves } of ladders) {
      let worth = horizon === 0 && volMove === 0 ? today : undefined;
      for (let rung = 0; rung < spotMoves.length; rung++, place++) {
        try {
          worth ??= worthOf(leg, horizon, volMove, accuracy);
          sums[place] += quantity * (worth.at(spot * (1 + beta * spotMoves[rung])) - start);
        } catch (thrown) {
          if (!(thrown instanceof Refusal)) throw thrown;
          failures[place] ??= `positions row ${leg.row}: ${thrown.message}`;
        }
      }
    }
  }
  return { sums, failures };
}
