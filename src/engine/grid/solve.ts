import type { GridProblem, GridSettings } from "./problem";
import { schemeOf } from "./schemes";
import { Stepper } from "./stepper";
import { checkExplicitSteps, clockFor } from "./time-steps";

/** The steps for a stretch between events. Its error starts afresh at each event, so a short one gets more than its share. */
export const stepsFor = (settings: GridSettings, share: number): number =>
  settings.refinement * Math.max(Math.min(settings.steps, 3), Math.ceil(settings.steps * Math.sqrt(share) - 1e-9));

function crossStretch(
  stepper: Stepper,
  end: number,
  nextTime: (step: number) => number,
  settings: GridSettings,
  afterStep?: (stepper: Stepper) => void,
): void {
  const { implicitness } = schemeOf(settings);
  stepper.restart();
  for (let step = 1; stepper.yearsLeft < end; step++) {
    const yearsLeft = nextTime(step);
    if (!(yearsLeft > stepper.yearsLeft)) continue;
    if (implicitness === 0.5 && step <= settings.rannacher) {
      stepper.step((stepper.yearsLeft + yearsLeft) / 2, 1);
      stepper.step(yearsLeft, 1);
    } else {
      stepper.step(yearsLeft, implicitness);
    }
    afterStep?.(stepper);
  }
}

/** The grid's one time loop, from expiry back to today. Rannacher's start is repeated after every event. */
export function solveGrid(
  problem: GridProblem,
  settings: GridSettings,
  afterStep?: (stepper: Stepper) => void,
): Stepper {
  const stepper = new Stepper(problem, settings);
  if (settings.scheme === "explicit") checkExplicitSteps(problem, settings, stepper.longestExplicitStep());
  const advanceTo = (end: number): void => {
    const share = (end - stepper.yearsLeft) / problem.years;
    if (!(share > 0)) return;
    const clock = clockFor(stepper, { end, steps: stepsFor(settings, share), scale: problem.scale }, settings);
    crossStretch(stepper, end, clock, settings, afterStep);
  };
  for (const event of problem.events) {
    advanceTo(event.yearsLeft);
    event.apply(stepper);
  }
  advanceTo(problem.years);
  return stepper;
}
