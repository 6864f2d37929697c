import { exp } from "../math/exp";
import { cubicAt } from "../math/interpolation";
import type { GridProblem, GridSettings, Pace } from "./problem";
import { schemeOf } from "./schemes";
import { Stepper } from "./stepper";
import { checkExplicitSteps, clockFor } from "./time-steps";

/** The steps for a stretch between events. Its error starts afresh at each event, so a short one gets more than its share. */
export const stepsFor = (settings: GridSettings, share: number): number =>
  settings.refinement * Math.max(Math.min(settings.steps, 3), Math.ceil(settings.steps * Math.sqrt(share) - 1e-9));

/** On a mesh of its own a stretch is a problem of its own, and gets the steps of at least this share of the life. */
const REMESHED_SHARE = 0.2;
const EQUAL_STEPS = { stepping: "uniform" } as const;

function crossStretch(
  stepper: Stepper,
  end: number,
  nextTime: (step: number) => number,
  { implicitness, rannacher }: { readonly implicitness: number; readonly rannacher: number },
  afterStep?: (stepper: Stepper) => void,
): void {
  stepper.restart();
  for (let step = 1; stepper.yearsLeft < end; step++) {
    const yearsLeft = nextTime(step);
    if (!(yearsLeft > stepper.yearsLeft)) continue;
    if (implicitness === 0.5 && step <= rannacher) {
      stepper.step((stepper.yearsLeft + yearsLeft) / 2, 1);
      stepper.step(yearsLeft, 1);
    } else {
      stepper.step(yearsLeft, implicitness);
    }
    afterStep?.(stepper);
  }
}

/** A stepper that goes on from where `old` stands, on other spots. */
function remeshed(old: Stepper, spots: Float64Array, problem: GridProblem, settings: GridSettings): Stepper {
  const growth = exp(problem.meshDrift * old.yearsLeft);
  const stepper = new Stepper({ ...problem, mesh: spots.map((spot) => spot * growth), fillPayoff() {} }, settings);
  stepper.spots.set(spots);
  stepper.values.set(spots.map((spot) => cubicAt(old.spots, old.values, spot)));
  return Object.assign(stepper, { yearsLeft: old.yearsLeft, iterations: old.iterations, stepsTaken: old.stepsTaken });
}

/** The grid's one time loop, from expiry back to today. Rannacher's start is repeated after every event. */
export function solveGrid(
  problem: GridProblem,
  settings: GridSettings,
  afterStep?: (stepper: Stepper) => void,
): Stepper {
  let stepper = new Stepper(problem, settings);
  if (settings.scheme === "explicit") checkExplicitSteps(problem, settings, stepper.longestExplicitStep());
  const { implicitness } = schemeOf(settings);
  let leastShare = 0;
  let pace: Pace | undefined;
  const advanceTo = (end: number): boolean => {
    const share = (end - stepper.yearsLeft) / problem.years;
    if (!(share > 0)) return false;
    const steps = pace ? settings.refinement * pace.steps : stepsFor(settings, Math.max(share, leastShare));
    const clock = clockFor(stepper, { end, steps, scale: problem.scale }, pace ? EQUAL_STEPS : settings);
    crossStretch(stepper, end, clock, { implicitness, rannacher: (pace ?? settings).rannacher }, afterStep);
    return true;
  };
  for (const event of problem.events) {
    // Of events that share a date, any one may leave a kink.
    pace = advanceTo(event.yearsLeft) ? event.pace : pace && event.pace;
    const spots = event.remesh?.(stepper);
    if (spots) [stepper, leastShare] = [remeshed(stepper, spots, problem, settings), REMESHED_SHARE];
    event.apply(stepper);
  }
  advanceTo(problem.years);
  return stepper;
}
