import { badInput, type Refusal } from "../../refusal";
import { type GridProblem, type GridSettings, MOST_STEPS } from "./problem";
import type { Stepper } from "./stepper";

/** The time from the stepper's latest layer to the next event, or to today. */
interface Stretch {
  readonly end: number;
  readonly steps: number;
  /** The strike. */
  readonly scale: number;
}

/** The years left at the end of each step of a stretch, asked for in order from step 1. */
export type Clock = (step: number) => number;

// CS 476 aims at a change of 5% a step, in values of 1 or more on a strike of 100. That is the target at 90 steps.
const TOTAL_CHANGE = 4.5;
const LEAST_VALUE = 0.01;
/** However the values change, the selector's steps stay within this factor of the quadratic ones. */
const LEEWAY = 4;

/** The time step selector: each step is sized to change the values by a set share, judging by the step before it. */
function adaptiveClock(stepper: Stepper, { end, steps, scale }: Stretch): Clock {
  const start = stepper.yearsLeft;
  const first = (end - start) / steps ** 2;
  let measured = start;
  return (step) => {
    const now = stepper.yearsLeft;
    const quadratic = first + 2 * Math.sqrt(first * (now - start));
    const aimed =
      step === 1 ? 0 : (stepper.lastLength * TOTAL_CHANGE) / steps / stepper.largestChange(LEAST_VALUE * scale);
    const longest = Math.min(quadratic * LEEWAY, (2 * (end - start)) / steps, 2 * (now - measured));
    const length = Math.max(quadratic / LEEWAY, Math.min(longest, aimed));
    measured = now;
    // Two equal steps at the end, rather than a long one and a sliver.
    const next = now + length >= end ? end : now + Math.min(length, (end - now) / 2);
    return next > now ? next : end;
  };
}

export function clockFor(
  stepper: Stepper,
  stretch: Stretch,
  { stepping, scheme }: Pick<GridSettings, "stepping" | "scheme">,
): Clock {
  // Stability limits an explicit scheme's longest step, so equal steps are the fewest.
  const isUniform = stepping === "uniform" || scheme === "explicit";
  if (stepping === "adaptive" && !isUniform) return adaptiveClock(stepper, stretch);
  const { end, steps } = stretch;
  const start = stepper.yearsLeft;
  // The boundary leaves the strike like √τ, so steps equal in √τ keep the scheme second order.
  return (step) => (step >= steps ? end : start + (end - start) * (isUniform ? step / steps : (step / steps) ** 2));
}

/** The refusal for an explicit scheme whose steps are too long for its mesh. */
export function unstable({ nodes, steps }: Pick<GridSettings, "nodes" | "steps">, needed: number): Refusal {
  const remedy =
    needed <= MOST_STEPS ? `Set steps=${needed}, or lower nodes` : "That is over the limit, so lower nodes";
  return badInput(
    `scheme=explicit is unstable with steps=${steps}: on ${nodes} nodes it needs ${needed} steps. ${remedy}: half the nodes need a quarter of the steps.`,
  );
}

export function checkExplicitSteps(problem: GridProblem, settings: GridSettings, longestStep: number): void {
  const dates = [0, ...problem.events.map((event) => event.yearsLeft), problem.years];
  const longestStretch = dates.reduce((longest, date, index) => Math.max(longest, date - (dates[index - 1] ?? 0)), 0);
  // A stretch gets steps in proportion to the root of its length, so the longest stretch has the longest steps.
  const needed = Math.ceil(Math.sqrt(longestStretch * problem.years) / longestStep / settings.refinement);
  if (settings.steps < needed) throw unstable(settings, needed);
}
