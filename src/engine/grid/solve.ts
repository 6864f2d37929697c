import type { GridProblem, GridSettings } from "./problem";
import { Stepper } from "./stepper";

/** The steps for a stretch between events. Its error starts afresh at each event, so a short one gets more than its share. */
export const stepsFor = (settings: GridSettings, share: number): number =>
  settings.refinement * Math.max(Math.min(settings.steps, 3), Math.ceil(settings.steps * Math.sqrt(share) - 1e-9));

function crossStretch(
  stepper: Stepper,
  end: number,
  steps: number,
  settings: GridSettings,
  afterStep?: (stepper: Stepper) => void,
): void {
  const start = stepper.yearsLeft;
  stepper.restart();
  for (let step = 1; step <= steps; step++) {
    // The boundary leaves the strike like √τ, so steps equal in √τ keep the scheme second order.
    const share = settings.stepping === "uniform" ? step / steps : (step / steps) ** 2;
    const yearsLeft = step === steps ? end : start + (end - start) * share;
    if (!(yearsLeft > stepper.yearsLeft)) continue;
    if (step <= settings.rannacher) {
      stepper.step((stepper.yearsLeft + yearsLeft) / 2, 1);
      stepper.step(yearsLeft, 1);
    } else {
      stepper.step(yearsLeft, 0.5);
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
  const advanceTo = (end: number): void => {
    const share = (end - stepper.yearsLeft) / problem.years;
    if (share > 0) crossStretch(stepper, end, stepsFor(settings, share), settings, afterStep);
  };
  for (const event of problem.events) {
    advanceTo(event.yearsLeft);
    event.apply(stepper);
  }
  advanceTo(problem.years);
  return stepper;
}
