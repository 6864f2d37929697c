import type { Greeks, Terms } from "../market/contract";
import { noAnswer } from "../../refusal";
import type { GreekName } from "./differences";
import type { Accuracy } from "./valuation";

/** Under accuracy=standard, a plain Greek is within this of the truth: 1%, or a floor. Delta is within 0.001. */
export function greekTarget(name: GreekName, value: number, { spot, strike }: Pick<Terms, "spot" | "strike">): number {
  if (name === "delta") return 1e-3;
  const level = Math.max(spot, strike);
  const floor = name === "gamma" ? 0.01 / level : name === "theta" ? 365e-6 * level : 1e-3 * level;
  return Math.max(0.01 * Math.abs(value), floor);
}

/** The share of the target by which two grids in a row may differ. The finer one's error is about a third of that. */
const AGREEMENT: Record<Accuracy, number> = { fast: 3, standard: 0.6, precise: 0.2 };

const LAST_AGREEMENT = 2;
/** Greeks that need a grid this many times finer than they started on are at a jump. */
const MOST_GROWTH = 16;

/** The refinements that a grid may go through. */
export interface Refinements {
  readonly first: number;
  readonly finest: number;
}

/** Doubles a grid until its Greeks agree with those of the one before, and takes out their second-order error. */
export function settledGreeks<Name extends GreekName>(
  greeksOn: (refinement: number) => Pick<Greeks, Name>,
  { first, finest }: Refinements,
  terms: Terms,
  accuracy: Accuracy,
): Pick<Greeks, Name> {
  const last = Math.min(finest, MOST_GROWTH * first);
  for (let refinement = first, coarse = greeksOn(first / 2); refinement <= last; refinement *= 2) {
    const fine = greeksOn(refinement);
    const share = refinement === last ? Math.max(LAST_AGREEMENT, AGREEMENT[accuracy]) : AGREEMENT[accuracy];
    const settled: Partial<Record<Name, number>> = {};
    let agrees = true;
    for (const name of Object.keys(fine) as Name[]) {
      const change = fine[name] - coarse[name];
      agrees &&= Math.abs(change) <= share * greekTarget(name, fine[name], terms);
      settled[name] = fine[name] + change / 3;
    }
    if (agrees) return settled as Pick<Greeks, Name>;
    coarse = fine;
  }
  throw noAnswer(
    "The Greeks did not converge here, where they change too sharply for the grid. Move the spot a little, lower the accuracy, or show the price alone.",
  );
}
