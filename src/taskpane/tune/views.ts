import type { ChartView } from "../charts/chart";
import { gammaRinging } from "./gamma-ringing";
import { gridError } from "./grid-error";
import { omegaIterations } from "./omega-iterations";
import { pathsConvergence } from "./paths-convergence";
import { seedSpread } from "./seed-spread";

/** The Tune tab's charts, in order. */
export const TUNE_VIEWS: readonly ChartView[] = [
  gridError,
  gammaRinging,
  omegaIterations,
  pathsConvergence,
  seedSpread,
];
